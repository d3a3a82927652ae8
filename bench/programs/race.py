"""`make bench-programs`: races the example programs against Devito, pystencils and plain loops."""

import argparse
import re
import statistics
import sys
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy
from cases import CASES, Array, Case
from sides import Runner, Side, build_peers, build_stagger
from tables import Row, publish

CHECKED_STEPS = 4
# A turn is repeated until it takes about so long; and a race has at least so many.
TURN_SECONDS, RACE_SECONDS, ROUNDS = 0.02, 1.0, 3
SHORT_CALLS = (12, 1)
DOUBLE_STEPS = 24

COLUMNS = (
    *("program", "order", "cells", "type", "steps", "arrays", "threads", "Stagger"),
    *("best peer", "its speed", "ratio", "each peer while tuning"),
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generator", type=Path, help="stagger-gen")
    parser.add_argument("folder", type=Path, help="where kernels and results go")
    parser.add_argument("--threads", default="1 2", help="thread counts")
    parser.add_argument("--cases", default="", help="regular expressions for the cases' names")
    parser.add_argument("--extra", type=int, default=0, help="cells to add along each axis")
    parser.add_argument("--build-only", action="store_true", help="measure nothing")
    return parser.parse_args()


def select(options: argparse.Namespace) -> list[Case]:
    floats = [replace(case, n=case.n + options.extra) for case in CASES]
    doubles = [replace(case, real="double", steps=DOUBLE_STEPS) for case in floats]
    wanted = re.compile("|".join(options.cases.split()))
    return [case for case in floats + doubles if wanted.search(case.name)]


def outcome(runner: Runner, side: Side, threads: int) -> list[Array]:
    runner.reset()
    runner.seconds(side, threads, CHECKED_STEPS)
    fields = [runner.arrays.views[name] for name in runner.case.program.fields]
    return [*fields, runner.trace[:CHECKED_STEPS]]


def require_agreement(runner: Runner, stagger: Side, peers: Iterable[Side], threads: int) -> None:
    ours = [array.copy() for array in outcome(runner, stagger, threads)]
    for peer in peers:
        pairs = zip(ours, outcome(runner, peer, threads), strict=True)
        difference = max(float(numpy.max(numpy.abs(a - b))) for a, b in pairs)
        if not difference <= 200 * numpy.finfo(runner.case.dtype).eps:
            sys.exit(f"{peer.library} differs from Stagger by {difference}")


def turn(runner: Runner, side: Side, threads: int, steps: int) -> float:
    """Cells a second. The other side's threads get time to stop spinning first."""
    cells: int = runner.case.n**runner.case.dim * steps
    time.sleep(0.005)
    return cells / runner.seconds(side, threads, steps, max(1, int(TURN_SECONDS * 1e9 / cells)))


def fastest(runner: Runner, sides: list[Side], threads: int) -> dict[Side, float]:
    """Each code's best setting and its speed: all get one turn, and the better ones five more."""
    speeds = {side: [turn(runner, side, threads, 1)] for side in sides}
    finalists = [
        side
        for code in {side.code for side in sides}
        for side in sorted((s for s in sides if s.code == code), key=speeds.__getitem__)[-2:]
    ]
    for _ in range(5):
        for side in finalists:
            speeds[side].append(turn(runner, side, threads, 1))
    ranked = sorted(finalists, key=lambda side: statistics.median(speeds[side]))
    return {side: statistics.median(speeds[side]) for side in {s.code: s for s in ranked}.values()}


def race(runner: Runner, sides: list[Side], threads: int, steps: int) -> tuple[float, float, float]:
    """The two speeds, and the median of their ratios in alternating turns."""
    rounds: list[list[float]] = []
    end = time.perf_counter() + RACE_SECONDS
    while len(rounds) < ROUNDS or time.perf_counter() < end:
        rounds.append([turn(runner, side, threads, steps) for side in sides])
    ours, theirs = (statistics.median(speeds) for speeds in zip(*rounds, strict=True))
    return ours, theirs, statistics.median(a / b for a, b in rounds)


def measure(
    case: Case, padded: bool, stagger: Side, peers: list[Side], thread_counts: list[int]
) -> Iterator[Row]:
    runner = Runner(case, padded)
    for threads in thread_counts:
        tuned = fastest(runner, peers, threads)
        require_agreement(runner, stagger, tuned, threads)
        best = max(tuned, key=tuned.__getitem__)
        trials = ", ".join(sorted(f"{s.code} {speed / 1e6:.0f}" for s, speed in tuned.items()))
        for steps in (case.steps, *(SHORT_CALLS if padded and case.real == "float" else ())):
            ours, theirs, ratio = race(runner, [stagger, best], threads, steps)
            yield (
                *(case.program.name, case.program.order, f"{case.n}^{case.dim}", case.real),
                *(steps, "padded" if padded else "plain", threads, round(ours / 1e6)),
                *(best.code, round(theirs / 1e6), f"{ratio:.2f}", trials),
            )


def main() -> None:
    options = parse_arguments()
    chosen = select(options)
    with ProcessPoolExecutor() as pool:
        staggers = pool.map(
            partial(build_stagger, options.folder, generator=options.generator), chosen
        )
        peers = pool.map(partial(build_peers, options.folder), chosen)
        entries = list(zip(chosen, staggers, peers, strict=True))
    if options.build_only or not entries:
        return
    threads = [int(count) for count in options.threads.split()]
    rows = (
        row
        for case, ours, theirs in entries
        for padded in case.layouts
        for row in measure(case, padded, ours[padded], theirs[padded], threads)
    )
    title = "Stencil programs, in million cells a second."
    publish(title, COLUMNS, rows, options.folder / "programs.csv")


if __name__ == "__main__":
    main()
