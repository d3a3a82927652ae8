"""Writes harbour.xyz: a bay that bends and narrows from its mouth to a quay, in metres."""

import numpy as np

ni, nj = 120, 48

# n + 1 nodes along each axis, indexed [j, i]. The first axis runs from the mouth to the quay.
along, across = np.meshgrid(np.linspace(0, 1, ni + 1), np.linspace(-0.5, 0.5, nj + 1))

width = 420 - 200 * along + 60 * np.cos(3 * np.pi * along)
radius, angle = 800 - width * across, 1.3 * along
x, y = radius * np.sin(angle), 800 - radius * np.cos(angle)

# Plot3D: the numbers of nodes, all x, and all y, with i running fastest.
np.savetxt("harbour.xyz", np.vstack([x, y]), header=f"{ni + 1} {nj + 1}", comments="")
