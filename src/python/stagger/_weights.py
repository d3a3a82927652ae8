from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat

from ._native import generate

Number = SupportsFloat | str


def _fraction(text: str) -> Fraction:
    """By way of Decimal, since int() refuses thousands of digits."""
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def weights(
    derivative: int = 1,
    order: int | None = None,
    *,
    staggered: bool = False,
    one_sided: bool = False,
    backward: bool = False,
    offsets: Iterable[Number] | None = None,
    at: Number | None = None,
    band: Number | None = None,
) -> tuple[Fraction, ...]:
    """Exact weights for unit spacing, as from `stagger-gen weights`.

    With `order`, the points ascend. They are centred about 0, or lie on ..., -1/2, 1/2, ... if
    `staggered`, on 0, 1, ... if `one_sided`, or on ..., -1, 0 if `backward`. With `offsets`, the
    derivative is taken `at` a point, by default 0. A float counts as the decimal that it prints as.

    With `band`, centred or staggered weights are fitted to all waves of at least that many cells.
    """
    if order is None and offsets is None:
        raise TypeError("weights() needs an order, or offsets")
    listed = offsets if offsets is None or isinstance(offsets, str) else ",".join(map(str, offsets))
    values = {"derivative": derivative, "order": order, "offsets": listed, "at": at, "band": band}
    flags = {"staggered": staggered, "one-sided": one_sided, "backward": backward}
    options = [f"--{name}={value!s}" for name, value in values.items() if value is not None]
    options += [f"--{name}" for name, given in flags.items() if given]
    return tuple(map(_fraction, generate("weights", "--format=fraction", *options).split()))
