"""Splits a file's text into cards, and reads a card's 8-column fields as numbers.

The 1620 reads a mistyped field as some other number and carries on. This reader refuses it.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from pyport.common.input_warning import InputWarning
from pyport.errors import InputError

CARD_COLUMNS = 80
FIELD_COLUMNS = 8
FIELDS_A_CARD = 9

# This table respells no-break spaces, the plus punch as later keypunches print it, a record mark
# and a typeset minus. It drops the byte-order mark and the zero-width space.
_SPELLINGS = str.maketrans("\u00a0\u2007\u202f&‡\u2212", "   +|-", "\ufeff\u200b")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_SEPARATOR_CAUSES = {
    ",": "a comma cannot separate fields or stand in a number",
    ";": "a semicolon cannot separate fields",
    "\t": "a tab cannot separate fields",
}
_LOOK_ALIKES = {"O": "0", "o": "0", "l": "1", "I": "1", "L": "1"}


def split_cards(text: str, path: str) -> list[DataCard]:
    """Split a file's text into cards, one to a line. A line of only form feeds is skipped."""
    if "\0" in text or text.startswith(("%PDF-", "{\\rtf")):
        cause = "this is not a text file; a deck is plain text, one card to a line"
        raise InputError(cause, path=path)
    lines = re.split(r"\r*\n|\r", re.sub(r"\x1a[\x1a\s]*\Z", "", text, count=1))
    if not lines[-1]:
        lines.pop()
    return [
        DataCard(path, number, line.replace("\f", "").translate(_SPELLINGS).rstrip())
        for number, line in enumerate(lines, start=1)
        if not line or line.strip("\f")
    ]


