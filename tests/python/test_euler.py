"""examples/programs/euler.stg, against Sod's tube in NumPy."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import stagger

CELLS, STEPS, DT, FASTEST = 40, 60, 0.006, 2.3  # until the shock has met the wall


def weno(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray, e: np.ndarray) -> np.ndarray:
    curvatures = np.array([a - 2 * b + c, b - 2 * c + d, c - 2 * d + e])
    slopes = np.array([a - 4 * b + 3 * c, b - d, 3 * c - 4 * d + e])
    values = np.array([2 * a - 7 * b + 11 * c, -b + 5 * c + 2 * d, 2 * c + 5 * d - e]) / 6
    roughness = 13 / 12 * curvatures**2 + slopes**2 / 4
    weights = np.reshape([0.1, 0.6, 0.3], (3, 1, 1)) / (1e-6 + roughness) ** 2
    return np.average(values, axis=0, weights=weights)


def advanced(state: np.ndarray) -> np.ndarray:
    q = np.pad(state, ((0, 0), (3, 3)), "symmetric")
    q[1, np.r_[:3, -3:0]] *= -1
    u = q[1] / q[0]
    p = 0.4 * (q[2] - q[1] * u / 2)
    f = q * u + [0 * p, p, p * u]
    right = weno(*((f + FASTEST * q)[:, k : k + CELLS + 1] / 2 for k in range(5)))
    left = weno(*((f - FASTEST * q)[:, k : k + CELLS + 1] / 2 for k in range(5, 0, -1)))
    return state - DT * CELLS * np.diff(right + left)


@pytest.fixture(scope="module")
def euler() -> stagger.Program:
    return stagger.compile(
        Path(__file__).parents[2] / "examples/programs/euler.stg", order=2, dim=3
    )


@pytest.mark.parametrize("axis", "xyz")
def test_it_is_sods_tube_along_each_axis(euler: stagger.Program, axis: str) -> None:
    q = np.where(np.arange(CELLS) < CELLS // 2, [[1], [0], [2.5]], [[0.125], [0], [0.25]])
    ends = ["mirror" if each == axis else "periodic" for each in "zyx"]
    arrays = euler.zeros([CELLS if each == axis else 3 for each in "zyx"], ends)
    tube = [np.moveaxis(arrays[n], "zyx".index(axis), -1) for n in ("rho", f"m{axis}", "energy")]
    for array, values in zip(tube, q, strict=True):
        array[...] = values
    speed = np.zeros(STEPS)
    numbers = {"dt": DT, "gamma": 1.4, "fastest": FASTEST}
    euler.run(STEPS, spacing=1 / CELLS, ends=ends, speed=speed, **numbers, **arrays)

    for _ in range(STEPS):
        q = q / 3 + 2 / 3 * advanced(3 / 4 * q + advanced(advanced(q)) / 4)
    for array, values in zip(tube, q, strict=True):
        assert_allclose(array, np.broadcast_to(values, array.shape), atol=1e-10)
    assert not any(arrays[f"m{other}"].any() for other in "xyz" if other != axis)
    assert 2.1 < speed.max() < FASTEST
