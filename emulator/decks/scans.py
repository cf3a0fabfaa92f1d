"""Names the slips that scanning a printed listing leaves in a deck."""

import re
from collections.abc import Sequence

from emulator.cards import Card, Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, SourceStatement
from emulator.diagnostics import Diagnostic

_DIGIT_FOR = {"l": "1", "I": "1", "O": "0", "o": "0"}
_MISREAD_MONITOR_CARD = re.compile(r"(ZZ|\|\|)(J0B|F0RX?|XE0S?)\b")
_MISREAD_KEYWORD = (
    r"[ 0-9]{6} *(G0 *T[0O]|GO *T0|D0 +[0-9]|C0NTINUE|F0RMAT|ST0P|C0MM[0O]N|DIMENSI0N)"
)
_INDENTED_MARK = re.compile(r" {6,}([1-9])(?![0-9]* *[A-Z][A-Z0-9]* *(\(.*\))? *=)")
_KEYWORD = re.compile(
    r"[0-9 ]*(FORMAT|CONTINUE|GO|IF|DO|CALL|PRINT|PUNCH|READ|TYPE|STOP|RETURN|END)"
)

Advice = tuple[str, str]


def _misread(typed: str) -> Advice:
    digit = _DIGIT_FOR[typed]
    message = f"the letter {typed} stands for a {digit}, as a scan might leave it"
    return message, f"type the digit {digit}"


def scanned_digit(source: SourceStatement, index: int) -> Advice | None:
    """For a place in a FORMAT's spaced text where a digit would have made sense."""
    card, column = source.spaced_place(index)
    typed, rest = card.typed[column - 1 : column], card.text[column:LAST_COLUMN]
    is_among_capitals = typed == "l" and any(map(str.isupper, card.typed))
    is_in_number = re.search("[0-9.IFEA]$", card.text[: column - 1]) or re.match("[0-9]*[HX]", rest)
    return _misread(typed) if typed in _DIGIT_FOR and (is_among_capitals or is_in_number) else None


def blamed_on_scan(
    fault: Diagnostic, source: SourceStatement, following: Card | None
) -> Diagnostic:
    """The same error, put down to the slip that caused it, if one is plain to see."""
    first = source.cards[0]
    if _MISREAD_MONITOR_CARD.match(first.text):
        message = "a zero stands for a letter in this Monitor card, as a scan might leave it"
        place = Place(first, first.text.index("0") + 1)
        return fault._replace(place=place, message=message, fix="type the letter")
    text = source.text
    is_unfinished = text.count("(") > text.count(")") or text.endswith(tuple(",+-*/="))
    for card in (first, following if is_unfinished else None):
        mark = card and not _KEYWORD.match(card.text) and _INDENTED_MARK.match(card.text)
        if card and mark:
            place, fix = Place(card, mark.end(1)), f"move it to column {MARGIN}"
            rule = f"only column {MARGIN} marks a continuation"
            message = f"this {mark[1]} is in column {place.column}; {rule}"
            return fault._replace(place=place, message=message, fix=fix)
    if slip := _slip_among_capitals(source.cards):
        return fault._replace(place=slip[0], message=slip[1][0], fix=slip[1][1])
    return fault


def _slip_among_capitals(cards: Sequence[Card]) -> tuple[Place, Advice] | None:
    for card in cards:
        typed = card.typed[:LAST_COLUMN]
        if "FORMAT" in typed:
            continue
        if keyword := re.match(_MISREAD_KEYWORD, typed):
            advice = "a zero stands for the letter O, as a scan might leave it", "type the letter"
            return Place(card, typed.index("0", keyword.start(1)) + 1), advice
        small = re.findall("[a-z]", typed)
        if letter := set(small) == {"l"} and re.search("[A-Z]", typed) and re.search("l", typed):
            return Place(card, letter.end()), _misread("l")
        if letter := re.search(r"(?<![A-Z0-9])[0-9]+\.?[0-9]*O(?![A-Z])", typed):
            return Place(card, letter.end()), _misread("O")
    return None
