"""Finds units of measurement in free text, such as a title, a footnote or an unknown heading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pyport.common.sheets.units import Measure, unit_words

_BREAK = "|"  # stands for a bracket, a colon, a comma or the edge of a cell
_LONGEST_TEXT = 2000
_LONGEST_UNIT = 7  # words, as in `oven dry short tons of chips daily`
_LEADS = (_BREAK, "in", "are", "is", "as", "units", "unit")
# These words are units only where they stand apart, since each has another meaning too.
_COMMON_WORD = re.compile(r"m|t|in|ins|st|dt|mi|cf|bf|lb|yd|foot|mile|yards?|pounds|ton")
_NO_UNIT_STARTS = ("of", "per", "a", "an", "chip", "chips", "wood", _BREAK)
_PERIOD = re.compile(r"(per|a|an|each) (hour|day|week|month|year|annum|yr)|annual(ly)?|\w+ly")
_RATIO_BEFORE = ("per", "sq", "square", "cubic", "cu", "board", "bd")
_UNITS_PARTED_BY_SLASHES = re.compile(r"(?i)\b(km|mi|miles) ?/ ?(m|ft|feet) ?/")
_UP = r"up(hill|wards?)?|ris(e|es|ing)|climb(s|ing)?|gain|ascent"
_DOWN = r"down(hill|wards?)?|fall(s|ing)?|drops?|descent|loss"
_SIGN = re.compile(
    r"(?P<plus>\+|\b(positive|pos|plus)\b)|(?<!\w)[-\u2212](?![\d\s]*\d)|\b(negative|neg|minus)\b"
)
SIGN_WORDS = rf"{_UP}|{_DOWN}|positive|pos|plus|negative|neg|minus|ve|is|means|for|if|a"


@dataclass(frozen=True)
class Mention:
    """A unit of measurement, or a period like `per year`, found in free text, with its context."""

    phrase: str
    subjects: frozenset[Measure]  # the quantities, such as length, named just before it
    is_declared: bool  # as in `in km` or `(km)`
    is_quantity: bool  # as in `12 km`
    is_of_all: bool  # as in `all figures in feet`


def mentions(text: str, measures: Sequence[Measure]) -> Iterator[Mention]:
    """Yield each mention in `text` of a unit of one of `measures`. Ratios like ft/s are skipped."""
    for sentence in re.split(r";|\.\s|\n\n", text[:_LONGEST_TEXT]):
        if _UNITS_PARTED_BY_SLASHES.search(sentence):
            sentence = sentence.replace("/", ",", 2)
        pieces = re.split(r"[()\[\]:=|]|,(?!\d{3})", _without_thousands_commas(sentence))
        spelt = (unit_words(piece.replace("/", " per ")) for piece in pieces)
        yield from _in_sentence(f"| {' | '.join(spelt)} |".split(), measures)


def _without_thousands_commas(text: str) -> str:
    return re.sub(r"(?<=\d),(?=\d{3})", "", text)


def _in_sentence(words: list[str], measures: Sequence[Measure]) -> Iterator[Mention]:
    subjects: set[Measure] = set()
    at = 1
    while at < len(words):
        length = _unit_length(words, at, measures)
        if not length:
            subjects.update(m for m in measures if re.fullmatch(m.subjects, words[at]))
            at += 1
            continue
        before = words[at - 1]
        after = words[at + length]
        phrase = " ".join(words[at : at + length])
        is_declared = before in _LEADS or any(re.fullmatch(m.subjects, before) for m in measures)
        stands_apart = is_declared and after in (_BREAK, "and", "above", "for")
        is_ratio = before in _RATIO_BEFORE or (after == "per" and words[at + length + 1] != _BREAK)
        if not is_ratio and (stands_apart or not _COMMON_WORD.fullmatch(phrase)):
            is_quantity = before.isdigit() and not re.fullmatch(r"(19|20)\d\d", before)
            yield Mention(phrase, frozenset(subjects), is_declared, is_quantity, "all" in words)
            subjects = set()
        at += length


def _unit_length(words: list[str], at: int, measures: Sequence[Measure]) -> int:
    """Return how many words, from index `at`, spell a unit or a period such as `per day`, or 0."""
    end = words.index(_BREAK, at)
    for length in range(min(_LONGEST_UNIT, end - at), 0, -1):
        phrase = " ".join(words[at : at + length])
        is_preposition = words[at] == "in" and length > 1
        if is_preposition or words[at + length - 1] in ("of", "per", "an"):
            continue
        for unit in filter(None, (measure.unit(phrase) for measure in measures)):
            if unit.is_bare and unit.period and _PERIOD.fullmatch(phrase):
                return length
            if not unit.is_bare and words[at] not in _NO_UNIT_STARTS:
                return length
    return 0


def sign_stated(text: str) -> int:
    """Return 1 if a text says that uphill is positive, -1 if downhill is, and otherwise 0."""
    text = text.lower()[:_LONGEST_TEXT]
    sign = _SIGN.search(text)
    direction = re.search(rf"\b((?P<up>{_UP})|{_DOWN})\b", text[_clause_start(text, sign) :])
    if not sign or not direction:
        return 0
    return 1 if bool(sign["plus"]) == bool(direction["up"]) else -1


def _clause_start(text: str, sign: re.Match[str] | None) -> int:
    """Return the offset of the clause that holds `sign`, a match for `+`, `negative` or the like.

    In `Rise (+ is down)` the clause starts after the bracket. With no match the offset is 0.
    """
    return max(text.rfind(mark, 0, sign.start()) for mark in "([,;:") + 1 if sign else 0
