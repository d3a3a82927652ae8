"""Sod's shock tube, by WENO5 and Runge-Kutta of order 3.

usage: sod_tube.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import stagger

step = stagger.compile(
    """
    field rho, m, energy, rho1, m1, energy1, rho2, m2, energy2
    parameter dt, fastest
    mirror rho, energy, rho1, energy1, rho2, energy2 even
    mirror m, m1, m2 odd

    # The value between c and d, from the smoothest of three parabolas (Jiang and Shu).
    def weno(a, b, c, d, e)
        let w0 = 1 / (1e-6 + 13/12 * (a - 2*b + c)^2 + (a - 4*b + 3*c)^2 / 4)^2
        let w1 = 6 / (1e-6 + 13/12 * (b - 2*c + d)^2 + (b - d)^2 / 4)^2
        let w2 = 3 / (1e-6 + 13/12 * (c - 2*d + e)^2 + (3*c - 4*d + e)^2 / 4)^2
        let blend = w0 * (2*a - 7*b + 11*c) + w1 * (5*c - b + 2*d) + w2 * (2*c + 5*d - e)
        return blend / (6 * (w0 + w1 + w2))

    # An Euler step for q, whose flux f is split into parts that go right and left.
    def advanced(q, f)
        let r = (f + fastest * q) / 2
        let l = (f - fastest * q) / 2
        let flux = weno(r[-2], r[-1], r, r[1], r[2]) + weno(l[3], l[2], l[1], l, l[-1])
        return q - dt / spacing(x) * (flux - flux[-1])

    def pressure(density, momentum, total) = 0.4 * (total - momentum^2 / (2 * density))

    let p = pressure(rho, m, energy)
    rho1 = advanced(rho, m)
    m1 = advanced(m, m^2 / rho + p)
    energy1 = advanced(energy, (energy + p) * m / rho)

    let p = pressure(rho1, m1, energy1)
    rho2 = 3/4 * rho + advanced(rho1, m1) / 4
    m2 = 3/4 * m + advanced(m1, m1^2 / rho1 + p) / 4
    energy2 = 3/4 * energy + advanced(energy1, (energy1 + p) * m1 / rho1) / 4

    let p = pressure(rho2, m2, energy2)
    rho = rho / 3 + 2/3 * advanced(rho2, m2)
    m = m / 3 + 2/3 * advanced(m2, m2^2 / rho2 + p)
    energy = energy / 3 + 2/3 * advanced(energy2, (energy2 + p) * m2 / rho2)
    """,
    order=2,
    dim=1,
)

CELLS, STEPS, TIME = 400, 400, 0.2
x = (np.arange(CELLS) + 0.5) / CELLS
arrays = step.zeros(CELLS, "mirror")
arrays["rho"][:] = np.where(x < 0.5, 1, 0.125)
arrays["energy"][:] = np.where(x < 0.5, 1, 0.1) / 0.4
step.run(STEPS, spacing=1 / CELLS, ends="mirror", dt=TIME / STEPS, fastest=2.2, **arrays)

# The exact density: a fan, a contact at speed 0.92745, and a shock at speed 1.75216.
speed = (x - 0.5) / TIME
fan = ((5 - speed / np.sqrt(1.4)) / 6) ** 5
exact = np.select([speed < 0.92745, speed < 1.75216], [fan.clip(0.42632, 1), 0.26557], 0.125)

figure, panel = plt.subplots(figsize=(7, 4), layout="constrained")
panel.plot(x, exact, "k", linewidth=1, label="exact")
panel.plot(x, arrays["rho"], "r.", markersize=3, label="WENO5")
panel.set(xlabel="x", ylabel="density")
panel.legend()
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "sod_tube.png", dpi=80)

error, gain = abs(arrays["rho"] - exact).mean(), arrays["rho"].mean() - 0.5625
print(f"the density is off by {error:.1e} on average, and the mass by {gain:.0e}")
assert error < 2e-3 and abs(gain) < 1e-13
