"""What a heading means: a known column in some unit, a misspelling of one, or something else."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.unit_mentions import SIGN_WORDS, mentions, sign_stated
from pyport.common.sheets.units import BORE, Measure, is_mt, is_wet, words_of

_LONGEST_HEADING = 200
_LONGEST_UNIT = 7  # words, as in `oven dry short tons of chips daily`
_LONGEST_WORDING = 6
_REMARK = re.compile(r"#.*|notes?|comments?|remarks?|description", re.DOTALL | re.IGNORECASE)
_YEAR = r"(19|20)\d\d(?! (lbs?|pounds)\b)"
_FILLER = re.compile(rf"\b(the|of|in|approx|approximate|est|estimated|optional|if any|{_YEAR})\b")
_HOW_OFTEN = re.compile(r"(.*?)\b(hourly|daily|weekly|monthly|yearly|annual)\b(.*)")
_BRACKETED = re.compile(r"(.*?)[(\[\uff08](.*)", re.DOTALL)
# Words that may stand in the brackets beside a unit, and that do not change what a figure means.
_ASIDE = re.compile(
    r"\b(optional|planned|est|estimated?|approx|approximate|surveyed|measured|nominal|net|avg"
    r"|average|mean|design|one way|existing|inside|internal|id|a ?m? ?s ?l|above sea level"
    rf"|(outlet|end) (minus |less |above )?(inlet|start)|{_YEAR})\b"
)
_INSTRUCTION = re.compile(r"\b(only if|if|blank|leave|where|when)\b.*")
_FOREIGN_UNIT = re.compile(r"[%$€£]|\b(acres?|ac|ha|hectares?|sq|km2|m2|mi2)\b")


@dataclass(frozen=True)
class Heading:
    """One interpretation of a heading's text: which known column it names, and in what unit."""

    column: Column
    rank: int  # 0 for the key itself, and higher for each vaguer wording
    unit: str = ""  # as written, and perhaps no unit that we know
    is_chosen: bool = False  # whether the user named the column with --column

    @property
    def has_known_unit(self) -> bool:
        """Whether every word of the heading's unit is recognised. True if there is no unit."""
        return not self.column.measure or self.column.measure.unit(self.unit) is not None


def is_remark(heading: str) -> bool:
    """Say whether a heading, such as `Notes` or `#2`, labels a column of comments to be skipped."""
    return bool(_REMARK.fullmatch(heading))


def read_heading(heading: str, form: Form) -> Heading | None:
    """Return the likeliest interpretation of a heading, or None if it names no known column."""
    return next(iter(readings_of(heading, form)), None)


@lru_cache(maxsize=1024)
def readings_of(heading: str, form: Form) -> tuple[Heading, ...]:
    """Return each known column that a heading could name, with its unit, the likeliest first."""
    if not heading or is_remark(heading) or len(heading) > _LONGEST_HEADING:
        return ()
    if as_key := _as_key(heading, form):
        return (as_key,)
    found = (_as_column(heading, column) for column in form.columns)
    return tuple(sorted(filter(None, found), key=lambda reading: reading.rank))


def _as_key(heading: str, form: Form) -> Heading | None:
    """Interpret a heading that spells one of our keys, such as `length_km`. Else return None."""
    letters = words_of(heading).replace(" ", "")
    for column in form.columns:
        for key in (column.key, column.metric_key):
            if letters == key.replace("_", ""):
                # Our own key is in our own unit, but `Supply (tpd)` leaves open which ton.
                if column.measure and heading.lower() == column.key:
                    return Heading(column, 0, column.measure.usual_names()[0])
                return Heading(column, 0, key.partition("_")[2] if column.measure else "")
    return None


def _split_at_bracket(heading: str) -> tuple[str, str]:
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    bracketed = _BRACKETED.fullmatch(heading)
    return (bracketed[1], bracketed[2]) if bracketed else (heading, "")


def _as_column(heading: str, column: Column) -> Heading | None:
    """Interpret a heading as naming `column`, or return None if its words do not fit."""
    outside, inside = _split_at_bracket(heading)
    if not column.measure:
        rank = _rank(words_of(outside), column)
        # `Pipe ID (in)` and `Area (acres)` hold figures, not names.
        is_figure = words_of(inside) and (BORE.unit(inside) or _FOREIGN_UNIT.search(inside.lower()))
        return Heading(column, rank) if rank and not is_figure else None

    words = words_of(outside)
    how_often = ""
    if often := _HOW_OFTEN.fullmatch(words):
        words = f"{often[1]} {often[3]}"
        how_often = often[2]
    tokens = words.split()
    for split in range(max(0, len(tokens) - _LONGEST_UNIT), min(len(tokens), _LONGEST_WORDING) + 1):
        stem = " ".join(tokens[:split])
        tail = " ".join(tokens[split:])
        if tail and not column.measure.unit(tail):
            continue
        is_telling = not stem and column.telling_units and re.search(column.telling_units, tail)
        if rank := len(column.wordings) + 1 if is_telling else _rank(stem, column):
            unit = _joined(column.measure, tail, unit_in_brackets(inside, column), how_often)
            return Heading(column, rank, unit)
    return None


def _joined(measure: Measure, outside: str, inside: str, how_often: str = "") -> str:
    """Combine the unit words from outside and inside a heading's brackets into one phrase.

    `Miles (mi)` names its unit twice, so one is dropped. `Tons (metric)` becomes `metric tons`.
    `how_often` is a word such as `daily`, which goes last.
    """
    first = measure.unit(outside)
    second = measure.unit(inside)
    if first and second and not second.is_bare:
        is_same_size = first.is_bare or 0.9 < first.factor / second.factor < 1.11
        if is_same_size and first.period in (None, second.period):
            outside = ""
    elif not measure.unit(f"{outside} {inside}") and measure.unit(f"{inside} {outside}"):
        outside, inside = inside, outside
    return " ".join(filter(None, [outside, inside, how_often]))


