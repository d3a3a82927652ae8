"""The library's grid, from NumPy arrays."""

import math
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._axes import AXES, from_x, sides
from ._library import Handle, built_orders, number

Array = NDArray[np.float64]
Shape = tuple[int, ...]


def real_array(name: str, given: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked values")
    values = np.asarray(given)
    if values.dtype.kind not in "fiub":
        raise TypeError(f"{name} must hold real numbers, not {values.dtype}")
    return values


def as_field(name: str, given: ArrayLike, shape: Shape) -> Array:
    """A number, or an array with every index, though some may have length 1."""
    values = real_array(name, given)
    fits = values.ndim == len(shape) and all(
        n in (1, wanted) for n, wanted in zip(values.shape, shape, strict=True)
    )
    if values.ndim and not fits:
        raise ValueError(f"{name} has shape {values.shape}, and the grid needs {shape}")
    return np.ascontiguousarray(np.broadcast_to(values, shape), np.float64)


def _node_arrays(coordinates: Sequence[ArrayLike | None]) -> list[NDArray[Any]]:
    dim = sum(each is not None for each in coordinates)
    given = [
        real_array(axis, each)
        for axis, each in zip(AXES[:dim], coordinates, strict=False)
        if each is not None
    ]
    if len(given) < dim:
        raise TypeError("the nodes are x in 1D, x and y in 2D, and x, y and z in 3D")
    if all(each.ndim == 1 for each in given):
        return list(np.meshgrid(*given[::-1], indexing="ij"))[::-1]
    if any(each.ndim != dim or each.shape != given[0].shape for each in given):
        shapes = ", ".join(f"{a} {each.shape}" for a, each in zip(AXES, given, strict=False))
        raise ValueError(f"the nodes must all be 1D, or all {dim}D with one shape, not {shapes}")
    return given


def _period(nodes: Sequence[NDArray[Any]], axis: int) -> Array:
    """The one vector that leads from the first node of every line to its last."""
    precision = max(np.finfo(np.result_type(each, np.float32)).eps for each in nodes)
    slack = 64 * precision * max(float(abs(each).max()) for each in nodes)
    ends = np.array([each.take([0, -1], -1 - axis) for each in nodes], np.float64)
    steps = np.diff(ends, axis=-1 - axis).reshape(len(nodes), -1)
    if np.ptp(steps, axis=1).max() > slack:
        raise ValueError(
            f"the {AXES[axis]} axis is periodic, but its last nodes are not its first ones plus a "
            "fixed vector; give the nodes at both ends, or give it ends of 'wall'"
        )
    return np.where(abs(steps[:, 0]) > slack, steps[:, 0], 0.0)


class Grid:
    def __init__(self, cells: Shape, ends: str | Sequence[str], order: int | None) -> None:
        if not 1 <= len(cells) <= len(AXES) or min(cells) < 1:
            raise ValueError(f"a grid has 1 to 3 axes of at least one cell, not {cells}")
        if order is None:
            order = min(built_orders(), key=lambda built: (abs(built - 8), -built))
        self.dim, self.order = len(cells), operator.index(order)
        counts = np.array(cells[::-1], np.uintp)
        self.handle = Handle("grid", self.dim, counts, min(max(self.order, -1), 2**31 - 1))
        self.ends = [sides(end) for end in from_x("ends", ends, self.dim)]
        for axis, (low, high) in enumerate(self.ends):
            self.handle("set_ends", axis, number("end", low), number("end", high))

    @classmethod
    def of_nodes(
        cls, coordinates: Sequence[ArrayLike | None], ends: str | Sequence[str], order: int | None
    ) -> "Grid":
        nodes = _node_arrays(coordinates)
        grid = cls(tuple(n - 1 for n in nodes[0].shape), ends, order)
        periods = np.zeros((grid.dim, grid.dim))
        for axis, (low, _) in enumerate(grid.ends):
            if low.lower() == "periodic":
                periods[axis] = _period(nodes, axis)
        distinct = tuple(map(slice, grid.shape("nodes")))
        stacked = np.ascontiguousarray([each[distinct] for each in nodes], np.float64)
        grid.handle("set_nodes", periods, stacked)
        return grid

    def faces(self) -> list[str]:
        return [f"faces_{axis}" for axis in AXES[: self.dim]]

    def location(self, where: str) -> int:
        if where not in (places := ["centres", "nodes", *self.faces()]):
            raise ValueError(f"there is no place {where!r}; choose from {', '.join(places)}")
        return number("location", where)

    def shape(self, where: str = "centres") -> Shape:
        count = np.zeros(3, np.uintp)
        self.handle("points", self.location(where), None, count)
        return tuple(count[: self.dim][::-1].tolist())

    def size(self, places: Sequence[str]) -> int:
        return sum(math.prod(self.shape(where)) for where in places)

    def positions(self, where: str = "centres") -> Array:
        positions = np.empty((self.dim, *self.shape(where)))
        self.handle("positions", self.location(where), positions)
        return positions
