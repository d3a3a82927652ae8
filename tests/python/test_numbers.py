"""Parameters, the spacing, time, series and totals."""

from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import stagger

CLOCK = """
field u
parameter gain
series kick
source s
receiver r
total now, most
u = gain * kick + position(x)
u += s
r = u
now = sum(step - 2^40)
most = largest(u)
"""


@pytest.fixture(scope="module")
def clock() -> stagger.Program:
    return stagger.compile(CLOCK, order=2, dim=2, dtype="float32")


def arguments(steps: int) -> dict[str, Any]:
    count = np.arange(steps, dtype=np.float32)
    return {
        "steps": steps,
        "spacing": 1,
        "u": np.zeros((2, 4), np.float32),
        "gain": 2,
        "kick": count,
        "s": (stagger.at(0, 1), -count),
        "r": (stagger.at(0, 1), np.zeros(steps, np.float32)),
        "now": np.zeros(steps),
        "most": np.zeros(steps),
    }


@pytest.mark.parametrize("steps", [0, 5, 40001])
def test_all_that_has_steps_goes_on_from_leg_to_leg(
    clock: stagger.Program, steps: int, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(stagger._program, "FIRST_LEG_CELLS", 0)
    given, count = arguments(steps), np.arange(steps)
    clock.run(**given, first_step=2**40, origin=(0, -1))
    assert_array_equal(given["now"], 8 * count)
    assert_array_equal(given["most"], 2 * count + 2)
    assert_array_equal(given["r"][1], count + 1)


def test_each_call_starts_at_step_0(clock: stagger.Program) -> None:
    given = arguments(2)
    clock.run(**given, first_step=2**40)
    clock.run(**given | {"spacing": np.array(1.0), "gain": np.array(2.0)})
    assert (given["now"] == -(2**43)).all()


SHARED = np.zeros(3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gain": 1e50}, r"gain is 1e\+50, which in float32 would be inf"),
        ({"gain": -1e-50}, "gain is -1e-50, which in float32 would be -0"),
        ({"gain": 1e-40}, "would be subnormal"),
        ({"gain": 10**400}, "gain is out of range"),
        ({"spacing": (1, 1e39)}, "spacing is 1e.39, which in float32 would be inf"),
        ({"spacing": np.array(1e-40)}, "spacing is 1e-40"),
        ({"spacing": np.ma.masked}, "spacing must be a real number"),
        ({"first_step": 1.5}, "first_step must be a whole number"),
        ({"first_step": 2**63}, "first_step must be a whole number"),
        ({"first_stop": 1}, "did you mean first_step"),
        ({"cells": (2, 5)}, r"u has shape \(2, 4\), and needs \(2, 5\)"),
        ({"kick": np.zeros(3)}, "kick has dtype float64"),
        ({"kick": np.zeros(2, "f4")}, r"kick has shape \(2,\), and needs \(3,\)"),
        ({"kick": np.zeros(6, "f4")[::2]}, "kick is not contiguous"),
        ({"now": np.zeros(3, "f4")}, "now has dtype float32, and the program needs float64"),
        ({"now": np.frombuffer(bytes(24))}, "now is read-only"),
        ({"now": SHARED, "most": SHARED}, "now and most overlap"),
    ],
)
def test_a_wrong_number_is_named_and_nothing_is_written(
    clock: stagger.Program, change: dict[str, Any], message: str
) -> None:
    given = arguments(3)
    with pytest.raises((TypeError, ValueError), match=message):
        clock.run(**given | change)
    assert not given["u"].any() and not given["most"].any()


@pytest.mark.parametrize("gain", [0, np.inf, 3.4028235e38, 1.1754943508e-38])
def test_what_float_holds_is_accepted(clock: stagger.Program, gain: float) -> None:
    given = arguments(2) | {"gain": gain}
    clock.run(**given)
    assert given["u"][1, 0] == np.float32(gain)


def test_a_spacing_whose_square_is_out_of_range_is_refused() -> None:
    step = stagger.compile("field a, b\nb = laplacian(a)", order=2, dim=1, dtype="float32")
    with pytest.raises(ValueError, match="spacing is zero, or out of range for float32"):
        step.run(spacing=2e22, **step.zeros(8))


def test_declared_names_come_before_the_keywords() -> None:
    text = "field u\nparameter origin, first_step\nu = origin + first_step + position(x) + step"
    step, u = stagger.compile(text, order=2, dim=1), np.zeros(2)
    step.run(spacing=1, u=u, origin=0.5, first_step=0.25)
    assert_array_equal(u, [0.75, 1.75])
    step.run(spacing=1, u=u, origin=0.5, first_step=0.25, grid_origin=10, grid_first_step=100)
    assert_array_equal(u, [110.75, 111.75])


@pytest.mark.filterwarnings("ignore:(?s).*never used")
def test_an_unused_name_need_not_be_given() -> None:
    text = """
        region r, nowhere
        field idle, spare, a, b
        field boxed in r
        coefficient k along x
        parameter p
        series q
        source s
        b = a + 1
        swap a, b
    """
    step, (a, b, idle) = stagger.compile(text, order=2, dim=1), np.zeros((3, 5))
    step.run(3, spacing=1, a=a, b=b, r=np.s_[:])
    step.run(3, spacing=1, a=a, b=b, r=np.s_[:], idle=idle, p=1, s=([0], np.zeros(3)))
    assert (a == 6).all() and (b == 5).all()
    step.run(spacing=1, r=np.s_[:], **step.zeros(5))
