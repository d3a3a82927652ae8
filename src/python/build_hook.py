"""Has make build the generator and the library, and puts them in the wheel."""

import json
import os
import runpy
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def make_core(root: Path, build: Path) -> None:
    if not shutil.which("make"):
        raise SystemExit("Not found: make. Run:\n    sudo apt-get install make")
    command = ["make", f"-j{len(os.sched_getaffinity(0))}", "--no-print-directory", "core"]
    settings = [f"BUILD={build}", f"GENERATED={build}/generated", "MPI=0"]
    # The cause is then the last thing that pip shows, with no traceback after it.
    if subprocess.run(command + settings, cwd=root).returncode != 0:
        raise SystemExit(1)


def fill(native: Path, root: Path, build: Path) -> None:
    """Also notes what the code was built for, so that another processor gets a message."""
    native.mkdir()
    for file in build / "stagger-gen", build / "libstagger.so", root / "src/stagger.h":
        shutil.copy(file, native)
    is_native = "=native" in (build / "flags.stamp").read_text()
    processor = runpy.run_path(str(root / "src/python/stagger/_processor.py"))
    needed = processor["instruction_sets"]() if is_native else []
    (native / "instructions.json").write_text(json.dumps(sorted(needed)))


class NativeHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="stagger-")
        root, build = Path(self.root), Path(self.scratch.name)
        make_core(root, build)
        if version == "editable":
            native = root / "src/python/stagger/native"
            shutil.rmtree(native, ignore_errors=True)
        else:
            native = build / "native"
            build_data["force_include"][str(native)] = "stagger/native"
        fill(native, root, build)
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
