"""Calls into libstagger. Its header is the one statement of the functions and enumerations."""

import ctypes
import functools
import re
import threading
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _native
from ._errors import StaggerError

CODE = re.sub(r"/\*.*?\*/", "", _native.HEADER, flags=re.S)
CType = type["ctypes._SimpleCData[Any]"] | None
NUMBERS: dict[str, CType] = {"double": ctypes.c_double, "size_t": ctypes.c_size_t, "void": None}
MESSAGE_SIZE = int(re.findall(r"char message\[(\d+)\]", CODE)[0])


@functools.cache
def names(enumeration: str) -> tuple[str, ...]:
    """In order, with STG_SHALLOW_WATER as shallow_water and STG_OPEN_SIDE as open."""
    body = re.findall(rf"typedef enum {{([^}}]*)}} stg_{enumeration};", CODE)[0]
    return tuple(name.lower().removesuffix("_side") for name in re.findall(r"STG_(\w+)", body))


def number(enumeration: str, name: str) -> int:
    choices, spelling = names(enumeration), str(name).lower().replace("-", "_")
    if spelling not in choices:
        raise ValueError(f"there is no {enumeration} {name!r}; choose from {', '.join(choices)}")
    return choices.index(spelling)


def _type_of(declaration: str) -> CType:
    if "*" in declaration or "[" in declaration:
        return ctypes.c_void_p
    return NUMBERS.get(declaration.split()[0], ctypes.c_int)


@functools.cache
def _library() -> ctypes.CDLL:
    return _native.load(_native.file("libstagger.so"))


def _exception(status: int, message: str) -> Exception:
    kind = names("status")[status]
    if kind == "not_built":
        message = re.sub(
            r'make (ORDER=".*")', r"\1 pip install --force-reinstall --no-cache-dir SOURCE", message
        )
    if kind in ("invalid", "bad_grid", "not_built"):
        return ValueError(message)
    return MemoryError(message) if kind == "no_memory" else StaggerError(message)


@functools.cache
def _function(name: str) -> tuple[Callable[..., float], bool]:
    """With whether it returns a status."""
    result, parameters = re.findall(rf"STG_API ([\w *]+?)\bstg_{name}\(([^)]*)\)", CODE)[0]
    function: Any = _library()[f"stg_{name}"]
    function.restype = _type_of(result)
    function.argtypes = [_type_of(each) for each in parameters.split(",") if each != "void"]
    return function, result.strip() == "stg_status"


def call(name: str, *arguments: object) -> float:
    """Calls stg_NAME without the GIL. Arrays go by address, and a failure is an exception."""
    function, can_fail = _function(name)
    values = [each.ctypes if isinstance(each, np.ndarray) else each for each in arguments]
    if not can_fail:
        return function(*values)
    error = ctypes.create_string_buffer(MESSAGE_SIZE)
    if status := function(*values, error):
        raise _exception(int(status), error.value.decode(errors="replace"))
    return status


class Handle:
    """An stg_KIND, freed with its last reference. Threads take turns at it."""

    def __init__(self, kind: str, *arguments: object) -> None:
        self.kind = kind
        self.lock = threading.RLock()
        self._as_parameter_ = ctypes.c_void_p()
        call(f"{kind}_create", *arguments, ctypes.byref(self._as_parameter_))
        # The arguments outlive the handle, as a solver's grid must.
        freeing = weakref.finalize(self, self._free, kind, self._as_parameter_, arguments)
        freeing.atexit = False

    @staticmethod
    def _free(kind: str, pointer: ctypes.c_void_p, kept: object) -> None:
        call(f"{kind}_free", pointer)

    def __call__(self, name: str, *arguments: object) -> float:
        with self.lock:
            return call(f"{self.kind}_{name}", self, *arguments)


def built_orders() -> list[int]:
    orders: list[int] = []
    while order := int(call("built_order", len(orders))):
        orders.append(order)
    return orders
