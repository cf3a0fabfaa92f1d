"""Numbers as spreadsheets write them, with either decimal mark and with grouped thousands."""

from __future__ import annotations

import re
from collections.abc import Iterable

from pyport.errors import InputError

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


def decimal_mark_of(cells: Iterable[str], delimiter: str) -> str | None:
    """The decimal mark that a file's numbers show it to use; None if they do not settle it."""
    shown: set[str] = set()
    pointed = False
    for cell in cells:
        readings = _readings(cell)
        if len(readings) == 1:
            shown.update(readings)
        pointed = pointed or "." in cell
    if not shown and pointed and delimiter == ",":
        return "."  # where the comma is the decimal mark, it does not part the cells
    return shown.pop() if len(shown) == 1 else None


def read_number(cell: str, key: str, decimal_mark: str | None) -> float:
    readings = _readings(cell)
    if decimal_mark in readings:
        return readings[decimal_mark]
    values = sorted(set(readings.values()), key=abs)
    if len(values) == 1:
        return values[0]
    if values:
        raise InputError(
            f"{key} {cell!r} could mean {values[0]:g} or {values[1]:g}; "
            f"write {cell + '0'!r} for the first or '{values[1]:g}' for the second"
        )
    if cell.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        raise InputError(f"{key} must be a finite number, not {cell}")
    advice = "write it without a unit" if re.search(r"\d ?[A-Za-z%\"']", cell) else None
    if cell.lower() in ("-", "\u2013", "\u2014", "na", "n/a", "#n/a", "null", "none"):
        advice = "where there is none, leave the cell empty"
    raise InputError("; ".join(filter(None, [f"{key} must be a number, not {cell!r}", advice])))
