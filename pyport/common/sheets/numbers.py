"""Numbers as spreadsheets write them, with either decimal mark and with grouped thousands."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from pyport.common.sheets.grids import Cell, facts_of
from pyport.errors import InputError

_NONE = re.compile(r"[-\u2010-\u2015\u2212]*|n[/.]?a\.?|none|nil|null|\(?(blank|none)\)?")
_NONE_BY_KEY = {"diameter_inches": ("new", "tbd", "no", "?"), "rise_feet": ("level", "flat")}
_WITH_UNIT = re.compile(
    r"(.*?\d[.,)]?)\s*((?![eE][-+]?\d)(?:[^\W\d_]|[%°‰\"\u201d\u2033]|['\u2019\u2032](?!\d)).*)"
)

_OTHER_MARK = {".": ",", ",": "."}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # from East Asian keyboards
_NUMBER = {
    mark: re.compile(
        rf"""[-+]?
        (?: (?: [1-9]\d{{0,2}} ([{other}\s'\u2019]) \d{{3}} (?:\1\d{{3}})*
            | [1-9]\d? (?:[{other}]\d\d)+ [{other}]\d{{3}}  # lakhs and crores
            | \d+ )
            (?:[{mark}]\d*)?
          | [{mark}]\d+ )
        (?:[eE][-+]?\d+)?""",
        re.VERBOSE,
    )
    for mark, other in _OTHER_MARK.items()
}


@lru_cache(maxsize=65536)  # Several stages look at each figure.
def _readings(cell: str) -> dict[str, float]:
    """Parse a cell with `.` and with `,` as the decimal separator, and return each that works.

    The result maps the separator to the value. It is empty if the cell is not a number.
    """
    text = re.sub(r"^([-+\u2212\u2013]) ", r"\1", cell.translate(_FULL_WIDTH))
    text = re.sub(r"^[\u2212\u2013]", "-", text)  # a typeset minus
    text = re.sub(r"^\(([^-+].*)\)$|^([^-+].*)-$", r"-\1\2", text)  # an accountant's minus
    return {
        mark: float(re.sub(rf"[{_OTHER_MARK[mark]}\s'\u2019]", "", text).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }


def is_none(cell: str, key: str = "") -> bool:
    """Say whether a cell is empty, or holds a dash or a word such as `n/a` that means no value.

    A column's `key` allows further words, such as `level` for a rise.
    """
    word = cell.lower()
    return bool(_NONE.fullmatch(word)) or word in _NONE_BY_KEY.get(key, ())


def split_unit(cell: str) -> tuple[str, str]:
    """Split a cell such as `12 km` into its number and its unit, both as text.

    A workbook's numeric cell takes the unit that its format shows. With no unit, the result is the
    whole cell and an empty string.
    """
    if isinstance(cell, Cell) and cell.is_number:
        return cell, cell.shown_unit
    may_have_unit = len(cell) < 100 and not cell.lstrip("-").replace(".", "").isdigit()
    found = _WITH_UNIT.fullmatch(cell) if may_have_unit else None
    return (found[1], found[2]) if found else (cell, "")


def is_figure(cell: str) -> bool:
    """Say whether a cell is a number, with or without words after it."""
    if isinstance(cell, Cell) and (cell.is_number or cell.is_uncalculated):
        return True
    return bool(_readings(split_unit(cell)[0]))


class Number(NamedTuple):
    """A number parsed from a cell, with its precision and any warning that it was ambiguous."""

    value: float
    decimals: int  # the digits written after its decimal mark
    warning: str | None = None  # set if the decimal separator had to be assumed


class NumberReader:
    """Parses a file's numbers, inferring from them whether `.` or `,` is the decimal point."""

    def __init__(self, figures: Iterable[str], delimiter: str) -> None:
        readings = map(_readings, {figure for figure in figures if not facts_of(figure).is_number})
        self._shown = {mark for found in readings if len(found) == 1 for mark in found}
        # Spreadsheets separate cells with semicolons where the comma is the decimal mark.
        self._likely = "," if delimiter == ";" else "."

    def read(self, figure: str, key: str, cell: str) -> Number:
        """Parse `figure`, the numeric part of `cell`. Messages call the value `key`.

        Raises `InputError` if it is not a number, or if it is ambiguous, as `1,250` is, in a file
        that uses both decimal separators.
        """
        if facts_of(figure).is_number:
            return Number(float(figure), _decimals(figure, "."))
        readings = _readings(figure)
        if not readings:
            is_infinite = re.fullmatch(r"(?i)[-+]?(nan|inf|infinity)", cell)
            kind = "finite number" if is_infinite else "number"
            raise InputError(f"{key} must be a {kind}, not {cell!r}")
        values = sorted(set(readings.values()), key=abs)
        if len(values) == 1 or len(self._shown) == 1:
            mark = min(readings if len(values) == 1 else self._shown)
            return Number(readings[mark], _decimals(figure, mark))
        small, large = (f"{value:g}" for value in values)
        advice = f"write {figure + '0'!r} for {small} or {large!r} for {large}"
        if self._shown:
            raise InputError(f"{key} {figure!r} could mean {small} or {large}; {advice}")
        taken = readings[self._likely]
        other = large if taken == values[0] else small
        warning = f"{key} {figure!r} is read as {taken:g}, not {other}; to be sure, {advice}"
        return Number(taken, _decimals(figure, self._likely), warning)


def _decimals(figure: str, mark: str) -> int:
    found = mark in figure and re.search(rf"[{mark}](\d*)(?:[eE]([-+]?\d{{1,2}})$)?", figure)
    return max(0, len(found[1]) - int(found[2] or 0)) if found else 0
