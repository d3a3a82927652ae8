"""The C generator and library that the package carries."""

import ctypes
import functools
import json
import os
import re
import subprocess
import warnings
from pathlib import Path

from ._errors import StaggerError
from ._processor import instruction_sets

FOLDER = Path(__file__).parent / "native"
HEADER = (FOLDER / "stagger.h").read_text()
VERSION: str = re.findall(r'#define STG_VERSION "(.*)"', HEADER)[0]

EXIT_USAGE = 2
OMP_PAUSE_SOFT = 1
PACKAGES = {"libgmp": "libgmp10", "libmpfr": "libmpfr6", "libgomp": "libgomp1", "libomp": "libomp5"}


def missing(thing: str, package: str) -> StaggerError:
    return StaggerError(f"Not found: {thing}. Run:\n    sudo apt-get install {package}")


def failure(message: str) -> StaggerError:
    """Names the package, if this is the loader's complaint about a library."""
    lacking = re.search(r"(\w+)\.so[.\d]*(?=: cannot open shared object)", message)
    if lacking and lacking[1] in PACKAGES:
        return missing(lacking[0], PACKAGES[lacking[1]])
    return StaggerError(message)


@functools.cache
def file(name: str) -> Path:
    """A binary of the package, once it is known that this processor can run it."""
    here = instruction_sets()
    lacking = set(json.loads((FOLDER / "instructions.json").read_text())) - here
    if here and lacking:
        raise StaggerError(
            f"Stagger was built for a processor with {', '.join(sorted(lacking))}, which this one "
            "lacks. Install it again here with pip's --force-reinstall --no-cache-dir, or build "
            "it with an ARCH that both have, such as ARCH=-march=x86-64-v2"
        )
    return FOLDER / name


def generate(*arguments: str, folder: Path | None = None) -> str:
    """What stagger-gen prints. Its refusal of the input is a ValueError."""
    done = subprocess.run(
        [file("stagger-gen"), *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    # Where SIGCHLD is ignored, every status reads as 0.
    if done.returncode == 0 and (done.stdout or not done.stderr or "warning: " in done.stderr):
        if done.stdout and done.stderr:
            warnings.warn(done.stderr.rstrip(), stacklevel=2)
        return done.stdout
    message = done.stderr.removeprefix("stagger-gen: ").rstrip()
    if done.returncode in (0, EXIT_USAGE):
        raise ValueError(message)
    raise failure(message or f"stagger-gen ended with status {done.returncode}")


_pauses: dict[int | None, "ctypes._NamedFuncPointer"] = {}


def load(path: Path) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise failure(str(error)) from None
    if hasattr(library, "omp_pause_resource_all"):
        pause = library.omp_pause_resource_all
        _pauses.setdefault(ctypes.cast(pause, ctypes.c_void_p).value, pause)
    return library


def _end_idle_threads() -> None:
    """A forked child would wait for ever for OpenMP's threads, which only its parent has."""
    for pause in list(_pauses.values()):
        pause(OMP_PAUSE_SOFT)


os.register_at_fork(before=_end_idle_threads)
