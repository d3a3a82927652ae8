"""The measurements, and their CSV files."""

import csv
from dataclasses import dataclass
from pathlib import Path

from cases import Case

COLUMNS = (
    *("work", "model", "grid", "dim", "n", "order", "threads", "code", "cells_per_second"),
    *("flops_per_cell", "bytes_per_cell", "difference", "settings", "run"),
)
MACHINE_COLUMNS = ("threads", "bytes_per_second", "flops_per_second")

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write(path: Path, columns: tuple[str, ...], rows: list[Row]) -> None:
    with path.with_suffix(".new").open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    path.with_suffix(".new").replace(path)


def case_of(row: Row) -> Case:
    dim, n, order = (int(row[column]) for column in ("dim", "n", "order"))
    return Case(row["work"], row["model"], row["grid"], dim, n, order)


def merged(old: list[Row], new: list[Row]) -> list[Row]:
    return list({(case_of(r), r["threads"], r["code"]): r for r in old + new}.values())


@dataclass(frozen=True)
class Race:
    """One case on one number of threads."""

    case: Case
    threads: int
    speeds: dict[str, float]  # cells a second, for each code
    flops: float  # per cell, as Stagger counts them
    traffic: float  # bytes per cell

    @property
    def best_peer(self) -> float:
        return max((speed for code, speed in self.speeds.items() if code != "stagger"), default=0)


def races(rows: list[Row]) -> dict[tuple[Case, int], Race]:
    found: dict[tuple[Case, int], Race] = {}
    for row in sorted(rows, key=lambda row: row["code"] != "stagger"):
        key = (case_of(row), int(row["threads"]))
        counts = float(row["flops_per_cell"]), float(row["bytes_per_cell"])
        race = found.setdefault(key, Race(*key, {}, *counts))
        race.speeds[row["code"]] = float(row["cells_per_second"])
    return found
