"""What a compiled program takes: its members, their shapes, and their bytes in its arguments."""

import json
import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ._axes import AXES, from_x, sides

PREFIX = "stg_program"
END_NAMES = {
    ("periodic", "periodic"): "PERIODIC",
    ("ghost", "ghost"): "GHOST",
    ("wall", "wall"): "WALL",
    ("wall", "ghost"): "WALL_LOW",
    ("ghost", "wall"): "WALL_HIGH",
}

Ends = tuple[tuple[str, str], ...]  # low and high, from x on


@dataclass(frozen=True)
class Member:
    name: str
    kind: str
    faces: str = ""
    along: str | None = None
    ghosts: Sequence[Sequence[int]] = ()

    def margins(self, ends: Ends) -> list[tuple[int, int, int, int]]:
        """For each index: its axis, and how many ghosts below, walls and ghosts above it adds."""
        axes = [AXES.index(self.along)] if self.along else reversed(range(len(ends)))
        return [
            (
                axis,
                self.ghosts[axis][0] * (ends[axis][0] == "ghost"),
                int(ends[axis][0] == "wall" and AXES[axis] in self.faces),
                self.ghosts[axis][1] * (ends[axis][1] == "ghost"),
            )
            for axis in axes
        ]

    def shape(self, cells: Sequence[int], ends: Ends) -> tuple[int, ...]:
        """`cells` runs from x on."""
        return tuple(cells[axis] + sum(more) for axis, *more in self.margins(ends))


class Interface:
    """From the generator's description, and the constants of the header that it emitted."""

    def __init__(self, folder: Path) -> None:
        described = json.loads((folder / "interface.json").read_text())
        header = (folder / f"{PREFIX}.h").read_text()
        constants = re.findall(rf"^ +{PREFIX.upper()}_(\w+) = (\d+)", header, flags=re.M)
        self.constants = {name: int(value) for name, value in constants}
        self.dim: int = described["dim"]
        self.dtype = np.dtype({"float": np.float32, "double": np.float64}[described["type"]])
        self.wall_cells: list[int | None] = described["wall_cells"]
        self.members = [
            Member(**{key: each[key] for key in Member.__annotations__ if key in each})
            for each in described["members"]
        ]
        self.arrays = [each for each in self.members if each.kind in ("field", "coefficient")]
        self.parameters = [each for each in self.members if each.kind == "parameter"]
        self.lists = [each for each in self.members if each.kind in ("source", "receiver")]
        self._lay_out()

    def _lay_out(self) -> None:
        """The C structure as a row of numbers, or slots, which `struct` aligns as C does."""
        real, array = self.dtype.char, "P" + "n" * max(self.dim - 1, 1)
        codes = {"field": array, "coefficient": array, "parameter": real}
        layout = "N" * self.dim + real * self.dim + "i" * self.dim
        self.slots, self.offsets = {}, {}
        for member in self.members:
            code = "P" if member.along else codes.get(member.kind, "NPP")
            self.offsets[member.name] = struct.calcsize(f"{layout}0{code[0]}")
            self.slots[member.name] = len(layout)
            layout += code
        self.slot_count = len(layout)
        self.structure = struct.Struct(f"{layout}0P")

    def read_ends(self, given: str | Sequence[str]) -> Ends:
        ends = tuple(sides(end) for end in from_x("ends", given, self.dim))
        for axis, end in enumerate(ends):
            if end not in END_NAMES:
                raise ValueError(
                    "ends takes 'periodic', 'ghost', 'wall', 'wall:ghost' or 'ghost:wall', "
                    f"not {given!r}"
                )
            if "wall" in end and self.wall_cells[axis] is None:
                raise ValueError(
                    f"ends has a wall along {AXES[axis]}, where the program may then use only "
                    "diff and interp, up to order 12"
                )
        return ends
