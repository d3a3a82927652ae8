"""compile() and run(), against the same steps written in NumPy."""

import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import stagger

ACOUSTIC = """
field u, previous
coefficient c
parameter dt
source shot
receiver trace
previous = 2*u - previous + (c*dt)^2 * laplacian(u)
previous += shot
swap u, previous
trace = u
"""
SPACING = (0.5, 0.25)


@pytest.fixture(scope="module")
def acoustic() -> stagger.Program:
    return stagger.compile(ACOUSTIC, order=2, dim=2, dtype="float32")


def arguments(steps: int, ghosts: int = 0) -> dict[str, Any]:
    random = np.random.default_rng(1)

    def noise(*shape: int) -> np.ndarray:
        return random.random(shape, np.float32)

    return {
        "u": noise(7 + 2 * ghosts, 19),
        "previous": noise(7 + 2 * ghosts, 19),
        "c": noise(7, 19),
        "dt": 0.1,
        "shot": ((2, 11), noise(steps)),
        "trace": ([(0, 18), (6, 3), (2, 11)], noise(steps, 3)),
    }


def plain_steps(given: dict[str, Any], ghosts: int) -> list[np.ndarray]:
    """Periodic along x; along y too, unless there are ghosts."""
    u, previous = given["u"].astype(float), given["previous"].astype(float)
    rows, trace = slice(ghosts, 7 + ghosts), []
    for value in given["shot"][1]:
        laplacian = sum(
            (np.roll(u, 1, axis) - 2 * u + np.roll(u, -1, axis)) / h**2
            for axis, h in enumerate(SPACING)
        )
        previous[rows] = (2 * u - previous)[rows] + (given["c"] * 0.1) ** 2 * laplacian[rows]
        previous[rows][2, 11] += value
        u, previous = previous, u
        trace.append([u[rows][cell] for cell in given["trace"][0]])
    return [u, previous, np.reshape(trace, (-1, 3))]


@pytest.mark.parametrize("ghosts", [0, 1])
@pytest.mark.parametrize("steps", [0, 1, 2, 7])
def test_each_array_ends_with_its_own_values(
    acoustic: stagger.Program, steps: int, ghosts: int
) -> None:
    given = arguments(steps, ghosts)
    expected = plain_steps(given, ghosts)
    ends = ("ghost" if ghosts else "periodic", "periodic")
    acoustic.run(steps=steps, spacing=SPACING, ends=ends, **given)
    for result, wanted in zip(
        (given["u"], given["previous"], given["trace"][1]), expected, strict=True
    ):
        assert_allclose(result, wanted, atol=1e-4)


def test_a_long_run_equals_its_pieces(acoustic: stagger.Program) -> None:
    steps = 40001  # more than one leg
    whole, pieces = arguments(steps), arguments(steps)
    acoustic.run(steps, spacing=SPACING, **whole)
    for first in range(0, steps, 999):
        part = {k: (pieces[k][0], pieces[k][1][first : first + 999]) for k in ("shot", "trace")}
        acoustic.run(len(part["shot"][1]), spacing=SPACING, **pieces | part)
    assert np.isfinite(whole["u"]).all()
    assert_array_equal(whole["u"], pieces["u"])
    assert_array_equal(whole["trace"][1], pieces["trace"][1])


def test_views_are_used_in_place(acoustic: stagger.Program) -> None:
    given, block = arguments(3), np.full((7, 2, 25), 99, np.float32)
    views = {"u": block[:, 0, 3:22], "previous": block[::-1, 1, 1:20]}
    for name, view in views.items():
        view[...] = given[name]
    given["c"].flags.writeable = False
    acoustic.run(3, spacing=SPACING, **given | views)
    acoustic.run(3, spacing=SPACING, **given)
    assert_array_equal(views["u"], given["u"])
    assert_array_equal(views["previous"], given["previous"])
    assert (block == 99).sum() == 7 * 2 * 6


def test_cells_may_be_a_numpy_index(acoustic: stagger.Program) -> None:
    given, trace = arguments(1), np.empty((1, 2), np.float32)
    index = (np.array([1, 5]), np.array([3, 4]))
    acoustic.run(spacing=SPACING, **given | {"trace": (index, trace)})
    assert_array_equal(trace[0], given["u"][index])


