import copy
import gc
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import stagger

TAU = 2 * np.pi


def bent(cells: tuple[int, int]) -> dict[str, Any]:
    """Smoothly moved nodes on [0, 2] x [0, 1], which keep its sides straight."""
    t, s = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in cells), indexing="ij")
    shift = 0.03 * np.sin(TAU * s) * np.sin(TAU * t)
    return {"x": 2 * (s + shift), "y": t - shift}


def hump(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return 1 + 0.1 * np.exp(-30 * ((x - 0.9) ** 2 + (y - 0.4) ** 2))


@pytest.mark.parametrize("as_arrays", [False, True])
def test_a_wave_travels_along_x_the_last_index(as_arrays: bool) -> None:
    solver = stagger.Solver("linear", **bent((24, 40)), order=4, c=2)
    x = solver.positions()["x"]
    assert solver.cells == x.shape == (24, 40)
    if as_arrays:
        solver.set_flow(np.sin(np.pi * x), u=2 * np.sin(np.pi * x))
    else:
        solver.set_flow(lambda x, y: np.sin(np.pi * x), u=lambda x, y: 2 * np.sin(np.pi * x))
    solver.advance(0.3)
    flow = solver.flow()
    assert solver.time == 0.3
    assert_allclose(flow["density"], np.sin(np.pi * (x - 0.6)), atol=1e-3)
    assert_allclose(flow["u"], 2 * flow["density"], atol=2e-3)
    assert_allclose(flow["v"], 0, atol=2e-3)


def test_tuples_follow_the_indices() -> None:
    solver = stagger.Solver(
        "linear", cells=(9, 2, 3), length=(9, 4, 12), ends=("wall", "periodic", "periodic"), order=4
    )
    assert solver.positions("faces_z")["z"].shape == (10, 2, 3)
    assert_allclose([each[0, 0, 0] for each in solver.positions().values()], [2, 1, 0.5])
    assert solver.volumes().sum() == pytest.approx(9 * 4 * 12)


def test_a_seiche_between_walls() -> None:
    solver = stagger.Solver("linear", x=np.linspace(0, 1, 41), ends="wall", order=4)
    solver.set_flow(lambda x: np.cos(np.pi * x))
    solver.advance(1)
    assert_allclose(solver.flow()["density"], -np.cos(np.pi * solver.positions()["x"]), atol=1e-3)
    assert solver.probe(0.25)["density"] == pytest.approx(-np.sqrt(0.5), abs=1e-3)


def test_totals_are_conserved() -> None:
    solver = stagger.Solver("euler", **bent((12, 16)), order=4, tracer=True, relax=True)
    solver.set_flow(hump, u=0.25, tracer=2)
    solver.advance(0.2)
    totals = solver.totals()
    assert totals["mass"] == pytest.approx((solver.flow()["density"] * solver.volumes()).sum())
    assert totals["momentum_x"] == pytest.approx(totals["mass"] / 4, rel=1e-3)
    assert totals["tracer_mass"] == pytest.approx(2 * totals["mass"])
    assert abs(totals["mass_drift"]) < 1e-14 and abs(totals["energy_drift"]) < 1e-14
    assert "momentum_z" not in totals


def test_a_lake_in_a_ring_stays_level() -> None:
    angle, radius = np.meshgrid(np.linspace(0, TAU, 25), np.linspace(1, 2, 11), indexing="ij")
    nodes = {"x": radius * np.cos(angle), "y": radius * np.sin(angle)}
    solver = stagger.Solver(
        "shallow-water", **nodes, ends=("periodic", "wall"), order=4, bottom=lambda x, y: 0.1 * x
    )
    solver.set_flow(lambda x, y: 1 - 0.1 * x)
    solver.advance(0.5)
    data = solver.to_xarray()
    assert data.surface.dims == data.x.dims == ("j", "i")
    assert_allclose(data.surface, 1, atol=1e-13)
    assert_allclose(data.u, 0, atol=1e-13)


def test_xarray_has_the_axes_of_a_uniform_grid() -> None:
    solver = stagger.Solver("linear", cells=(4, 8), length=(1, 4), order=4)
    solver.set_flow(lambda x, y: x + 10 * y)
    data = solver.to_xarray()
    assert data.density.dims == ("y", "x")
    assert data.density.sel(x=0.75, y=0.375) == 4.5
    assert data.time == 0 and data.attrs["mass"] == solver.totals()["mass"]


def channel() -> stagger.Solver:
    solver = stagger.Solver("linear", cells=100, ends="open", order=4)
    solver.set_flow(0)
    return solver


def test_a_wave_comes_in() -> None:
    solver = channel()
    solver.set_wave(lambda time, axis, side: np.sin(np.pi * time) ** 4 * (side == "low"))
    gc.collect()
    solver.advance(0.75)
    assert solver.probe(0.25)["density"] == pytest.approx(1, abs=1e-3)


def test_the_outside_sets_the_level() -> None:
    solver = stagger.Solver("shallow-water", cells=20, ends="open:wall", order=4)
    solver.set_flow(1)
    solver.set_outside("x", "low", level=1.01)
    solver.advance(10)
    assert solver.totals()["mass"] == pytest.approx(1.01, abs=1e-4)


def test_a_fault_in_the_wave_reaches_the_caller() -> None:
    solver = channel()
    solver.set_wave(lambda time, axis, side: 1 / int(time < 0.1) - 1)
    with pytest.raises(ZeroDivisionError):
        solver.advance(1)
    assert solver.time < 0.1 and np.isfinite(solver.state).all()


def test_the_state_makes_a_round_trip() -> None:
    solver = stagger.Solver("linear", **bent((9, 12)), ends="wall", order=4)
    state = np.random.default_rng(1).random(solver.state.size)
    solver.state = state
    assert_array_equal(solver.state, state)
    fields = solver.unpack(state)
    assert [each.shape for each in fields.values()] == [(9, 12), (9, 13), (10, 12)]
    assert_array_equal(fields["density"], solver.flow()["density"])


@pytest.mark.parametrize("ends", ["periodic", "wall"])
@pytest.mark.parametrize("name", ["div", "grad", "divr", "rgrad"])
def test_transposes(name: str, ends: str) -> None:
    solver = stagger.Solver("shallow-water", **bent((8, 9)), ends=ends, order=4)
    solver.set_flow(hump)
    operator = solver.operator(name)
    rows, columns = operator.shape
    assert_allclose((operator @ np.eye(columns)).T, operator.T @ np.eye(rows), atol=1e-12)


def test_frequencies_of_a_box() -> None:
    solver = stagger.Solver("linear", **bent((10, 14)), ends="wall", order=4)
    rate = solver.operator("rate")
    values, vectors = np.linalg.eig(rate @ np.eye(rate.shape[1]))
    assert_allclose(values.real, 0, atol=1e-10)
    lowest = np.sort(values.imag[values.imag > 1e-6])[:4]
    assert_allclose(lowest, np.pi * np.array([0.5, 1, 1, np.sqrt(1.25)]), rtol=5e-3)
    assert_allclose(rate @ vectors[:, 0], values[0] * vectors[:, 0], atol=1e-10)


def run_briefly(_: object = None) -> float:
    solver = stagger.Solver("linear", cells=(256, 256), order=4)
    solver.set_flow(hump)
    solver.advance(0.01)
    return solver.measure("energy")


def test_a_forked_child_can_use_threads() -> None:
    energy = run_briefly()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(run_briefly).get(timeout=60) == energy


def test_copies_and_threads_share_a_solver_safely() -> None:
    solver = copy.copy(stagger.Solver("linear", cells=(32, 32), order=4))
    gc.collect()
    solver.set_flow(hump)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(solver.advance, [0.5] * 4))
    together = solver.state
    solver.set_flow(hump)
    solver.advance(0.5)
    assert_array_equal(solver.state, together)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cells": (8, 0)}, "cells must be"),
        ({"cells": 8.5}, "cells must be"),
        ({"cells": 8, "x": [0, 1]}, "either cells"),
        ({"cells": (8, 8), "length": (1, 2, 3)}, r"length has 3 values.*\(y, x\)"),
        ({"cells": 8, "ends": "shut"}, "no end 'shut'; choose from periodic, wall"),
        ({"cells": 8, "tolerence": 1}, "no setting 'tolerence'.*tolerance"),
        ({"cells": 8, "method": "euler"}, "no method 'euler'"),
        ({"cells": 8, "order": 30}, 'ORDER=".* 30" pip install'),
        ({"cells": 8, "order": 2**32 + 4}, "order must be even"),
        ({"x": [0, 1], "z": [0, 1]}, "x and y in 2D"),
        ({"x": np.zeros((3, 4)), "y": np.zeros((4, 3))}, r"x \(3, 4\), y \(4, 3\)"),
        ({"x": [0, 2, 1, 3]}, "fold"),
        (
            {"x": np.outer([1, 2], [0, 1, 2]), "y": np.outer([0, 1], [1, 1, 1])},
            "x axis is periodic",
        ),
    ],
)
def test_bad_grids_and_settings(arguments: dict[str, Any], message: str) -> None:
    with pytest.raises((TypeError, ValueError), match=message):
        stagger.Solver("linear", **{"order": 4} | arguments)


def test_bad_flows() -> None:
    solver = stagger.Solver("shallow-water", cells=(6, 8), order=4)
    with pytest.raises(ValueError, match="state"):
        solver.advance(1)
    with pytest.raises(ValueError, match=r"u has shape \(8, 6\), and the grid needs \(6, 8\)"):
        solver.set_flow(1, u=np.zeros((8, 6)))
    with pytest.raises(ValueError, match="density has masked values"):
        solver.set_flow(np.ma.masked_all((6, 8)))
    with pytest.raises(TypeError, match="density must hold real numbers"):
        solver.set_flow(1j)
    with pytest.raises(TypeError, match="only the velocity u, v"):
        solver.set_flow(1, w=1)
    with pytest.raises(TypeError, match="tracer=True"):
        solver.set_flow(1, tracer=1)
    with pytest.raises(ValueError, match="not linear"):
        solver.operator("rate")
    solver.set_flow(1, u=lambda x, y: 20 * np.sin(TAU * x))
    with pytest.raises(stagger.StaggerError):
        solver.advance(10)
