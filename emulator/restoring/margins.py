"""Finds whether a scan kept its card columns, and removes its sequence and line numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from emulator.cards import COLUMNS
from emulator.decks.statements import LAST_COLUMN

_CARD = re.compile(r"[ 0-9BF][ 0-9]{4}[ 0] *[A-Za-z]| {5}[^ 0]|[Cc*]( |$)")
_SEQUENCE_NUMBER = re.compile(r"(?<!\s)\s+(?P<name>[A-Z][A-Z0-9]{0,6}? ?)?(?P<number>[0-9]{2,8})$")
_LINE_NUMBER = re.compile(r"\s*(?P<number>[0-9]{1,6})[.:]?(\s+|$)")
_NUMBERED_FORMAT = re.compile(r"[0-9]+ *FORMAT")
_FEWEST_NUMBERED_LINES = 4


def is_card(text: str) -> bool:
    """Return whether a line is laid out as a source card."""
    return len(text) <= LAST_COLUMN and _CARD.match(text) is not None


def has_columns(texts: Sequence[str]) -> bool:
    """Return whether most lines are laid out as cards, so that their columns can be trusted."""
    printed = [text[:LAST_COLUMN] for text in texts if text.strip()]
    return 3 * sum(map(is_card, printed)) > 2 * len(printed)


def without_numbering(texts: list[str]) -> list[str]:
    """Cut off the cards' sequence numbers, and any line numbers that the listing added."""
    if has_columns(texts) and max(map(len, texts)) <= COLUMNS:
        return [text[:LAST_COLUMN].rstrip() for text in texts]
    return _without_line_numbers(_without_sequence_numbers(texts))


def _without_sequence_numbers(texts: list[str]) -> list[str]:
    endings = [_SEQUENCE_NUMBER.search(text) for text in texts]
    if not _rise_on_most_lines(endings, texts):
        return texts
    # The word before the number is the deck's name if most cards have it, as in PIPE 010.
    names = Counter((ending["name"] or "").strip() for ending in endings if ending)
    cut = []
    for text, ending in zip(texts, endings, strict=True):
        if ending:
            name = ending["name"] or ""
            is_label = not name.endswith(" ") or 4 * names[name.strip()] > names.total()
            text = text[: ending.start() if is_label else ending.start("number")].rstrip()
        cut.append(text)
    return cut


def _without_line_numbers(texts: list[str]) -> list[str]:
    starts = [_LINE_NUMBER.match(text) for text in texts]
    cut = [text[start.end() if start else 0 :] for text, start in zip(texts, starts, strict=True)]
    # Some programmers numbered every statement, so a second number must show that these are not.
    has_second_number = any(map(_NUMBERED_FORMAT.match, cut))
    return cut if has_second_number and _rise_on_most_lines(starts, texts) else texts


def _rise_on_most_lines(found: Sequence[re.Match[str] | None], texts: Sequence[str]) -> bool:
    """Return whether most lines have a number, in `found`, that is greater than the one before."""
    numbers = [int(each["number"]) for each in found if each]
    rises = sum(earlier < later for earlier, later in pairwise(numbers))
    printed = sum(bool(text.strip()) for text in texts)
    return len(numbers) >= _FEWEST_NUMBERED_LINES and 3 * rises >= 2 * printed
