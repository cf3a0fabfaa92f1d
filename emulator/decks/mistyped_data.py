"""Finds data that was probably mistyped. The real machines gave no warning, or only a code."""

import re
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, warning

_WIDEST_INPUT = 132
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(E[-+]?[0-9]+)?")
_LOOKALIKES = {"O": "0", "L": "1", "I": "1"}
_AS_DIGITS = str.maketrans(_LOOKALIKES)
_TIDY = re.compile(r" *[-+]?([0-9]*|[0-9]*\.[0-9]* *)")


class Span(NamedTuple):
    """The columns that one FORMAT field reads. `start` counts from 0; `kind` is its letter."""

    start: int
    width: int
    kind: str

    @property
    def end(self) -> int:
        """The index just past the field, which is also its last column."""
        return self.start + self.width

    def __str__(self) -> str:
        return f"columns {self.start + 1}-{self.end}" if self.width > 1 else f"column {self.end}"


class MistypedField(NamedTuple):
    """A field that looks mistyped. `cause` is a short name for the kind of mistake."""

    cause: str
    span: Span
    diagnostic: Diagnostic


def find_mistyped_fields(
    card: Card, spans: Sequence[Span], characters: Container[str] | None = None
) -> Iterator[MistypedField]:
    """Yield the likely typing mistakes on a data card, from left to right.

    `spans` is the FORMAT fields that read the card. If the machine's `characters` are given, any
    other character is a mistake too.
    """
    text = card.text[:_WIDEST_INPUT].ljust(_WIDEST_INPUT + 1)
    explained = 0  # an earlier warning accounts for the columns before this index
    read_to = 0
    for span, following in zip(spans, [*spans[1:], None], strict=False):
        skipped_from = read_to
        read_to = span.end
        if span.start < explained or span.kind not in "IFEA":
            continue
        found = _in_skipped(text, skipped_from, span) if skipped_from < span.start else None
        if not found and span.kind != "A":
            found = _in_number(card, text, span, following)
        if not found and characters is not None:
            found = _unknown_character(text, span, characters)
        if found:
            cause, index, message, fix = found
            yield MistypedField(cause, span, warning(Place(card, index + 1), message, fix=fix))
            if cause in ("tab", "comma"):
                return  # every later field is out of place for the same reason
            explained = span.end + (cause == "straddle")


_Finding = tuple[str, int, str, str | None]  # a cause, an index in the card, a message and a fix


def _in_columns(span: Span) -> str:
    """Return the fix that tells the user which columns a field has."""
    return f"put each number in its own columns, padded with blanks; this field is {span}"


def _in_skipped(text: str, start: int, span: Span) -> _Finding | None:
    """Find a mistake in the columns that the FORMAT skips before a field, or return None.

    The skipped columns begin at index `start`.
    """
    skipped = text[start : span.start]
    fix = _in_columns(span)
    if "\t" in skipped:
        message = "a tab stands between fields, and counts as just one column"
        return "tab", text.index("\t", start), message, fix
    if span.kind == "A":
        return None
    if start and re.fullmatch(r" *,[-+.0-9 ]*", skipped):
        message = "a comma stands between fields; it separates nothing, and only columns count"
        return "comma", text.index(",", start), message, fix
    first = text.rfind(" ", 0, span.start) + 1
    lost, kept = text[first : span.start], text[span.start : span.end].partition(" ")[0]
    # Digits alone may be a packed field that this FORMAT means to skip.
    is_one_number = lost in ("+", "-") or "." in kept or lost.endswith(".")
    if first > start and lost and kept and is_one_number and _NUMBER.fullmatch(lost + kept):
        message = f"the number {lost + kept} straddles the start of its field, at column "
        return "straddle", first, message + str(span.start + 1), fix
    return None


def _in_number(card: Card, text: str, span: Span, following: Span | None) -> _Finding | None:
    """Find a mistake in a numeric field, or return None. `following` is the next field."""
    field = text[span.start : span.end]
    in_columns = _in_columns(span)
    if "\t" in field:
        message = "a tab stands in a number's field, and a card has only columns"
        return "tab", text.index("\t", span.start), message, in_columns
    if "," in field:
        message = "a comma stands in a number's field; it separates nothing, and is no point"
        return "comma", text.index(",", span.start), message, in_columns
    if straddle := _straddle(text, span, following):
        return "straddle", *straddle, in_columns
    if following is None and (missed := _just_past(text, span)):
        message = f"the number {missed} begins just past its field, which is blank and reads as 0"
        return "missed", span.end, message, in_columns
    if _TIDY.fullmatch(field):
        return None
    letter = re.search("[OLI]", field)
    if letter and _NUMBER.fullmatch(field.strip().translate(_AS_DIGITS)):
        index = span.start + letter.start()
        message = f"the letter {card.typed[index]} stands in a number, as a scan might leave it"
        return "letter", index, message, f"type the digit {_LOOKALIKES[letter[0]]}"
    if span.kind == "F" and "E" in field and _NUMBER.fullmatch(field.strip()):
        message = "an F field takes no exponent"
        fix = "write the number out, or read it with E"
        return "exponent", text.index("E", span.start), message, fix
    if re.fullmatch(r" *[-+]?0*[1-9][0-9]* +|.*[0-9.](E[-+]?|[-+])[0-9]+ +", field):
        message = f"the number is not at the right of {span}, so the blanks after it are zeros"
        fix = f"move it right, to end in column {span.end}"
        return "left-justified", span.start + len(field.rstrip()), message, fix
    if gap := re.search(r"(?<=[0-9.]) +[-+]?[0-9.]", field):
        message = f"blanks inside {span} are zeros; they do not separate numbers"
        return "gap", span.start + gap.start(), message, in_columns
    if span.kind == "I" and re.fullmatch(r".*[^ ].*[-+][0-9 ]*", field):
        message = f"in an I field all before the last sign is ignored; this one is {span}"
        return "sign", span.start + len(field) - len(field.lstrip()), message, in_columns
    return None


def _straddle(text: str, span: Span, following: Span | None) -> tuple[int, str] | None:
    """Return the index and a message for a number that runs past its field's end, or None.

    The numbers of tightly packed fields touch too, but then the second fills its own field.
    """
    if text[span.end - 1] == " " or text[span.end] == " ":
        return None
    start, end = max(text.rfind(" ", 0, span.end) + 1, span.start), text.find(" ", span.end)
    if not _NUMBER.fullmatch(number := text[start:end]):
        return None
    if following and following.start == span.end:
        both_real = span.kind != "I" and following.kind != "I"
        splits = end < following.end or (both_real and "." in number)
        if following.kind not in "IFE" or not splits:
            return None
    elif span.end == LAST_COLUMN:
        return None  # what follows is a sequence number
    elif start == span.start and "." not in number:
        one_too_long = end == span.end + 1 and span.width > 2 and text[end:].isspace()
        if not one_too_long:
            return None  # what follows is in columns that this FORMAT means to skip
    return start, f"the number {number} straddles the end of its field, at column {span.end}"


def _just_past(text: str, span: Span) -> str | None:
    """Return a number that starts just past a blank field and ends the card, or else None."""
    if text[span.end] == " " or text[span.start : span.end].strip() or span.end == LAST_COLUMN:
        return None
    rest = text[span.end :].rstrip()
    return rest if len(rest) <= span.width and _NUMBER.fullmatch(rest) else None


def _unknown_character(text: str, span: Span, characters: Container[str]) -> _Finding | None:
    for index in range(span.start, span.end):
        if text[index] not in characters:
            message = f"this machine's FORTRAN has no character {text[index]!r}"
            return "character", index, message, None
    return None
