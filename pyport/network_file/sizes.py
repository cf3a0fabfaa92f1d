"""Parses the list of pipe sizes on offer, from ``--sizes`` or from a spreadsheet."""

import re

from pyport.common.sheets.numbers import split_unit
from pyport.common.sheets.units import BORE, words_of
from pyport.errors import InputError
from pyport.network import check_sizes

MAX_SIZES = 100
SIZES = "sizes_inches"
SIZES_ARE_NO_RATES = "pipe sizes are not rates; give them with --sizes, or in the network's file"

_LABEL = re.compile(
    r"((pipe|available|standard|candidate) )*(sizes|diameters)"
    r"( on offer| offered| available)?( (?P<unit>.+))?"
)


def sizes_unit(label: str) -> str | None:
    """Return the unit in a label for the list of pipe sizes, such as `mm` for `Sizes (mm)`.

    A label with no unit gives an empty string. Text that is not such a label gives None.
    """
    found = _LABEL.fullmatch(words_of(label))
    return (found["unit"] or "") if found and BORE.unit(found["unit"] or "") else None


def read_sizes(written: str, unit: str = "") -> tuple[float, ...]:
    """Parse a list of pipe sizes such as ``6,8,250mm``, and return them in inches.

    A number with no unit is in `unit`, or in inches if that is empty. Raises `InputError`.
    """
    words = re.split(r"\s*(?:[,;]|\band\b|\s(?=\d))\s*", written.strip(" []"))
    if len(words) > MAX_SIZES:
        raise InputError(f"there are too many sizes: the limit is {MAX_SIZES}")
    sizes = tuple(_inches(word, unit) for word in words)
    check_sizes(sizes)
    return sizes


def _inches(word: str, unit_if_bare: str) -> float:
    figure, written = split_unit(word)
    unit = BORE.unit(written or unit_if_bare)
    if not unit:
        raise InputError(f"{word!r} is not a size in inches or mm")
    try:
        return BORE.convert(float(figure), unit)
    except ValueError:
        raise InputError(f"{figure!r} is not a number") from None


def check_bare_sizes(sizes: tuple[float, ...]) -> None:
    """Refuse sizes that a sheet gives with no unit, if they look like millimetres."""
    if max(sizes) > BORE.usual[1]:
        cause = f"a pipe size of {max(sizes):g} could be in inches or millimetres"
        raise InputError(cause, fix="head the sizes 'Sizes (in)' or 'Sizes (mm)'")
