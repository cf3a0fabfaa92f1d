"""Reads a FORMAT statement into a flat list of elements."""

import re

from emulator import limits
from emulator.decks.h_counts import COUNT_AGAIN
from emulator.decks.scans import scanned_digit
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, Report, rejection, warning
from emulator.machines.ibm1620.characters import CHARACTER_CODES
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import Field, Format, FormatElement, Repeat, Skip, Slash, Text

WIDEST_RECORD = 121
_MOST_REPEATS = 99

# 1620: a blank or a sign ends a number, except among its leading zeros, so F5.0 2X is F5.02X.
_DIGITS = re.compile("(?:0[-+0 ]*)?[1-9][0-9]*|0[-+0 ]*")
_QUOTE_FIX = "count the characters and write an H field: 5HHELLO"
_OTHER_FORTRANS = {
    "'": ("quoted text is FORTRAN IV; the 1620 had no quotation mark", _QUOTE_FIX),
    '"': ("quoted text is from a later FORTRAN; the 1620 had no quotation mark", _QUOTE_FIX),
    "*": ("text between asterisks is from CDC's FORTRAN", _QUOTE_FIX),
    "D": ("the D field is FORTRAN IV", "use E, and lengthen the mantissa with *FANDK"),
    "G": ("the G field is FORTRAN IV", "use E or F"),
    "L": ("the L field is FORTRAN IV; the 1620 has no logical values", "use an integer and I"),
    "O": ("the O field is for the binary IBM 704 and 7090", "use I"),
    "T": ("the T field is FORTRAN IV", "skip columns with nX"),
}


