"""`make bench-programs-features`: what ends, receivers, totals and regions cost a program."""

import argparse
import os
import re
import statistics
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy
from cases import Case
from sides import Runner, Side
from tables import Row, publish
from variants import EVERYWHERE, GHOSTS, Variant, all_variants, build_variants, text_of

COLUMNS = (
    *("program", "order", "cells", "threads", "with", "million cells a second"),
    *("speed over ghost ends", "added time", "of what the statement adds everywhere"),
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generator", type=Path, help="stagger-gen")
    parser.add_argument("folder", type=Path, help="where kernels and results go")
    parser.add_argument("--threads", default="1 2", help="thread counts")
    parser.add_argument("--cases", default="", help="regular expressions, such as 3d.*mirrors")
    parser.add_argument("--turns", type=int, default=3, help="of each variant")
    return parser.parse_args()


def is_region(name: str) -> bool:
    return name.startswith("region")


def select(patterns: str) -> dict[Case, list[Variant]]:
    """With those that they are compared with."""
    wanted, chosen = re.compile("|".join(patterns.split())), {}
    for case, variants in all_variants().items():
        if found := [each for each in variants if wanted.search(f"{case.name}-{each.name}")]:
            has_region = any(is_region(each.name) for each in found)
            chosen[case] = [GHOSTS, *found, *[EVERYWHERE] * has_region]
    return chosen


def build(folder: Path, generator: Path, case: Case, variants: list[Variant]) -> list[Side]:
    by_text: dict[str, list[Variant]] = {}
    for variant in variants:
        by_text.setdefault(text_of(case, variant), []).append(variant)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        built = pool.map(partial(build_variants, folder, generator, case), by_text.values())
        sides = {side.code: side for group in built for side in group}
    return [sides[variant.name] for variant in variants]


def take_turns(
    runner: Runner, sides: list[Side], threads: int, turns: int
) -> list[dict[str, float]]:
    """The seconds of each side in each round. Every other round goes backwards, against drift."""
    runner.reset()
    runner.seconds(sides[0], threads, 2)  # starts the threads
    rounds = [
        {
            side.code: runner.seconds(side, threads, runner.case.steps)
            for side in sides[:: (-1) ** k]
        }
        for k in range(turns)
    ]
    if not all(numpy.isfinite(view).all() for view in runner.arrays.views.values()):
        sys.exit(f"{runner.case.name} has blown up")
    return rounds


def figures(case: Case, name: str, rounds: list[dict[str, float]]) -> Row:
    speed = case.n**case.dim * case.steps / statistics.median(each[name] for each in rounds)
    ratio = statistics.median(each[name] / each[GHOSTS.name] for each in rounds)
    share = ""
    if is_region(name):
        added = [[each[n] - each[GHOSTS.name] for n in (name, EVERYWHERE.name)] for each in rounds]
        share = f"{statistics.median(part / whole for part, whole in added):.2f}"
    return round(speed / 1e6), f"{1 / ratio:.2f}", f"{ratio - 1:+.0%}", share


def measure(case: Case, sides: list[Side], options: argparse.Namespace) -> Iterator[Row]:
    runner, about = (
        Runner(case, True),
        (case.program.name, case.program.order, f"{case.n}^{case.dim}"),
    )
    for threads in map(int, options.threads.split()):
        rounds = take_turns(runner, sides, threads, options.turns)
        for side in sides:
            yield *about, threads, side.code, *figures(case, side.code, rounds)


def main() -> None:
    options = parse_arguments()
    built = {
        case: build(options.folder / "features", options.generator, case, variants)
        for case, variants in select(options.cases).items()
    }
    if built:
        rows = (row for case, sides in built.items() for row in measure(case, sides, options))
        publish("What a program's features cost.", COLUMNS, rows, options.folder / "features.csv")


if __name__ == "__main__":
    main()
