"""Regions, from tuples of slices."""

import operator
from collections.abc import Sequence

from ._axes import AXES, index_order

Bounds = tuple[tuple[int | None, int | None], ...]  # as given, from x on
Box = tuple[tuple[int, int], ...]  # the first cell and the one past the last, from x on


def read_bounds(name: str, given: object, dim: int) -> Bounds:
    parts = given if isinstance(given, tuple) else (given,)
    if len(parts) != dim or not all(type(part) is slice for part in parts):
        raise TypeError(f"{name} must be a slice each for {index_order(dim)}, not {given!r}")
    try:
        if all(part.step is None or operator.index(part.step) == 1 for part in parts):
            return tuple((_bound(part.start), _bound(part.stop)) for part in reversed(parts))
    except TypeError:
        raise TypeError(f"the slices of {name} must have integer bounds, not {given!r}") from None
    raise ValueError(f"{name} is a box, so its slices cannot skip cells: {given!r}")


def _bound(given: int | None) -> int | None:
    return None if given is None else operator.index(given)


def box_of(name: str, bounds: Bounds, cells: Sequence[int]) -> Box:
    """As NumPy reads the slices, but what it would clip is refused."""
    box = []
    for axis, pair, count in zip(AXES, bounds, cells, strict=False):
        if any(bound is not None and abs(bound) > count for bound in pair):
            shown = ":".join("" if bound is None else str(bound) for bound in pair)
            raise ValueError(f"{name} spans {shown} along {axis}, outside the {count} cells")
        low, high, _ = slice(*pair).indices(count)
        box.append((low, max(low, high)))
    return tuple(box)
