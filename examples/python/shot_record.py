"""A seismic shot over a dipping reflector, as a line of receivers records it.

usage: shot_record.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import stagger

step = stagger.compile(
    """
    field u, previous
    coefficient c, damping
    parameter dt
    source shot
    receiver line

    previous = (2*u - (1 - damping) * previous + (c*dt)^2 * laplacian(u)) / (1 + damping)
    previous += shot
    swap u, previous
    line = u
    """,
    order=8,
    dim=2,
    dtype="float32",
)

# Metres and seconds. A sponge round the model absorbs what leaves it.
H, DT, STEPS, SPONGE, FREQUENCY = 10.0, 1e-3, 1500, 60, 15.0
z, x = H * (np.mgrid[: 150 + 2 * SPONGE, : 300 + 2 * SPONGE] - SPONGE)
outside = np.hypot(x - x.clip(0, 3000), z - z.clip(0, 1500)) / (H * SPONGE)

arrays = step.zeros(x.shape)
arrays["c"][:] = 2700 + 300 * np.tanh((z - 400 - 0.1 * x) / H) + 400 * np.tanh((z - 1100) / H)
arrays["damping"][:] = 60 * DT * outside**2

time = DT * np.arange(STEPS) - 1.2 / FREQUENCY
phase = (np.pi * FREQUENCY * time) ** 2
ricker = ((1 - 2 * phase) * np.exp(-phase)).astype(np.float32)
record = np.empty((STEPS, 300), np.float32)

step.run(
    steps=STEPS,
    spacing=H,
    ends="periodic",
    dt=DT,
    shot=((SPONGE, SPONGE + 150), ricker),
    line=((SPONGE, SPONGE + np.arange(300)), record),
    **arrays,
)

figure, (model, gather) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
speeds = model.imshow(arrays["c"][SPONGE:-SPONGE, SPONGE:-SPONGE], extent=(0, 3000, 1500, 0))
model.plot(1500, 0, "r*", markersize=14, clip_on=False)
model.set(xlabel="x (m)", ylabel="depth (m)")
figure.colorbar(speeds, label="speed (m/s)", location="bottom")
span = (0, 3000, time[-1], time[0])
gather.imshow(record, extent=span, aspect="auto", cmap="gray", vmin=-0.03, vmax=0.03)
gather.set(xlabel="receiver x (m)", ylabel="time (s)")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "shot_record.png", dpi=80)

# The direct wave takes 0.25 s from one of these receivers to the other.
delay = DT * (record[:, 250].argmax() - record[:, 200].argmax())
print(f"the direct wave travels at {500 / delay:.0f} m/s")
sys.exit(0 if abs(delay - 0.25) < 2 * DT else 1)
