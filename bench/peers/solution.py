"""`make bench-peers-solution`: who brings linear waves to a given error soonest."""

import argparse
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import entrants
import plans
import report
import results
from entrants import Course, Entrant, Run
from plans import Plan
from results import Row

import build

GRIDS = ("uniform", "skew")
COLUMNS = (
    *("grid", "threads", "code", "order", "cells", "method", "evaluations", "threads given"),
    *("error", "turns", "seconds", "ratio", "settings"),
)

# Short runs get more turns, until they have had this many seconds.
LEAST_SECONDS = 4


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", type=Path, help="the measuring program")
    parser.add_argument("stagger", type=Path, help="the command, with the same orders")
    parser.add_argument("folder", type=Path, help="where kernels and results go")
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2], help="thread counts")
    parser.add_argument("--grids", nargs="+", choices=GRIDS, default=GRIDS)
    parser.add_argument("--error", type=float, default=1e-6, help="the error to reach")
    parser.add_argument("--turns", type=int, default=5, help="the fewest turns of each side")
    return parser.parse_args()


def peer_trials(
    course: Course, folder: Path, finalists: list[Plan], threads: list[int]
) -> list[tuple[float, Entrant]]:
    cases = {(plan, t): course.case(plan, t) for plan in finalists for t in sorted({1, *threads})}
    peers = build.all_candidates(folder, list(cases.values()))
    trials = []
    for (plan, count), case in cases.items():
        found = list(entrants.peer_trials(course, plan, peers[case], count))
        times = ", ".join(f"{entrant.code} {seconds:.3g} s" for seconds, entrant in found)
        print(f"{case.name}, {plan.evaluations} evaluations, threads {count}: {times}", flush=True)
        trials += found
    return trials


def line_ups(course: Course, folder: Path, threads: list[int]) -> Iterator[list[Entrant]]:
    """For each number of threads, Stagger and then the peers."""
    orders = [int(order) for order in build.lines_from(course.measure, "orders")]
    forecaster = partial(plans.forecast, course.measure, max(threads), course.grid, course.allowed)
    found = plans.search(forecaster, orders, course.allowed)
    trials = peer_trials(course, folder, plans.finalists(found, plans.STAGES), threads)
    steps: dict[Plan, int] = {}
    for count in threads:
        peers = entrants.quickest_peers(trials, count)
        for peer in peers:
            steps[peer.plan] = steps.get(peer.plan) or entrants.settled_steps(course, peer)
        stagger = entrants.quickest_stagger(course, plans.finalists(found, ["auto"]), count)
        yield [stagger, *(peer.with_steps(steps[peer.plan]) for peer in peers)]


def checked_run(course: Course, entrant: Entrant) -> Run:
    run = entrants.run(course, entrant)
    if not run.error <= course.allowed:
        sys.exit(f"{entrant} ends with an error of {run.error:.4g}, above {course.allowed:g}")
    return run


def race(course: Course, line_up: list[Entrant], least_turns: int) -> Iterator[Row]:
    """A ratio is the median over the turns of a side's seconds over Stagger's."""
    turns: list[list[Run]] = []
    end = time.monotonic() + LEAST_SECONDS
    while len(turns) < least_turns or time.monotonic() < end:
        turns.append([checked_run(course, entrant) for entrant in line_up])
    for entrant, runs in zip(line_up, zip(*turns, strict=True), strict=True):
        ratio = median(run.seconds / turn[0].seconds for run, turn in zip(runs, turns, strict=True))
        cells = (
            *(course.grid, line_up[0].threads, entrant.code, entrant.plan.order),
            *(f"{entrant.plan.n}²", runs[0].method, runs[0].evaluations, entrant.threads),
            *(f"{max(run.error for run in runs):.2e}", len(runs)),
            *(f"{median(run.seconds for run in runs):.3g}", f"{ratio:.2f}"),
            Path(entrant.peer).name.replace(".so", "").partition("-")[2],
        )
        yield dict(zip(COLUMNS, map(str, cells), strict=True))


def main() -> None:
    options = parse_arguments()
    path = options.folder / "peers-solution.csv"
    rows: list[Row] = []
    for grid in options.grids:
        course = Course(options.measure, options.stagger, grid, options.error)
        for line_up in line_ups(course, options.folder, options.threads):
            rows += race(course, line_up, options.turns)
            results.write(path, COLUMNS, rows)
    print(f"\nLinear waves to an error of {options.error:g}; a ratio is seconds over Stagger's.\n")
    print(report.markdown([list(COLUMNS), *(list(row.values()) for row in rows)]))
    print(f"This table is in {path}.")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(f"{' '.join(failure.cmd)} failed with status {failure.returncode}")
