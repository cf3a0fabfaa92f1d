"""Exact decimal arithmetic that rounds halves up, to reproduce tables worked out by hand."""

import math
from fractions import Fraction


def as_written(value: float) -> Fraction:
    """Return the decimal number that was typed, not the binary one nearest to it."""
    return Fraction(str(value))


def nearest_whole(value: Fraction) -> int:
    """Round to a whole number, taking a half upwards."""
    return math.floor(value + Fraction(1, 2))
