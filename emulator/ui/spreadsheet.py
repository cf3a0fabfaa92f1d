"""Rows as CSV, in which a spreadsheet will take no name for a formula, a number or a date."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from emulator.ui.shell.terminal import escaped

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_REINTERPRETED = re.compile(
    rf"""[=+\-@'\uff1d\uff0b\uff0d\uff20].*
    | [$(]? (?=.*\d) (?: [\d\s.,:/%)+-] | (?<=\d)e(?=[-+]?\d) | (?<![a-z])(?:{_MONTH}|[ap]m) )+
    | true | false""",
    re.VERBOSE | re.IGNORECASE,
)
_COMES_BACK_THE_SAME = re.compile(r"0|[1-9][0-9]{0,9}")


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return str(value).lower() if isinstance(value, bool) else value
    text = escaped(value)
    at_risk = _REINTERPRETED.fullmatch(text) and not _COMES_BACK_THE_SAME.fullmatch(text)
    return f"'{text}" if at_risk else text


def as_csv(rows: Sequence[Mapping[str, object]]) -> str:
    """Text is quoted too, so that a semicolon in a name starts no cell in any country."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(map(_cell, rows[0]))
    writer.writerows(map(_cell, row.values()) for row in rows)
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()
