"""Sources and receivers."""

import numpy as np

from ._arrays import Array, require_array
from ._interface import Interface, Member


def _from_index(name: str, index: tuple[object, ...], dim: int) -> Array:
    if len(index) != dim or tuple in map(type, index):
        raise ValueError(
            f"the cells of {name} must be a tuple that indexes {dim}D arrays, or a list of cells"
        )
    parts = [np.asarray(part) for part in index]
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
    rows = _whole(name, np.asarray(given))
    if rows.shape[1:] != (dim,):
        if rows.size and (dim > 1 or rows.ndim > 1):
            raise ValueError(f"the cells of {name} have shape {rows.shape}, not (count, {dim})")
        rows = rows.reshape(-1, dim)
    return np.ascontiguousarray(rows[:, ::-1], np.intp)


def read_points(
    member: Member, given: object, interface: Interface, steps: int
) -> tuple[Array, Array]:
    """The cells as the program takes them, and the caller's own array of values."""
    name = member.name
    if not isinstance(given, tuple) or len(given) != 2:
        raise TypeError(f"{name} must be a pair (cells, values)")
    cells = _cells(name, given[0], interface.dim)
    values = require_array(name, given[1], interface.dtype, member.kind == "receiver")
    if values.shape != (steps, len(cells)) and (len(cells) != 1 or values.shape != (steps,)):
        raise ValueError(
            f"the values of {name} have shape {values.shape}, and need {(steps, len(cells))}: "
            "a row for each step, and a column for each cell"
        )
    if not values.flags.c_contiguous:
        raise ValueError(f"the values of {name} are not contiguous")
    return cells, values
