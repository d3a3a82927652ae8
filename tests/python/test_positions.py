"""Sources and receivers between cells, and the band."""

import pickle
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import stagger

POINTS = """
field u, heard
source s
receiver r
mirror u, heard odd at y.low
u += s
r = heard
"""
SPACING, ORIGIN = (0.5, 0.25), (10, -1)


@pytest.fixture(scope="module")
def points() -> stagger.Program:
    return stagger.compile(POINTS, order=4, dim=2)


def arguments(where: object, count: int = 1) -> dict[str, Any]:
    y, x = np.mgrid[:9, :12]
    return {
        "spacing": SPACING,
        "origin": ORIGIN,
        "ends": "ghost",
        "u": np.zeros((9, 12)),
        "heard": (10 + y / 2) ** 3 + (x / 4 - 1) ** 2,
        "s": (where, np.ones((1, count))),
        "r": (where, np.zeros((1, count))),
    }


def test_positions_broadcast_in_the_order_of_the_indices(points: stagger.Program) -> None:
    y, x = np.array([[9.75], [11.3], [14.25]]), [-1.125, 0.3, 1, 1.875]
    where = pickle.loads(pickle.dumps(stagger.at(y, x)))
    given = arguments(where, len(where))
    points.run(**given)
    assert_allclose(given["r"][1][0], (y**3 + np.square(x)).ravel())
    assert_allclose((given["u"] * given["heard"]).sum(), given["r"][1].sum())


def test_a_position_on_a_centre_is_that_cell(points: stagger.Program) -> None:
    by_position, by_cell = arguments(stagger.at(12, 0)), arguments((4, 4))
    points.run(**by_position)
    points.run(**by_cell)
    assert_array_equal(by_position["u"], by_cell["u"])
    assert by_position["r"][1] == by_cell["r"][1]


def test_no_positions_will_do(points: stagger.Program) -> None:
    points.run(**arguments(stagger.at([], []), 0))


def test_the_outer_faces_are_inside_in_float() -> None:
    step = stagger.compile("field u\nreceiver r\nr = u", order=2, dim=1, dtype="float32")
    u, r = np.ones(1000, np.float32), np.zeros((1, 2), np.float32)
    for h in (0.1, 0.7, 0.001):
        step.run(spacing=h, origin=h / 2, ends="ghost", u=u, r=(stagger.at([0, 1000 * h]), r))
        assert_allclose(r, 1, rtol=1e-6)


MASKED = np.ma.array([[1, 2], [3, 4]], mask=[[0, 0], [1, 0]])


@pytest.mark.parametrize(
    ("where", "change", "message"),
    [
        (
            stagger.at([11, 14.5], 0),
            {},
            r"position \(14.5, 0.0\) of s is outside the grid, which spans 9.75 to 14.25 along y",
        ),
        (stagger.at(11, [-1.2, 0]), {}, r"\(11.0, -1.2\) of s .* -1.125 to 1.875 along x"),
        (stagger.at(11, [2, 2.1]), {"ends": "periodic"}, r"\(11.0, 2.1\) of s .* to 2 along x"),
        (
            stagger.at([10, 14], 0.1),
            {"ends": ("mirror", "ghost"), "origin": (9.9, -1)},
            r"\(14.0, 0.1\) of s has weights that fold at the mirror at y.high, .* for u, heard",
        ),
        (stagger.at([1, 2]), {}, r"positions of s are 1D; give at\(y, x\)"),
        (stagger.at(11, [0, 1]), {"origin": np.nan}, "origin must be finite"),
        (stagger.at(11, [0, 1]), {"origin": (0, 0, 0)}, "origin has 3 values"),
        (MASKED, {}, "cells of s have masked values"),
        (list(MASKED), {}, "cells of s have masked values"),
        ((MASKED[:, 0], 1), {}, "cells of s have masked values"),
    ],
)
def test_a_wrong_point_is_named_and_nothing_is_written(
    points: stagger.Program, where: object, change: dict[str, Any], message: str
) -> None:
    given = arguments(where, 2)
    with pytest.raises(ValueError, match=message):
        points.run(**given | change)
    assert not given["u"].any() and not given["r"][1].any()


def test_a_mask_that_hides_nothing_is_harmless(points: stagger.Program) -> None:
    given = arguments(MASKED[:1])
    points.run(**given)
    assert given["u"][1, 2] == 1


@pytest.mark.parametrize(
    ("coordinates", "message"),
    [
        ((), "not 0 coordinates"),
        ((1, MASKED), "along x have masked values"),
        ((np.inf, 1), "along y must be finite"),
        ((1j,), "must be real numbers"),
        (([1, 2], [1, 2, 3]), "broadcast"),
    ],
)
def test_wrong_coordinates_are_refused(coordinates: tuple[Any, ...], message: str) -> None:
    with pytest.raises((TypeError, ValueError), match=message):
        stagger.at(*coordinates)


def test_a_band_gives_the_fitted_weights() -> None:
    text = "field a, b\nb = laplacian(a)"
    step = pickle.loads(pickle.dumps(stagger.compile(text, order=8, dim=1, band=3.5)))
    a, b = np.eye(9)[4].copy(), np.zeros(9)
    step.run(spacing=1, a=a, b=b)
    assert_allclose(b, np.array(stagger.weights(2, 8, band=3.5), float), rtol=1e-14)
    with pytest.raises(ValueError, match="band"):
        stagger.compile(text, order=8, dim=1, band=2)
