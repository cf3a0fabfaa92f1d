"""Describes to the parser the FORTRAN II that the 7090's compiler accepted."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from emulator.decks.scans import scanned_digit
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Report, rejection, warning
from emulator.machines.ibm7090.characters import CHARACTER_CODES
from emulator.machines.ibm7090.formats import BadFormat, read_format
from emulator.machines.ibm7090.source_cards import CARD_RULES, STATEMENT_NUMBERS, mark_of
from emulator.syntax.causes import Cause
from emulator.syntax.dialect import Dialect, Form
from emulator.syntax.nodes import Format

if TYPE_CHECKING:
    from emulator.syntax.recovery.scanner import Scanner

# These explain one of the 7090's own statements that does not parse. Each gives how the statement
# begins, and a message about its right form.
_FORMS = (
    ("(READ|WRITE)DRUM", "the drum statements are not run here, and the 7090 had no drum"),
    ("ASSIGN", "ASSIGN is written ASSIGN 10 TO I"),
    ("GOTO[A-Z]", "an assigned GO TO lists its statements after a comma: GO TO I,(10,20)"),
    (r"IF\(SENSELIGHT", "this test is written IF (SENSE LIGHT 1) 10,20"),
    (r"IF\(?(ACCUMULATOR|QUOTIENT|DIVIDECH)", "this test takes no parentheses, and two statements"),
    ("SENSELIGHT", "SENSE LIGHT takes a constant from 0 to 4"),
    ("FREQUENCY", "FREQUENCY is written FREQUENCY 10(1,2,1),20(5)"),
    ("REWIND|BACKSPACE|ENDFILE", "a tape's number is an integer constant or variable: REWIND 2"),
    ("CONTINUE|RETURN|END(?!IF|DO)", "text follows a complete statement"),
)


class Dialect7090(Dialect):
    """The 7090's cards, characters, statements and FORMATs."""

    machine = "7090"
    name = "FORTRAN II"
    title = "FORTRAN II on the 7090"
    cards = CARD_RULES
    characters = CHARACTER_CODES
    constructs = frozenset((
        "assign", "end settings", "formats in arrays", "frequency", "implied products",
        "indicators", "loose lists", "reals without a point", "tapes", "text constants",
    ))  # fmt: skip
    keywords = (
        "ASSIGN", "BACKSPACE", "CALL", "COMMON", "CONTINUE", "DIMENSION", "END FILE", "EQUIVALENCE",
        "FORMAT", "FREQUENCY", "FUNCTION", "GO TO", "PAUSE", "PRINT", "PUNCH", "READ",
        "READ INPUT TAPE", "RETURN", "REWIND", "SENSE LIGHT", "STOP", "SUBROUTINE",
        "WRITE OUTPUT TAPE", "WRITE TAPE",
    )  # fmt: skip
    largest_count = 32767

    def form_of(self, source: SourceStatement) -> Form:
        if mark_of(source) == "F":
            return Form.PASSED
        if re.match(r"FORMAT(\w*|\([^H)]*\))=", source.text):
            return super().form_of(source._replace(number=None))
        return super().form_of(source)

    def statement_number(self, digits: str) -> int:
        return int(digits) % STATEMENT_NUMBERS

    def read_format(self, source: SourceStatement, report: Report) -> Format:
        text = source.spaced
        try:
            layout, end = read_format(text, source.offsets[len("FORMAT") - 1] + 1, [])
            if rest := text[end:].lstrip():
                raise BadFormat(len(text) - len(rest), "text follows the FORMAT's last )")
        except BadFormat as fault:
            if not text[fault.index :].strip():
                raise rejection(source.place(len(source.text)), fault.message) from None
            message, fix = scanned_digit(source, fault.index) or (fault.message, None)
            raise rejection(source.spaced_place(fault.index), message, fix=fix) from None
        strange = next((n for n in source.offsets if text[n] not in CHARACTER_CODES), None)
        if strange is not None:
            message = f"the 7090 has no character {text[strange]!r}; it is written as it stands"
            report(warning(source.spaced_place(strange), message))
        return layout

    def find_mistake(self, scan: Scanner) -> None:
        from emulator.syntax.recovery.mistakes import transfer

        for start, form in _FORMS:
            if scan.sees(start):
                scan.fail(Cause.UNKNOWN_STATEMENT, form)
        if keyword := scan.take("(READ|WRITE)(INPUT|OUTPUT)?TAPE"):
            form = "the tape's number comes first, and then a comma: WRITE OUTPUT TAPE 6,10,X"
            scan.need("[0-9]+|[I-N][A-Z0-9]*", Cause.BAD_LIST, form)
            scan.need(",", Cause.BAD_LIST, form)
            transfer(scan) if "PUT" in keyword else scan.items(Cause.BAD_LIST)


DIALECT = Dialect7090()
