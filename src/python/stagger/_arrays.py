"""Checks a program's arrays. All but their addresses is worked out once, as a Layout."""

import ctypes
import operator
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._axes import AXES, from_x
from ._interface import END_NAMES, Ends, Interface, Member
from ._regions import Bounds, Box, box_of

Array = NDArray[Any]
Span = tuple[int, int, bool, str]  # first and end address, whether it is written, and its name

TOTAL_DTYPE = np.dtype(np.float64)

_word_at = ctypes.c_size_t.from_address
_DATA_OFFSET = object.__basicsize__


def address_of(array: Array) -> int:
    """As PyArray_DATA() finds it. array.ctypes.data would be half of the cost of a call."""
    return _word_at(id(array) + _DATA_OFFSET).value


_PROBE = np.empty(1)
if address_of(_PROBE) != _PROBE.ctypes.data:
    raise ImportError("stagger does not know this Python's layout of a NumPy array")


class Placement(NamedTuple):
    """An array's entry 0 and its extent, in bytes from its address."""

    name: str
    is_written: bool
    slot: int
    origin: int
    low: int
    high: int


class Layout:
    """Of the arrays that are given, which have been checked."""

    def __init__(
        self,
        interface: Interface,
        arrays: dict[str, Array],
        cells: tuple[int, ...],
        ends: Ends,
        boxes: dict[str, Box],
    ) -> None:
        self.cells, self.ends, self.boxes = cells, ends, boxes  # from x on
        # Those of an empty region stay null.
        held = [m for m in interface.arrays if m.name in arrays and arrays[m.name].size]
        first = _first_whole(held)
        rows = arrays[first.name].strides[-2::-1] if first else ()
        self.strides = tuple(stride // interface.dtype.itemsize for stride in rows)  # in entries
        self.plan = (ctypes.c_double * interface.plan_words)()
        self.seconds = 0.0  # that runs have taken
        self.run: Any = None  # the function of in_place.c, if one was built for the strides
        self.table = _table(interface, held, arrays, ends)  # the `layout` of in_place.c
        self._placements = [_place(m, interface.slots[m.name], arrays[m.name], ends) for m in held]
        slots = _slots(interface, arrays, cells, ends, boxes)
        self._latest: tuple[list[int], list[float], list[Span]] = [], slots, []

    def place(self, arrays: dict[str, Array]) -> tuple[list[float], list[Span]]:
        """The program's arguments, as far as the arrays decide them, and where those lie."""
        addresses = [address_of(arrays[each.name]) for each in self._placements]
        latest, slots, spans = self._latest
        if addresses != latest:
            slots, spans = slots.copy(), []
            for at, each in zip(addresses, self._placements, strict=True):
                slots[each.slot] = at + each.origin
                span = at + each.low, at + each.high, each.is_written, each.name
                add_span(spans, span, arrays)
            self._latest = addresses, slots, spans
        return slots.copy(), spans.copy()


def require_array(name: str, given: object, dtype: np.dtype[Any], is_written: bool) -> Array:
    if not isinstance(given, np.ndarray) or hasattr(given, "mask"):
        raise TypeError(f"{name} must be a NumPy array of {dtype}, not a {type(given).__name__}")
    if given.dtype != dtype:
        raise TypeError(f"{name} has dtype {given.dtype}, and the program needs {dtype}")
    flags = given.flags
    if is_written and not flags.writeable:
        raise ValueError(f"{name} is read-only, and the program writes to it")
    if not flags.aligned:
        raise ValueError(f"{name} is not aligned to its entries; pass a copy")
    return given


def require_history(member: Member, given: object, dtype: np.dtype[Any], steps: int) -> Array:
    """The values of a series or a total."""
    name, is_total = member.name, member.kind == "total"
    values = require_array(name, given, TOTAL_DTYPE if is_total else dtype, is_total)
    if values.shape != (steps,):
        raise ValueError(
            f"{name} has shape {values.shape}, and needs {(steps,)}: one for each step"
        )
    if not values.flags.c_contiguous:
        raise ValueError(f"{name} is not contiguous")
    return values


def _check_strides(name: str, array: Array) -> None:
    if array.shape[-1] > 1 and array.strides[-1] != array.itemsize:
        raise ValueError(
            f"{name} is not contiguous along its last index, x; pass np.ascontiguousarray({name})"
        )
    covered = array.itemsize
    for stride, count in sorted(zip(map(abs, array.strides), array.shape, strict=True)):
        if count > 1 and stride < covered:
            raise ValueError(f"the rows of {name} overlap, as if broadcast; pass a copy")
        covered += stride * (count - 1)


def _place(member: Member, slot: int, array: Array, ends: Ends) -> Placement:
    _check_strides(member.name, array)
    below = [margin[1] for margin in member.margins(ends)]
    reaches = [stride * (n - 1) for stride, n in zip(array.strides, array.shape, strict=True)]
    return Placement(
        member.name,
        member.kind == "field",
        slot,
        sum(ghosts * stride for ghosts, stride in zip(below, array.strides, strict=True)),
        sum(min(reach, 0) for reach in reaches),
        sum(max(reach, 0) for reach in reaches) + array.itemsize,
    )


def _first_whole(members: Sequence[Member]) -> Member | None:
    """The first field that covers the grid, or else such a coefficient."""
    whole = [member for member in members if not member.region and not member.along]
    return min(whole, key=lambda member: member.kind != "field", default=None)


def read_cells(given: object, dim: int) -> tuple[int, ...]:
    cells = tuple(map(operator.index, from_x("cells", given, dim)))
    if min(cells) < 1:
        raise ValueError(f"cells must be positive, not {given}")
    return cells


def _cells_of(member: Member, array: Array, ends: Ends) -> tuple[int, ...]:
    if array.ndim != len(ends):
        raise ValueError(f"{member.name} has shape {array.shape}, and the program is {len(ends)}D")
    margins = zip(array.shape, member.margins(ends), strict=True)
    cells = tuple(count - sum(more) for count, (_, *more) in margins)[::-1]
    if min(cells) < 1:
        least = member.shape([1] * len(ends), ends, {})
        raise ValueError(f"{member.name} has shape {array.shape}, and one cell takes {least}")
    return cells


def _check_walls(interface: Interface, cells: Sequence[int], ends: Ends, name: str) -> None:
    for axis, fewest in enumerate(interface.wall_cells):
        if "wall" in ends[axis] and fewest and cells[axis] < fewest:
            raise ValueError(
                f"{name} has {cells[axis]} cells along {AXES[axis]}, and a wall needs {fewest}"
            )


def _table(
    interface: Interface, members: Sequence[Member], arrays: dict[str, Array], ends: Ends
) -> bytes:
    fields = [member for member in members if member.kind == "field"]
    numbers, absent = [interface.dim, interface.dtype.itemsize, len(fields)], 3 - interface.dim
    for field in fields:
        numbers.append(interface.offsets[field.name])
        numbers += [-margin[1] for margin in field.margins(ends)][::-1] + [0] * absent
        numbers += arrays[field.name].shape[::-1] + (1,) * absent
    return struct.pack(f"{len(numbers)}n", *numbers)


def _slots(
    interface: Interface,
    arrays: dict[str, Array],
    cells: Sequence[int],
    ends: Ends,
    boxes: dict[str, Box],
) -> list[float]:
    slots: list[float] = [*cells, *[0] * interface.dim]
    slots += [interface.constants[END_NAMES[end]] for end in ends]
    slots += [0] * (interface.slot_count - len(slots))
    for name, array in arrays.items():
        for slot, stride in enumerate(array.strides[-2::-1], interface.slots[name] + 1):
            slots[slot] = stride // array.itemsize
    for name, box in boxes.items():
        lows, highs = zip(*box, strict=True)
        slots[interface.slots[name] : interface.slots[name] + 2 * len(box)] = lows + highs
    return slots


def lay_out(
    interface: Interface,
    given: dict[str, Any],
    ends: Ends,
    regions: dict[str, Bounds],
    cells: tuple[int, ...] | None,
) -> Layout:
    """Without `cells`, the first field that covers the grid tells their number."""
    members = [member for member in interface.arrays if member.name in given]
    arrays = {
        m.name: require_array(m.name, given[m.name], interface.dtype, m.kind == "field")
        for m in members
    }
    teller = "the grid"
    if cells is None:
        if not (first := _first_whole(members)):
            raise TypeError("no array covers the grid, so the program also needs cells")
        teller, cells = first.name, _cells_of(first, arrays[first.name], ends)
    _check_walls(interface, cells, ends, teller)
    boxes = {name: box_of(name, bounds, cells) for name, bounds in regions.items()}
    for member in members:
        if (shape := arrays[member.name].shape) != (wanted := member.shape(cells, ends, boxes)):
            reason = f"with these ends, since {teller} has {cells[::-1]} cells"
            reason = f"to fill {member.region}" if member.region else reason
            raise ValueError(f"{member.name} has shape {shape}, and needs {wanted} {reason}")
    return Layout(interface, arrays, cells, ends, boxes)


def add_span(spans: list[Span], span: Span, arrays: dict[str, Array]) -> None:
    """Refuses an overlap. Arrays may interleave, as the components of one larger array do."""
    start, end, is_written, name = span
    for other_start, other_end, is_other_written, other in spans:
        at_risk = start < other_end and other_start < end and (is_written or is_other_written)
        if at_risk and np.shares_memory(arrays[name], arrays[other]):
            raise ValueError(f"{other} and {name} overlap in memory")
    spans.append(span)
