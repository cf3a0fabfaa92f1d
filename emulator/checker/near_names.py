"""Finds the name that a mistyped name most likely stands for."""

from collections import Counter
from collections.abc import Iterable
from enum import IntEnum

# A scan or a typist confuses each of these characters with the letter that it maps to.
_LOOK_ALIKES = str.maketrans("0QD1LT5862", "OOOIIISBGZ")


class _Difference(IntEnum):
    """How two names differ. The lower its value, the likelier a difference is to be a mistake."""

    LOOK_ALIKES = 1
    DOUBLED_OR_SWAPPED = 2
    ONE_MISSING = 3
    ONE_WRONG = 4


def near_name(name: str, names: Iterable[str]) -> str | None:
    """Return the one of `names` that a mistyped name most likely stands for, if any is close."""
    ranked = [(rank, other) for other in names if (rank := _difference(name, other))]
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def is_surely_mistyped(name: str, other: str) -> bool:
    """Return whether two names are so alike that a program would seldom mean to have both."""
    return _difference(name, other) in (_Difference.LOOK_ALIKES, _Difference.DOUBLED_OR_SWAPPED)


def _difference(name: str, other: str) -> _Difference | None:
    """Classify how two names differ. Return None if they are equal, far apart or too short."""
    if name == other or abs(len(name) - len(other)) > 1:
        return None
    if name.translate(_LOOK_ALIKES) == other.translate(_LOOK_ALIKES):
        return _Difference.LOOK_ALIKES
    shorter, longer = sorted((name, other), key=len)
    if len(shorter) < len(longer):
        gaps = [n for n in range(len(longer)) if longer[:n] + longer[n + 1 :] == shorter]
        if len(gaps) > 1:
            return _Difference.DOUBLED_OR_SWAPPED
        return _Difference.ONE_MISSING if gaps and len(shorter) >= 2 else None
    unlike = [n for n in range(len(name)) if name[n] != other[n]]
    if unlike[1:] == [unlike[0] + 1] and Counter(name) == Counter(other):
        return _Difference.DOUBLED_OR_SWAPPED
    return _Difference.ONE_WRONG if len(unlike) == 1 and len(name) >= 3 else None
