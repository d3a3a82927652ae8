"""The table of ratios, and the data for the charts."""

import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cases
import results
from cases import Case
from results import Race, Row

PLOTS = Path(__file__).parent.parent / "plots"
PEERS = ("devito", "pystencils", "loops")
HEADINGS = ("work", "size", "order", "threads", "Stagger", "Devito", "pystencils", "loops")


@dataclass(frozen=True)
class Comparison:
    race: Race
    against: str
    ratio: float

    def cells(self) -> list[str]:
        case, speeds = self.race.case, self.race.speeds
        shown = ("stagger", *PEERS) if self.against == "best peer" else ("stagger",)
        return [
            *(f"{case.model} {case.work}, {case.grid}", case.size),
            *(str(case.order), str(self.race.threads)),
            *(
                millions(speeds[c]) if c in shown and c in speeds else ""
                for c in ("stagger", *PEERS)
            ),
            *(self.against, f"{self.ratio:.2f}"),
        ]


def millions(speed: float) -> str:
    return f"{speed / 1e6:.{0 if speed >= 1e8 else 1}f}"


def comparisons(races: dict[tuple[Case, int], Race], machine: list[Row]) -> Iterator[Comparison]:
    bandwidth = {int(row["threads"]): float(row["bytes_per_second"]) for row in machine}
    known = (key for key in races if key[0] in cases.CASES)
    for case, threads in sorted(known, key=lambda key: (cases.CASES.index(key[0]), key[1])):
        race = races[case, threads]
        speed = race.speeds["stagger"]
        if case in cases.RACES and race.best_peer:
            yield Comparison(race, "best peer", speed / race.best_peer)
        if case == cases.BANDWIDTH_CASE and threads in bandwidth:
            share = speed * race.traffic / bandwidth[threads]
            yield Comparison(race, "bandwidth", share)
        first = races.get((cases.SCALING_CASES[0], threads))
        if case in cases.SCALING_CASES[1:] and first:
            share = speed / first.speeds["stagger"]
            yield Comparison(race, first.case.size, share)


def table(found: list[Comparison]) -> str:
    return markdown([[*HEADINGS, "against", "ratio"], *(each.cells() for each in found)])


def markdown(rows: list[list[str]]) -> str:
    """A table that also reads well on a terminal. The first row has the headings."""
    widths = [max(len(cell) for cell in [*column, "---"]) for column in zip(*rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    rows = [rows[0], rule, *rows[1:]]
    padded = ([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows)
    return "".join(f"| {' | '.join(row)} |\n" for row in padded)


def bar_data(found: list[Comparison], threads: int) -> Iterator[str]:
    for comparison in found:
        race, case = comparison.race, comparison.race.case
        if (race.threads, case.order, comparison.against) == (threads, 8, "best peer"):
            work = "whole step" if case.work == "step" else "right-hand side"
            shares = (race.speeds[code] / race.best_peer for code in ("stagger", *PEERS))
            yield f'"{case.model}\\n{case.grid} {case.size}\\n{work}" {" ".join(map(str, shares))}'


def roofline_data(found: list[Comparison], threads: int) -> Iterator[str]:
    """Grids too large for the caches, since the roof is that of main memory."""
    for comparison in found:
        race, case = comparison.race, comparison.race.case
        wanted = (race.threads, case.work, comparison.against) == (threads, "rate", "best peer")
        if wanted and case.n**case.dim > 2e6 and case.order == 8:
            speeds = (race.flops * s / 1e9 for s in (race.speeds["stagger"], race.best_peer))
            label = f"{case.model}, {case.grid} {case.size}"
            yield f'"{label}" {race.flops / race.traffic} {" ".join(map(str, speeds))}'


def plot(folder: Path, name: str, data: list[list[str]], variables: str) -> None:
    """Each list of lines is a panel."""
    if data and all(data):
        (folder / f"{name}.dat").write_text("\n\n\n".join(map("\n".join, data)) + "\n")
        command = ["gnuplot", "-e", variables, str(PLOTS.resolve() / f"{name}.gp")]
        subprocess.run(command, check=True, cwd=folder)


def draw(folder: Path, found: list[Comparison], machine: list[Row]) -> None:
    threads = [int(row["threads"]) for row in machine]
    variables = "; ".join(
        f"{column} = '{' '.join(row[column] for row in machine)}'"
        for column in results.MACHINE_COLUMNS
    )
    plot(folder, "peers", [list(bar_data(found, t)) for t in threads], variables)
    plot(folder, "roofline", [list(roofline_data(found, t)) for t in threads], variables)


def publish(folder: Path, shown: list[Case]) -> None:
    """Writes tables and charts of all that is in the folder's CSV, and prints those of `shown`."""
    rows, machine = results.read(folder / "peers.csv"), results.read(folder / "peers-machine.csv")
    found = list(comparisons(results.races(rows), machine))
    (folder / "ratios.md").write_text(table(found))
    draw(folder, found, machine)

    printed = [each for each in found if each.race.case in shown]
    print("\nMillion cells a second; a step counts each cell once per stage.\n")
    print(table(printed))
    if len({row["run"] for row in rows}) > 1:
        print("Some figures are from earlier runs: see the CSV's last column.")
    print(f"In {folder}: peers.csv, with each peer's settings; peers.svg; roofline.svg.")
