"""Generates and compiles every candidate for a case, unless that was done before."""

import hashlib
import importlib
import subprocess
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from cases import Case

HERE = Path(__file__).parent
GENERATOR_FILES = ("requirements.txt", "fields.py", "operators.py", "glue.py")

# Each generator's own flags.
FLAGS = {"devito": ["-O3", "-std=c99", "-ffast-math", "-w"], "pystencils": ["-Ofast", "-DNDEBUG"]}

# Grids with more cells than this are also tried with blocks and with streaming stores.
CACHED_CELLS = 100_000


def splits(case: Case) -> list[str]:
    """The ways to split off temporaries that can win. Recomputing pays only at low orders."""
    if case.grid == "uniform":
        return ["fused"]
    highest = {"faces": 8, "fused": 2} if case.model == "linear" else {"faces": 2}
    return ["lines", *(split for split, order in highest.items() if case.order <= order)]


def lines_from(*command: object) -> list[str]:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()


def generated(folder: Path, case: Case, code: str, split: str, *options: str) -> Path:
    """The generators take seconds to import, so that waits until one is needed."""
    files = (*GENERATOR_FILES, f"with_{code}.py")
    recipe = b"".join((HERE / name).read_bytes() for name in files)
    heading = f"/* {hashlib.sha256(recipe).hexdigest()} {case.margin} {case.strides} */\n"
    source = folder / case.name / f"{'-'.join((code, split, *options))}.c"
    if not source.exists() or not source.read_text().startswith(heading):
        print(f"  GEN   {source}", flush=True)
        program = importlib.import_module("operators").describe(case, split)
        text = importlib.import_module(f"with_{code}").generate(case, program, *options)
        source.parent.mkdir(parents=True, exist_ok=True)
        source.with_suffix(".new").write_text(heading + text)
        source.with_suffix(".new").replace(source)
    return source


def compiled(case: Case, source: Path, *flags: str) -> list[str]:
    stem = f"{source.with_suffix('')}{'-serial' if case.serial else ''}"
    serial = ["-fno-openmp", "-fopenmp-simd"] if case.serial else []
    return lines_from(HERE.parent / "compile.sh", stem, source, *flags, *serial)


def loop_candidates(folder: Path, case: Case) -> list[str]:
    words = (case.work, case.model, case.grid, case.dim, case.order)
    serial = ["serial"] if case.serial else []
    return lines_from(HERE.parent / "loops" / "build.sh", folder, *words, *serial)


def devito_candidates(folder: Path, case: Case) -> list[str]:
    tiles = ["@128x8", "@0x32", "@16x16"] if case.dim == 3 else ["@0x0"]
    if case.dim == 2 and case.n > 1024:
        tiles.append("@0x512")
    # The size is an argument, and enters the weights only on a uniform grid.
    general = replace(case, n=0) if case.grid == "skew" else case
    macros = lines_from("cc", "-march=native", "-dM", "-E", "-xc", "/dev/null")
    wide = ["-mprefer-vector-width=512"] if "#define __AVX512F__ 1" in macros else []
    sources = [generated(folder, general, "devito", split) for split in splits(case)]
    objects = [
        name for source in sources for name in compiled(case, source, *FLAGS["devito"], *wide)
    ]
    return [name + tile for name in objects for tile in tiles]


def pystencils_candidates(folder: Path, case: Case) -> list[str]:
    choices: list[tuple[str, ...]] = [()]
    if case.n**case.dim > CACHED_CELLS:
        choices.append(("streaming",))
    if case.dim == 3:
        choices += [(*choice, "blocked") for choice in choices]
    sources = [generated(folder, case, "pystencils", s, *c) for s in splits(case) for c in choices]
    return [name for source in sources for name in compiled(case, source, *FLAGS["pystencils"])]


def candidates(folder: Path, cases: list[Case]) -> dict[Case, list[str]]:
    """The arguments that name each case's peers to `measure`."""
    return {
        case: loop_candidates(folder / "loops", case)
        + devito_candidates(folder / "peers", case)
        + pystencils_candidates(folder / "peers", case)
        for case in cases
    }


def all_candidates(folder: Path, cases: list[Case]) -> dict[Case, list[str]]:
    """Cases that differ only in size or threads share files, so one process builds them all."""
    groups: dict[Case, list[Case]] = {}
    for case in cases:
        groups.setdefault(replace(case, n=0, dim=0, serial=False), []).append(case)
    with ProcessPoolExecutor() as pool:
        built = pool.map(partial(candidates, folder), groups.values())
        return {case: names for group in built for case, names in group.items()}
