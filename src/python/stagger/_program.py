import ctypes
import functools
import math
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

from . import _cache, _native, _numbers
from ._arrays import Array, Layout, add_span, address_of, lay_out, read_cells, require_history
from ._axes import from_x
from ._compiler import Compiler
from ._errors import ProgramError, StaggerError
from ._interface import PREFIX, Interface, read_end
from ._keywords import Keywords, refuse_lacking, refuse_unknown
from ._points import read_points
from ._quadrature import quadrature
from ._refusals import Refusal
from ._regions import box_of, read_bounds

IN_PLACE = Path(__file__).with_name("in_place.c")
SOURCE = "program.stg"
KEPT_LAYOUTS = 64

Moves = list[tuple[int, int]]  # slots that go on with the steps, and by how much in each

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
    band: float | None = None,
    keep_subnormals: bool = False,
) -> "Program":
    """Emits and builds a stencil program, given as text or as a Path, or finds it in the cache.

    With `band`, the weights are fitted to all waves of at least so many cells.
    It takes subnormal numbers for zero, since they are slow, unless it is told to keep them.
    """
    if np.dtype(dtype) not in (np.float32, np.float64):
        raise ValueError(f"dtype must be float32 or float64, not {np.dtype(dtype)}")
    real = "float" if np.dtype(dtype) == np.float32 else "double"
    options = [f"--order={operator.index(order)}", f"--dim={operator.index(dim)}", f"--type={real}"]
    if band is not None:
        options.append(f"--band={_numbers.finite('band', band)}")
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


