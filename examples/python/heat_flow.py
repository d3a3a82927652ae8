"""Heat in a rod that is held at a temperature at one end, and insulated at the other.

usage: heat_flow.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import stagger

# Runge-Kutta of order 4 with dt ~ h^2, so that time is as accurate as order 8 in space.
HEAT = """
field u, stage
parameter dt, held
mirror u, stage = held at x.low
mirror u, stage even at x.high

stage = u + dt/4 * laplacian(u)
stage = u + dt/3 * laplacian(stage)
stage = u + dt/2 * laplacian(stage)
u += dt * laplacian(stage)
"""
HELD, WAVENUMBER, TIME, CELLS = 3.0, 4.5 * np.pi, 0.005, np.array([20, 40, 80])


def exact(x: np.ndarray, time: float) -> np.ndarray:
    return np.asarray(HELD + np.exp(-(WAVENUMBER**2) * time) * np.sin(WAVENUMBER * x))


def error(step: stagger.Program, cells: int) -> float:
    x, steps = (np.arange(cells) + 0.5) / cells, cells**2 // 40
    u, stage = exact(x, 0), np.zeros(cells)
    step.run(steps, spacing=1 / cells, ends="mirror", u=u, stage=stage, dt=TIME / steps, held=HELD)
    return float(abs(u - exact(x, TIME)).max())


figure, panel = plt.subplots(figsize=(5, 4), layout="constrained")
for order in (4, 8):
    step = stagger.compile(HEAT, order=order, dim=1)
    errors = [error(step, cells) for cells in CELLS]
    observed = np.log2(errors[-2] / errors[-1])
    print(f"order {order}: the error falls to {errors[-1]:.1e}, at order {observed:.2f}")
    assert abs(observed - order) < 0.1
    panel.loglog(CELLS, errors, "o-", label=f"order {order}: observed {observed:.2f}")
panel.set(xlabel="cells", ylabel="largest error")
panel.legend()
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "heat_flow.png", dpi=80)
