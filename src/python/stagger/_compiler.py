"""The user's C compiler."""

import os
import platform
import shlex
import shutil
import subprocess
from pathlib import Path

from ._errors import StaggerError
from ._native import missing

NATIVE = "-march=native" if platform.machine() in ("x86_64", "i686") else "-mcpu=native"


class Compiler:
    """As named by CC, with the flags of STAGGER_CFLAGS after ours."""

    def __init__(self) -> None:
        program, *given = shlex.split(os.environ.get("CC", "")) or ["cc"]
        if not (found := shutil.which(program)):
            name = Path(program).name
            raise missing(f"the C compiler {program}", "clang" if "clang" in name else "gcc")
        extra = shlex.split(os.environ.get("STAGGER_CFLAGS", ""))
        self.command = [os.path.abspath(found), *given, "-O2", NATIVE, "-fopenmp", "-fPIC", *extra]

    def _run(self, *arguments: str, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [*self.command, *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )

    def _failure(self, complaint: str) -> StaggerError:
        if "omp.h" in complaint or "-lomp" in complaint or "libomp" in complaint:
            return missing("the compiler's OpenMP library", "libomp-dev")
        if any(f"{name}.h: No such file" in complaint for name in ("math", "stdlib", "string")):
            return missing("the C library's headers", "libc6-dev")
        return StaggerError(f"{shlex.join(self.command)} failed:\n{complaint}")

    def identity(self) -> str:
        """Its command and its macros, which tell its version and the processor's features."""
        done = self._run("-E", "-dM", "-x", "c", os.devnull)
        if done.returncode != 0 or not done.stdout:
            raise self._failure(done.stderr)
        return "\n".join([shlex.join(self.command), *sorted(done.stdout.splitlines())])

    def link(self, library: Path, *sources: str) -> None:
        done = self._run("-shared", *sources, "-lm", "-o", library.name, folder=library.parent)
        if done.returncode != 0 or not library.exists():
            raise self._failure(done.stderr)
