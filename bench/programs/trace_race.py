"""`make bench-programs-trace`: the time to a 3D trace within 1% of the Green's function."""

import argparse
import re
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import shot_in_devito
import shot_in_stagger
from dispersion import cheapest
from shot import TOLERANCE, Setting
from tables import Row, publish

Shot = shot_in_stagger.Shot | shot_in_devito.Shot
CODES = {"Stagger": shot_in_stagger, "Devito": shot_in_devito}
NAME = "trace-3d"
ATTEMPTS = 12
COLUMNS = (
    *("stage", "threads", "code", "order", "band", "cells a peak wavelength", "cells", "steps"),
    *("error", "seconds", "over Stagger's"),
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where results go")
    parser.add_argument("--threads", default="1 2", help="thread counts")
    parser.add_argument("--cases", default="", help=f"regular expressions; one must match {NAME}")
    parser.add_argument("--turns", type=int, default=3, help="of each code")
    return parser.parse_args()


def error_of(shot: Shot) -> float:
    return shot.setting.error(shot.record)


@dataclass
class Candidate:
    shot: Shot
    allowed: float  # the error that the prediction was asked for
    seconds: float  # that tuning expects


def candidate(code: str, order: int, allowed: float, threads: int) -> Candidate:
    shot: Shot = CODES[code].Shot(cheapest(order, CODES[code].BANDS, allowed))
    return Candidate(shot, allowed, shot.tune(threads))


def search(code: str, threads: int) -> list[Candidate]:
    """One for each order, the fastest first. Only that one has been seen to meet the tolerance."""
    found = [candidate(code, order, TOLERANCE, threads) for order in CODES[code].ORDERS]
    for _ in range(ATTEMPTS):
        found.sort(key=lambda each: each.seconds)
        best = found[0]
        best.shot.seconds(threads)
        if (error := error_of(best.shot)) <= TOLERANCE:
            return found
        allowed = best.allowed * min(max(TOLERANCE / error, 0.7), 0.97)
        found[0] = candidate(code, best.shot.setting.order, allowed, threads)
    sys.exit(f"{code} is still off by {error:.2%} with {best.shot.setting}")


def describe(setting: Setting) -> Row:
    grid = f"{1 / setting.spacing:.2f}", f"{setting.cells}^3", setting.steps
    return setting.order, setting.band or "", *grid


def race(shots: dict[str, Shot], threads: int, turns: int) -> Iterator[Row]:
    for shot in shots.values():
        shot.tune(threads)
    rounds = [{code: shot.seconds(threads) for code, shot in shots.items()} for _ in range(turns)]
    for code, shot in shots.items():
        seconds = statistics.median(each[code] for each in rounds)
        ratio = statistics.median(each[code] / each["Stagger"] for each in rounds)
        if not (error := error_of(shot)) <= TOLERANCE:
            sys.exit(f"{code} is off by {error:.2%} with {shot.setting}")
        figures = f"{error:.2%}", f"{seconds:.3f}", f"{ratio:.2f}"
        yield "race", threads, code, *describe(shot.setting), *figures


def measure(thread_counts: list[int], turns: int) -> Iterator[Row]:
    """Each code's order is chosen on the most threads."""
    most, best = max(thread_counts), {}
    for code in CODES:
        found = search(code, most)
        best[code] = found[0].shot
        for each in found:
            yield "search", most, code, *describe(each.shot.setting), "", f"{each.seconds:.3f}", ""
    for threads in thread_counts:
        yield from race(best, threads, turns)


def main() -> None:
    options = parse_arguments()
    if re.search("|".join(options.cases.split()), NAME):
        rows = measure([int(count) for count in options.threads.split()], options.turns)
        publish("The time to a trace within 1%.", COLUMNS, rows, options.folder / "trace.csv")


if __name__ == "__main__":
    main()
