"""Builds the sides of a race, and calls them."""

import ctypes
import importlib
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy
from cases import FACES, PARAMETERS, SPACING, Arrays, Case

HERE = Path(__file__).parent
EXAMPLES = HERE.parent.parent / "examples" / "programs"
MOST_STEPS = 1000
# Each generator's own flags.
FLAGS = {
    "devito": ["-O3", "-std=c99", "-ffast-math", "-w"],
    "pystencils": ["-Ofast", "-DNDEBUG", "-w"],
    "loops": ["-O3", "-ffp-contract=fast"],
}


@dataclass(frozen=True)
class Side:
    code: str
    library: Path
    tile: tuple[int, int] = (0, 0)


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def definitions(case: Case, padded: bool) -> list[str]:
    strides = case.strides(padded)
    values = {"REAL": case.real, "DIM": case.dim, "N": case.n, "ROW": strides[1]}
    values |= {"PLANE": strides[2], case.program.name.upper(): 1}
    return [f"-I{HERE}", *(f"-D{name}={value}" for name, value in values.items())]


def written(path: Path, make_text: Callable[[], str]) -> Path:
    """The generators take seconds, so their output is kept until one of these scripts changes."""
    if not path.exists() or any(
        p.stat().st_mtime > path.stat().st_mtime for p in HERE.glob("*.py")
    ):
        print(f"  GEN   {path}", flush=True)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(make_text())
    return path


def lowest_face(case: Case, name: str, ends: str) -> str:
    """A wall's own entry takes a ghost's place, so that the others stay aligned."""
    faces = FACES.get(name, "") if ends == "WALL" else ""
    return "".join(f" - {case.strides(True)['xyz'.index(axis)]}" for axis in faces)


def stagger_glue(
    case: Case, ends: str = "GHOST", more: Sequence[str] = (), preamble: str = ""
) -> str:
    program, axes = case.program, range(case.dim)
    strides = ", ".join(("ROW", "PLANE")[: case.dim - 1])
    members = [f".cells = {{{', '.join('N' for _ in axes)}}}", *more]
    members.append(f".ends = {{{', '.join(f'MY_{ends}' for _ in axes)}}}")
    members.append(f".spacing = {{{', '.join(str(SPACING) for _ in axes)}}}")
    for i, name in enumerate(program.arrays):
        whole = f"{{j->array[{i}]{lowest_face(case, name, ends)}, {{{strides}}}}}"
        members.append(f".{name} = {f'j->array[{i}]' if name in program.tapers else whole}")
    members += [f".{name} = j->parameter[{i}]" for i, name in enumerate(program.parameters)]
    if program.has_shot:
        members.append(".shot = {1, (const size_t[]){N / 2, N / 2}, j->shot}")
        members.append(".trace = {1, (const size_t[]){N / 2 + 2, N / 2}, j->trace}")
    back = "".join(f"    j->array[{i}] = a.{name}.data;\n" for i, name in enumerate(program.fields))
    back = "" if ends == "WALL" else back  # those programs swap nothing
    return f"""#include <omp.h>
#include "my.h"
#include "side.h"
{preamble}

int run(job *j, int steps)
{{
    my_arguments a = {{{", ".join(members)}}};
    omp_set_num_threads(j->threads);
    const int status = my_run(&a, steps);
{back}    return status;
}}
"""


def stagger_flags() -> list[str]:
    return ["-O2", *os.environ.get("ARCH", "-march=native").split(), "-fopenmp", "-fPIC"]


def emit(generator: Path, source: Path, case: Case, out: Path) -> None:
    options = ("--order", case.program.order, "--dim", case.dim, "--type", case.real)
    output_of(generator, "kernel", "--program", source, *options, "--prefix", "my", "--out", out)


def compile_emitted(out: Path, case: Case, padded: bool) -> Path:
    """The object is kept for as long as its source and flags stay the same."""
    names, strides = ("ROW", "PLANE")[: case.dim - 1], case.strides(padded)[1:]
    flags = stagger_flags() + [f"-DSTG_{n}={s}" for n, s in zip(names, strides, strict=False)]
    inputs = "".join([*flags, (out / "my.h").read_text(), (out / "my.c").read_text()])
    result, stamp = out / f"padded-{padded}.o", out / f"padded-{padded}.stamp"
    if not stamp.exists() or stamp.read_text() != inputs:
        output_of("gcc", *flags, "-c", out / "my.c", "-o", result)
        stamp.write_text(inputs)
    return result


