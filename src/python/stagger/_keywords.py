"""Sorts the keywords of a call of run(). That is done once for each list of them."""

import difflib
from collections.abc import Collection, Iterable

from ._interface import Interface, Member


def _free_name(name: str, declared: Collection[str]) -> str:
    """The program's own names come first."""
    return _free_name(f"grid_{name}", declared) if name in declared else name


def refuse_unknown(given: Iterable[str], known: Collection[str], what: str = "") -> None:
    for name in sorted(set(given).difference(known)):
        near = difflib.get_close_matches(name, sorted(set(known).difference(given)), 1)
        hint = f"; did you mean {near[0]}?" if near else ""
        raise TypeError(f"the program does not declare {what}{name}{hint}")


def refuse_lacking(given: Iterable[str], needed: Iterable[str]) -> None:
    if lacking := sorted(set(needed).difference(given)):
        raise TypeError(f"the program also needs {', '.join(lacking)}")


class Keywords:
    """The members that are given, by kind, and the keywords of the options that are."""

    def __init__(self, interface: Interface, given: Collection[str]) -> None:
        declared = [member.name for member in interface.members]
        options = [_free_name(name, declared) for name in ("cells", "origin", "first_step")]
        refuse_unknown(given, declared + options)
        members = [member for member in interface.members if member.used or member.name in given]
        refuse_lacking(given, [name for m in members for name in (m.name, m.region) if name])

        def of_kind(*kinds: str) -> list[Member]:
            return [member for member in members if member.kind in kinds]

        self.cells, self.origin, self.first_step = (n if n in given else None for n in options)
        self.arrays = of_kind("field", "coefficient")
        self.array_names = " ".join(member.name for member in self.arrays)
        self.regions = [member.name for member in of_kind("region")]
        self.parameters = [(m.name, interface.slots[m.name]) for m in of_kind("parameter")]
        self.lists = of_kind("source", "receiver")
        self.histories = of_kind("series", "total")
