"""Mirror ends, and the quadrature weights."""

from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import stagger

WAVE = """
field p
field v at y
coefficient k along y
mirror p odd at y.low
mirror p even at y.high
mirror v even at y.low
mirror v odd at y.high
v -= k * diff(p, y)
p -= diff(v, y) / 4 + derivative(p, x) / 8
"""


@pytest.fixture(scope="module")
def wave() -> stagger.Program:
    return stagger.compile(WAVE, order=4, dim=2)


def test_mirrors_give_the_numbers_of_a_periodic_grid(wave: stagger.Program) -> None:
    ends = ("mirror", "periodic")
    half = wave.zeros((12, 5), ends)
    assert [half[name].shape for name in "pvk"] == [(12, 5), (13, 5), (13,)]
    half["p"][:], half["k"][:] = np.random.default_rng(1).random((12, 5)), 0.25
    p = np.vstack([half["p"], half["p"][::-1]])
    whole = {"p": np.vstack([p, -p]), "v": np.zeros((48, 5)), "k": np.full(48, 0.25)}
    wave.run(9, spacing=1, ends=ends, **half)
    wave.run(9, spacing=1, **whole)
    assert_allclose(half["p"], whole["p"][:12], atol=1e-13)
    assert_allclose(half["v"], whole["v"][np.arange(-1, 12)], atol=1e-13)


@pytest.mark.parametrize("end", ["mirror:ghost", "ghost:mirror"])
def test_a_mirror_pairs_with_ghosts(end: str) -> None:
    text = "field a, b\nmirror a = 5\nb = a[-1] + 2 * a[1]\nswap a, b"
    step = stagger.compile(text, order=2, dim=1)
    a, b = np.arange(7.0), np.zeros(7)
    padded = np.r_[10 - a[0], a] if end == "mirror:ghost" else np.r_[a, 10 - a[-1]]
    step.run(spacing=1, ends=end, a=a, b=b)
    assert_array_equal(a[step.interior("a", end)], padded[:-2] + 2 * padded[2:])


@pytest.mark.parametrize(
    ("cells", "ends", "message"),
    [
        ((12, 9), "mirror", "p is read beyond the mirror at x.low, and has no parity"),
        ((12, 9), ("mirror", "ghost:mirror"), "p is read beyond the mirror at x.high"),
        ((1, 9), ("mirror", "periodic"), r"y has 1 cells, and a mirror needs \d"),
    ],
)
def test_a_faulty_mirror_is_named(
    wave: stagger.Program, cells: tuple[int, int], ends: str | tuple[str, str], message: str
) -> None:
    arrays = wave.zeros(cells, ends)
    for array in arrays.values():
        array[...] = np.random.default_rng(1).random(array.shape)
    before = arrays["p"].copy()
    with pytest.raises(ValueError, match=message):
        wave.run(spacing=1, ends=ends, **arrays)
    assert_array_equal(arrays["p"], before)


def test_a_mirror_does_not_pair_with_a_wall(wave: stagger.Program) -> None:
    with pytest.raises(ValueError, match="ends takes .*'ghost:mirror', not 'mirror:wall'"):
        wave.zeros(9, "mirror:wall")


def test_a_region_needs_a_parity_only_near_the_mirror() -> None:
    step = stagger.compile("field a, b\nregion r\nb = laplacian(a) in r", order=2, dim=1)
    given: dict[str, Any] = {"spacing": 1, "ends": "mirror", **step.zeros(20)}
    step.run(r=np.s_[5:15], **given)
    with pytest.raises(ValueError, match="a is read beyond the mirror at x.high"):
        step.run(r=np.s_[5:], **given)


@pytest.mark.parametrize("ends", ["wall", "mirror", "periodic"])
def test_the_quadrature_is_that_of_the_conserved_sums(ends: str) -> None:
    text = (
        "field p, q\nfield v, w at x\nmirror p even\nmirror v odd\nw = diff(p, x)\nq = diff(v, x)"
    )
    step = stagger.compile(text, order=4, dim=1)
    a, random = step.zeros(20, ends), np.random.default_rng(1)
    a["p"][:], a["v"][:] = random.random(20), random.random(len(a["v"]))
    a["v"][[0, -1]] *= ends != "mirror"
    step.run(spacing=1, ends=ends, **a)
    centres, faces = step.quadrature(20, ends), step.quadrature(20, ends, faces=True)
    assert_allclose([centres.sum(), faces.sum()], 20)
    assert_allclose(centres @ (a["p"] * a["q"]), -faces @ (a["v"] * a["w"]))


def test_any_program_has_a_quadrature_without_walls(wave: stagger.Program) -> None:
    step = stagger.compile("field u\nu += laplacian(u)", order=2, dim=1, dtype="float32")
    assert step.quadrature(3, "ghost").dtype == np.float32
    assert_array_equal(step.quadrature(3, "mirror:ghost", faces=True), [0.5, 1, 1, 1])
    assert_array_equal(step.quadrature(3, "ghost:mirror", faces=True), [1, 1, 0.5])
    with pytest.raises(ValueError, match="a wall has weights only if"):
        step.quadrature(30, "wall")
    with pytest.raises(ValueError, match="3 cells are too few for a wall"):
        wave.quadrature(3, "wall")
    with pytest.raises(ValueError, match="cells must be positive"):
        wave.quadrature(0, "mirror")
