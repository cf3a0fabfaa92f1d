"""Recognises the mistakes that OCR of a printed listing leaves in a deck."""

import re
from collections.abc import Sequence

from emulator.cards import Card, Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, SourceStatement
from emulator.diagnostics import Diagnostic

_DIGIT_FOR = {"l": "1", "I": "1", "O": "0", "o": "0"}
# A sound deck needs none of these patterns, so each is compiled only when it is first used.
_MISREAD_MONITOR_CARD = r"(ZZ|\|\|)(J0B|F0RX?|XE0S?)\b"
_MISREAD_KEYWORD = (
    r"[ 0-9]{6} *(G0 *T[0O]|GO *T0|D0 +[0-9]|C0NTINUE|F0RMAT|ST0P|C0MM[0O]N|DIMENSI0N)"
)
_INDENTED_MARK = r" {6,}([1-9])(?![0-9]* *[A-Z][A-Z0-9]* *(\(.*\))? *=)"
_KEYWORD = r"[0-9 ]*(FORMAT|CONTINUE|GO|IF|DO|CALL|PRINT|PUNCH|READ|TYPE|STOP|RETURN|END)"
_MISREAD_FORMAT = (
    r"[ 0-9]*FORMAT *\((.*[,/(])? *(SH|[0-9]*[lO][0-9]*[HX]|[0-9]*[FEI][0-9.]*[lO]|1[0-9][,)])"
)
_FIRST_WORD = (
    r"[ 0-9]*((DIMENSION|FORMAT|CONTINUE|GO *TO|IF|DO|CALL|PRINT|PUNCH|READ|WRITE)\b"
    r"|[A-BD-Z][A-Z0-9]*(\([^=]*\))? *=)"
)
_LATER_FORTRAN = r" *(PROGRAM +\w+ *$|IMPLICIT |END *(DO|IF|PROGRAM)|!|PRINT *\*|.*::)"
_FEWEST_DISPLACED = 3

Advice = tuple[str, str]  # a message and its fix


def _misread(typed: str) -> Advice:
    digit = _DIGIT_FOR[typed]
    message = f"the letter {typed} stands for a {digit}, as a scan might leave it"
    return message, f"type the digit {digit}"


def scanned_digit(source: SourceStatement, index: int) -> Advice | None:
    """Return a message and a fix if a FORMAT has a letter where OCR misread a digit, or None.

    `index` is the letter's position in `source.spaced`.
    """
    card, column = source.spaced_place(index)
    typed = card.typed[column - 1 : column]
    rest = card.text[column:LAST_COLUMN]
    is_among_capitals = typed == "l" and any(map(str.isupper, card.typed))
    is_in_number = re.search("[0-9.IFEA]$", card.text[: column - 1]) or re.match("[0-9]*[HX]", rest)
    return _misread(typed) if typed in _DIGIT_FOR and (is_among_capitals or is_in_number) else None


def blamed_on_scan(
    fault: Diagnostic, source: SourceStatement, following: Card | None
) -> Diagnostic:
    """Reword an error that a misread character or a shifted continuation mark explains.

    Any other error is returned unchanged. `following` is the next statement's first card.
    """
    first = source.cards[0]
    if re.match(_MISREAD_MONITOR_CARD, first.text):
        message = "a zero stands for a letter in this Monitor card, as a scan might leave it"
        place = Place(first, first.text.index("0") + 1)
        return _reworded(fault, place, (message, "type the letter"))
    text = source.text
    is_unfinished = text.count("(") > text.count(")") or text.endswith(tuple(",+-*/="))
    for card in (first, following if is_unfinished else None):
        mark = card and not re.match(_KEYWORD, card.text) and re.match(_INDENTED_MARK, card.text)
        if card and mark:
            place = Place(card, mark.end(1))
            rule = f"only column {MARGIN} marks a continuation"
            message = f"this {mark[1]} is in column {place.column}; {rule}"
            return _reworded(fault, place, (message, f"move it to column {MARGIN}"))
    if misread := _misread_character(source.cards):
        return _reworded(fault, *misread)
    return fault


def _reworded(fault: Diagnostic, place: Place, advice: Advice) -> Diagnostic:
    message, fix = advice
    return fault._replace(place=place, message=message, fix=fix, option_fix=None)


def _misread_character(cards: Sequence[Card]) -> tuple[Place, Advice] | None:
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


def looks_like_scan(cards: Sequence[Card], errors: Sequence[Diagnostic]) -> bool:
    """Return whether a deck that has these errors seems to be the OCR text of a listing."""
    faulty = [error.place.card for error in errors if isinstance(error.place, Place)]
    if any(_shows_misreading(card) for card in faulty):
        return True
    # OCR loses the columns. So does free-form Fortran, but that has words of its own.
    statements = [card for card in cards if re.match(_FIRST_WORD, card.typed)]
    displaced = [card for card in statements if re.search("[A-Z]", card.typed[:MARGIN])]
    is_later_fortran = any(re.match(_LATER_FORTRAN, card.text) for card in cards)
    is_mostly_displaced = len(displaced) >= max(_FEWEST_DISPLACED, len(statements) / 4)
    return bool(faulty) and is_mostly_displaced and not is_later_fortran


def _shows_misreading(card: Card) -> bool:
    if re.match(_MISREAD_MONITOR_CARD, card.text) or _misread_character([card]):
        return True
    return bool(re.match(_MISREAD_FORMAT, card.typed))
