"""What a heading means: a known column in some unit, a near miss of one, or something else."""

import difflib
import re
from dataclasses import dataclass

from pyport.common.sheets.units import BORE, Measure, words_of

_LONGEST_HEADING = 200
_LONGEST_UNIT = 7  # words, as in `oven dry short tons of chips daily`
_LONGEST_WORDING = 6
_REMARK = re.compile(r"#.*|notes?|comments?|remarks?|description", re.DOTALL | re.IGNORECASE)
_FILLER = re.compile(
    r"\b(the|of|in|approx|approximate|est|estimated|optional|if any|(19|20)\d\d)\b"
)
_HOW_OFTEN = re.compile(r"(.*?)\b(hourly|daily|weekly|monthly|yearly|annual)\b(.*)")
_ASIDE = re.compile(r"(if|blank|leave|optional|planned|estimated?|(19|20)\d\d)\b.*")
_BRACKETED = re.compile(r"(.*?)[(\[](.*)", re.DOTALL)
_OF_SOMETHING_ELSE = re.compile(r"[%$]|\b(share|percent|pct|cost|price|date|type|owner|source)\b")


@dataclass(frozen=True)
class Column:
    key: str
    wordings: tuple[str, ...]  # patterns for its heading without the unit, the surest first
    hints: tuple[str, ...] = ()  # words that suggest it, in a heading that we cannot read
    measure: Measure | None = None  # None for text
    stands_for: str = ""  # the key that it gives in another way
    telling_units: str = ""  # a pattern for units that are heading enough by themselves


@dataclass(frozen=True)
class Form:
    """The columns that a sheet may have. The first names each row."""

    noun: str  # what a row describes
    columns: tuple[Column, ...]
    required_keys: tuple[str, ...]
    example: str  # of a header


@dataclass(frozen=True)
class Heading:
    column: Column
    rank: int  # 0 for the key itself
    unit: str = ""  # as written, and perhaps no unit that we know


def is_remark(heading: str) -> bool:
    return bool(_REMARK.fullmatch(heading))


def read_heading(heading: str, form: Form) -> Heading | None:
    if not heading or is_remark(heading) or len(heading) > _LONGEST_HEADING:
        return None
    letters = re.sub(r"[\W_]", "", heading.lower())
    for column in form.columns:
        if letters == column.key.replace("_", ""):
            # Our own key is always in our own unit, but `Supply (tpd)` leaves open which ton.
            is_key = heading.lower() == column.key or not column.measure
            plain = column.measure.plain if column.measure else ""
            return Heading(column, 0, plain if is_key else column.key.partition("_")[2])
    found = (_as_column(heading, column) for column in form.columns)
    return min(filter(None, found), key=lambda reading: reading.rank, default=None)


def _as_column(heading: str, column: Column) -> Heading | None:
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    bracketed = _BRACKETED.fullmatch(heading)
    outside, inside = bracketed.groups() if bracketed else (heading, "")
    if not column.measure:
        rank = _rank(words_of(outside), column)
        is_figure = words_of(inside) and BORE.unit(inside)  # as `Pipe ID (in)` is
        return Heading(column, rank) if rank and not is_figure else None

    words, how_often = words_of(outside), ""
    if often := _HOW_OFTEN.fullmatch(words):
        words, how_often = f"{often[1]} {often[3]}", often[2]
    inside = _unit_part(inside, column.measure)
    tokens = words.split()
    for split in range(max(0, len(tokens) - _LONGEST_UNIT), min(len(tokens), _LONGEST_WORDING) + 1):
        tail = " ".join(tokens[split:])
        if tail and not column.measure.unit(tail):
            continue
        stem, unit = " ".join(tokens[:split]), f"{tail} {inside} {how_often}".strip()
        is_telling = not stem and column.telling_units and re.search(column.telling_units, tail)
        if rank := len(column.wordings) + 1 if is_telling else _rank(stem, column):
            return Heading(column, rank, unit)
    return None


def _unit_part(bracketed: str, measure: Measure) -> str:
    """Of `ft, up is +`, the feet. Green tons are no unit of ours, wherever the word stands."""
    if not re.search(r"green|wet", bracketed, re.IGNORECASE):
        for part in re.split(r"[;,](?!\d)|[()\[\]]", bracketed):
            if words_of(part) and measure.unit(part):
                return part
    return "" if _ASIDE.fullmatch(words_of(bracketed)) else bracketed.strip(")] ")


def _rank(words: str, column: Column) -> int:
    words = " ".join(_FILLER.sub(" ", words).split())
    matches = (n for n, pattern in enumerate(column.wordings, 1) if re.fullmatch(pattern, words))
    return next(matches, 0)


def near_miss(heading: str, form: Form, present: set[str]) -> Column | None:
    """The column that a heading we cannot read was probably meant for.

    Passing that over would lose its figures. Where the sheet has the column already, only a
    misspelling counts.
    """
    words = words_of(heading[:_LONGEST_HEADING])
    tokens = words.split()
    if not tokens or _OF_SOMETHING_ELSE.search(words):
        return None
    for column in form.columns:
        stem, has_unit = tokens, False
        for split in (
            range(max(1, len(tokens) - _LONGEST_UNIT), len(tokens)) if column.measure else ()
        ):
            if column.measure and column.measure.unit(" ".join(tokens[split:])):
                stem, has_unit = tokens[:split], True
                break
        known = (column.key.partition("_")[0], *column.hints)
        is_absent = (column.stands_for or column.key) not in present
        cutoff = 0.7 if has_unit and is_absent else 0.8
        whole = "".join(stem)
        alike = (word for word in known if word != whole and abs(len(word) - len(whole)) <= 2)
        if any(_is_close(whole, word, cutoff) for word in alike):
            return column
        if _is_close("".join(tokens), column.key.replace("_", ""), 0.88):
            return column
        if is_absent and any(_is_close(w, hint, 0.82) for w in stem for hint in column.hints):
            return column
    return None


def _is_close(word: str, known: str, cutoff: float) -> bool:
    is_transposed = len(word) > 3 and word[0] == known[0] and sorted(word) == sorted(known)
    matcher = difflib.SequenceMatcher(None, word, known)
    return is_transposed or (matcher.real_quick_ratio() >= cutoff and matcher.ratio() >= cutoff)