def test_three_fields_in_turn_in_3d() -> None:
    text = "field a, b, c\nparameter self\nc = a[0, 0, 1] + self\nswap a, c\nswap b, c"
    step = stagger.compile(text, order=2, dim=3)
    ends = ("ghost", "periodic", "periodic")
    arrays = step.zeros((3, 4, 5), ends)
    for k, array in enumerate(arrays.values()):
        array[...] = np.random.default_rng(k).random(array.shape)
    assert arrays["a"].shape == (4, 4, 5) and arrays["a"].ctypes.data % 64 == 0
    a, b, c = (array.copy() for array in arrays.values())
    for steps in (1, 2, 3, 4):
        step.run(steps, spacing=1, ends=ends, self=2, **arrays)
        for _ in range(steps):
            c[step.interior("c", ends)] = a[1:] + 2
            a, b, c = c, a, b
        assert_array_equal(list(arrays.values()), [a, b, c])


def test_a_standing_wave_between_walls(tmp_path: Path) -> None:
    path = tmp_path / "wave.stg"
    path.write_text(
        "field p\nfield v at x\ncoefficient k along x\nparameter dt\n"
        "v -= dt * k * diff(p, x)\np -= dt * diff(v, x)"
    )
    step = pickle.loads(pickle.dumps(stagger.compile(path, order=4, dim=1)))
    wave = np.cos(np.pi * (np.arange(32) + 0.5) / 32)
    p, v, k = wave.copy(), np.zeros(33), np.full(33, 4.0)
    step.run(500, spacing=1 / 32, ends="wall", p=p, v=v, k=k, dt=1e-3)
    assert_allclose(p, -wave, atol=1e-3)
    with pytest.raises(ValueError, match=r"v has shape \(32,\), and needs \(33,\)"):
        step.run(spacing=1, ends="wall", p=p, v=v[1:], k=k, dt=1)
    with pytest.raises(ValueError, match="p has 7 cells along x, and a wall needs 8"):
        step.run(spacing=1, ends="wall", p=p[:7], v=v[:8], k=k[:8], dt=1)


def read_only(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


FIELD, VALUES = np.zeros((7, 19), np.float32), np.zeros((2, 1), np.float32)
TALL = np.zeros((13, 19), np.float32)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": FIELD.astype(float)}, "c has dtype float64"),
        ({"c": FIELD.astype(">f4")}, "c has dtype >f4"),
        ({"c": 1.0}, "c must be a NumPy array of float32, not a float"),
        ({"c": np.ma.array(FIELD)}, "c must be a NumPy array"),
        ({"c": FIELD.T.copy()}, r"c has shape \(19, 7\), and needs \(7, 19\)"),
        ({"u": FIELD[0]}, r"u has shape \(19,\), and the program is 2D"),
        ({"c": np.asfortranarray(FIELD)}, "c is not contiguous along its last index"),
        ({"c": np.broadcast_to(FIELD[0], (7, 19))}, "the rows of c overlap"),
        ({"c": np.ndarray((7, 19), "f4", bytes(999), 1)}, "c is not aligned"),
        ({"previous": read_only(FIELD.copy())}, "previous is read-only"),
        ({"u": FIELD, "previous": FIELD}, "u and previous overlap"),
        ({"u": TALL[:7], "c": TALL[6:]}, "u and c overlap"),
        ({"u": FIELD, "trace": ((0, 0), FIELD[1, :2])}, "u and trace overlap"),
        ({"dt": "1"}, "dt must be a real number"),
        ({"previus": FIELD}, "does not declare previus"),
        ({"shot": VALUES}, "shot must be a pair"),
        ({"shot": ((0.5, 1), VALUES)}, "cells of shot must be integers"),
        ({"shot": (((0, 1), (2, 3)), VALUES)}, "cells of shot must be a tuple that indexes"),
        ({"shot": ((11, 2), VALUES)}, r"cell \(11, 2\) of shot is outside the \(7, 19\) cells"),
        ({"shot": ((0, -1), VALUES)}, r"cell \(0, -1\) of shot"),
        ({"shot": ((0, 0), VALUES[:1])}, r"values of shot have shape \(1, 1\), and need \(2, 1\)"),
        ({"trace": ((0, 0), read_only(VALUES.copy()))}, "trace is read-only"),
        ({"spacing": (1, 0)}, "spacing is zero"),
        ({"spacing": (1, 1, 1)}, "spacing has 3 values"),
        ({"ends": "open"}, "ends takes"),
        ({"ends": "wall"}, "ends has a wall along x"),
        ({"ends": "ghost"}, r"c has shape \(7, 19\), and needs \(5, 17\)"),
        ({"steps": -1}, "steps must be"),
        ({"steps": 1.5}, "steps must be"),
    ],
)
def test_a_wrong_argument_is_named_and_nothing_is_written(
    acoustic: stagger.Program, change: dict[str, Any], message: str
) -> None:
    given = {"steps": 2, "spacing": SPACING, **arguments(2)}
    acoustic.run(**given)
    before = given["u"].copy()
    with pytest.raises((TypeError, ValueError), match=message):
        acoustic.run(**given | change)
    assert_array_equal(given["u"], before)


