import ctypes
import difflib
import math
import numbers
import operator
import os
import re
import shutil
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _cache, _native
from ._arrays import Array, Layout, add_span, address_of, lay_out
from ._axes import from_x
from ._compiler import Compiler
from ._errors import ProgramError, StaggerError
from ._interface import PREFIX, Interface
from ._points import read_points

IN_PLACE = Path(__file__).with_name("in_place.c")
SOURCE = "program.stg"
KEPT_LAYOUTS = 64
WHOLE = (int, np.integer)

# A long run goes in legs, so that Ctrl-C is seen. Each is a multiple of the most steps that the
# program carries through a tile at once.
SWEEP = 32
FIRST_LEG_CELLS = 1 << 27
STEP_COST_CELLS = 1 << 10
SHORT_LEG_SECONDS = 1.0
# Fixed strides gain up to a tenth, and take some seconds to compile.
FIXING_SECONDS = 40.0


def compile(
    text: str | os.PathLike[str],
    *,
    order: int,
    dim: int,
    dtype: DTypeLike = "float64",
    keep_subnormals: bool = False,
) -> "Program":
    """Emits and builds a stencil program, given as text or as a Path, or finds it in the cache.

    It takes subnormal numbers for zero, since they are slow, unless it is told to keep them.
    """
    if np.dtype(dtype) not in (np.float32, np.float64):
        raise ValueError(f"dtype must be float32 or float64, not {np.dtype(dtype)}")
    real = "float" if np.dtype(dtype) == np.float32 else "double"
    options = (f"--order={operator.index(order)}", f"--dim={operator.index(dim)}", f"--type={real}")
    macros = ("-DSTG_KEEP_SUBNORMALS",) if keep_subnormals else ()
    if not isinstance(text, str):
        return Program(Path(text).read_bytes(), os.fspath(text), options, macros)
    if re.fullmatch(r"[^\n#]*\.stg", text):
        raise ValueError(f"a string is the program's text; for a file, pass Path({text!r})")
    return Program(text.encode(), "<program>", options, macros)


def _program_error(message: str, label: str) -> ValueError:
    place = re.match(rf"{re.escape(SOURCE)}:(\d+):(\d+):", message)
    if not place:
        return ValueError(message)
    error = ProgramError(label + message.removeprefix(SOURCE))
    error.line, error.column = int(place[1]), int(place[2])
    return error


def _build(source: bytes, label: str, options: Sequence[str], macros: Sequence[str]) -> Path:
    compiler = Compiler()
    command = ["kernel", f"--program={SOURCE}", f"--prefix={PREFIX}", *options]

    def build(folder: Path) -> None:
        (folder / SOURCE).write_bytes(source)
        try:
            interface = _native.generate(*command, "--dump=interface", folder=folder)
            _native.generate(*command, folder=folder)
        except ValueError as error:
            raise _program_error(str(error), label) from None
        (folder / "interface.json").write_text(interface)
        shutil.copyfile(IN_PLACE, folder / IN_PLACE.name)
        compiler.link(folder / "program.so", *macros, f"{PREFIX}.c", IN_PLACE.name)

    tools = [_native.file("stagger-gen").read_bytes(), IN_PLACE.read_bytes()]
    words = [_native.VERSION, compiler.identity(), *command, *macros]
    return _cache.cached(_cache.digest([source, *tools, *map(os.fsencode, words)]), build)


def _real(name: str, value: object) -> float:
    if type(value) is float or type(value) is int:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not a {type(value).__name__}")
    return float(value)