def link_stagger(library: Path, glue: str, case: Case, padded: bool) -> Path:
    """With the source that has been emitted beside the library."""
    library.with_suffix(".c").write_text(glue)
    inputs = library.with_suffix(".c"), compile_emitted(library.parent, case, padded), "-lm"
    output_of(
        "gcc", *stagger_flags(), "-shared", *definitions(case, padded), *inputs, "-o", library
    )
    return library


def build_stagger(folder: Path, case: Case, generator: Path) -> dict[bool, Side]:
    """As a user would build it; for padded arrays, and for others."""
    out, glue = folder / case.name / "stagger", stagger_glue(case)
    emit(generator, EXAMPLES / f"{case.program.name}.stg", case, out)
    return {
        padded: Side("stagger", link_stagger(out / f"padded-{padded}.so", glue, case, padded))
        for padded in case.layouts
    }


def compiled(case: Case, code: str, stem: Path, source: Path, padded: bool = True) -> list[Path]:
    """By both compilers, and preferring each width of vector."""
    macros = output_of("cc", "-march=native", "-dM", "-E", "-xc", "/dev/null")
    has_choice = "__AVX512F__" in macros and code != "pystencils"
    libraries = []
    for width in ("256", "512") if has_choice else ("",):
        flags = [*FLAGS[code], *definitions(case, padded)]
        flags += [f"-mprefer-vector-width={width}"] if width else []
        libraries += output_of(HERE.parent / "compile.sh", f"{stem}{width}", source, *flags).split()
    return [Path(name) for name in libraries]


def build_loops(folder: Path, case: Case, padded: bool) -> list[Side]:
    stem = folder / case.name / ("loops" if padded else "plain-loops")
    return [
        Side("loops", each, (0, rows))
        for each in compiled(case, "loops", stem, HERE / "loops.c", padded)
        for rows in ((8, 16, 32, case.n) if case.dim == 3 else (case.n,))
    ]


def build_peers(folder: Path, case: Case) -> dict[bool, list[Side]]:
    """By layout. The generators' code needs aligned rows, so only loops run on plain arrays."""

    def generated(code: str, *options: int) -> list[Path]:
        stem = folder / case.name / "-".join([code, *map(str, options)])
        source = written(
            stem.with_suffix(".c"),
            lambda: importlib.import_module(f"with_{code}").generate(case, *options),
        )
        return compiled(case, code, stem, source)

    n, is_3d = case.n, case.dim == 3
    sides = build_loops(folder, case, True)
    tiles = [(128, 8), (128, 16), (128, 32), (16, 16)] if is_3d else [(n // 2, n)]
    tiles += [(n // 2, 1024)] if n > 1024 else []
    sides += [Side("devito", each, tile) for each in generated("devito") for tile in tiles]
    for rows in (0, 16) if is_3d else (0,):
        sides += [Side("pystencils", each) for each in generated("pystencils", rows)]
    return {
        padded: sides if padded else build_loops(folder, case, False) for padded in case.layouts
    }


class Runner:
    """The `job` of side.h, on one set of arrays."""

    def __init__(self, case: Case, padded: bool) -> None:
        self.case = case
        self.arrays = Arrays(case, padded)
        self.shot = numpy.sin(numpy.arange(MOST_STEPS)).astype(case.dtype)
        self.trace = numpy.zeros(MOST_STEPS, case.dtype)
        real = ctypes.c_float if case.real == "float" else ctypes.c_double

        class Job(ctypes.Structure):
            _fields_ = (
                ("array", ctypes.c_void_p * 10),
                ("shot", ctypes.c_void_p),
                ("trace", ctypes.c_void_p),
                ("parameter", real * 3),
                ("threads", ctypes.c_int),
                ("tile", ctypes.c_int * 2),
            )

        self.job = Job(shot=self.shot.ctypes.data, trace=self.trace.ctypes.data)
        for i, name in enumerate(case.program.parameters):
            self.job.parameter[i] = PARAMETERS[name]
        self.reset()

    def reset(self) -> None:
        self.arrays.reset()
        for i, name in enumerate(self.case.program.arrays):
            self.job.array[i] = self.arrays.address(name)

    def seconds(self, side: Side, threads: int, steps: int, calls: int = 1) -> float:
        """Of one call."""
        run, job = ctypes.CDLL(str(side.library.resolve())).run, ctypes.byref(self.job)
        self.job.threads = threads
        self.job.tile[:] = side.tile
        start = time.perf_counter()
        for _ in range(calls):
            if run(job, steps) != 0:
                raise RuntimeError(f"{side.library} refused its arguments")
        return (time.perf_counter() - start) / calls
