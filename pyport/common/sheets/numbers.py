"""Numbers as spreadsheets write them, with either decimal mark and with grouped thousands."""

import re
from collections.abc import Iterable

from pyport.common.sheets.grids import Exact
from pyport.errors import InputError

UNCALCULATED = "=?"
"""Stands for a formula that a workbook holds without its value."""

_NONE = re.compile(r"[-\u2010-\u2015\u2212]*|n[/.]?a\.?|none|nil|null|\(?(blank|none)\)?")
_NO_SIZE_YET = ("new", "tbd", "no", "?")
_WITH_UNIT = re.compile(
    r"(.*?\d[.,)]?)\s*((?![eE][-+]?\d)(?:[^\W\d_]|[\"\u201d\u2033]|['\u2019\u2032](?!\d)).*)"
)

_OTHER_MARK = {".": ",", ",": "."}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # from East Asian keyboards
_NUMBER = {
    mark: re.compile(
        rf"""[-+]?
        (?: (?: [1-9]\d{{0,2}} ([{other}\s'\u2019]) \d{{3}} (?:\1\d{{3}})* | \d+ ) (?:[{mark}]\d*)?
          | [{mark}]\d+ )
        (?:[eE][-+]?\d+)?""",
        re.VERBOSE,
    )
    for mark, other in _OTHER_MARK.items()
}


def _readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that makes sense of it."""
    text = re.sub(r"^[\u2212\u2013]", "-", cell.translate(_FULL_WIDTH))  # a typeset minus
    text = re.sub(r"^\(([^-+].*)\)$", r"-\1", text)  # an accountant's
    return {
        mark: float(re.sub(rf"[{_OTHER_MARK[mark]}\s'\u2019]", "", text).replace(",", "."))
        for mark, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }


def is_none(cell: str, key: str = "") -> bool:
    word = cell.lower()
    return bool(_NONE.fullmatch(word)) or (key == "diameter_inches" and word in _NO_SIZE_YET)


def split_unit(cell: str) -> tuple[str, str]:
    """A cell's figure, and whatever words follow it."""
    found = _WITH_UNIT.fullmatch(cell) if len(cell) < 100 else None
    return (type(cell)(found[1]), found[2]) if found else (cell, "")


class NumberReader:
    """Reads a file's figures by the decimal mark that they show it to use."""

    def __init__(self, figures: Iterable[str], delimiter: str) -> None:
        readings = (_readings(figure) for figure in figures if not isinstance(figure, Exact))
        self._shown = {mark for found in readings if len(found) == 1 for mark in found}
        # Spreadsheets part cells with semicolons where the comma is the decimal mark.
        self._likely = "," if delimiter == ";" else "."

    def read(self, figure: str, key: str, cell: str) -> tuple[float, str | None]:
        """The number and, if it could as well have been another, a warning."""
        if isinstance(figure, Exact):
            return float(figure), None
        readings = _readings(figure)
        values = sorted(set(readings.values()), key=abs)
        if not values:
            kind = (
                "finite number" if re.fullmatch(r"(?i)[-+]?(nan|inf|infinity)", cell) else "number"
            )
            raise InputError(f"{key} must be a {kind}, not {cell!r}")
        if len(values) == 1:
            return values[0], None
        if len(self._shown) == 1:
            return readings[min(self._shown)], None
        small, large = (f"{value:g}" for value in values)
        advice = f"write {figure + '0'!r} for {small} or {large!r} for {large}"
        if self._shown:
            raise InputError(f"{key} {figure!r} could mean {small} or {large}; {advice}")
        taken = readings[self._likely]
        other = large if taken == values[0] else small
        return taken, f"{key} {figure!r} is read as {taken:g}, not {other}; to be sure, {advice}"