class Program:
    """A stencil program, from compile(). Several threads may run it, each on its own fields."""

    __module__ = "stagger"

    def __init__(
        self, source: bytes, label: str, options: Sequence[str], macros: Sequence[str] = ()
    ) -> None:
        self._recipe = source, label, options, macros
        self._folder = _build(*self._recipe)
        self._interface = Interface(self._folder)
        self._names = {member.name for member in self._interface.members}
        self._layouts: dict[object, Layout] = {}
        self._buffer = ctypes.c_size_t * (
            self._interface.structure.size // ctypes.sizeof(ctypes.c_size_t)
        )
        library = _native.load(self._folder / "program.so")
        self._run = library.run_in_place
        self._stride = library[f"{PREFIX}_stride"]
        self._stride.argtypes, self._stride.restype = [ctypes.c_size_t], ctypes.c_ssize_t

    def __reduce__(self) -> tuple[type["Program"], tuple[object, ...]]:
        return Program, self._recipe

    def __repr__(self) -> str:
        names = ", ".join(member.name for member in self._interface.members)
        return f"<stagger.Program of {names}; {self._interface.dim}D, {self.dtype}>"

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._interface.dtype

    def zeros(
        self, cells: int | Sequence[int], ends: str | Sequence[str] = "periodic"
    ) -> dict[str, Array]:
        """Every field and coefficient, with its ghosts and walls, laid out to run fastest."""
        counts = [operator.index(n) for n in from_x("cells", cells, self._interface.dim)]
        if min(counts) < 1:
            raise ValueError(f"cells must be positive, not {cells}")
        kinds = self._interface.read_ends(ends)
        return {
            member.name: self._zeros(member.shape(counts, kinds), member.margins(kinds)[-1][1], k)
            for k, member in enumerate(self._interface.arrays)
        }

    def _zeros(self, shape: tuple[int, ...], ghosts: int, number: int) -> Array:
        """Arrays start five lines apart within a page, so as not to compete for the cache."""
        size, line, page = self.dtype.itemsize, self._interface.constants["ALIGNMENT"], 4096
        strides = [1]
        for count in shape[:0:-1]:
            strides.insert(0, self._stride(count * strides[0]))
        memory = np.zeros(shape[0] * strides[0] * size + page, np.uint8)
        start = (5 * line * number - ghosts * size - memory.ctypes.data) % page
        return np.ndarray(shape, self.dtype, memory.data, start, [n * size for n in strides])

    def interior(self, name: str, ends: str | Sequence[str]) -> tuple[slice, ...]:
        """The index that leaves out the ghosts of a field or coefficient."""
        members = {member.name: member for member in self._interface.arrays}
        if name not in members:
            raise ValueError(f"{name!r} is none of the arrays {', '.join(members)}")
        margins = members[name].margins(self._interface.read_ends(ends))
        return tuple(slice(below, -above or None) for _, below, _, above in margins)

    def run(
        self,
        /,
        steps: int = 1,
        *,
        spacing: float | Sequence[float],
        ends: str | Sequence[str] = "periodic",
        **arguments: object,
    ) -> None:
        """Takes the steps in place, given an argument for each name that the program declares.

        x is the last index of each array, and tuples are in the order of the indices. A source or
        receiver is a pair (cells, values), with a row of values for each step. After Ctrl-C the
        arrays hold a whole number of steps, which a note on the exception gives.
        """
        if not isinstance(steps, WHOLE) or steps < 0:
            raise ValueError(f"steps must be a whole number, 0 or more, not {steps!r}")
        if arguments.keys() != self._names:
            raise self._wrong_names(arguments)
        layout = self._layout(arguments, ends)
        slots, points = self._place(arguments, layout, int(steps))
        dim = len(layout.cells)
        for slot, size in enumerate(from_x("spacing", spacing, dim), dim):
            slots[slot] = _real("spacing", size)
        for member in self._interface.parameters:
            slots[self._interface.slots[member.name]] = _real(member.name, arguments[member.name])
        if status := self._take_steps(slots, layout, int(steps), points):
            raise self._failure(status, layout, points, spacing)

    def _wrong_names(self, arguments: dict[str, object]) -> TypeError:
        lacking = sorted(self._names - arguments.keys())
        for name in sorted(arguments.keys() - self._names):
            near = difflib.get_close_matches(name, lacking, 1)
            hint = f"; did you mean {near[0]}?" if near else ""
            return TypeError(f"the program does not declare {name}{hint}")
        return TypeError(f"the program also needs {', '.join(lacking)}")

    def _layout(self, arguments: dict[str, Any], ends: str | Sequence[str]) -> Layout:
        interface = self._interface
        arrays = [arguments[member.name] for member in interface.arrays]
        try:
            forms = [(type(a), a.dtype, a.shape, a.strides, a.flags.num) for a in arrays]
            key = (ends if isinstance(ends, str) else tuple(ends), *forms)
            return self._layouts[key]
        except KeyError:
            pass
        except (AttributeError, TypeError):
            key = None  # what follows says what is wrong
        layout = lay_out(interface, arguments, interface.read_ends(ends))
        if len(self._layouts) >= KEPT_LAYOUTS:
            self._layouts.clear()
        self._layouts[key] = layout
        return layout

    def _place(
        self, arguments: dict[str, Any], layout: Layout, steps: int
    ) -> tuple[list[float], dict[str, Array]]:
        """The slots, and the cells of each source and receiver, which must outlive the run."""
        (slots, spans), points = layout.place(arguments), {}
        for member in self._interface.lists:
            name, slot = member.name, self._interface.slots[member.name]
            cells, values = read_points(member, arguments[name], self._interface, steps)
            points[name], arguments[name], at = cells, values, address_of(values)
            slots[slot : slot + 3] = len(cells), address_of(cells), at
            add_span(spans, (at, at + values.nbytes, member.kind == "receiver", name), arguments)
        return slots, points

    def _take_steps(
        self, slots: list[float], layout: Layout, steps: int, points: dict[str, Array]
    ) -> int:
        cost = SWEEP * (math.prod(layout.cells) + STEP_COST_CELLS)
        leg, taken = SWEEP * (FIRST_LEG_CELLS // cost + 1), ctypes.c_longlong()
        try:
            while True:
                start, left = time.monotonic(), steps - taken.value
                count = left if left < 3 * leg // 2 else leg  # each may pay for copies
                given = self._interface.structure.pack(*slots)
                copy = self._buffer.from_buffer_copy(given)
                run = layout.run or self._run
                status: int = run(
                    layout.table, copy, given, count, layout.plan, ctypes.byref(taken)
                )
                seconds = time.monotonic() - start
                layout.seconds += seconds
                ahead = seconds * (steps - taken.value) / max(count, 1)
                if not status and not layout.run and layout.seconds + ahead > FIXING_SECONDS:
                    layout.run = self._with_fixed_strides(layout.strides)
                if status or taken.value == steps:
                    return status
                for name, cells in points.items():
                    slots[self._interface.slots[name] + 2] += (
                        count * len(cells) * self.dtype.itemsize
                    )
                if seconds < SHORT_LEG_SECONDS:
                    leg = min(2 * leg, SWEEP << 24)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"The arrays hold {taken.value} of the {steps} steps.")
            raise

    def _with_fixed_strides(self, strides: Sequence[int]) -> object:
        """A run is under way, so if this cannot be built it goes on without."""
        source, label, options, macros = self._recipe
        fixed = [f"-DSTG_{name}={n}" for name, n in zip(("ROW", "PLANE"), strides, strict=False)]
        if not fixed or min(strides) < 1:
            return self._run
        try:
            folder = _build(source, label, options, [*macros, *fixed])
            return _native.load(folder / "program.so").run_in_place
        except (StaggerError, OSError):
            return self._run

    def _failure(
        self, status: int, layout: Layout, points: dict[str, Array], spacing: object
    ) -> Exception:
        """All else that the program could refuse has been checked before."""
        if status == self._interface.constants["NO_MEMORY"]:
            return MemoryError("there is no memory for the program's scratch arrays")
        for reach in (1, 0):  # a field on the faces may have one more entry than there are cells
            for name, cells in points.items():
                outside = cells[((cells < 0) | (cells >= np.add(layout.cells, reach))).any(axis=1)]
                if len(outside):
                    cell, grid = tuple(outside[0, ::-1].tolist()), layout.cells[::-1]
                    return ValueError(f"the cell {cell} of {name} is outside the {grid} cells")
        return ValueError(f"spacing is zero, or out of range for {self.dtype}: {spacing}")
