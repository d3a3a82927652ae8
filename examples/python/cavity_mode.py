"""Rings a conducting box, hears a resonance, and gathers its mode in a running Fourier sum.

usage: cavity_mode.py [PICTURE]
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import stagger

step = stagger.compile(
    """
    field ez, re, im at xy
    field hx at x
    field hy at y
    parameter dt, omega
    series window
    source antenna
    receiver probe
    mirror ez odd
    mirror hx even at y
    mirror hy even at x

    hx -= dt * diff(ez, y)
    hy += dt * diff(ez, x)
    ez += dt * (diff(hy, x) - diff(hx, y))
    ez += dt * antenna
    probe = ez
    re += ez * (window * cos(omega * dt * step))
    im += ez * (window * sin(omega * dt * step))
    """,
    order=8,
    dim=2,
)

# Light has speed 1, and the box's corner is at (0, 0).
WIDTH, HEIGHT, H, DT, STEPS = 1.0, 0.6, 0.025, 0.005, 30000
arrays = step.zeros((round(HEIGHT / H), round(WIDTH / H)), "mirror")
time, window, heard = DT * np.arange(STEPS), np.hanning(STEPS), np.empty(STEPS)
box: dict[str, Any] = {"spacing": H, "origin": H / 2, "ends": "mirror", "dt": DT, **arrays}
box["probe"] = stagger.at(0.43, 0.81), heard
antenna = stagger.at(0.13, 0.19)

# A short pulse rings many modes. The one that is sought lies between 14 and 14.5.
pulse = (time - 0.6) * np.exp(-((8 * (time - 0.6)) ** 2))
step.run(STEPS, antenna=(antenna, pulse), omega=0, window=0 * window, **box)
spectrum = abs(np.fft.rfft(heard * window, 32 * STEPS))
omegas = 2 * np.pi * np.fft.rfftfreq(32 * STEPS, DT)
omega = omegas[np.argmax(spectrum * (abs(omegas - 14.25) < 0.25))]

# The box rings on, and the sum keeps only what has that frequency.
step.run(STEPS, first_step=STEPS, antenna=(antenna, 0 * pulse), omega=omega, window=window, **box)
mode = arrays["re"] + 1j * arrays["im"]

y, x = H * np.indices(mode.shape)
exact = np.sin(3 * np.pi * x / WIDTH) * np.sin(2 * np.pi * y / HEIGHT)
exact_omega = np.pi * np.hypot(3 / WIDTH, 2 / HEIGHT)
mode *= (exact**2).sum() / (exact * mode).sum()

figure, (peaks, shape) = plt.subplots(1, 2, figsize=(10, 3.2), layout="constrained")
peaks.plot(omegas[omegas < 20], spectrum[omegas < 20])
peaks.axvline(omega, color="red", linestyle=":")
peaks.set(xlabel="angular frequency", ylabel="amplitude at the probe")
shape.contourf(x, y, mode.real, 20, cmap="RdBu")
shape.set(aspect="equal", title=f"the Fourier sum of Ez at {omega:.3f}")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "cavity_mode.png", dpi=80)

error = abs(mode - exact).max()
print(f"frequency {omega:.4f}, exactly {exact_omega:.4f}; the mode is off by {error:.1e}")
assert abs(omega / exact_omega - 1) < 1e-3 and error < 1e-3
