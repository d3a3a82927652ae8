"""The numbers that a program is given."""

import math
import numbers

import numpy as np

WHOLE = (int, np.integer)
FLOAT_LEAST, FLOAT_MOST = float(np.finfo(np.float32).tiny), float(np.finfo(np.float32).max)
MOST_STEP = 2**53  # a program computes with `step` in double


def real(name: str, value: object) -> float:
    if type(value) is float:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if type(value) is not int and not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not a {type(value).__name__}")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is out of range for float64") from None


def single(name: str, value: object) -> float:
    """A number that float32 holds to its full precision."""
    number = value if type(value) is float else real(name, value)
    if FLOAT_LEAST <= abs(number) <= FLOAT_MOST or number == 0 or not math.isfinite(number):
        return number
    with np.errstate(all="ignore"):
        rounded = float(np.float32(number))
    if FLOAT_LEAST <= abs(rounded) <= FLOAT_MOST:
        return rounded
    fate = "subnormal" if 0 < abs(rounded) < FLOAT_LEAST else rounded
    raise ValueError(
        f"{name} is {number}, which in float32 would be {fate}; change the units, or use float64"
    )


def finite(name: str, value: object) -> float:
    if not math.isfinite(number := real(name, value)):
        raise ValueError(f"{name} must be finite, not {number}")
    return number


def step_number(name: str, value: object) -> int:
    if not isinstance(value, WHOLE) or abs(int(value)) > MOST_STEP:
        raise ValueError(f"{name} must be a whole number within ±2**53, not {value!r}")
    return int(value)
