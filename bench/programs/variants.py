"""An example program with other ends, or with some lines more, and how each is built."""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

from cases import ACOUSTIC, ELASTIC, MAXWELL, Case
from sides import EXAMPLES, Side, emit, link_stagger, stagger_glue

STEPS, RECEIVERS = 32, 1000
# The last array is for the statement that is timed with and without a region.
WITH_MEMORY = replace(ACOUSTIC, coefficients=("c", "memory"))
REMEMBER = "memory = memory / 2 + dt * laplacian(u)"


@dataclass(frozen=True)
class Variant:
    name: str
    ends: str = "GHOST"
    declared: str = ""  # after the example's declarations
    appended: str = ""  # after its statements
    members: tuple[str, ...] = ()  # of the arguments, in C
    definitions: str = ""  # that those need


GHOSTS, PERIODIC = Variant("ghosts"), Variant("periodic", "PERIODIC")
WALLS = Variant("walls", "WALL")
MIRRORS = Variant("mirrors", "MIRROR", "mirror u odd at y.low\nmirror u even")
EVERYWHERE = Variant("statement", declared="field memory", appended=REMEMBER)
TOTAL = Variant(
    "total",
    declared="total t",
    appended="t = sum(u^2)",
    members=(".t = totals",),
    definitions=f"static double totals[{STEPS}];",
)


def receivers(name: str, recorded: str, case: Case) -> Variant:
    draw = random.Random(1).uniform
    positions = ", ".join(f"{draw(0, case.n - 1):.3f}" for _ in range(RECEIVERS * case.dim))
    return Variant(
        name,
        declared="receiver r",
        appended=f"r = {recorded}",
        members=(f".r = {{.count = {RECEIVERS}, .values = record, .positions = positions}}",),
        definitions=f"static real record[{STEPS * RECEIVERS}];\n"
        f"static const double positions[] = {{{positions}}};",
    )


def in_region(parts: int, case: Case) -> Variant:
    """A square or cube in the middle, which is one of so many parts of the grid."""
    side = round(case.n / math.pow(parts, 1 / case.dim))
    low = (case.n - side) // 2
    corners = ", ".join(f"{{{', '.join([str(at)] * case.dim)}}}" for at in (low, low + side))
    return Variant(
        f"region-1/{parts}",
        declared="region box\nfield memory in box",
        appended=f"{REMEMBER} in box",
        members=(f".box = {{{corners}}}",),
    )


def all_variants() -> dict[Case, list[Variant]]:
    """What each is compared with is left out."""
    table = {}
    for case in Case(WITH_MEMORY, 2, 4096, STEPS), Case(WITH_MEMORY, 3, 256, STEPS):
        table[case] = [
            *(MIRRORS, PERIODIC, receivers("receivers", "u", case)),
            *(receivers("receivers-of-derivative", "derivative(u, y)", case), TOTAL),
            *(in_region(4, case), in_region(16, case)),
        ]
    for case in Case(ELASTIC, 2, 3072, STEPS), Case(MAXWELL, 3, 256, STEPS):
        table[case] = [WALLS, PERIODIC]
    return table


def text_of(case: Case, variant: Variant) -> str:
    example = (EXAMPLES / f"{case.program.name}.stg").read_text()
    declarations, _, statements = example.partition("\n\n")
    return "\n".join([declarations, variant.declared, statements, variant.appended, ""])


def glue_of(case: Case, variant: Variant) -> str:
    if case.program == WITH_MEMORY and "memory" not in variant.declared:
        case = replace(case, program=ACOUSTIC)
    return stagger_glue(case, variant.ends, variant.members, variant.definitions)


def build_variants(
    folder: Path, generator: Path, case: Case, variants: list[Variant]
) -> list[Side]:
    """These have one text."""
    out = folder / case.name / variants[0].name.replace("/", "-")
    out.mkdir(parents=True, exist_ok=True)
    (out / "my.stg").write_text(text_of(case, variants[0]))
    emit(generator, out / "my.stg", case, out)
    return [
        Side(each.name, link_stagger(out / f"side-{k}.so", glue_of(case, each), case, True))
        for k, each in enumerate(variants)
    ]
