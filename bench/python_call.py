"""The microseconds that Program.run() takes beside its steps: the median over calls of no steps.

usage: python bench/python_call.py    with the package installed
"""

import statistics
import timeit
from pathlib import Path
from typing import Any

import numpy as np

import stagger

PROGRAMS = Path(__file__).parent.parent / "examples/programs"
CALLS = 50


def overhead(name: str, dim: int, **others: object) -> float:
    step = stagger.compile(PROGRAMS / f"{name}.stg", order=2, dim=dim)
    arguments: dict[str, Any] = {"dt": 1e-3, **step.zeros(16), **others}
    times = timeit.repeat(lambda: step.run(0, spacing=1.0, **arguments), number=CALLS, repeat=400)
    return 1e6 * statistics.median(times) / CALLS


if __name__ == "__main__":
    shot, trace = ((1, 2), np.zeros(0)), (np.array([[1, 2], [3, 4]]), np.zeros((0, 2)))
    print(f"acoustic  {overhead('acoustic', 2):.0f}")
    print(f"maxwell   {overhead('maxwell', 3, epsilon=1.0, mu=1.0):.0f}")
    print(f"elastic   {overhead('elastic', 2, shot=shot, trace=trace):.0f}")
