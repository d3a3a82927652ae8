"""The shot in Devito, in place on two time levels, with its own weights and sinc interpolation."""

import devito
import numpy
from shot import Array, Setting

ORDERS = (8, 12, 16, 20)
BANDS = (None,)
BLOCKS = ((8, 8), (16, 16), (32, 8), (64, 16), (32, 32))
TUNING_STEPS = 16
SINC_RADIUS = 6  # with its default of 4, interpolation alone would take much of the 1%

devito.configuration["language"] = "openmp"
devito.configuration["log-level"] = "ERROR"
devito.configuration["autopadding"] = True


class Shot:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.block = setting, BLOCKS[0]
        extent = (setting.cells - 1) * setting.spacing
        grid = devito.Grid(shape=(setting.cells,) * 3, extent=(extent,) * 3, dtype=numpy.float32)
        u = self.u = devito.TimeFunction(
            name="u", grid=grid, time_order=2, space_order=setting.order, save=devito.Buffer(2)
        )
        c = devito.Function(name="c", grid=grid, space_order=0)
        c.data[:] = 1
        shot = self._points("shot", grid, setting.source[None])
        shot.data[:, 0] = setting.kicks()
        line = self._points("line", grid, setting.receivers)
        self.line, self.record = line, line.data
        update = 2 * u - u.backward + (c * grid.stepping_dim.spacing) ** 2 * u.laplace
        self.operator = devito.Operator(
            [
                devito.Eq(u.forward, update),
                shot.inject(u.forward, shot),
                line.interpolate(u.forward),
            ],
            subs=grid.spacing_map,
            opt=("advanced", {"openmp": True, "par-dynamic-work": 10**6}),
        )

    def _points(self, name: str, grid: devito.Grid, where: Array) -> devito.SparseTimeFunction:
        return devito.SparseTimeFunction(
            name=name,
            grid=grid,
            npoint=len(where),
            nt=self.setting.steps,
            coordinates=where,
            interpolation="sinc",
            r=SINC_RADIUS,
        )

    def _apply(self, threads: int, steps: int, block: tuple[int, int]) -> float:
        """By Devito's own timers, which leave out its Python."""
        self.u.data_with_halo[:] = 0
        sizes = {"x0_blk0_size": block[0], "y0_blk0_size": block[1]}
        summary = self.operator.apply(
            time_m=0,
            time_M=steps - 1,
            dt=self.setting.dt,
            nthreads=threads,
            nthreads_nonaffine=threads,
            **sizes,
        )
        return float(sum(section.time for section in summary.values()))

    def tune(self, threads: int) -> float:
        """The seconds to expect."""
        trials = [(self._apply(threads, TUNING_STEPS, block), block) for block in 2 * BLOCKS]
        seconds, self.block = min(trials)
        return seconds / TUNING_STEPS * self.setting.steps

    def seconds(self, threads: int) -> float:
        return self._apply(threads, self.setting.steps, self.block)
