"""Exact finite-difference weights, fast stencil programs, and a conservative wave solver."""

from ._errors import ProgramError, StaggerError
from ._native import VERSION
from ._points import Positions, at
from ._program import Program, compile
from ._solver import Solver
from ._weights import weights

__version__ = VERSION
__all__ = [
    "Positions",
    "Program",
    "ProgramError",
    "Solver",
    "StaggerError",
    "__version__",
    "at",
    "compile",
    "weights",
]
