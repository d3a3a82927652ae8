"""The shot through the Python package."""

import ctypes
import time

import numpy
from shot import Setting

import stagger

ORDERS = (8, 12, 16)
BANDS = tuple(round(2.2 + 0.2 * k, 1) for k in range(12))
PROGRAM = """
field u, previous
coefficient c
parameter dt
source shot
receiver line
previous = 2*u - previous + (c*dt)^2 * laplacian(u)
previous += shot
swap u, previous
line = u
"""


class Shot:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.program = stagger.compile(
            PROGRAM, order=setting.order, dim=3, dtype="float32", band=setting.band
        )
        self.arrays = self.program.zeros(setting.cells, "ghost")
        self.arrays["c"][...] = 1
        self.record = numpy.zeros((setting.steps, 3), numpy.float32)

    def tune(self, threads: int) -> float:
        """The seconds to expect. A program times its plans by itself, on its first run."""
        return min(self.seconds(threads), self.seconds(threads))

    def seconds(self, threads: int) -> float:
        setting, kicks = self.setting, self.setting.kicks().astype(numpy.float32)
        ctypes.CDLL("libgomp.so.1").omp_set_num_threads(threads)
        self.arrays["u"][...] = self.arrays["previous"][...] = 0
        start = time.perf_counter()
        self.program.run(
            setting.steps,
            spacing=setting.spacing,
            ends="ghost",
            dt=setting.dt,
            shot=(stagger.at(*setting.source), kicks),
            line=(stagger.at(*setting.receivers.T), self.record),
            **self.arrays,
        )
        return time.perf_counter() - start
