"""The benchmarks' results."""

import csv
from collections.abc import Iterable
from pathlib import Path

Row = tuple[object, ...]


def show(row: Row) -> Row:
    print("| " + " | ".join(map(str, row)) + " |", flush=True)
    return row


def publish(title: str, columns: Row, rows: Iterable[Row], path: Path) -> None:
    """Prints each row in Markdown as it comes, and then writes them all as CSV."""
    print(f"\n{title}\n")
    show(columns)
    print("|---" * len(columns) + "|")
    shown = [show(row) for row in rows]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([columns, *shown])
