"""`make bench-peers`: builds the peers, races them against Stagger, and reports the ratios."""

import argparse
import re
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import cases
import report
import results
from cases import Case
from results import Row

import build


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", type=Path, help="the measuring program")
    parser.add_argument("folder", type=Path, help="where kernels and results go")
    parser.add_argument("--threads", default="1 2", help="thread counts")
    parser.add_argument("--cases", default="", help="regular expressions for the cases' names")
    parser.add_argument("--no-peers", action="store_true", help="keep the peers' last figures")
    return parser.parse_args()


def select(patterns: str, orders: list[int]) -> list[Case]:
    try:
        wanted = re.compile("|".join(patterns.split()))
    except re.error as error:
        sys.exit(f"CASES='{patterns}' is not a list of regular expressions: {error}")
    chosen = [case for case in cases.CASES if wanted.search(case.name)]
    if not chosen:
        names = "\n".join(case.name for case in cases.CASES)
        sys.exit(f"CASES='{patterns}' matches none of these:\n{names}")
    if missing := sorted({case.order for case in chosen} - set(orders)):
        sys.exit(f"TEST_ORDER lacks {missing}: add them, or leave their cases out with CASES")
    return chosen


def measure(options: argparse.Namespace, case: Case, peers: list[str], run: str) -> list[Row]:
    words = (case.work, options.threads, case.model, case.grid, case.dim, case.n, case.order)
    lines = build.lines_from(options.measure, *words, *peers)
    rows = [dict(zip(results.COLUMNS, [*line.split(","), run], strict=True)) for line in lines]
    speeds = (f"{row['code']} {report.millions(float(row['cells_per_second']))}" for row in rows)
    print(f"{case.name}: {', '.join(speeds)}", flush=True)
    return rows


def main() -> None:
    options = parse_arguments()
    chosen = select(options.cases, [int(o) for o in build.lines_from(options.measure, "orders")])
    path = options.folder / "peers.csv"
    rows = results.read(path) if options.cases or options.no_peers else []
    if options.no_peers and not rows:
        sys.exit(f"PEERS=0 needs the peers' figures from an earlier run, and {path} has none")
    raced = [case for case in chosen if case in cases.RACES and not options.no_peers]
    peers = build.all_candidates(options.folder, raced)

    lines = build.lines_from(options.measure, "machine", options.threads)
    machine = [dict(zip(results.MACHINE_COLUMNS, line.split(","), strict=True)) for line in lines]
    results.write(options.folder / "peers-machine.csv", results.MACHINE_COLUMNS, machine)
    run = datetime.now(UTC).isoformat(timespec="seconds")
    for case in chosen:
        rows = results.merged(rows, measure(options, case, peers.get(case, []), run))
        results.write(path, results.COLUMNS, rows)
    report.publish(options.folder, chosen)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(f"{failure.cmd[0]} failed with status {failure.returncode}")
