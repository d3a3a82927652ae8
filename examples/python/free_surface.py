"""A shot between cells under a free surface, with absorbing layers that cost only their regions.

usage: free_surface.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import stagger

step = stagger.compile(
    """
    field p
    field vx at x
    field vy at y
    region side, bottom
    field px at x in side
    field vxx in side
    field py at y in bottom
    field vyy in bottom
    parameter c, dt, width, seam, floor
    source shot
    receiver line
    mirror p odd
    mirror vy even

    # A perfectly matched layer adds a fading memory of each derivative across it.
    def remember(memory, slope, distance)
        let fade = exp(-14 * c * dt / width * (1 - distance / width)^2)
        return fade * memory + (fade - 1) * slope

    px = remember(px, diff(p, x), abs(position(x) - seam)) in side
    py = remember(py, diff(p, y), floor - position(y)) in bottom
    vx -= c * dt * diff(p, x)
    vy -= c * dt * diff(p, y)
    vx -= c * dt * px in side
    vy -= c * dt * py in bottom

    vxx = remember(vxx, diff(vx, x), abs(position(x) - seam)) in side
    vyy = remember(vyy, diff(vy, y), floor - position(y)) in bottom
    p -= c * dt * (diff(vx, x) + diff(vy, y))
    p -= c * dt * vxx in side
    p -= c * dt * vyy in bottom

    p += c^2 * dt / (spacing(x) * spacing(y)) * shot
    line = p
    """,
    order=8,
    dim=2,
    dtype="float32",
)

# Metres and seconds, with the surface at y = 0. Since x is periodic, one layer serves both sides.
H, DT, STEPS, LAYER, C, FREQUENCY = 10.0, 5e-4, 2400, 20, 2000.0, 10.0
SHOT_Y, SHOT_X, LINE_Y, LINE_X = 23.7, 304.2, 251.3, np.linspace(20, 1180, 100)
regions = {"side": np.s_[:, -2 * LAYER :], "bottom": np.s_[-LAYER:, :]}
ends = ("mirror", "periodic")

time = DT * np.arange(1, STEPS + 1) - 1.5 / FREQUENCY
halfway = time - DT / 2
inflow = halfway * np.exp(-((np.pi * FREQUENCY * halfway) ** 2))  # whose rate is Ricker's wavelet
record = np.empty((STEPS, len(LINE_X)), np.float32)

step.run(
    STEPS,
    spacing=H,
    origin=H / 2,
    ends=ends,
    c=C,
    dt=DT,
    width=LAYER * H,
    seam=1400,
    floor=700,
    shot=(stagger.at(SHOT_Y, SHOT_X), inflow.astype(np.float32)),
    line=(stagger.at(LINE_Y, LINE_X), record),
    **step.zeros((70, 160), ends, **regions),
    **regions,
)


def green(source_y: float, x: float) -> np.ndarray:
    """The wavelet after its way through the open plane."""
    delays = np.hypot(LINE_Y - source_y, x - SHOT_X) / C * np.cosh(np.linspace(0, 4, 401))
    phase = (np.pi * FREQUENCY * (time[:, None] - delays)) ** 2
    wavelets = (1 - 2 * phase) * np.exp(-phase.clip(max=50))
    return np.asarray(0.01 * (wavelets.sum(axis=1) - wavelets[:, 0] / 2) / (2 * np.pi))


checked = record[:, ::11].T
exact = np.array([green(SHOT_Y, x) - green(-SHOT_Y, x) for x in LINE_X[::11]])
error = (abs(checked - exact).max(axis=1) / abs(exact).max(axis=1)).max()

figure, (gather, trace) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
span = (LINE_X[0], LINE_X[-1], time[-1], time[0])
gather.imshow(record, extent=span, aspect="auto", cmap="gray", vmin=-0.02, vmax=0.02)
gather.set(xlabel="receiver x (m)", ylabel="time (s)")
trace.plot(time, exact[-1], "k", label="Green's function and its image")
trace.plot(time[::10], checked[-1, ::10], "r.", label="the farthest receiver")
trace.set(xlabel="time (s)", ylim=(-0.017, 0.017))
trace.legend(loc="lower left")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "free_surface.png", dpi=80)

print(f"the worst trace is off by {error:.2%} of its peak")
assert error < 0.01
