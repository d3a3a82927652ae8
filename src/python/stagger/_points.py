"""Sources and receivers."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, require_array
from ._axes import AXES, index_order
from ._interface import Interface, Member


class Positions:
    """Points that may lie between cells, from at()."""

    __module__ = "stagger"

    def __init__(self, rows: Array) -> None:
        self._rows = rows  # one for each point, from x on

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<stagger.Positions: {len(self)} in {self._rows.shape[1]}D>"


def at(*coordinates: ArrayLike) -> Positions:
    """Positions for a source or receiver, in the order of the indices: at(y, x) in 2D.

    Numbers and arrays are broadcast together, and then flattened.
    """
    if not 1 <= len(coordinates) <= len(AXES):
        raise TypeError(f"at() takes (x), (y, x) or (z, y, x), not {len(coordinates)} coordinates")
    parts = [_coordinate(*pair) for pair in zip(AXES, reversed(coordinates), strict=False)]
    rows = np.stack(np.broadcast_arrays(*parts), axis=-1, dtype=np.float64)
    return Positions(np.ascontiguousarray(rows.reshape(-1, len(parts))))


def _coordinate(axis: str, given: object) -> Array:
    values = _unmasked(f"the positions along {axis}", given)
    if values.dtype.kind not in "fiu":
        raise TypeError(f"the positions along {axis} must be real numbers, not {values.dtype}")
    if not np.isfinite(values).all():
        raise ValueError(f"the positions along {axis} must be finite")
    return values


def _unmasked(what: str, given: object) -> Array:
    """np.asarray() would drop a mask, also from the rows of a list."""
    if type(given) is np.ndarray:
        return given
    for part in given if isinstance(given, (list, tuple)) else (given,):
        if hasattr(part, "mask") and np.ma.is_masked(part):
            raise ValueError(f"{what} have masked values; leave those points out")
    return np.asarray(given)


def _from_index(name: str, index: tuple[object, ...], dim: int) -> Array:
    if len(index) != dim or tuple in map(type, index):
        raise ValueError(
            f"the cells of {name} must be a tuple that indexes {dim}D arrays, or a list of cells"
        )
    parts = [_unmasked(f"the cells of {name}", part) for part in index]
    cells = np.empty((*np.broadcast(*parts).shape, dim), np.intp)
    for axis, part in enumerate(reversed(parts)):
        cells[..., axis] = _whole(name, part)
    return cells.reshape(-1, dim)


def _whole(name: str, indices: Array) -> Array:
    if indices.dtype.kind not in "iu" and indices.size:
        raise TypeError(f"the cells of {name} must be integers, not {indices.dtype}")
    return indices


def _cells(name: str, given: object, dim: int) -> Array:
    """A row for each cell, from x on."""
    if isinstance(given, tuple):
        if list(map(type, given)) == [int] * dim:  # a single cell, in a third of the time
            return np.array([given[::-1]], np.intp)
        return _from_index(name, given, dim)
    rows = _whole(name, _unmasked(f"the cells of {name}", given))
    if rows.shape[1:] != (dim,):
        if rows.size and (dim > 1 or rows.ndim > 1):
            raise ValueError(f"the cells of {name} have shape {rows.shape}, not (count, {dim})")
        rows = rows.reshape(-1, dim)
    return np.ascontiguousarray(rows[:, ::-1], np.intp)


def _positions(name: str, given: Positions, dim: int) -> Array:
    if (count := given._rows.shape[1]) != dim:
        raise ValueError(f"the positions of {name} are {count}D; give at{index_order(dim)}")
    return given._rows


def read_points(
    member: Member, given: object, interface: Interface, steps: int
) -> tuple[Array, Array]:
    """The cells or positions as the program takes them, and the caller's own array of values."""
    name = member.name
    if not isinstance(given, tuple) or len(given) != 2:
        raise TypeError(f"{name} must be a pair (cells, values) or (at(...), values)")
    where, dim = given[0], interface.dim
    points = _positions(name, where, dim) if type(where) is Positions else _cells(name, where, dim)
    values = require_array(name, given[1], interface.dtype, member.kind == "receiver")
    if values.shape != (steps, len(points)) and (len(points) != 1 or values.shape != (steps,)):
        raise ValueError(
            f"the values of {name} have shape {values.shape}, and need {(steps, len(points))}: "
            "a row for each step, and a column for each point"
        )
    if not values.flags.c_contiguous:
        raise ValueError(f"the values of {name} are not contiguous")
    return points, values
