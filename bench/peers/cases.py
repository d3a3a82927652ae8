"""The work that is compared."""

from dataclasses import dataclass, replace

LINE = 8  # doubles in a cache line


def whole_lines(count: int) -> int:
    return -(-count // LINE) * LINE


@dataclass(frozen=True)
class Case:
    work: str  # "rate", or a step: "step" of rdpk49, "rk4" or "leapfrog"
    model: str
    grid: str
    dim: int
    n: int
    order: int = 8
    serial: bool = False  # peers are built without threads, whose barriers weigh on a small grid

    @property
    def name(self) -> str:
        return f"{self.work}-{self.model}-{self.grid}-{self.dim}d-{self.n}-order{self.order}"

    @property
    def size(self) -> str:
        return f"{self.n}{'²' if self.dim == 2 else '³'}"

    # The layout of bench/measure/workspace.c.

    @property
    def margin(self) -> int:
        return whole_lines(self.order if self.grid == "skew" else self.order // 2)

    @property
    def strides(self) -> tuple[int, ...]:
        row = whole_lines(self.n) + 2 * self.margin
        return (1, row, row * (self.n + 2 * self.margin + 1))[: self.dim]


RACES = [
    Case("rate", "linear", "uniform", 2, 160),
    Case("rate", "linear", "uniform", 2, 512),
    Case("rate", "linear", "uniform", 2, 4096),
    Case("rate", "linear", "uniform", 3, 256),
    Case("rate", "linear", "skew", 2, 512),
    Case("rate", "linear", "skew", 2, 2048),
    Case("rate", "shallow-water", "skew", 2, 512),
    Case("rate", "shallow-water", "skew", 2, 2048),
    Case("step", "linear", "uniform", 2, 4096),
    Case("step", "linear", "skew", 2, 4096),
]
# Steps at other orders are on a smaller grid, as the peers' take minutes in all on the large one.
RACES += [
    replace(case, order=order, n=1024 if case.work == "step" else case.n)
    for order in (2, 4, 16)
    for case in RACES
]

# Stagger's speed here is also given as a share of what the memory's bandwidth allows.
BANDWIDTH_CASE = Case("rate", "linear", "uniform", 2, 4096)

# Stagger alone: its speed on the later ones is given as a share of that on the first.
SCALING_CASES = [Case("step", "shallow-water", "skew", 2, n) for n in (160, 512, 1024, 2048)]

CASES = sorted([*RACES, *SCALING_CASES], key=lambda case: case.order != 8)
