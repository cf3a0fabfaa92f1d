"""Writes CSV in which a spreadsheet cannot mistake a name for a formula, a number or a date."""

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
# If the file is opened with another delimiter, a new cell can start inside a quoted name.
_INNER_FORMULA = re.compile(r"""[;\t\n](?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")
_COMES_BACK_THE_SAME = re.compile(r"0|[1-9][0-9]{0,9}")


def _cell(value: object) -> object:
    """Put a ' before text that a spreadsheet would take for anything but text."""
    if not isinstance(value, str):
        return str(value).lower() if isinstance(value, bool) else value
    text = _INNER_FORMULA.sub(r"\g<0>'", escaped(value))
    at_risk = _REINTERPRETED.fullmatch(text) and not _COMES_BACK_THE_SAME.fullmatch(text)
    return f"'{text}" if at_risk else text


def as_csv(rows: Sequence[Mapping[str, object]]) -> str:
    """Return the rows as CSV, under the first row's keys."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(map(_cell, rows[0]))
    writer.writerows(map(_cell, row.values()) for row in rows)
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()
