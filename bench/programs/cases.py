"""The programs of examples/programs as they are raced, and the arrays that they run on."""

import math
from dataclasses import dataclass

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.floating]

SPACING = 1.0
PARAMETERS = {"dt": 0.25, "epsilon": 1.0, "mu": 1.25}
LINE_BYTES = 64
FACES = {"vx": "x", "vy": "y", "sxy": "xy", "ex": "x", "ey": "y", "ez": "z"}
FACES |= {"hx": "yz", "hy": "xz", "hz": "xy"}


@dataclass(frozen=True)
class Program:
    name: str
    order: int
    fields: tuple[str, ...]
    coefficients: tuple[str, ...] = ()
    tapers: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ("dt",)
    has_shot: bool = False

    @property
    def arrays(self) -> tuple[str, ...]:
        return self.fields + self.coefficients + self.tapers


ACOUSTIC = Program("acoustic", 8, ("u", "previous"), ("c",))
ELASTIC = Program(
    "elastic",
    4,
    ("vx", "vy", "sxx", "syy", "sxy"),
    ("buoyancy", "lame", "mu"),
    ("taper_x", "taper_y"),
    has_shot=True,
)
MAXWELL = Program(
    "maxwell", 2, ("ex", "ey", "ez", "hx", "hy", "hz"), parameters=("dt", "epsilon", "mu")
)


@dataclass(frozen=True)
class Case:
    program: Program
    dim: int
    n: int
    steps: int
    real: str = "float"

    @property
    def name(self) -> str:
        return f"{self.program.name}-{self.dim}d-{self.n}-{self.real}"

    @property
    def dtype(self) -> numpy.dtype[numpy.floating]:
        return numpy.dtype(numpy.float32 if self.real == "float" else numpy.float64)

    @property
    def layouts(self) -> tuple[bool, ...]:
        """Whether the arrays are padded."""
        return (True, False) if self.real == "float" else (True,)

    @property
    def ghosts(self) -> int:
        return self.program.order // 2

    def strides(self, padded: bool) -> tuple[int, ...]:
        """In entries, from x on. Padded rows and planes are an odd number of cache lines."""
        line = LINE_BYTES // self.dtype.itemsize
        extent = self.n + 2 * self.ghosts
        strides = [1, math.ceil(extent / line) * line | line if padded else extent]
        for _ in range(1, self.dim):
            # Devito needs a plane to be a whole number of rows.
            strides.append(strides[-1] * (extent | 1 if padded else extent))
        return tuple(strides)


CASES = (
    Case(ACOUSTIC, 2, 256, 1000),
    Case(ACOUSTIC, 2, 4096, 100),
    Case(ACOUSTIC, 3, 256, 100),
    Case(ELASTIC, 2, 3072, 100),
    Case(MAXWELL, 3, 256, 100),
)


class Arrays:
    """A case's arrays with their ghosts: aligned and padded, or as malloc() would give them."""

    def __init__(self, case: Case, padded: bool) -> None:
        self.case = case
        self.strides = case.strides(padded)
        self.views = {
            name: self._allocate(number, 1 if name in case.program.tapers else case.dim, padded)
            for number, name in enumerate(case.program.arrays)
        }
        self.reset()

    def _allocate(self, number: int, dim: int, padded: bool) -> Array:
        size = self.case.dtype.itemsize
        memory = numpy.zeros(self.strides[dim] + 8192, self.case.dtype)
        first_cell = memory.ctypes.data + size * self.case.ghosts * sum(self.strides[:dim])
        # Padded arrays also start at different places in a page.
        skipped = (7 * LINE_BYTES * number - first_cell) % 4096 // size if padded else 0
        shape = (self.case.n + 2 * self.case.ghosts,) * dim
        strides = [size * stride for stride in self.strides[dim - 1 :: -1][-dim:]]
        return numpy.lib.stride_tricks.as_strided(memory[skipped:], shape, strides)

    def reset(self) -> None:
        """Rough values near 1, so that none is subnormal and any slip in a stencil shows."""
        for number, (name, view) in enumerate(self.views.items()):
            view[...] = 0.999 if name in self.case.program.tapers else 1
            for axis, length in enumerate(view.shape):
                wave = numpy.sin(numpy.arange(length) * (0.7 + 0.1 * number + 0.23 * axis))
                size = 1e-3 if name in self.case.program.tapers else 0.1
                view += (size * wave).reshape([-1] + [1] * (view.ndim - 1 - axis))

    def address(self, name: str) -> int:
        """Of the first cell past the ghosts."""
        view = self.views[name]
        return int(view.ctypes.data + self.case.ghosts * sum(view.strides))
