import signal
from fractions import Fraction as F

import numpy as np
import pytest

import stagger


def test_published_stencils() -> None:
    """Fornberg, Math. Comp. 51 (1988) 699."""
    staggered = stagger.weights(derivative=1, order=4, staggered=True)
    assert staggered == (F(1, 24), F(-9, 8), F(9, 8), F(-1, 24))
    assert all(type(weight) is F for weight in staggered)
    assert stagger.weights(2, 4) == (F(-1, 12), F(4, 3), F(-5, 2), F(4, 3), F(-1, 12))
    assert stagger.weights(order=2, one_sided=True) == (F(-3, 2), 2, F(-1, 2))
    assert stagger.weights(order=2, backward=True) == (F(1, 2), -2, F(3, 2))


@pytest.mark.parametrize("tenth", [0.1, F(1, 10), "1e-1", np.float64(0.1), np.float32(0.1)])
def test_offsets_are_read_as_they_print(tenth: float) -> None:
    assert stagger.weights(offsets=[-tenth if tenth != "1e-1" else "-0.1", 0]) == (-10, 10)
    assert stagger.weights(0, offsets=np.arange(2), at=tenth) == (F(9, 10), F(1, 10))


def test_weights_of_thousands_of_digits() -> None:
    weights = stagger.weights(5, offsets=[f"{k}e-999" for k in range(6)])
    assert weights[-1] == 10**4995


def test_weights_fitted_to_a_band() -> None:
    fitted = stagger.weights(2, 8, band=3.5)
    assert fitted == stagger.weights(2, 8, band=F(7, 2))
    assert sum(fitted) == 0
    k = np.linspace(0.01, 2 * np.pi / 3.5, 500)
    speed = np.sqrt(-np.cos(np.outer(k, np.arange(-4, 5))) @ np.array(fitted, float)) / k
    assert abs(speed - 1).max() == pytest.approx(2.08e-4, rel=0.01)
    with pytest.raises(ValueError, match="more than 2 cells"):
        stagger.weights(2, 8, band=2)


def test_refusals_name_the_cause() -> None:
    with pytest.raises(ValueError, match="order 3 is odd"):
        stagger.weights(order=3)
    with pytest.raises(ValueError, match="repeated offset 1/2"):
        stagger.weights(offsets=[0.5, F(1, 2)])
    with pytest.raises(TypeError, match="order, or offsets"):
        stagger.weights()


def test_refusal_is_seen_with_sigchld_ignored() -> None:
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert stagger.weights(order=2) == (F(-1, 2), 0, F(1, 2))
        with pytest.raises(ValueError, match="order 3 is odd"):
            stagger.weights(order=3)
    finally:
        signal.signal(signal.SIGCHLD, before)
