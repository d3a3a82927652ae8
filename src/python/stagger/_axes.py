"""Arguments that have a value for each axis, in the order of an array's indices: x is last."""

from collections.abc import Iterable
from typing import Any

import numpy as np

AXES = "xyz"


def index_order(dim: int) -> str:
    return f"({', '.join(reversed(AXES[:dim]))})"


def from_x(name: str, given: object, dim: int) -> tuple[Any, ...]:
    """The values from x on, as C has them. A single value stands for every axis."""
    if isinstance(given, tuple):
        values = given
    elif isinstance(given, (str, float, int)) or not isinstance(given, Iterable):
        return (given,) * dim
    elif isinstance(given, np.ndarray) and given.ndim == 0:
        return (given[()],) * dim
    else:
        values = tuple(given)
    if len(values) != dim:
        raise ValueError(
            f"{name} has {len(values)} values; give one, or one each for {index_order(dim)}"
        )
    return values[::-1]


def sides(end: str) -> tuple[str, str]:
    """The low and the high end, from "wall" or "open:wall"."""
    if not isinstance(end, str):
        raise TypeError(f"ends takes names such as 'periodic' or 'wall', not {end!r}")
    low, _, high = end.partition(":")
    return low, high or low
