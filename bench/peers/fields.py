"""Stencil expressions that belong to no generator, and their grouping into passes over the grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import sympy

Offset = tuple[int, ...]  # fastest axis first


@dataclass(frozen=True)
class Array:
    """An entry in one of the tables of `peer_job`, in bench/peer.h."""

    table: str
    index: int

    @property
    def name(self) -> str:
        return f"{self.table}{self.index}"

    @property
    def pointer(self) -> str:
        return f"job->{self.table}[{self.index}]"


class Field:
    """A value at each cell, given as an expression for any offset from the current one."""

    def __init__(self, at: Callable[[Offset], sympy.Expr]) -> None:
        self.at = cache(at)

    def _with(self, other: "Operand", combine: Callable[..., sympy.Expr]) -> "Field":
        second = other.at if isinstance(other, Field) else lambda _: other
        return Field(lambda offset: combine(self.at(offset), second(offset)))

    def __add__(self, other: "Operand") -> "Field":
        return self._with(other, lambda a, b: a + b)

    def __sub__(self, other: "Operand") -> "Field":
        return self._with(other, lambda a, b: a - b)

    def __mul__(self, other: "Operand") -> "Field":
        return self._with(other, lambda a, b: a * b)

    def __truediv__(self, other: "Operand") -> "Field":
        return self._with(other, lambda a, b: a / b)

    def shifted(self, axis: int, cells: int) -> "Field":
        def at(offset: Offset) -> sympy.Expr:
            return self.at(tuple(o + cells * (a == axis) for a, o in enumerate(offset)))

        return Field(at)


Operand: TypeAlias = Field | sympy.Expr | int
Assignments = dict[Array, sympy.Expr]


class Program:
    """Assignments to arrays, in which each value that is read is a symbol."""

    def __init__(self, dim: int) -> None:
        self.dim = dim
        self.reads: dict[sympy.Symbol, tuple[Array, Offset]] = {}
        self.passes: list[Assignments] = []
        self._ready: dict[Array, int] = {}  # the first pass that may read each temporary

    def read(self, table: str, index: int) -> Field:
        array = Array(table, index)

        def at(offset: Offset) -> sympy.Symbol:
            symbol = sympy.Symbol(f"{array.name}{offset}")
            self.reads[symbol] = (array, offset)
            return symbol

        return Field(at)

    def reads_in(self, assignments: Assignments) -> Iterator[tuple[Array, Offset]]:
        for value in assignments.values():
            yield from (self.reads[s] for s in value.free_symbols if s in self.reads)

    def write(self, fields: dict[Array, Field]) -> int:
        """Adds assignments to the earliest pass that has their inputs, and returns its number."""
        assignments = {array: field.at((0,) * self.dim) for array, field in fields.items()}
        number = max(self._ready.get(array, 0) for array, _ in self.reads_in(assignments))
        if number == len(self.passes):
            self.passes.append({})
        self.passes[number] |= assignments
        return number

    def store(self, field: Field) -> Field:
        return self.store_in(Array("scratch", len(self._ready)), field)

    def store_in(self, array: Array, field: Field) -> Field:
        self._ready[array] = self.write({array: field}) + 1
        return self.read(array.table, array.index)

    def halos(self, number: int) -> dict[Array, list[int]]:
        """The arrays to wrap before a pass, and how far along each of three axes."""
        reach: dict[Array, list[int]] = {}
        for assignments in self.passes:
            for array, offset in self.reads_in(assignments):
                if any(offset) and array.table != "factor" and self._ready.get(array, 0) == number:
                    widths = reach.setdefault(array, [0, 0, 0])
                    for axis, cells in enumerate(offset):
                        widths[axis] = max(widths[axis], abs(cells))
        return dict(sorted(reach.items(), key=lambda item: item[0].name))
