"""Finds units of measurement in a sheet's titles and notes that contradict a column's unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from pyport.common.sheets.form import Column
from pyport.common.sheets.grids import Grid, Row
from pyport.common.sheets.numbers import is_figure
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import Mention, mentions, sign_stated
from pyport.common.sheets.units import BORE, DISTANCE, HEIGHT, TONNAGE, Measure, Unit, unit_words
from pyport.common.wording import abridged

_MOST_TEXTS = 500
_LENGTHS = frozenset({DISTANCE, HEIGHT, BORE})
_METRIC = re.compile(r"\bmetric\b(?! t)|\bsi units?\b|\b(units?|in) si\b")
_US = re.compile(r"\b(imperial|us|u s|english|customary) units?\b|\bimperial$|\bus customary\b")
_SCALED = re.compile(r"\bin (thousands|millions)\b(?! of)|\bx ?1 ?000\b|(?<![\d ]{2})\b000s\b")
_MONEY = re.compile(r"[$€£]|\b(costs?|prices?|dollars|usd)\b")
_WET_TONS = re.compile(
    r"\b(green|wet|fresh|air dry) (short |metric )?(t|tons?|tonnes?|weights?|basis|chips)\b"
    r"|\bas received\b|\b(is|are) (green|wet)\b"
)
_UNKNOWN_UNITS = (
    "cords|cubic|cu|m3|ft3|bdu|bone dry units|(truck ?)?loads|furlongs|chains|rods|nautical"
    "|%|percent|per cent|degrees|board|acres|hundreds|tens"
)
_MEGATONNES = re.compile(r"\bmt (a|y|yr|year|per (year|annum))\b")
_SIGN_RULE = re.compile(r"(?i)positive|negative|[-+] ?(=|is\b|means\b|ve\b)")


@dataclass(frozen=True)
class _Text:
    """A title, footnote, comment or other free text in a spreadsheet, and where it was found."""

    words: str
    place: str  # as a message names it
    is_near: bool  # a title or a footnote, as against a note on one row or another sheet


class StatedUnits:
    """The units of measurement that a table's titles, footnotes and comments mention."""

    def __init__(
        self,
        table: Table,
        note_positions: Sequence[int],
        other_sheets: Sequence[Grid],
        measures: Sequence[Measure],
    ) -> None:
        self._measures = [measure for measure in measures if not measure.unit("%")]
        near = [*table.titles, *table.prose, *table.comments, *table.grid.comments]
        self._texts = [_Text(_joined(row), f"line {row.line}", True) for row in near[:_MOST_TEXTS]]
        self._texts.append(_Text(table.grid.title, "the sheet's name", True))
        subjects = "|".join(measure.subjects for measure in self._measures)
        may_state_a_unit = re.compile(rf"\b(all|units?|figures|{subjects})\b", re.IGNORECASE)
        far = _far_texts(table, note_positions, other_sheets)
        self._texts += islice((t for t in far if may_state_a_unit.search(t.words)), _MOST_TEXTS)

    @cached_property
    def _mentions(self) -> list[tuple[_Text, Mention]]:
        return [(t, found) for t in self._texts for found in mentions(t.words, self._measures)]

    def conflict(self, column: Column, used: Unit, has_heights: bool) -> tuple[str, str] | None:
        """Find a title or note that contradicts `used`, the unit that a column would be read in.

        Return a clause that quotes the text, and the name of the unit that the text suggests, which
        may be empty. Return None if nothing conflicts. `has_heights` says whether the table has a
        column of heights, to which a mention of feet or metres would more likely refer.
        """
        assert column.measure
        if column.measure not in self._measures:
            return None
        relevant = [
            (text, mention, stated)
            for text, mention in self._mentions
            if (stated := column.measure.unit(mention.phrase, used.is_metric))
            and _could_apply(mention, stated, column.measure, has_heights)
        ]
        # A list such as `Units: miles, feet` names this column's unit as well as the others'.
        is_confirmed = any(not s.is_bare and s.factor == used.factor for _, _, s in relevant)
        for text, mention, stated in relevant:
            is_named = column.measure in mention.subjects
            if not text.is_near and not (mention.is_declared and (is_named or mention.is_of_all)):
                continue
            # Only a plain statement, such as `lengths in km`, can contradict a heading's own unit.
            is_statement = text.is_near and mention.is_declared and not stated.is_bare
            period = used.period or column.measure.period
            period_differs = stated.period not in (None, period) and (
                used.period is None or (is_statement and is_named)
            )
            # The `monthly` of `Updated monthly by the office` does not mean tons a month.
            if stated.is_bare and not _speaks_of(text, column.measure):
                continue
            size_differs = (is_named or not is_confirmed) and _size_conflicts(
                stated, used, is_statement, is_named
            )
            if size_differs or period_differs:
                size = used.name if stated.is_bare else stated.name
                return _quoted(text), f"{size} {stated.period or period or ''}".strip()
        for text in self._texts:
            suggested = _unit_implied(text, column.measure, used)
            if suggested or _contradicts(text, column, used):
                return _quoted(text), suggested
        return None


