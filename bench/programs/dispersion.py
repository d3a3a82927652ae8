"""The cheapest setting for the shot, by the scheme's dispersion relation. It leaves out the errors
of interpolation and amplitude, so a run has the last word."""

import functools
import math
from collections.abc import Iterable, Iterator

import numpy
from shot import DELAY, DISTANCE, DURATION, SIDE, TOLERANCE, Array, Setting

import stagger

PHASES = numpy.linspace(0, math.pi, 2000)  # from one cell to the next
OMEGAS = 2 * math.pi * numpy.linspace(0, 4, 81)[1:]
SPECTRUM = OMEGAS**2 * numpy.exp(-((OMEGAS / (2 * math.pi)) ** 2))
# From a change in each frequency to that of the trace round its arrival, whose peak is 1.
SYNTHESIS = numpy.exp(1j * numpy.outer(OMEGAS, numpy.linspace(-2 * DELAY, DELAY, 100)))
SYNTHESIS *= (SPECTRUM / SPECTRUM.sum())[:, None]
CELLS = range(round(4 * SIDE), round(20 * SIDE))
STEPS = numpy.geomspace(30 * DURATION, 500 * DURATION, 95).astype(int)  # 3% apart


@functools.cache
def symbol(order: int, band: float | None) -> Array:
    """The wavenumber that the second derivative sees for each phase, at unit spacing."""
    weights = [float(weight) for weight in stagger.weights(2, order, band=band)]
    offsets = numpy.arange(order + 1) - order // 2
    squares = 2 * numpy.sin(numpy.outer(PHASES, offsets) / 2) ** 2 @ weights
    return numpy.asarray(numpy.sqrt(squares))


def predicted_errors(order: int, band: float | None, cells: int) -> Array:
    """For each of STEPS, in the worst direction."""
    spacing, dt, seen = SIDE / cells, DURATION / STEPS[:, None], symbol(order, band)
    leapfrog = 2 / dt * numpy.sin(OMEGAS * dt / 2)
    errors = []
    for root in numpy.sqrt([1, 2, 3]):  # of the number of axes that the wave goes along
        wavenumbers = root / spacing * numpy.interp(leapfrog * spacing / root, seen, PHASES)
        arrives = leapfrog * spacing / root < seen[-1]
        change = arrives * numpy.exp(1j * (OMEGAS - wavenumbers) * DISTANCE) - 1
        errors.append(abs((change @ SYNTHESIS).real).max(axis=1))
    is_stable = dt[:, 0] * math.sqrt(3) * seen.max() < 2 * spacing
    return numpy.where(is_stable, numpy.max(errors, axis=0), numpy.inf)


def _passing(order: int, band: float | None, allowed: float) -> Iterator[Setting]:
    """The fewest steps for each grid. Grids with twice the cells of the coarsest cannot win."""
    coarsest = math.inf
    for cells in CELLS:
        if cells**3 > 2 * coarsest**3:
            return
        if len(steps := STEPS[predicted_errors(order, band, cells) <= allowed]):
            coarsest = min(coarsest, cells)
            yield Setting(order, band, cells, int(steps[0]))


def cheapest(order: int, bands: Iterable[float | None], allowed: float = TOLERANCE) -> Setting:
    settings = (setting for band in bands for setting in _passing(order, band, allowed))
    return min(settings, key=lambda setting: setting.work)
