"""The programs' passes as SymPy expressions, for the peers that generate their own kernels."""

from collections.abc import Callable
from typing import Any

import sympy
from cases import PARAMETERS, Case

Expression = Any
Offset = tuple[int, ...]
# An array at an offset from x on, in the peer's own terms.
Access = Callable[[str, Offset], Expression]
Pass = list[tuple[str, Expression]]

DT = PARAMETERS["dt"]


class Stencils:
    def __init__(self, case: Case, access: Access) -> None:
        self.case = case
        self.access = access

    def at(self, name: str, axis: int = 0, cells: int = 0) -> Expression:
        return self.access(name, tuple(cells * (a == axis) for a in range(self.case.dim)))

    def diff(self, name: str, axis: int, upwards: bool) -> Expression:
        """To half a cell above the entry, or below it."""
        half = self.case.ghosts
        points = [sympy.Rational(2 * k + 1, 2) for k in range(-half, half)]
        weights = sympy.finite_diff_weights(1, points, 0)[1][-1][half:]
        return sum(
            float(w) * (self.at(name, axis, k + upwards) - self.at(name, axis, upwards - k - 1))
            for k, w in enumerate(weights)
        )

    def laplacian(self, name: str) -> Expression:
        half, axes = self.case.ghosts, range(self.case.dim)
        weights = sympy.finite_diff_weights(2, range(-half, half + 1), 0)[2][-1][half:]
        rings = [
            sum(self.at(name, a, k) + self.at(name, a, -k) for a in axes) for k in range(half + 1)
        ]
        rings[0] = len(axes) * self.at(name)
        return sum(
            sympy.Mul(float(w), ring, evaluate=False)
            for w, ring in zip(weights, rings, strict=True)
        )


def acoustic(s: Stencils) -> list[Pass]:
    update = 2 * s.at("u") - s.at("previous") + DT**2 * s.at("c") ** 2 * s.laplacian("u")
    return [[("previous", update)]]


def elastic(s: Stencils) -> list[Pass]:
    def damped(name: str, rate: Expression) -> tuple[str, Expression]:
        return name, s.at("taper_x") * s.at("taper_y") * (s.at(name) + rate)

    def force(normal: str, axis: int) -> Expression:
        buoyancy = s.at("buoyancy") + s.at("buoyancy", axis, 1)
        return DT / 2 * (s.diff(normal, axis, True) + s.diff("sxy", 1 - axis, False)) * buoyancy

    xx, yy = s.diff("vx", 0, False), s.diff("vy", 1, False)
    mu_sum = sum(s.access("mu", (i, j)) for i in (0, 1) for j in (0, 1))
    shear = (s.diff("vx", 1, True) + s.diff("vy", 0, True)) * mu_sum
    return [
        [damped("vx", force("sxx", 0)), damped("vy", force("syy", 1))],
        [
            damped("sxx", DT * (s.at("lame") * (xx + yy) + 2 * s.at("mu") * xx)),
            damped("syy", DT * (s.at("lame") * (xx + yy) + 2 * s.at("mu") * yy)),
            damped("sxy", DT / 4 * shear),
        ],
    ]


def maxwell(s: Stencils) -> list[Pass]:
    def curl(to: str, of: str, factor: float) -> Pass:
        updates = []
        for a, letter in enumerate("xyz"):
            b, c = (a + 1) % 3, (a + 2) % 3
            turn = s.diff(of + "xyz"[c], b, of == "e") - s.diff(of + "xyz"[b], c, of == "e")
            updates.append(
                (to + letter, s.at(to + letter) + sympy.Mul(factor, turn, evaluate=False))
            )
        return updates

    return [curl("h", "e", -DT / PARAMETERS["mu"]), curl("e", "h", DT / PARAMETERS["epsilon"])]


def passes(case: Case, access: Access) -> list[Pass]:
    describe = {"acoustic": acoustic, "elastic": elastic, "maxwell": maxwell}
    return describe[case.program.name](Stencils(case, access))


def stepper(case: Case, calls: list[str]) -> str:
    """The C function of side.h, given the calls that make a step."""
    endings = {"acoustic": "swap_levels(j);", "elastic": "shoot_and_record(j, step);"}
    body = "\n        ".join([*calls, endings.get(case.program.name, "")])
    return f"""
#include <omp.h>
#include "side.h"

int run(job *j, int steps)
{{
    omp_set_num_threads(j->threads);
    for (int step = 0; step < steps; step++) {{
        {body}
    }}
    return 0;
}}
"""