class Program:
    """A stencil program, from compile(). Several threads may run it, each on its own fields."""

    __module__ = "stagger"

    def __init__(
        self, source: bytes, label: str, options: Sequence[str], macros: Sequence[str] = ()
    ) -> None:
        self._recipe = source, label, options, macros
        self._folder = _build(*self._recipe)
        self._interface = Interface(self._folder)
        self._real = _numbers.single if self.dtype == np.float32 else _numbers.real
        self._keywords: dict[tuple[str, ...], Keywords] = {}
        self._layouts: dict[object, Layout] = {}
        self._buffer = ctypes.c_size_t * (
            self._interface.structure.size // ctypes.sizeof(ctypes.c_size_t)
        )
        self._library = _native.load(self._folder / "program.so")
        self._run = self._library.run_in_place
        self._stride = self._library[f"{PREFIX}_stride"]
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
        self,
        /,
        cells: int | Sequence[int],
        ends: str | Sequence[str] = "periodic",
        **regions: slice | tuple[slice, ...],
    ) -> dict[str, Array]:
        """Every field and coefficient, with its ghosts and faces, laid out to run fastest.

        The regions that hold arrays are given by name, as for run().
        """
        interface = self._interface
        counts, kinds = read_cells(cells, interface.dim), interface.read_ends(ends)
        declared = [member.name for member in interface.members if member.kind == "region"]
        refuse_unknown(regions, declared, "the region ")
        refuse_lacking(regions, [m.region for m in interface.arrays if m.region and m.used])
        boxes = {
            name: box_of(name, read_bounds(name, given, interface.dim), counts)
            for name, given in regions.items()
        }
        return {
            m.name: self._zeros(m.shape(counts, kinds, boxes), m.margins(kinds)[-1][1], number)
            for number, m in enumerate(interface.arrays)
            if not m.region or m.region in boxes
        }

    def _zeros(self, shape: tuple[int, ...], ghosts: int, number: int) -> Array:
        """Arrays start five lines apart within a page, so as not to compete for the cache."""
        if 0 in shape:
            return np.zeros(shape, self.dtype)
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

    def quadrature(self, cells: int, ends: str, *, faces: bool = False) -> Array:
        """The weights of the conserved sums along one axis, at its centres or on its faces.

        They are 1, except near a wall, and 1/2 for a face on a mirror.
        """
        (count,) = read_cells(operator.index(cells), 1)
        return quadrature(self._library, self._interface, count, read_end(ends), bool(faces))

    def run(
        self,
        /,
        steps: int = 1,
        *,
        spacing: float | Sequence[float],
        ends: str | Sequence[str] = "periodic",
        **arguments: object,
    ) -> None:
        """Takes the steps in place, given an argument for each name that the program uses.

        x is the last index of each array, and tuples are in the order of the indices. A source or
        receiver is a pair (cells, values) or (at(...), values), with a row of values for each step.
        A region is a tuple of slices. A series or a total has an entry for each step.

        Further keywords are `origin`, the position of cell 0's centre; `first_step`, the value of
        `step` at the start; and `cells`, for when no array covers the grid.

        After Ctrl-C the arrays hold a whole number of steps, which a note on the exception gives.
        """
        if not isinstance(steps, _numbers.WHOLE) or steps < 0:
            raise ValueError(f"steps must be a whole number, 0 or more, not {steps!r}")
        keywords = self._keywords.get(tuple(arguments)) or self._sort_keywords(tuple(arguments))
        layout = self._layout(keywords, arguments, ends)
        slots, points, moves = self._place(keywords, arguments, layout, int(steps))
        self._set_numbers(slots, keywords, arguments, spacing)
        if status := self._take_steps(slots, layout, int(steps), moves):
            status_of = functools.partial(self._call, layout, 0, ctypes.c_longlong())
            raise Refusal(self._interface, layout, slots, points, status_of).exception(status)

    def _sort_keywords(self, names: tuple[str, ...]) -> Keywords:
        if len(self._keywords) >= KEPT_LAYOUTS:
            self._keywords.clear()
        keywords = self._keywords[names] = Keywords(self._interface, names)
        return keywords

    def _layout(
        self, keywords: Keywords, arguments: dict[str, Any], ends: str | Sequence[str]
    ) -> Layout:
        interface, regions = self._interface, {}
        for name in keywords.regions:
            regions[name] = read_bounds(name, arguments[name], interface.dim)
        cells = read_cells(arguments[keywords.cells], interface.dim) if keywords.cells else None
        arrays = [arguments[member.name] for member in keywords.arrays]
        try:
            forms = [(type(a), a.dtype, a.shape, a.strides, a.flags.num) for a in arrays]
            kinds = ends if isinstance(ends, str) else tuple(ends)
            key = (kinds, cells, keywords.array_names, *regions.items(), *forms)
            return self._layouts[key]
        except KeyError:
            pass
        except (AttributeError, TypeError):
            key = None  # what follows says what is wrong
        layout = lay_out(interface, arguments, interface.read_ends(ends), regions, cells)
        if len(self._layouts) >= KEPT_LAYOUTS:
            self._layouts.clear()
        self._layouts[key] = layout
        return layout

    def _place(
        self, keywords: Keywords, arguments: dict[str, Any], layout: Layout, steps: int
    ) -> tuple[list[float], dict[str, Array], Moves]:
        """The slots, with the points of each source and receiver, which must outlive the run."""
        interface = self._interface
        (slots, spans), points, moves = layout.place(arguments), {}, [(interface.step_slot, 1)]
        for member in keywords.lists:
            name, slot = member.name, interface.slots[member.name]
            where, values = read_points(member, arguments[name], interface, steps)
            points[name], arguments[name], at = where, values, address_of(values)
            slots[slot], slots[slot + 2] = len(where), at
            slots[slot + (1 if where.dtype.kind == "i" else 3)] = address_of(where)
            moves.append((slot + 2, len(where) * values.itemsize))
            add_span(spans, (at, at + values.nbytes, member.kind == "receiver", name), arguments)
        for member in keywords.histories:
            name, slot = member.name, interface.slots[member.name]
            values = require_history(member, arguments[name], interface.dtype, steps)
            slots[slot] = at = address_of(values)
            moves.append((slot, values.itemsize))
            add_span(spans, (at, at + values.nbytes, member.kind == "total", name), arguments)
        return slots, points, moves

    def _set_numbers(
        self, slots: list[float], keywords: Keywords, arguments: dict[str, Any], spacing: object
    ) -> None:
        interface, real, dim = self._interface, self._real, self._interface.dim
        for slot, size in enumerate(from_x("spacing", spacing, dim), dim):
            slots[slot] = real("spacing", size)
        for name, slot in keywords.parameters:
            slots[slot] = real(name, arguments[name])
        if option := keywords.origin:
            for slot, x in enumerate(from_x(option, arguments[option], dim), interface.origin_slot):
                slots[slot] = _numbers.finite(option, x)
        if option := keywords.first_step:
            slots[interface.step_slot] = _numbers.step_number(option, arguments[option])

    def _call(
        self, layout: Layout, steps: int, taken: ctypes.c_longlong, slots: list[float]
    ) -> int:
        given = self._interface.structure.pack(*slots)
        copy, run = self._buffer.from_buffer_copy(given), layout.run or self._run
        status: int = run(layout.table, copy, given, steps, layout.plan, ctypes.byref(taken))
        return status

    def _take_steps(self, slots: list[float], layout: Layout, steps: int, moves: Moves) -> int:
        cost = SWEEP * (math.prod(layout.cells) + STEP_COST_CELLS)
        leg, taken = SWEEP * (FIRST_LEG_CELLS // cost + 1), ctypes.c_longlong()
        try:
            while True:
                start, left = time.monotonic(), steps - taken.value
                count = left if left < 3 * leg // 2 else leg  # each may pay for copies
                status = self._call(layout, count, taken, slots)
                seconds = time.monotonic() - start
                layout.seconds += seconds
                ahead = seconds * (steps - taken.value) / max(count, 1)
                if not status and not layout.run and layout.seconds + ahead > FIXING_SECONDS:
                    layout.run = self._with_fixed_strides(layout.strides)
                if status or taken.value == steps:
                    return status
                for slot, stride in moves:
                    slots[slot] += count * stride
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
