"""Each side's quickest way to an error, picked by timing the plans that the search left."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import plans
import results
from cases import Case
from plans import Plan

import build


@dataclass(frozen=True)
class Course:
    """The case `wave` on one kind of grid, and the programs that run it."""

    measure: Path
    stagger: Path
    grid: str
    allowed: float

    def case(self, plan: Plan, threads: int) -> Case:
        return Case(plan.method, "linear", self.grid, 2, plan.n, plan.order, serial=threads == 1)

    def words(self, plan: Plan) -> tuple[object, ...]:
        return ("linear", self.grid, 2, plan.n, plan.order)


@dataclass(frozen=True)
class Entrant:
    code: str
    plan: Plan
    threads: int
    peer: str = ""  # as `measure` names it

    @property
    def steps(self) -> int:
        return self.plan.evaluations // plans.STAGES[self.plan.method]

    def with_steps(self, steps: int) -> "Entrant":
        evaluations = steps * plans.STAGES[self.plan.method]
        return replace(self, plan=replace(self.plan, evaluations=evaluations))


@dataclass(frozen=True)
class Run:
    method: str
    evaluations: int
    error: float
    seconds: float


def run(course: Course, entrant: Entrant) -> Run:
    plan = entrant.plan
    if entrant.peer:
        words = (entrant.threads, *course.words(plan), plan.method, entrant.steps, entrant.peer)
        (line,) = build.lines_from(course.measure, "solve", *words)
        return Run(plan.method, plan.evaluations, *map(float, line.split(",")))
    lines = build.lines_from(
        *("env", f"OMP_NUM_THREADS={entrant.threads}", course.stagger, "run", "--json"),
        *("--model", "linear", "--grid", course.grid),
        *("--cells", f"{plan.n}x{plan.n}", "--order", plan.order),
    )
    summary = json.loads("".join(lines))
    return Run(*(summary[key] for key in ("method", "evaluations", "error", "seconds")))


def quickest_stagger(course: Course, finalists: list[Plan], threads: int) -> Entrant:
    entrants = [Entrant("stagger", plan, threads) for plan in finalists]
    trials = [(run(course, entrant).seconds, entrant) for _ in range(3) for entrant in entrants]
    return min(trials, key=lambda trial: trial[0])[1]


def peer_trials(
    course: Course, plan: Plan, peers: list[str], threads: int
) -> Iterator[tuple[float, Entrant]]:
    """The seconds that each code's fastest setting would take, from timing checked steps."""
    named = {Path(peer).name.replace(".so", ""): peer for peer in peers}
    for line in build.lines_from(course.measure, plan.method, threads, *course.words(plan), *peers):
        row = dict(zip(results.COLUMNS[:-1], line.split(","), strict=True))
        peer = named[f"{row['code']}-{row['settings']}"]
        entrant = Entrant(row["code"], plan, threads, peer)
        yield entrant.steps * plan.n**2 / float(row["cells_per_second"]), entrant


def quickest_peers(trials: list[tuple[float, Entrant]], threads: int) -> list[Entrant]:
    """On a small grid a peer may do better with threads left idle, as Stagger leaves them."""
    slowest_first = (entrant for _, entrant in sorted(trials, key=lambda trial: -trial[0]))
    best = {entrant.code: entrant for entrant in slowest_first if entrant.threads <= threads}
    return [best[code] for code in sorted(best)]


def settled_steps(course: Course, entrant: Entrant) -> int:
    return plans.fewest_steps(
        lambda steps: run(course, entrant.with_steps(steps)).error,
        entrant.steps,
        plans.TIME_ORDER[entrant.plan.method],
        course.allowed,
    )