def _joined(row: Row) -> str:
    # A comma among thousands, typed without quotes, has split its number between two cells.
    return re.sub(r"(?<=\d) \| (?=\d{3}\b)", ",", " | ".join(row.filled))


def _quoted(text: _Text) -> str:
    return f"{text.place} says {abridged(text.words.replace(' | ', ', '), 80)!r}"


def _far_texts(table: Table, positions: Sequence[int], sheets: Sequence[Grid]) -> Iterator[_Text]:
    """Yield the free text in the columns at `positions`, and in the workbook's other `sheets`."""
    # A heading with nothing beneath it may be a note that stands beside the header.
    beside = (table.header[at] for at in positions if not table.cells(at))
    yield from (_Text(text, f"line {table.header.line}", False) for text in beside)
    for row in table.rows:
        yield from (_Text(row[at], f"line {row.line}", False) for at in positions if row[at])
    for grid in sheets:
        for row in islice(grid.rows(), _MOST_TEXTS):
            # A row of several cells is more likely the header of another table.
            if len(row.filled) <= 2 and not any(map(is_figure, row.filled)):
                yield _Text(_joined(row), f"the sheet {grid.title!r}", False)


def _could_apply(mention: Mention, stated: Unit, measure: Measure, has_heights: bool) -> bool:
    """Say whether a unit mentioned in free text could refer to a column of this `measure`.

    `stated` is the unit that the mention names. `has_heights` says whether the table has a column
    of heights.
    """
    if measure not in _LENGTHS:
        subjects = mention.subjects - _LENGTHS
        return not mention.is_quantity and (not subjects or measure in subjects)
    if stated.name in ("miles", "kilometres"):
        return measure is DISTANCE and not (mention.is_quantity and mention.subjects)
    is_for_pipes = stated.name in ("inches", "millimetres", "centimetres")
    if mention.is_quantity or is_for_pipes != (measure is BORE):
        return False
    if subjects := mention.subjects & _LENGTHS:
        return measure in subjects
    # Feet or metres, with nothing said of what they measure, are the heights' if there are any.
    return measure is not DISTANCE or mention.is_of_all or not has_heights


def _speaks_of(text: _Text, measure: Measure) -> bool:
    """Say whether a text is about this quantity or the data at large, or is only a word or two."""
    words = unit_words(text.words[:2000])
    of_figures = rf"\b({measure.subjects}|all|figures|values|data|units?|chips?|t|tons|tonnes)\b"
    return words.count(" ") < 2 or bool(re.search(of_figures, words))


def _size_conflicts(stated: Unit, used: Unit, is_statement: bool, is_named: bool) -> bool:
    """Say whether a note's unit, `stated`, differs from a column's, `used`, enough to refuse it.

    Any difference counts if the column's unit was assumed. Otherwise the note has to be explicit,
    as `in km` is (`is_statement`), and may also have to name the quantity (`is_named`).
    """
    if stated.is_bare or stated.factor == used.factor:
        return False
    if used.is_bare or (not used.is_sure and stated.is_sure):
        return True
    is_in_thousands = stated.name.startswith(("thousands", "millions"))
    return is_statement and (not used.is_sure or is_in_thousands or (is_named and stated.is_sure))


def _unit_implied(text: _Text, measure: Measure, used: Unit) -> str:
    """Return a unit's name, other than `used` that `metric`, `in thousands` or the like implies.

    Return an empty string if the text has no such words.
    """
    words = unit_words(text.words[:2000])
    if not used.is_sure and (_US if used.is_metric else _METRIC).search(words):
        us, metric = measure.usual_names()
        return us if used.is_metric else metric
    is_scaled = "thousands" in used.name or "millions" in used.name
    if measure in _LENGTHS or not text.is_near or is_scaled or _MONEY.search(words):
        return ""
    scale = _SCALED.search(words)
    return f"{scale[1] or 'thousands'} of {measure.name(used)}" if scale else ""


def _contradicts(text: _Text, column: Column, used: Unit) -> bool:
    """Say whether a note reverses a column's sign for uphill, or gives it an unconvertible unit.

    Cords and green tons are examples of such units.
    """
    if column.sign and _SIGN_RULE.search(text.words) and sign_stated(text.words) == -column.sign:
        return True
    assert column.measure
    words = unit_words(text.words[:2000])
    declared = (
        rf"\b({column.measure.subjects})( \w+){{0,3}}? in (?P<unit>({_UNKNOWN_UNITS})(?!\w).*)"
    )
    found = re.search(declared, words)
    if found and not used.is_sure and not any(mentions(found["unit"], [column.measure])):
        return True
    if column.measure is not TONNAGE or not text.is_near:
        return False
    is_wet = _WET_TONS.search(words) and "dry" not in words.replace("air dry", "")
    return bool(is_wet or (used.is_bare and _MEGATONNES.search(words)))
