"""Regions, and the arrays that hold only those."""

from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import stagger

BOXED = """
region box
field a, b in box
coefficient k in box
field u
field v at x
b = a + k * u[1, 0]
swap a, b
u += a in box
v += 1 in box
"""
CELLS, ENDS = (6, 11), ("periodic", "mirror:ghost")


@pytest.fixture(scope="module")
def boxed() -> stagger.Program:
    return stagger.compile(BOXED, order=2, dim=2)


def arguments(step: stagger.Program, box: tuple[slice, ...]) -> dict[str, Any]:
    arrays, random = step.zeros(CELLS, ENDS, box=box), np.random.default_rng(1)
    for array in arrays.values():
        array[...] = random.integers(0, 4, array.shape)
    return {"spacing": 1, "ends": ENDS, "box": box, **arrays}


@pytest.mark.parametrize("steps", [1, 4])
@pytest.mark.parametrize(
    "box",
    [np.s_[1:4, 2:9], np.s_[:, :], np.s_[-2:, :-3], np.s_[2:3, -1:], np.s_[3:3, :], np.s_[:, 7:2]],
)
def test_a_region_is_what_numpy_slices(
    boxed: stagger.Program, box: tuple[slice, ...], steps: int
) -> None:
    given = arguments(boxed, box)
    a, b, k, u, v = (given[name].copy() for name in "abkuv")
    assert a.shape == np.empty(CELLS)[box].shape == a[boxed.interior("a", ENDS)].shape
    for _ in range(steps):
        a, b = a + k * u[:, 1:][box], a
        u[:, :-1][box] += a
        v[:, 1:][box] += 1
    boxed.run(steps, **given)
    for name, wanted in zip("abuv", (a, b, u, v), strict=True):
        assert_array_equal(given[name], wanted)


def test_a_region_may_move_between_calls(boxed: stagger.Program) -> None:
    given = arguments(boxed, np.s_[:2, :3])
    given["v"][:] = 0
    for start in (0, 2, 4):
        boxed.run(**given | {"box": np.s_[start : start + 2, :3]})
    assert (given["v"][:, 1:4] == 1).all()


@pytest.mark.parametrize(
    ("box", "message"),
    [
        (np.s_[:2, 9:12], "box spans 9:12 along x, outside the 11 cells"),
        (np.s_[-7:, :3], "box spans -7: along y, outside the 6 cells"),
        (np.s_[:2], r"box must be a slice each for \(y, x\)"),
        (np.s_[1, :3], "box must be a slice each"),
        (np.s_[:4:2, :3], "cannot skip cells"),
        (np.s_[:2.0, :3], "must have integer bounds"),
        (np.s_[:3, :3], r"a has shape \(2, 3\), and needs \(3, 3\) to fill box"),
    ],
)
def test_a_wrong_region_is_named_and_nothing_is_written(
    boxed: stagger.Program, box: object, message: str
) -> None:
    given = arguments(boxed, np.s_[:2, :3])
    boxed.run(**given)
    before = given["v"].copy()
    with pytest.raises((TypeError, ValueError), match=message):
        boxed.run(**given | {"box": box})
    assert_array_equal(given["v"], before)


def test_zeros_needs_the_regions(boxed: stagger.Program) -> None:
    with pytest.raises(TypeError, match="also needs box"):
        boxed.zeros(CELLS)
    with pytest.raises(TypeError, match="does not declare the region boxx; did you mean box"):
        boxed.zeros(CELLS, boxx=np.s_[:, :])
    with pytest.raises(ValueError, match="box spans :7 along y"):
        boxed.zeros(CELLS, box=np.s_[:7, :])


def test_cells_are_given_if_no_array_covers_the_grid() -> None:
    step = stagger.compile("region r\nfield a in r\na = index(x)", order=2, dim=1)
    a = np.zeros(3)
    with pytest.raises(TypeError, match="also needs cells"):
        step.run(spacing=1, r=np.s_[-3:], a=a)
    step.run(spacing=1, cells=10, r=np.s_[-3:], a=a)
    assert_array_equal(a, [7, 8, 9])
