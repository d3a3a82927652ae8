"""The weights of a program's conserved sums."""

import ctypes

import numpy as np

from ._arrays import Array
from ._interface import END_NAMES, PREFIX, Interface, starts_with_face


def quadrature(
    library: ctypes.CDLL, interface: Interface, cells: int, end: tuple[str, str], faces: bool
) -> Array:
    weights = np.ones(cells + (faces and starts_with_face(end)), interface.dtype)
    if "wall" not in end:  # any program has these, though only some export them
        for entry, side in zip((0, -1), end, strict=True):
            weights[entry] *= 0.5 if faces and side == "mirror" else 1
        return weights
    fill = getattr(library, f"{PREFIX}_{'face' if faces else 'centre'}_weights", None)
    if fill is None:
        raise ValueError("a wall has weights only if the program's diffs have one order, up to 12")
    if fill(ctypes.c_size_t(cells), interface.constants[END_NAMES[end]], weights.ctypes):
        raise ValueError(f"{cells} cells are too few for a wall")
    return weights
