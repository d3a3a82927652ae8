"""Derives the Runge-Kutta pair `kg48`, and prints its tables as src/lib/methods.c has them.

Its stability polynomial is Kinnmark and Gray's of degree 8 and order 4, which is bounded by 1 on
the imaginary axis up to sqrt(48). Its stages are the recurrence of src/lib/methods.h, which keeps
two registers beside the step's start. With the rate at the result there are nine rates, and so one
combination of them vanishes to order 4: scaled to the true error on linear problems, that is the
estimate. The freedom that is left goes to a small error, an estimate that follows it on nonlinear
problems too, and small coefficients.

usage: python3 derive_pair.py (needs NumPy)
"""

from collections.abc import Callable
from functools import cache
from math import prod, sqrt
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

Array = NDArray[np.complex128]  # complex, for derivatives without cancellation
Tree = tuple["Tree", ...]  # a root's children, sorted

STAGES = 8
ORDER = 4
SIZE_WEIGHT = 1e-3  # of the coefficients, beside the terms of the error
SEED = 1  # of the first six, the one whose stages amplify rounding least


@cache
def trees(nodes: int) -> list[Tree]:
    if nodes == 1:
        return [()]
    grafts = {
        tuple(sorted((*root, child)))
        for size in range(1, nodes)
        for root in trees(nodes - size)
        for child in trees(size)
    }
    return sorted(grafts)


def nodes_of(tree: Tree) -> int:
    return 1 + sum(map(nodes_of, tree))


def density(tree: Tree) -> int:
    return nodes_of(tree) * prod(map(density, tree))


def chain(nodes: int) -> Tree:
    """The only tree of its size that a linear problem feels."""
    return () if nodes == 1 else (chain(nodes - 1),)


def stage_weights(a: Array, tree: Tree) -> Array:
    weights = np.ones(STAGES + 1, complex)
    for child in tree:
        weights = weights * (a @ stage_weights(a, child))
    return weights


@cache
def kinnmark_gray() -> list[float]:
    """The coefficients. At z = i y, the even ones give the real part, and the odd the other."""
    k, reach = STAGES, sqrt(STAGES * (STAGES - 2))
    t = [Chebyshev.basis(n, [-reach, reach]).convert(kind=Polynomial) for n in (k - 2, k - 1, k)]
    parts = (((k - 2) * t[2] - k * t[0]).coef, t[1].coef)
    return [float(parts[n % 2][n] / parts[n % 2][n % 2]) * (-1) ** (n // 2) for n in range(k + 1)]


class Pair(NamedTuple):
    recurrence: Array  # for each stage: delta, gamma1, gamma2, beta
    a: Array  # its last row is the weights b
    estimate: Array


def pair_from(unknowns: Array) -> Pair:
    """The first stage has no increment yet, and the second no memory besides that increment."""
    recurrence = np.zeros((STAGES, 4), complex)
    recurrence[1, 0] = 1
    recurrence[2:-1, 0], recurrence[1:, 1], recurrence[2:, 2], recurrence[:, 3], estimate = (
        np.split(unknowns, np.cumsum([STAGES - 3, STAGES - 1, STAGES - 2, STAGES]))
    )
    a, memory = np.zeros((STAGES + 1, STAGES + 1), complex), np.zeros(STAGES + 1, complex)
    for j, (delta, gamma1, gamma2, beta) in enumerate(recurrence):
        memory += delta * a[j]
        a[j + 1] = gamma1 * a[j] + gamma2 * memory
        a[j + 1, j] = beta
    return Pair(recurrence, a, estimate)


def error_term(pair: Pair, tree: Tree) -> complex:
    return complex(pair.a[-1] @ stage_weights(pair.a, tree) - 1 / density(tree))


def estimate_term(pair: Pair, tree: Tree) -> complex:
    return complex(pair.estimate @ stage_weights(pair.a, tree))


def conditions(unknowns: Array) -> Array:
    pair, leading = pair_from(unknowns), chain(ORDER + 1)
    low = [tree for nodes in range(1, ORDER + 1) for tree in trees(nodes)]
    polynomial = [
        pair.a[-1] @ stage_weights(pair.a, chain(n)) / kinnmark_gray()[n] - 1
        for n in range(ORDER + 1, STAGES + 1)
    ]
    return np.array(
        [error_term(pair, tree) for tree in low]
        + [estimate_term(pair, tree) for tree in low]
        + [estimate_term(pair, leading) - error_term(pair, leading)]
        + [miss / 100 for miss in polynomial]
    )


def wishes(unknowns: Array) -> Array:
    pair = pair_from(unknowns)
    errors = np.array([error_term(pair, tree) for tree in trees(ORDER + 1)])
    estimates = np.array([estimate_term(pair, tree) for tree in trees(ORDER + 1)])
    sizes = np.concatenate([unknowns, pair.a.ravel(), pair.a.sum(axis=1) - 0.5])
    return np.concatenate([errors, estimates - errors, SIZE_WEIGHT * sizes])


def jacobian(residuals: Callable[[Array], Array], x: Array) -> NDArray[np.float64]:
    return np.array([residuals(x + 1e-30j * unit).imag * 1e30 for unit in np.eye(len(x))]).T


def least_squares(residuals: Callable[[Array], Array], x: Array, iterations: int) -> Array:
    """Levenberg and Marquardt's method."""
    damping = 1e-3
    for _ in range(iterations):
        r, slope = residuals(x).real, jacobian(residuals, x)
        while damping < 1e12:
            trial = x - np.linalg.solve(slope.T @ slope + damping * np.eye(len(x)), slope.T @ r)
            if np.linalg.norm(residuals(trial)) < np.linalg.norm(r):
                x, damping = trial, damping / 5
                break
            damping *= 4
        else:
            break
    return x


def penalised(penalty: float) -> Callable[[Array], Array]:
    return lambda x: np.concatenate([penalty * conditions(x), wishes(x)])


def derive(seed: int) -> Pair:
    """Weighs the conditions more and more, and then meets them by Newton steps of least norm."""
    x = np.random.default_rng(seed).uniform(0, 0.5, 5 * STAGES - 5).astype(complex)
    for penalty in (1, 10, 100):
        x = least_squares(penalised(penalty), x, 60)
    for _ in range(6):
        x = x - np.linalg.lstsq(jacobian(conditions, x), conditions(x).real)[0]
    return pair_from(x)


def braces(values: Array) -> str:
    return "{" + ", ".join(repr(float(v.real)) if v else "0" for v in values) + "}"


def main() -> None:
    pair = derive(SEED)
    print("recurrence = {" + ",\n".join(map(braces, pair.recurrence)) + "}")
    print(".a = {" + ",\n".join(braces(row[: max(j, 1)]) for j, row in enumerate(pair.a)) + "},")
    print(".estimate = {" + braces(pair.estimate) + "},")


if __name__ == "__main__":
    main()