def unit_in_brackets(bracketed: str, column: Column) -> str:
    """Extract the unit from a heading's bracketed text, by dropping harmless remarks.

    For example, `ft, up is +` gives `ft`. Unknown words are kept, so that the caller refuses them
    as an unknown unit.
    """
    assert column.measure
    parts = []
    for part in re.split(r"[;,](?!\d)|[()\[\]\uff08\uff09]", bracketed):
        words = words_of(part)
        if column.sign and sign_stated(part) == column.sign:
            words = re.sub(rf"\b({SIGN_WORDS})\b", "", words)
        elif sign_stated(part):
            parts.append(part.strip())
            continue
        instruction = _INSTRUCTION.search(words)
        if instruction and not any(mentions(instruction[0], [column.measure])):
            words = words[: instruction.start()]
        kept = " ".join(_ASIDE.sub("", words).split())
        parts.append(part.strip() if kept == words_of(part) else kept)
    return " ".join(part for part in parts if words_of(part))


def _rank(words: str, column: Column) -> int:
    """Return the number, from 1, of the column's first wording that `words` match, or else 0."""
    words = " ".join(_FILLER.sub(" ", words).split())
    matches = (n for n, pattern in enumerate(column.wordings, 1) if re.fullmatch(pattern, words))
    return next(matches, 0)


def chosen_heading(heading: str, key: str, form: Form) -> Heading | None:
    """Interpret a heading as ``--column HEADING=KEY`` directs. Return None for an unknown key.

    The column's unit is the one in the heading or, failing that, the key's. A unit in brackets
    after the key, as in ``supply (tonnes a year)``, overrides the heading's.
    """
    stem, in_brackets = _split_at_bracket(key)
    column = next((c for c in form.columns if c.measure and c.stem == words_of(stem)), None)
    named = Heading(column, 0) if column else read_heading(stem.strip(), form)
    if not named:
        return None
    chosen = replace(named, rank=0, is_chosen=True)
    measure = named.column.measure
    if not measure:
        return chosen
    if in_brackets:
        return replace(chosen, unit=in_brackets.strip(")] "))

    written = _unit_anywhere(heading, chosen.column)
    own = measure.unit(written)
    of_key = measure.unit(chosen.unit)
    if own and of_key and not of_key.is_bare:
        # `supply_tonnes_per_day` settles which ton `t` is, but `supply_tpd` only names the column.
        settles_the_ton = not own.is_sure and of_key.is_metric and own.factor == 1
        if own.is_bare or settles_the_ton:
            written = f"{of_key.name} {own.period or of_key.period or ''}".strip()
    return replace(chosen, unit=written)


def _unit_anywhere(heading: str, column: Column) -> str:
    """Return the unit of measurement named anywhere in an unrecognised heading, or else ``""``."""
    assert column.measure
    outside, inside = _split_at_bracket(heading)
    if column.measure.period and (is_wet(outside) or is_mt(outside)) and not inside:
        return outside
    if "%" in outside:
        return "%"
    measure = column.measure
    phrases = [found.phrase for found in mentions(outside, [measure])]
    last_word = words_of(outside).rpartition(" ")[2]
    if not phrases and last_word in ("m", "mi", "t") and measure.unit(last_word):
        phrases = [last_word]
    # A period comes last in a unit, though it may come first in a heading: `Annual tons`.
    periods = [phrase for phrase in phrases if (unit := measure.unit(phrase)) and unit.is_bare]
    sizes = [phrase for phrase in phrases if phrase not in periods]
    return _joined(measure, " ".join([*sizes, *periods]), unit_in_brackets(inside, column))


def misspelt(heading: str, form: Form, present: Collection[str]) -> Column | None:
    """Return the known column of which this heading is a likely misspelling, or None.

    `present` has the keys of the columns already found. A column that is absent is matched more
    loosely.
    """
    tokens = words_of(heading[:_LONGEST_HEADING]).split()
    for column in form.columns if tokens and not readings_of(heading, form) else ():
        splits = range(max(1, len(tokens) - _LONGEST_UNIT), len(tokens)) if column.measure else ()
        units = (
            at for at in splits if column.measure and column.measure.unit(" ".join(tokens[at:]))
        )
        unit_start = next(units, None)
        is_absent = column.gives not in present
        cutoff = 0.7 if unit_start and is_absent else 0.8
        word = "".join(tokens[:unit_start])
        is_near = len(column.stem) > 3 and abs(len(word) - len(column.stem)) < 3
        if is_near and word != column.stem and _is_close(word, column.stem, cutoff):
            return column
        if _is_close("".join(tokens), column.key.replace("_", ""), 0.88):
            return column
    return None


def hinted(heading: str, form: Form) -> list[Column]:
    """Return the known columns that a heading names, then those that a word in it suggests."""
    tokens = words_of(_split_at_bracket(heading[:_LONGEST_HEADING])[0]).split()
    return [reading.column for reading in readings_of(heading, form)] + [
        column
        for column in form.columns
        if any(_is_close(word, hint, 0.82) for word in tokens for hint in column.hints)
    ]


def _is_close(word: str, known: str, cutoff: float) -> bool:
    if word[0] != known[0]:  # People seldom mistype a first letter, and `latitude` is no altitude.
        return False
    is_transposed = len(word) > 3 and sorted(word) == sorted(known)
    matcher = difflib.SequenceMatcher(None, word, known)
    return is_transposed or (matcher.real_quick_ratio() >= cutoff and matcher.ratio() >= cutoff)
