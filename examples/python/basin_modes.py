"""The slowest seiches of a curved basin, from the solver's operators and SciPy.

usage: basin_modes.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import brentq
from scipy.sparse.linalg import LinearOperator, eigsh
from scipy.special import jvp, yvp

import stagger

INNER, OUTER, OPENING = 1.0, 2.0, 2 * np.pi / 3

# A sector of a ring, with walls all round.
radius, angle = np.meshgrid(
    np.linspace(INNER, OUTER, 25), np.pi / 2 + OPENING * np.linspace(0.5, -0.5, 61), indexing="ij"
)
x, y = radius * np.cos(angle), radius * np.sin(angle)
solver = stagger.Solver("linear", x=x, y=y, ends="wall", order=4)

# -div grad is symmetric in the cells' volumes, and its eigenvalues are the squared frequencies.
laplacian = solver.operator("div") @ solver.operator("grad")
root = np.sqrt(solver.volumes().ravel())
symmetric = LinearOperator(
    laplacian.shape, matvec=lambda mode: -root * (laplacian @ (mode.ravel() / root)), dtype=float
)
squares, modes = eigsh(symmetric, k=7, which="SA", v0=np.cos(np.arange(root.size)), tol=1e-8)
frequencies = np.sqrt(squares[1:])  # the first is 0: still water

figure, panels = plt.subplots(2, 3, figsize=(10, 4), layout="constrained")
for panel, frequency, mode in zip(panels.flat, frequencies, modes.T[1:], strict=True):
    level = (mode / root).reshape(solver.cells)
    panel.pcolormesh(x, y, level / abs(level).max(), cmap="RdBu", vmin=-1, vmax=1)
    panel.set(title=f"frequency {frequency:.5f}", aspect="equal")
    panel.axis("off")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "basin_modes.png", dpi=80)

# The slowest is half a wave round the bend, and a pair of Bessel functions across it.
m = np.pi / OPENING
exact = brentq(
    lambda k: jvp(m, k * INNER) * yvp(m, k * OUTER) - jvp(m, k * OUTER) * yvp(m, k * INNER),
    0.5,
    1.5,
)
print(f"slowest frequency {frequencies[0]:.7f}, exactly {exact:.7f}")
sys.exit(0 if abs(frequencies[0] - exact) < 1e-4 else 1)