class DataCard(NamedTuple):
    """One line of a file of data cards. Fields count from 0, and columns from 1."""

    path: str
    number: int  # its line in the file
    text: str

    def error(self, cause: str, column: int = 1, fix: str | None = None) -> InputError:
        """Make an error that shows this card, with a caret under a column."""
        shown = self.text[: CARD_COLUMNS + 20]
        column = min(column, CARD_COLUMNS + 20)
        return InputError(
            cause, path=self.path, line=self.number, column=column, text=shown, fix=fix
        )

    def warning(self, cause: str, column: int = 1) -> InputWarning:
        """Make a warning that shows this card, with a caret under a column."""
        return InputWarning(self.error(cause, column), quotes_line=True)

    def field(self, index: int) -> str:
        """Return the 8 columns of the field at `index`, padded with blanks."""
        return self.text[index * FIELD_COLUMNS : (index + 1) * FIELD_COLUMNS].ljust(FIELD_COLUMNS)

    def column_of(self, index: int) -> int:
        """Return the column where a field's number starts, or the field's last if it is blank."""
        blanks = FIELD_COLUMNS - len(self.field(index).lstrip(" "))
        return index * FIELD_COLUMNS + min(blanks + 1, FIELD_COLUMNS)

    def numbers(self, names: list[str]) -> list[float]:
        """Parse the card's first fields as numbers, one for each of the FORTRAN `names`.

        Later columns are not read. Raises `InputError`, using the names, for a mistyped field.
        """
        used = self.text[: len(names) * FIELD_COLUMNS]
        if separator := re.search(r"[\t,;]", used):
            fix = f"give each number {FIELD_COLUMNS} columns of its own, filled out with blanks"
            raise self.error(_SEPARATOR_CAUSES[separator[0]], separator.start() + 1, fix)
        if len(self.text) > 2 * CARD_COLUMNS:  # several cards, run together
            cause = f"a card has {CARD_COLUMNS} columns, and this one runs to {len(self.text)}"
            raise self.error(cause, CARD_COLUMNS + 1)
        for index, name in enumerate(names):
            self._refuse_straddle(index, name, last=index == len(names) - 1)
        return [self._number(index, name) for index, name in enumerate(names)]

    def first_unread_number(self, fields_read: int) -> int | None:
        """Return the index of the first non-zero numeric field past `fields_read`, or None."""
        for index in range(fields_read, FIELDS_A_CARD):
            text = self.field(index).strip()
            if _NUMBER.fullmatch(text) and float(text):
                return index
        return None

    def _refuse_straddle(self, index: int, name: str, *, last: bool) -> None:
        """Raise `InputError` if a number runs from this field into the next one."""
        left = self.field(index).rpartition(" ")[2]
        right = self.field(index + 1).partition(" ")[0]
        # A field that is full touches the one before it; so may a sequence number in column 73.
        full = len(right) == FIELD_COLUMNS and not last and left not in "+-"
        if full or index + 1 == FIELDS_A_CARD or not left or not right:
            return
        if _NUMBER.fullmatch(left + right):
            edge = (index + 1) * FIELD_COLUMNS
            if last and _NUMBER.fullmatch(left) and float(left) == float(left + right):
                return  # only a point or zeros spill into columns that are not read
            where = f"{name} has {_columns(index)}, and the next field starts in column {edge + 1}"
            cause = f"the number {left + right} straddles two fields: {where}"
            raise self.error(cause, edge - len(left) + 1)

    def _number(self, index: int, name: str) -> float:
        field = self.field(index)
        start = index * FIELD_COLUMNS + 1
        if stray := re.search(r"[^0-9 .+-]", field):
            cause, fix = _stray_cause_and_fix(stray[0], name, field)
            raise self.error(cause, start + stray.start(), fix)
        # The 1620 reads blanks as zeros, which is harmless between a sign and its digits.
        written = re.sub(r"^([+-]) +", r"\1", field.strip())
        if written in ("", "."):
            return 0.0
        if not _NUMBER.fullmatch(written):
            hint = "; the 1620 reads a blank as a zero" if " " in written else ""
            cause = f"{name} should be one number in {_columns(index)}, not {written!r}{hint}"
            raise self.error(cause, self.column_of(index))
        value = float(written) + 0.0  # a zero that is read is positive
        if value and "." not in written and (blanks := len(field) - len(field.rstrip())):
            raise self.error(
                f"{name} has no decimal point and stops short of column {start + 7}, so the 1620 "
                f"would read its blanks as zeros and get {written}{'0' * blanks}",
                self.column_of(index),
                fix=f"add the point: {written}.",
            )
        return value


def _columns(index: int) -> str:
    return f"columns {index * FIELD_COLUMNS + 1} to {(index + 1) * FIELD_COLUMNS}"


def _stray_cause_and_fix(character: str, name: str, field: str) -> tuple[str, str | None]:
    rest = re.sub(r"[0-9 .+-]", "", field)
    if set(rest) <= set(_LOOK_ALIKES):
        return f"{name} has the letter {character}", f"type the digit {_LOOK_ALIKES[character]}"
    if rest in ("E", "e"):
        return f"{name} has an exponent, which F8.0 cannot read", "write the number in full"
    if character in "\u2013\u2014":
        return f"{name} has a typographic dash", "type the minus sign, -"
    shown = repr(character) if character.isprintable() else f"U+{ord(character):04X}"
    return f"{name} should be a number, but has the character {shown}", None


def punch_field(value: float) -> str | None:
    """Format a number for an 8-column card field. Return None if under five digits would fit."""
    for places in range(FIELD_COLUMNS - 1, -1, -1):
        text = f"{value + 0.0:#.{places}f}".rstrip("0")
        text = re.sub(r"^(-?)0(?=\.[0-9])", r"\1", text)
        if len(text) > FIELD_COLUMNS:
            text = text.removesuffix(".")
        if len(text) <= FIELD_COLUMNS:
            close = abs(float(text) - value) <= 5e-5 * abs(value)
            return text.rjust(FIELD_COLUMNS) if close else None
    return None
