"""Says why a program refused a call. Its status does not, and a call that works pays nothing."""

import bisect
from collections.abc import Callable, Iterator

import numpy as np

from ._arrays import Array, Layout
from ._axes import AXES
from ._interface import Interface

MOST_FLOAT_INDEX = 2**24
SIDES = ("low", "high")


class Refusal:
    """`status_of` is what the program says to some slots and no steps, which writes nothing."""

    def __init__(
        self,
        interface: Interface,
        layout: Layout,
        slots: list[float],
        points: dict[str, Array],
        status_of: Callable[[list[float]], int],
    ) -> None:
        self.interface, self.layout, self.slots, self.points = interface, layout, slots, points
        self.status_of = status_of
        dim = interface.dim
        self.spacing = np.array(slots[dim : 2 * dim])
        self.origin = np.array(slots[interface.origin_slot :][:dim])

    def exception(self, status: int) -> Exception:
        if status == self.interface.constants["NO_MEMORY"]:
            return MemoryError("there is no memory for the program's scratch arrays")
        faults = self._grid_faults() if self._status_with({}) else self._point_faults()
        return ValueError(next(faults, f"the program refuses its arguments, with status {status}"))

    def _status_with(self, counts: dict[str, int]) -> int:
        """With only the first so many points of each list, or none."""
        slots = self.slots.copy()
        for name in self.points:
            slots[self.interface.slots[name]] = counts.get(name, 0)
        return self.status_of(slots)

    def _grid_faults(self) -> Iterator[str]:
        """The likeliest first."""
        cells = self.layout.cells
        if self._status_with({}) == self.interface.constants["TOO_SHORT"]:
            for axis, fewest in enumerate(self.interface.mirror_cells):
                if "mirror" in self.layout.ends[axis] and cells[axis] < fewest:
                    yield f"{AXES[axis]} has {cells[axis]} cells, and a mirror needs {fewest}"
            yield f"the {cells[::-1]} cells are too few for these ends"
        for name, side, region in self.interface.unmirrored:
            if self._meets_mirror(side, region):
                yield (
                    f"{name} is read beyond the mirror at {side}, and has no parity there; "
                    f"declare 'mirror {name} even at {side}', or odd"
                )
        spacing = tuple(self.spacing[::-1].tolist())
        message = f"spacing is zero, or out of range for {self.interface.dtype}: {spacing}"
        if self.interface.dtype == np.float32 and max(cells) > MOST_FLOAT_INDEX:
            message = f"index() in float32 cannot count the {max(cells)} cells, or {message}"
        yield message

    def _meets_mirror(self, side: str, region: str | None) -> bool:
        axis, is_high = AXES.index(side[0]), side.endswith("high")
        if self.layout.ends[axis][is_high] != "mirror":
            return False
        if region is None:
            return True
        box = self.layout.boxes[region]
        gap = self.layout.cells[axis] - box[axis][1] if is_high else box[axis][0]
        return all(low < high for low, high in box) and gap <= self.interface.mirror_cells[axis]

    def _point_faults(self) -> Iterator[str]:
        for name, points in self.points.items():
            if (first := self._first_refused(name)) < len(points):
                is_cell = points.dtype.kind == "i"
                where = tuple(points[first, ::-1].tolist())
                fault = self._cell_fault() if is_cell else self._position_fault(name, first)
                yield f"the {'cell' if is_cell else 'position'} {where} of {name} {fault}"

    def _first_refused(self, name: str) -> int:
        counts = range(1, len(self.points[name]) + 1)
        return bisect.bisect(counts, False, key=lambda n: self._status_with({name: n}) != 0)

    def _cell_fault(self) -> str:
        return f"is outside the {self.layout.cells[::-1]} cells"

    def _position_fault(self, name: str, number: int) -> str:
        index = (self.points[name][number] - self.origin) / self.spacing
        last = np.subtract(
            self.layout.cells, [0.5 * ("periodic" not in e) for e in self.layout.ends]
        )
        beyond = np.maximum(-0.5 - index, index - last)
        if beyond.max() <= 0:
            if self._status_with({name: number + 1}) == self.interface.constants["TOO_SHORT"]:
                return f"needs more than the {self.layout.cells[::-1]} cells for its weights"
            if fault := next(self._folding_faults(index), None):
                return fault
        axis = int(beyond.argmax())
        low, high = sorted(self.origin[axis] + self.spacing[axis] * np.array([-0.5, last[axis]]))
        return f"is outside the grid, which spans {low:.9g} to {high:.9g} along {AXES[axis]}"

    def _folding_faults(self, index: Array) -> Iterator[str]:
        """The nearest mirror first."""
        gaps = [
            (self.layout.cells[axis] - 1 - index[axis] if is_high else index[axis], axis, is_high)
            for axis, end in enumerate(self.layout.ends)
            for is_high in (0, 1)
            if end[is_high] == "mirror"
        ]
        for _, axis, is_high in sorted(gaps):
            fields = [member for member in self.interface.arrays if member.kind == "field"]
            if lacking := [field.name for field in fields if not field.parities[axis][is_high]]:
                yield (
                    f"has weights that fold at the mirror at {AXES[axis]}.{SIDES[is_high]}, where "
                    f"no parity is declared for {', '.join(lacking)}"
                )
