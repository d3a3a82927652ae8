"""`make bench-programs`: races the example programs against Devito, pystencils and plain loops."""

import argparse
import csv
import re
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy
from cases import CASES, Case
from sides import Runner, Side, build_peers, build_stagger

CHECKED_STEPS = 4
# A turn is repeated until it takes about so long; and a race has at least so many.
TURN_SECONDS, RACE_SECONDS, ROUNDS = 0.02, 1.0, 3
# Shorter calls are timed too: a dozen steps have the same target, and one must not be behind.
DOZEN = 12
DOUBLE_STEPS = 24

Row = tuple[object, ...]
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
    doubles = [replace(case, real="double", steps=DOUBLE_STEPS, target=0) for case in floats]
    wanted = re.compile("|".join(options.cases.split()))
    return [case for case in floats + doubles if wanted.search(case.name)]


def require_agreement(ours: Runner, theirs: Runner, peer: Side, threads: int) -> None:
    """`ours` has taken its steps already."""
    theirs.reset()
    theirs.seconds(peer, threads, CHECKED_STEPS)
    pairs = [(ours.arrays.views[f], theirs.arrays.views[f]) for f in ours.case.program.fields]
    pairs.append((ours.trace[:CHECKED_STEPS], theirs.trace[:CHECKED_STEPS]))
    difference = max(float(numpy.max(numpy.abs(a - b))) for a, b in pairs)
    if not difference <= 200 * numpy.finfo(ours.case.dtype).eps:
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


def race(sides: dict[Side, Runner], threads: int, steps: int) -> tuple[float, float, float]:
    """The two speeds, and the median of their ratios in alternating turns."""
    rounds: list[list[float]] = []
    end = time.perf_counter() + RACE_SECONDS
    while len(rounds) < ROUNDS or time.perf_counter() < end:
        rounds.append([turn(runner, side, threads, steps) for side, runner in sides.items()])
    ours, theirs = (statistics.median(speeds) for speeds in zip(*rounds, strict=True))
    return ours, theirs, statistics.median(a / b for a, b in rounds)


def calls_of(case: Case) -> list[tuple[int, bool, float]]:
    """Steps, whether Stagger gets the peers' padded arrays, and the target."""
    shorter = [(DOZEN, False, case.target), (1, False, 1.0), (1, True, 1.0)]
    return [(case.steps, False, case.target), *(shorter if case.target else [])]


def measure(
    case: Case, stagger: dict[bool, Side], peers: list[Side], thread_counts: list[int]
) -> list[Row]:
    plain, padded = Runner(case, padded=False), Runner(case, padded=True)
    rows: list[Row] = []
    for threads in thread_counts:
        tuned = fastest(padded, peers, threads)
        plain.reset()
        plain.seconds(stagger[False], threads, CHECKED_STEPS)
        for peer in tuned:
            require_agreement(plain, padded, peer, threads)
        best = max(tuned, key=tuned.__getitem__)
        trials = ", ".join(sorted(f"{s.code} {speed / 1e6:.0f}" for s, speed in tuned.items()))
        for steps, pads, target in calls_of(case):
            sides = {stagger[pads]: padded if pads else plain, best: padded}
            ours, theirs, ratio = race(sides, threads, steps)
            row = (
                *(case.program.name, case.program.order, f"{case.n}^{case.dim}", case.real),
                *(steps, "padded" if pads else "plain", threads, round(ours / 1e6)),
                *(best.code, round(theirs / 1e6), f"{ratio:.2f}", trials),
            )
            verdict = f"{target} MISSED" if ratio < target else target or ""
            print("| " + " | ".join(map(str, (*row, verdict))) + " |", flush=True)
            rows.append(row)
    return rows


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
    print("\nStencil programs, in million cells a second.\n")
    print("| " + " | ".join((*COLUMNS, "target")) + " |\n" + "|---" * (len(COLUMNS) + 1) + "|")
    threads = [int(count) for count in options.threads.split()]
    rows = [row for entry in entries for row in measure(*entry, threads)]
    with (options.folder / "programs.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])


if __name__ == "__main__":
    main()