class FormatReader:
    """Reads one FORMAT statement as the 1620's compiler did, with all its oddities."""

    def __init__(self, source: SourceStatement, report: Report) -> None:
        self.source = source
        self.report = report
        self.text = source.spaced
        self.index = source.offsets[len("FORMAT") - 1] + 1
        self.elements: list[FormatElement] = []
        self.restart = 0
        self.depth = 1
        self.columns = 0
        self.open_repeat: Repeat | None = None
        self.loose_repeat: Repeat | None = None

    def read(self) -> Format:
        """Return the FORMAT, or raise `DeckError`."""
        if not (previous := self._take("(")):
            raise self._bad("the fields of a FORMAT stand in parentheses: FORMAT(1X,I4)")
        while self.depth:
            character = self._peek()
            if character in (",", ")") and previous in ("(", ","):
                raise self._bad(f"a field is missing between {previous} and {character}")
            if character in (",", ")"):
                self.index += 1
                if character == ")":
                    self._close()
                previous = character
            else:
                previous = self._element()
        if self._peek():
            raise self._bad("text follows the FORMAT's last )", "check the count of each H field")
        return Format(self.elements, self.restart)

    def _element(self) -> str:
        """Read one element of the FORMAT, and return its kind: one of I F E A H X / (."""
        start = self.index
        signed = self._take("+-")
        count = self._number()
        if count is not None and (self._peek() == "/" or self._peek().isdigit()):
            # 1620: a count with nothing to count repeats all up to and including the next field.
            message = "this count repeats everything from here to the next field"
            self._warn(start, message, "write each / out, and put no blank inside a number")
            loose = count
            count = self._number()
            if count is not None and self._peek() in tuple("IFEA("):
                count = loose
            else:
                self.loose_repeat = Repeat(len(self.elements), self._times(loose, start))
        if (signed or count is not None) and self._take("P"):  # 1620: a scale factor has no effect
            if count:
                message = f"the 1620 read this {signed}{count}P, but scaled nothing by it"
                self._warn(start, message, "multiply the value itself")
            signed = ""
            count = None
            if self._peek() not in ("F", "E"):
                raise self._bad("a scale factor stands directly before F or E, as in 1PE14.4")
        if signed:
            raise self._bad("a sign can only begin a scale factor, as in -2PF8.3", at=start)
        kind = self._take("IFEAHX/(")
        if kind in ("H", "X") and count is None:
            raise self._bad(f"{kind} needs a count before it, as in 1{kind}", at=self.index - 1)
        if kind == "(":
            self.depth += 1
            self.restart = len(self.elements)  # 1620: a list restarts at the last (, however deep
            if count is not None:  # 1620: only one repeat is remembered, so groups do not nest
                self.open_repeat = Repeat(len(self.elements), self._times(count, start))
        elif kind == "/":
            self.elements.append(Slash())
            self.columns = 0
        elif kind == "X":
            self._add(Skip(count or 0), count or 0, start)
        elif kind == "H":
            self._hollerith(count or 0, start)
        elif kind:
            self._field(kind, count or 1, start)
            if self.loose_repeat and count is None:
                self.elements.append(self.loose_repeat)
            self.loose_repeat = None
        else:
            raise self._unexpected_character()
        return kind

    def _close(self) -> None:
        self.depth -= 1
        if self.depth and self.open_repeat:  # 1620: any ) ends the group, not only its own
            self.elements.append(self.open_repeat)
            self.open_repeat = None

    def _field(self, kind: str, repeat: int, start: int) -> None:
        example = f"{kind}10.3" if kind in "FE" else f"{kind}4"
        width = self._number()
        if not width and (misread := scanned_digit(self.source, self.index)):
            raise self._bad(*misread)
        if not width:
            raise self._bad(f"{kind} needs a width of at least 1, as in {example}", at=start)
        decimals = self._number() if self._take(".") else None
        if kind in "FE" and decimals is None:
            raise self._bad(f"{kind} needs a point and decimals, as in {example}", at=start)
        if kind in "IA" and (decimals is not None or self.text[self.index - 1] == "."):
            raise self._bad(f"{kind} takes a width alone, as in {example}", at=start)
        decimals = (decimals or 0) % (_MOST_REPEATS + 1)
        self._add(Field(self._times(repeat, start), kind, width, decimals), repeat * width, start)

    def _times(self, count: int, start: int) -> int:
        """Return the repeats that a count gives. Warn, at index `start`, if it is above 99.

        1620: a repeat count has two digits, and a count that is 0 or longer acts as 1.
        """
        if count <= _MOST_REPEATS:
            return count or 1
        message = f"a repeat count is at most {_MOST_REPEATS}, and {count} acts as 1"
        self._warn(start, message, "split it in two")
        return 1

    def _hollerith(self, count: int, start: int) -> None:
        text = self.text[self.index : self.index + count]
        if not count:
            raise self._bad("an H field holds at least one character", at=start)
        if not self.text[self.index + count :].strip():
            message = f"{count}H takes in the rest of the statement, and its closing )"
            raise self._bad(message, COUNT_AGAIN, start)
        for offset, character in enumerate(text):
            if character not in CHARACTER_CODES:
                message = f"FORTRAN on the 1620 has no character {character!r}"
                self._warn(self.index + offset, f"{message}; it is written as it stands")
                break
        self.index += count
        self._add(Text(text), count, start)

    def _add(self, element: FormatElement, columns: int, start: int) -> None:
        self.elements.append(element)
        self.columns += columns  # 1620: a group counts once here, however often it repeats
        if self.columns > WIDEST_RECORD:
            message = f"the record reaches column {self.columns}; the widest has {WIDEST_RECORD}"
            raise self._bad(message, "start a new record with /", start)

    def _peek(self) -> str:
        while self.text[self.index : self.index + 1] == " ":
            self.index += 1
        return self.text[self.index : self.index + 1]

    def _take(self, choices: str) -> str:
        character = self._peek()
        if character and character in choices:
            self.index += 1
            return character
        return ""

    def _number(self) -> int | None:
        self._peek()
        digits = _DIGITS.match(self.text, self.index)
        if not digits:
            return None
        number = int(digits[0].lstrip("-+0 ") or 0)
        if number > limits.FORMAT_NUMBER:
            raise self._bad(f"a count or width is above the limit of {limits.FORMAT_NUMBER}")
        self.index = digits.end()
        return number

    def _unexpected_character(self) -> DeckError:
        character = self._peek()
        if not character:
            return self._bad("the FORMAT lacks a closing )")
        if character in ",)":
            return self._bad("no field follows this count", "an H field is written 5HHELLO")
        after_text = bool(self.elements) and isinstance(self.elements[-1], Text)
        touching = self.text[self.index - 1] not in ",/("
        if after_text and touching:
            message = f"{character!r} is left over after an H field"
            return self._bad(message, COUNT_AGAIN)
        if misread := scanned_digit(self.source, self.index):
            return self._bad(*misread)
        if character in _OTHER_FORTRANS:
            return self._bad(*_OTHER_FORTRANS[character])
        return self._bad(f"{character!r} begins no field; the fields are I, F, E, A, H and X")

    def _warn(self, index: int, message: str, fix: str | None = None) -> None:
        self.report(warning(self.source.spaced_place(index), message, fix=fix))

    def _bad(self, message: str, fix: str | None = None, at: int | None = None) -> DeckError:
        index = self.index if at is None else at
        past_end = not self.text[index:].strip()
        source = self.source
        place = source.place(len(source.text)) if past_end else source.spaced_place(index)
        return rejection(place, message, Cause.BAD_FORMAT, fix)
