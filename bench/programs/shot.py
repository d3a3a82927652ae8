"""The job of trace_race.py: a Ricker wavelet in a uniform cube, heard in three directions.

The speed of sound is 1, and so are the wavelet's peak frequency and wavelength.
"""

import math
from dataclasses import dataclass

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.floating]

DISTANCE, TOLERANCE = 6.0, 0.01
DELAY = 1.1  # half of the wavelet's length
DURATION = DISTANCE + 2 * DELAY
SIDE = 2 * (DISTANCE + DELAY)  # so that no echo comes back in time
# Along an axis, a face's diagonal and the cube's: errors of space and time cannot cancel in all.
DIRECTIONS = numpy.tri(3) / numpy.sqrt([[1], [2], [3]])
OFF_CENTRE = numpy.array([0.37, 0.21, 0.45])  # in cells


def wavelet(time: Array) -> Array:
    phase = (math.pi * (time - DELAY)) ** 2
    return numpy.asarray((1 - 2 * phase) * numpy.exp(-phase))


@dataclass(frozen=True)
class Setting:
    order: int
    band: float | None
    cells: int  # along each axis
    steps: int

    @property
    def spacing(self) -> float:
        return SIDE / self.cells

    @property
    def dt(self) -> float:
        return DURATION / self.steps

    @property
    def work(self) -> int:
        return self.cells**3 * self.steps

    @property
    def source(self) -> Array:
        """Cell 0 is at the origin."""
        return numpy.asarray(self.spacing * ((self.cells - 1) // 2 + OFF_CENTRE))

    @property
    def receivers(self) -> Array:
        return numpy.asarray(self.source + DISTANCE * DIRECTIONS)

    def kicks(self) -> Array:
        """What the source adds in each step."""
        return self.dt**2 / self.spacing**3 * wavelet(self.dt * numpy.arange(self.steps))

    def error(self, record: Array) -> float:
        """Of the values after each step, over the peak of the Green's function's trace."""
        exact = wavelet(self.dt * numpy.arange(1, self.steps + 1) - DISTANCE)
        return float(abs(4 * math.pi * DISTANCE * record - exact[:, None]).max())
