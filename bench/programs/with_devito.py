"""Devito's kernel: one Operator for a whole step, in place, on the padded arrays."""

import re

import devito
import equations
from cases import Case


def argument(name: str, case: Case) -> str:
    """The C value of an Operator's parameter. Devito's x is the slowest axis."""
    if name in case.program.arrays:
        dim = 1 if name in case.program.tapers else case.dim
        corner = case.ghosts * sum(case.strides(True)[:dim])
        sizes = ", ".join(("0", "PLANE / ROW", "ROW")[-dim:])
        data = f"j->array[{case.program.arrays.index(name)}] - {corner}"
        return f"&(struct dataobj){{{data}, (int[]){{{sizes}}}}}"
    if block := re.fullmatch(r"([xyz])\d+_blk0_size", name):
        return {"x": "j->tile[0]", "y": "j->tile[1]", "z": "N"}[block[1]]
    if re.fullmatch(r"[xyz]_[mM]", name):
        return "N - 1" if name.endswith("M") else "0"
    return {"nthreads": "j->threads", "timers": "&(struct profiler){0}"}[name]


def generate(case: Case) -> str:
    devito.configuration["language"] = "openmp"
    devito.configuration["log-level"] = "WARNING"
    grid = devito.Grid(shape=(16,) * case.dim, dtype=case.dtype.type)
    axes = {name: grid.dimensions for name in case.program.arrays}
    axes |= {name: (grid.dimensions[-1 - a],) for a, name in enumerate(case.program.tapers)}
    functions = {
        name: devito.Function(
            name=name,
            grid=grid,
            dimensions=dimensions,
            shape=(16,) * len(dimensions),
            space_order=case.ghosts,
            padding=0,
        )
        for name, dimensions in axes.items()
    }

    def access(name: str, offset: equations.Offset) -> object:
        moved = dict(zip(grid.dimensions, offset[::-1], strict=True))
        return functions[name][tuple(d + moved[d] for d in axes[name])]

    updates = [
        devito.Eq(access(name, (0,) * case.dim), value)
        for each in equations.passes(case, access)
        for name, value in each
    ]
    options = {"openmp": True, "par-dynamic-work": 10**6, "blockrelax": True, "blockinner": True}
    operator = devito.Operator(updates, name="one_step", opt=("advanced", options))
    arguments = ", ".join(argument(p.name, case) for p in operator.parameters)
    return str(operator) + equations.stepper(case, [f"one_step({arguments});"])
