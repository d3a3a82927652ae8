"""The search for the orders, grids and steps that may be the quickest way to an error.

It needs no clock. Every side has the same discretisation, so one run of Stagger tells what a grid
gives, and how many steps the peers' integrators will need on it (bench/measure/wave.c).
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from itertools import count
from pathlib import Path

from cases import LINE, whole_lines

import build

# Plans with up to this many times the least arithmetic are worth timing.
SLACK = 1.5

# The evaluations in a step, and the order in time, of the peers' integrators.
STAGES = {"rk4": 4, "leapfrog": 1}
TIME_ORDER = {"rk4": 4, "leapfrog": 2}


@dataclass(frozen=True)
class Plan:
    method: str  # "auto" for Stagger, or a peers' integrator
    order: int
    n: int
    evaluations: int
    flops: float  # in one evaluation

    @property
    def work(self) -> float:
        return self.flops * self.evaluations


@dataclass(frozen=True)
class Forecast:
    error: float
    flops_per_cell: float
    plans: dict[str, Plan]  # by method; none if the grid is too coarse


Forecaster = Callable[[int], Forecast]  # of the cells along an axis, at one order


def forecast(
    measure: Path, threads: int, grid: str, allowed: float, order: int, n: int
) -> Forecast:
    (line,) = build.lines_from(measure, "plan", threads, "linear", grid, 2, n, order, allowed)
    error, flops, auto, rk4, leapfrog = map(float, line.split(","))
    evaluations = {"auto": auto, "rk4": rk4 * STAGES["rk4"], "leapfrog": leapfrog}
    plans = {m: Plan(m, order, n, int(e), flops * n * n) for m, e in evaluations.items() if rk4}
    return Forecast(error, flops, plans)


def coarsest(at: Forecaster, order: int, n: int, allowed: float, most_flops: float) -> int | None:
    """The fewest cells that meet the error, searched from n, unless they take too many flops."""
    while not at(n).plans:
        flops = at(n).flops_per_cell
        n = max(n + 1, int(n * (at(n).error / allowed) ** (1 / order)))
        if flops * n * n > most_flops:
            return None
    while n > order and at(n - 1).plans:
        n -= 1
    return n


def cheapest(at: Forecaster, method: str, sizes: Iterable[int]) -> Plan:
    """A finer grid leaves more of the error to the integrator, which at first saves work."""
    plans = (at(n).plans[method] for n in sizes if at(n).plans)
    best = next(plans)
    while (plan := next(plans)).work < best.work:
        best = plan
    return best


def search(
    forecaster: Callable[[int, int], Forecast], orders: list[int], allowed: float
) -> set[Plan]:
    """For each order and method, the cheapest plan and the cheapest with rows of whole vectors.
    It goes down the orders until one needs a grid that is out of the running."""
    found: set[Plan] = set()
    n = max(orders)
    for order in sorted(orders, reverse=True):
        at = cache(partial(forecaster, order))
        most_flops = SLACK * min((p.flops for p in found if p.method != "auto"), default=math.inf)
        fewest = coarsest(at, order, n, allowed, most_flops)
        if fewest is None:
            break
        n = fewest
        for method in at(n).plans:
            found.add(cheapest(at, method, count(n)))
            found.add(cheapest(at, method, count(whole_lines(n), LINE)))
    return found


def finalists(plans: set[Plan], methods: Iterable[str]) -> list[Plan]:
    """Those that are worth timing, and each method's cheapest however poor, to be sure of it."""
    ranked = sorted((p for p in plans if p.method in methods), key=lambda plan: plan.work)
    leaders = {plan.method: plan for plan in reversed(ranked)}.values()
    return [plan for plan in ranked if plan.work <= SLACK * ranked[0].work or plan in leaders]


def fewest_steps(error_of: Callable[[int], float], steps: int, order: int, allowed: float) -> int:
    """Corrects a forecast by real runs, until the error is within a fiftieth below that allowed."""
    passed = []
    for _ in range(8):
        share = error_of(steps) / allowed
        if share <= 1:
            passed.append(steps)
        if 0.98 <= share <= 1 or (passed and share > 2):  # the latter is the edge of stability
            break
        steps = math.ceil(steps * (min(share, 2) / 0.99) ** (1 / order))
    return min(passed, default=steps)
