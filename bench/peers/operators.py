"""The right-hand sides of docs/method.md, written once for every peer, with c = rho0 = g = 1."""

import operator
from collections.abc import Iterable
from functools import reduce

import sympy
from cases import Case
from fields import Array, Field, Program

# The table of factors, from src/lib/geometry.h and bench/peer.h.
CELL_INVERSE, FACE_INVERSE, FLUX, FRAME, MU_INVERSE, DUAL = 0, 1, 4, 13, 25, 26
CELL_WEIGHT, FACE_WEIGHT, WEIGHTED_FRAME = 53, 54, 56

STAGE = sympy.symbols("keep delta gamma1 gamma2 beta weight")


def total(fields: Iterable[Field]) -> Field:
    return reduce(operator.add, fields)


def staggered_weights(order: int, derivative: int) -> list[sympy.Rational]:
    points = [sympy.Rational(k, 2) for k in range(1 - order, order, 2)]
    return list(sympy.finite_diff_weights(derivative, points, 0)[derivative][-1][order // 2 :])


class Scheme:
    """`split` says which temporaries go into arrays: "lines" stores the argument of every stencil,
    "faces" only values on faces, and "fused" none."""

    def __init__(self, case: Case, split: str) -> None:
        self.program = Program(case.dim)
        self.split = split
        self.axes = range(case.dim)
        self.uniform = case.grid == "uniform"
        scale = case.n if self.uniform else 1
        self.alpha = [sympy.Float(scale * w, 17) for w in staggered_weights(case.order, 1)]
        self.beta = [sympy.Float(w, 17) for w in staggered_weights(case.order, 0)]

    def factor(self, index: int) -> Field:
        return self.program.read("factor", index)

    def on_faces(self, f: Field) -> Field:
        return f if self.split == "fused" else self.program.store(f)

    def at_centres(self, f: Field) -> Field:
        return self.program.store(f) if self.split == "lines" else f

    def pairs(self, f: Field, a: int) -> list[tuple[Field, Field]]:
        return [(f.shifted(a, -k), f.shifted(a, k + 1)) for k in range(len(self.alpha))]

    def d_up(self, f: Field, a: int) -> Field:
        return total(
            (right - left) * w
            for w, (left, right) in zip(self.alpha, self.pairs(f, a), strict=True)
        )

    def i_up(self, f: Field, a: int) -> Field:
        return total(
            (right + left) * w for w, (left, right) in zip(self.beta, self.pairs(f, a), strict=True)
        )

    def d_down(self, f: Field, a: int) -> Field:
        return self.d_up(f, a).shifted(a, -1)

    def i_down(self, f: Field, a: int) -> Field:
        return self.i_up(f, a).shifted(a, -1)

    def transfer(self, f: Field, a: int, b: int) -> Field:
        """From b-faces to a-faces."""
        return f if a == b else self.i_up(self.at_centres(self.i_down(f, b)), a)

    def pair_difference(self, rho: Field, f: Field, a: int) -> Field:
        terms = zip(self.alpha, self.pairs(rho, a), self.pairs(f, a), strict=True)
        return total((r[0] + r[1]) * (g[1] - g[0]) * (w / 2) for w, r, g in terms)

    def pair_outflow(self, rho: Field, f: list[Field]) -> Field:
        def through(a: int, k: int) -> Field:
            carried = (rho.shifted(a, -k) + rho.shifted(a, k + 1)) * f[a]
            return carried.shifted(a, k) - carried.shifted(a, -k - 1)

        return total(
            total(through(a, k) for a in self.axes) * (w / 2) for k, w in enumerate(self.alpha)
        )

    def flux_factors(self) -> list[list[Field]]:
        return [[self.factor(FLUX + 3 * a + b) for b in self.axes] for a in self.axes]

    def div(self, v: list[Field]) -> Field:
        if self.uniform:
            return total(self.d_down(v[a], a) for a in self.axes)
        m = self.flux_factors()
        flux = [total(m[a][b] * self.transfer(v[b], a, b) for b in self.axes) for a in self.axes]
        outflow = total(self.d_down(self.on_faces(flux[a]), a) for a in self.axes)
        return outflow * self.factor(CELL_INVERSE)

    def grad(self, rho: Field, b: int) -> Field:
        if self.uniform:
            return self.d_up(rho, b)
        m, a = self.flux_factors(), 1 - b
        across = self.transfer(self.on_faces(m[a][b] * self.d_up(rho, a)), b, a)
        return (m[b][b] * self.d_up(rho, b) + across) * self.factor(FACE_INVERSE + b)

    def linear(self, rho: Field, v: list[Field]) -> list[Field]:
        return [self.div(v), *(self.grad(rho, b) for b in self.axes)]

    def shallow_water_skew(self, rho: Field, momentum: list[Field]) -> list[Field]:
        axes, factor, store = self.axes, self.factor, self.program.store
        half = sympy.Rational(1, 2)

        def interp(f: Field, b: int) -> Field:
            return factor(FACE_WEIGHT + b) * self.i_up(f, b)

        def cartesian(c: int) -> Field:
            parts = (self.i_down(factor(WEIGHTED_FRAME + 2 * b + c) * v[b], b) for b in axes)
            return store(factor(MU_INVERSE) * total(parts))

        v = [store(momentum[b] / interp(factor(CELL_WEIGHT) * rho, b)) for b in axes]
        centred = [cartesian(c) for c in axes]
        fluxes, carried, push = zip(
            *(self.face_terms(rho, v, centred, a) for a in axes), strict=True
        )

        outflow = self.pair_outflow(rho, list(fluxes))
        source = store(factor(MU_INVERSE) * outflow)
        advected = [
            store(factor(MU_INVERSE) * self.pair_outflow(rho, [carried[a][c] for a in axes]))
            for c in axes
        ]
        losses = [outflow * factor(CELL_INVERSE)]
        for b in axes:
            forward = total(factor(FRAME + 3 * b + c) * self.i_up(advected[c], b) for c in axes)
            forward = (forward + v[b] * self.i_up(source, b)) * factor(FACE_WEIGHT + b) * half
            backward = total(self.transfer(push[a][b], b, a) for a in axes)
            losses.append(forward + backward * factor(FACE_INVERSE + b))
        return losses

    def face_terms(
        self, rho: Field, v: list[Field], centred: list[Field], a: int
    ) -> tuple[Field, list[Field], list[Field]]:
        """On a-faces: the flux, the flux of each Cartesian velocity, and the terms of each frame
        component's force that come from the pressure and from the adjoint of advection."""
        axes, store = self.axes, self.program.store
        m = [self.factor(FLUX + 3 * a + b) for b in axes]
        dual = [[self.factor(DUAL + 9 * a + 3 * b + c) for c in axes] for b in axes]
        here = [self.transfer(v[b], a, b) for b in axes]
        flux = total(m[b] * here[b] for b in axes)
        carried = [store(flux * total(dual[b][c] * here[b] for b in axes)) for c in axes]
        shear = [self.pair_difference(rho, u, a) for u in centred]
        pressure = self.pair_difference(rho, rho, a)
        push = [
            store(m[b] * pressure + flux * total(dual[b][c] * shear[c] for c in axes) / 2)
            for b in axes
        ]
        return store(flux), carried, push


def stage(program: Program, index: int, rate: Field) -> dict[Array, Field]:
    """The update of `peer_stage`, in bench/peer.h. The sum is last, as the result reads its old
    value."""
    keep, delta, gamma1, gamma2, beta, weight = STAGE
    start, state, old_sum, error = (
        program.read(table, index) for table in ("start", "state", "sum", "error")
    )
    new_sum = old_sum * keep + (state - start) * delta
    return {
        Array("result", index): start + (state - start) * gamma1 + new_sum * gamma2 + rate * beta,
        Array("error", index): error * keep + rate * weight,
        Array("sum", index): new_sum,
    }


def update(program: Program, work: str, index: int, rate: Field) -> dict[Array, Field]:
    if work == "step":
        return stage(program, index, rate)
    if work == "rk4":
        *_, beta, _ = STAGE
        return {Array("result", index): program.read("start", index) + rate * beta}
    return {Array("result", index): rate}


def leapfrog(scheme: Scheme, rho: Field, v: list[Field]) -> None:
    *_, beta, weight = STAGE
    store_in = scheme.program.store_in
    new_v = [
        store_in(Array("result", 1 + b), v[b] - scheme.grad(rho, b) * beta) for b in scheme.axes
    ]
    store_in(Array("result", 0), rho - scheme.div(new_v) * weight)


def describe(case: Case, split: str) -> Program:
    scheme = Scheme(case, split)
    program = scheme.program
    model = {"linear": scheme.linear, "shallow-water": scheme.shallow_water_skew}[case.model]
    rho, *others = (program.read("state", index) for index in range(case.dim + 1))
    # SymPy would otherwise multiply each weight into its pair, and double the multiplications.
    with sympy.core.parameters.distribute(False):
        if case.work == "leapfrog":
            leapfrog(scheme, rho, others)
        else:
            for index, loss in enumerate(model(rho, others)):
                program.write(update(program, case.work, index, loss * -1))
    return program
