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
    """Return the cell's value under each decimal mark that makes sense of it."""
    text = re.sub(r"^([-+\u2212\u2013]) ", r"\1", cell.translate(_FULL_WIDTH))
    text = re.sub(r"^[\u2212\u2013]", "-", text)  # a typeset minus
    text = re.sub(r"^\(([^-+].*)\)$|^([^-+].*)-$", r"-\1\2", text)  # an accountant's minus
    return {
        mark: float(re.sub(rf"[{_OTHER_MARK[mark]}\s'\u2019]", "", text).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }


def is_none(cell: str, key: str = "") -> bool:
    """Say whether a cell is empty, or holds a dash or a word that means no value."""
    word = cell.lower()
    return bool(_NONE.fullmatch(word)) or word in _NONE_BY_KEY.get(key, ())


def split_unit(cell: str) -> tuple[str, str]:
    """Return a cell's figure, and whatever words follow it or are shown by its format."""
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
    """A figure as it was read."""

    value: float
    decimals: int  # the digits written after its decimal mark
    warning: str | None = None  # given if the figure could as well have been another


class NumberReader:
    """Reads a file's figures by the decimal mark that they show it to use."""

    def __init__(self, figures: Iterable[str], delimiter: str) -> None:
        readings = map(_readings, {figure for figure in figures if not facts_of(figure).is_number})
        self._shown = {mark for found in readings if len(found) == 1 for mark in found}
        # Spreadsheets part cells with semicolons where the comma is the decimal mark.
        self._likely = "," if delimiter == ";" else "."

    def read(self, figure: str, key: str, cell: str) -> Number:
        """Read the `figure` in a `cell`. An error or a warning calls it `key`."""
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
