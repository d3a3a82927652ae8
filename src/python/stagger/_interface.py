"""What a compiled program takes: its members, their shapes, and their bytes in its arguments."""

import json
import re
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ._axes import AXES, from_x, sides
from ._regions import Box

PREFIX = "stg_program"
END_NAMES = {
    ("periodic", "periodic"): "PERIODIC",
    ("ghost", "ghost"): "GHOST",
    ("wall", "wall"): "WALL",
    ("wall", "ghost"): "WALL_LOW",
    ("ghost", "wall"): "WALL_HIGH",
    ("mirror", "mirror"): "MIRROR",
    ("mirror", "ghost"): "MIRROR_LOW",
    ("ghost", "mirror"): "MIRROR_HIGH",
}

Ends = tuple[tuple[str, str], ...]  # low and high, from x on


def read_end(given: str) -> tuple[str, str]:
    if (end := sides(given)) not in END_NAMES:
        names = [repr(low if low == high else f"{low}:{high}") for low, high in END_NAMES]
        raise ValueError(f"ends takes {', '.join(names[:-1])} or {names[-1]}, not {given!r}")
    return end


def starts_with_face(end: tuple[str, str]) -> bool:
    """Whether arrays on the faces have one more entry, for the lowest."""
    return end[0] in ("wall", "mirror")


@dataclass(frozen=True)
class Member:
    name: str
    kind: str
    faces: str = ""
    along: str | None = None
    ghosts: Sequence[Sequence[int]] = ()
    parities: Sequence[Sequence[str | None]] = ()
    region: str | None = None
    used: bool = True

    def margins(self, ends: Ends) -> list[tuple[int, int, int, int]]:
        """For each index: its axis, and the ghosts below, lowest face and ghosts above it adds."""
        axes = [AXES.index(self.along)] if self.along else reversed(range(len(ends)))
        if self.region:
            return [(axis, 0, 0, 0) for axis in axes]
        return [
            (
                axis,
                self.ghosts[axis][0] * (ends[axis][0] == "ghost"),
                int(starts_with_face(ends[axis]) and AXES[axis] in self.faces),
                self.ghosts[axis][1] * (ends[axis][1] == "ghost"),
            )
            for axis in axes
        ]

    def shape(self, cells: Sequence[int], ends: Ends, boxes: Mapping[str, Box]) -> tuple[int, ...]:
        """`cells` runs from x on."""
        if self.region:
            return tuple(high - low for low, high in reversed(boxes[self.region]))
        return tuple(cells[axis] + sum(more) for axis, *more in self.margins(ends))


class Interface:
    """From the generator's description, and the constants of the header that it emitted."""

    def __init__(self, folder: Path) -> None:
        described = json.loads((folder / "interface.json").read_text())
        header = (folder / f"{PREFIX}.h").read_text()
        constants = re.findall(rf"^ +{PREFIX.upper()}_(\w+) = (\d+)", header, flags=re.M)
        self.constants = {name: int(value) for name, value in constants}
        self.plan_words = int(re.findall(rf"opaque\[(\d+)\];\s*}} {PREFIX}_plan;", header)[0])
        self.dim: int = described["dim"]
        self.dtype = np.dtype({"float": np.float32, "double": np.float64}[described["type"]])
        self.wall_cells: list[int | None] = described["wall_cells"]
        self.mirror_cells: list[int] = described["mirror_cells"]
        self.unmirrored: list[tuple[str, str, str | None]] = [
            (each["name"], each["side"], each["region"]) for each in described["unmirrored"]
        ]
        self.members = [
            Member(**{key: each[key] for key in Member.__annotations__ if key in each})
            for each in described["members"]
        ]
        self.arrays = [each for each in self.members if each.kind in ("field", "coefficient")]
        self._lay_out()

    def _lay_out(self) -> None:
        """The C structure as a row of numbers, or slots, which `struct` aligns as C does."""
        real, array = self.dtype.char, "P" + "n" * max(self.dim - 1, 1)
        codes = {"field": array, "coefficient": array, "parameter": real}
        codes |= {"source": "NPPP", "receiver": "NPPP", "series": "P", "total": "P"}
        codes |= {"region": "NN" * self.dim}
        layout = "N" * self.dim + real * self.dim + "i" * self.dim
        self.slots, self.offsets = {}, {}
        for member in self.members:
            code = "P" if member.along else codes[member.kind]
            self.offsets[member.name] = struct.calcsize(f"{layout}0{code[0]}")
            self.slots[member.name] = len(layout)
            layout += code
        self.origin_slot, self.step_slot = len(layout), len(layout) + self.dim
        layout += "d" * self.dim + "n"
        self.slot_count = len(layout)
        self.structure = struct.Struct(f"{layout}0P")

    def read_ends(self, given: str | Sequence[str]) -> Ends:
        ends = tuple(read_end(end) for end in from_x("ends", given, self.dim))
        for axis, end in enumerate(ends):
            if "wall" in end and self.wall_cells[axis] is None:
                raise ValueError(
                    f"ends has a wall along {AXES[axis]}, where the program may then use only "
                    "diff and interp, up to order 12 and without a band"
                )
        return ends
