"""The potential in a square with one side at 1 volt, by red-black over-relaxation.

usage: red_black.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import stagger

step = stagger.compile(
    """
    field u at xy
    region inside
    parameter omega
    total residual
    mirror u = 1 at y.high
    mirror u odd

    def defect() = spacing(x)^2 / 4 * laplacian(u)
    def has_colour(colour) = mod(index(x) + index(y), 2) == colour

    u += where(has_colour(0), omega * defect(), 0)
    u += where(has_colour(1), omega * defect(), 0)
    residual = largest(abs(defect())) in inside
    """,
    order=2,
    dim=2,
)

# u lies on the nodes. Those off the sides are the upper corners of all cells but the last.
CELLS, BATCH, TOLERANCE = 128, 32, 1e-12
u, inside = np.zeros((CELLS + 1, CELLS + 1)), np.s_[:-1, :-1]
omega = 2 / (1 + np.sin(np.pi / CELLS))

residuals, latest = list[float](), np.ones(BATCH)
while latest[-1] > TOLERANCE:
    assert len(residuals) < 8 * CELLS, "the best omega needs sweeps in proportion to the side"
    step.run(
        BATCH, spacing=1 / CELLS, ends="mirror", u=u, inside=inside, omega=omega, residual=latest
    )
    residuals.extend(latest)

figure, (history, field) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
history.semilogy(residuals)
history.set(xlabel="sweep", ylabel="largest residual")
figure.colorbar(field.contourf(u, np.linspace(0, 1, 11), extent=(0, 1, 0, 1)), label="volts")
field.set(aspect="equal")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "red_black.png", dpi=80)

# With each side at 1 volt in turn, the four solutions add up to 1.
error = abs(np.sum([np.rot90(u, turns) for turns in range(4)], axis=0) - 1)[1:-1, 1:-1].max()
print(f"after {len(residuals)} sweeps, the four turns of the solution are within {error:.0e} of 1")
assert error < 1e-9 and (u[-1, 1:-1] == 1).all() and (u[0] == 0).all()
