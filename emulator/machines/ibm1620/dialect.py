"""The syntax of FORTRAN II-D, where it differs from that of other FORTRAN IIs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Report, rejection, warning
from emulator.machines.ibm1620 import errors
from emulator.machines.ibm1620.characters import CHARACTER_CODES
from emulator.machines.ibm1620.description import DESCRIPTION
from emulator.machines.ibm1620.formats import FormatReader
from emulator.machines.ibm1620.source_cards import CARD_RULES
from emulator.syntax.causes import Cause
from emulator.syntax.dialect import Dialect, Form
from emulator.syntax.nodes import Format, Integer, is_real_name

if TYPE_CHECKING:
    from emulator.syntax.recovery.scanner import Scanner


class Dialect1620(Dialect):
    """FORTRAN II-D's cards, keywords and statements."""

    machine = DESCRIPTION.name
    name = title = DESCRIPTION.language
    cards = CARD_RULES
    characters = CHARACTER_CODES
    constructs = frozenset({"disk", "typewriter", "ignored endings", "repeated operators"})
    keywords = (
        "ACCEPT", "CALL", "COMMON", "CONTINUE", "DEFINE DISK", "DIMENSION", "EQUIVALENCE", "FETCH",
        "FIND", "FORMAT", "FUNCTION", "GO TO", "PAUSE", "PRINT", "PUNCH", "READ", "RECORD",
        "RETURN", "STOP", "SUBROUTINE", "TYPE",
    )  # fmt: skip
    largest_count = 9999

    def as_read(self, source: SourceStatement, report: Report) -> SourceStatement:
        is_stray = CARD_RULES.is_continuation(source.cards[0])
        if source.number is not None and (not source.number or is_stray):
            source = source._replace(number=None)  # 1620: 0 is no number at all
        # 1620: the digit of + and of - is 0, so they pass for a statement number's zeros.
        signs = len(source.text) - len(source.text.lstrip("+-"))
        if signs and not source.number and not is_stray:
            message = f"the 1620 passed over this {source.text[0]}, and began a new statement"
            fix = "to continue, put a digit in column 6"
            report(warning(source.place(), message, fix=fix))
            source = source._replace(text=source.text[signs:], offsets=source.offsets[signs:])
        return source

    def form_of(self, source: SourceStatement) -> Form:
        form = super().form_of(source)
        if form is Form.DO and len(source.cards) > 1:
            # 1620: only a comma on the card of the = makes a loop.
            equals = source.text.index("=")
            if source.place(source.text.index(",", equals)).card is not source.place(equals).card:
                return Form.ASSIGNMENT
        return form

    def read_format(self, source: SourceStatement, report: Report) -> Format:
        return FormatReader(source, report).read()

    def find_mistake(self, scan: Scanner) -> None:
        if scan.take(r"CALLLINK\("):
            form = "CALL LINK takes the name of a stored program: CALL LINK (NEXT)"
            scan.need("[A-Z][A-Z0-9]{0,5}", Cause.BAD_CALL, form)
            scan.take(r"\)")
            scan.fail(Cause.UNKNOWN_STATEMENT, form)
        if scan.take("DEFINEDISK"):
            form = "DEFINE DISK takes two constants: DEFINE DISK (10,200)"
            scan.fail(errors.BAD_DEFINE_DISK, form)
        if scan.take("RECORD|FETCH|FIND"):
            _disk_transfer(scan)


def _disk_transfer(scan: Scanner) -> None:
    """Raise the error of a RECORD, FETCH or FIND statement that does not parse."""
    form = "the record number is an integer constant, variable or element: FETCH (I) X"
    scan.takes_whole_arrays = True
    scan.need(r"\(", errors.BAD_DISK_STATEMENT, form)
    if name := scan.name():
        if not scan.reference(name) or is_real_name(name.name):
            raise rejection(name.place, form, errors.BAD_DISK_STATEMENT)
    elif not isinstance(scan.constant(), Integer):
        scan.fail(errors.BAD_DISK_STATEMENT, form)
    scan.need(r"\)", errors.BAD_DISK_STATEMENT, form)
    scan.items(errors.BAD_DISK_STATEMENT)


DIALECT = Dialect1620()
