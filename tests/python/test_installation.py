"""What a user is told when the machine lacks something."""

import json
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import stagger
from stagger import _native, _processor


def test_the_version_is_that_of_the_generator() -> None:
    assert _native.generate("--version").split() == ["stagger-gen", stagger.__version__]
    assert metadata.version("stagger-stencils") == stagger.__version__


def test_a_missing_library_is_named_with_its_package() -> None:
    complaint = (
        "stagger-gen: error while loading shared libraries: libmpfr.so.6: "
        "cannot open shared object file: No such file or directory"
    )
    assert str(_native.failure(complaint)).endswith("sudo apt-get install libmpfr6")


@pytest.mark.skipif(not _processor.instruction_sets(), reason="the system names none")
def test_a_build_for_another_processor_is_refused(tmp_path: Path) -> None:
    shutil.copytree(Path(stagger.__file__).parent, tmp_path / "stagger")
    (tmp_path / "stagger/native/instructions.json").write_text(json.dumps(["avx4096"]))
    command = [sys.executable, "-c", "import stagger; stagger.weights(order=2)"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "built for a processor with avx4096, which this one lacks" in done.stderr