def test_a_missing_argument_is_named(acoustic: stagger.Program) -> None:
    with pytest.raises(TypeError, match="also needs c, dt, previous, shot, trace"):
        acoustic.run(spacing=1, u=FIELD)


def test_an_error_shows_its_line() -> None:
    with pytest.raises(stagger.ProgramError, match="<program>:2:5: .*\n +u = laplacain") as caught:
        stagger.compile("field u\nu = laplacain(u)", order=2, dim=1)
    assert (caught.value.line, caught.value.column) == (2, 5)
    with pytest.raises(ValueError, match="dtype must be"):
        stagger.compile(ACOUSTIC, order=2, dim=1, dtype=int)
    with pytest.raises(ValueError, match="pass Path"):
        stagger.compile("step.stg", order=2, dim=1)


COUNTER = "field a, b\nb = a + 1\nswap a, b"


def test_subnormals_are_zero_unless_kept() -> None:
    for keep, wanted in ((False, 0), (True, 2.0**-1030)):
        a = np.full(1 << 15, 2.0**-1020)
        stagger.compile("field a\na /= 1024", order=2, dim=1, keep_subnormals=keep).run(
            spacing=1, a=a
        )
        assert (a == wanted).all()
    assert np.float64(2.0**-1020) / 1024 > 0


def test_a_long_run_fixes_the_strides(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("STAGGER_CACHE", str(tmp_path))
    step = stagger.compile("field a, b\nb = a[0, 1] + 1\nswap a, b", order=2, dim=2)
    a, b = np.zeros((2, 6, 40))
    a[0] = 100
    step.run(2, spacing=1, a=a, b=b)
    assert len(list(tmp_path.glob("v*"))) == 1
    monkeypatch.setattr(stagger._program, "FIXING_SECONDS", 0)
    for _ in range(2):
        step.run(2, spacing=1, a=a, b=b)
    assert len(list(tmp_path.glob("v*"))) == 2
    assert (a[0] == 106).all() and (a[1:] == 6).all()


def test_ctrl_c_leaves_whole_steps() -> None:
    """The thread can send the signal only because the run lets go of the GIL."""
    step = stagger.compile(COUNTER, order=2, dim=1)
    a, b = np.zeros(5000), np.zeros(5000)

    def interrupt_once_begun() -> None:
        while a[0] == 0:
            pass
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_begun).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        step.run(10**15, spacing=1, a=a, b=b)
    signal.signal(signal.SIGINT, before)
    taken = int(re.findall(r"\d+", caught.value.__notes__[0])[0])
    assert (a == taken).all() and (b == taken - 1).all()


def test_processes_share_one_build(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    log, wrapper = tmp_path / "log", tmp_path / "counting-cc"
    wrapper.write_text(f'#!/bin/sh\necho "$*" >>"{log}"\nexec cc "$@" -O0\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("CC", str(wrapper))
    monkeypatch.setenv("STAGGER_CACHE", str(tmp_path / "a cache"))
    script = f"""import numpy, stagger
a, b = numpy.zeros((2, 3))
stagger.compile({COUNTER!r}, order=2, dim=1).run(5, spacing=1, a=a, b=b)
assert (a == 5).all()"""

    def builds_after(processes: int) -> int:
        running = [subprocess.Popen([sys.executable, "-c", script]) for _ in range(processes)]
        assert [process.wait() for process in running] == [0] * processes
        return log.read_text().count("-shared")

    assert builds_after(4) == 1
    (library,) = tmp_path.glob("a cache/*/*.so")
    library.write_bytes(library.read_bytes()[:5000])
    assert builds_after(1) == 2
    # The same command, which now sees another processor or is another version.
    wrapper.write_text(wrapper.read_text().replace("-O0", "-O0 -D__OTHER__"))
    assert builds_after(1) == 3
    assert len(list(tmp_path.glob("a cache/*"))) == 2


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("CC", "absent-cc", "absent-cc. Run:\n +sudo apt-get install gcc"),
        ("STAGGER_CFLAGS", "--no-such-flag", "failed:\n.*no-such-flag"),
        ("STAGGER_CACHE", os.devnull, "set STAGGER_CACHE to another folder"),
    ],
)
def test_a_faulty_environment_is_named(
    monkeypatch: pytest.MonkeyPatch, name: str, value: str, message: str
) -> None:
    monkeypatch.setenv(name, value)
    with pytest.raises(stagger.StaggerError, match=message):
        stagger.compile(COUNTER, order=2, dim=1)
