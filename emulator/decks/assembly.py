"""Recognises a routine in an assembly language, so that it is refused as such."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, error

_OPERATIONS = {
    "FAP": (
        "ACL ADD ALS ANA ANS ARS AXC AXT BCD BCI BES BSS CAL CAS CHS CLA CLS COUNT DEC DVP ENTRY"
        " EQU FAD FDH FDP FMP FSB HTR LAC LAS LBL LDQ LGL LGR LLS LRS LXA LXD MPY NOP OCT ORA ORG"
        " ORS PAX PDX PXA PXD PZE REM SLW SSM SSP STA STD STO STQ STZ SUB SXA SXD SYN TIX TMI TNZ"
        " TOV TPL TRA TSX TTL TXH TXI TXL TZE XCA XEC"
    ),
    "SPS": (
        "A AM B B7 BB BD BE BNE BNF BNR BT BTM BZ C CF CM DAC DAS DC DORG DS DSA DSC DSS H M MM"
        " RACD RCTY RNCD S SF SM TD TDM TF TFM TR WACD WATY WNCD WNTY"
    ),
}
# Every FORTRAN statement has = or (, or else begins with one of these words.
_FORTRAN = (
    r"[=(]|^[0-9]*(ACCE?PT|ASSIGN|BACKSPACE|CALL|COMMON|CONTINUE|ENDFILE|FUNCTION|GOTO|IF|PAUSE"
    r"|PRINT|PUNCH|READ|RETURN|REWIND|SENSE|STOP|SUBROUTINE|TYPE|WRITE)"
)
_END = re.compile(r"\S{0,6}\s+D?END\b")

TOPIC = "assembly"  # marks the error, so that its card is not then taken for a later FORTRAN


class Assembly(NamedTuple):
    """The cards of a routine in an assembly language, and the names by which it is called."""

    language: str
    cards: list[Card]
    entries: list[str]

    def refusal(self) -> Diagnostic:
        """Return the error that names the language and says what to do."""
        first = next(card for card in self.cards if _is_instruction(card))
        message = f"this is {self.language} assembly language, and only FORTRAN is run here"
        fix = how_to_replace(self.entries)
        column = len(first.text) - len(first.text.lstrip()) + 1
        return error(Place(first, column), message, fix=fix)._replace(topic=TOPIC)


def how_to_replace(entries: list[str]) -> str:
    """Return advice on doing without an assembly routine that has these entry points."""
    names = ", ".join(entries) or "it"
    return (
        f"write a FORTRAN SUBROUTINE or FUNCTION to stand in for {names};"
        " or run the deck on a simulator of the machine, such as SIMH"
    )


def assembly_at(cards: Iterable[Card]) -> Assembly | None:
    """Return the assembly routine that begins these cards, up to its END, or None if none does."""
    taken: list[Card] = []
    instructions: list[tuple[str, str]] = []
    has_end = False
    for card in cards:
        if instructions and card.path != taken[-1].path:
            break
        taken.append(card)
        if not _is_instruction(card):
            continue
        if has_end := bool(_END.match(card.text)):
            break
        instructions.append(_fields(card))
        if len(instructions) == 3 and not any(_language_of(name) for name, _ in instructions):
            return None
    for language in _OPERATIONS:
        known = [each for each in instructions if _language_of(each[0]) == language]
        entries = [operand for operation, operand in known if operation == "ENTRY"]
        is_mostly_known = len(known) >= 2 and len(known) > len(instructions) / 2
        # A FORTRAN program never opens with ENTRY or COUNT, as a FAP subroutine does.
        opens_as_fap = entries and has_end and instructions[0][0] in ("ENTRY", "COUNT")
        if is_mostly_known or opens_as_fap:
            return Assembly(language, taken, entries)
    return None


def _is_instruction(card: Card) -> bool:
    """Return False for a card that is blank, or that either language could take for a remark."""
    return not card.is_blank and not card.text.startswith(("*", "C", "F "))


def _fields(card: Card) -> tuple[str, str]:
    """Return an assembly card's operation and operand, or two empty strings for any other card."""
    text = card.text[:LAST_COLUMN].rstrip()
    if re.search(_FORTRAN, text.replace(" ", "")):  # as in ADD = 1., or CALL SUB
        return "", ""
    words = text.split()
    # The operation is the first word or, after a label, the second.
    for index in (0, 1):
        operation, operand = [*words[index : index + 2], "", ""][:2]
        if _language_of(operation.removesuffix("*")):
            return operation.removesuffix("*"), operand
    return "", ""


def _language_of(operation: str) -> str | None:
    return next((name for name, words in _OPERATIONS.items() if operation in words.split()), None)
