"""Evidence about what an unrecognised spreadsheet column holds, from its heading and its cells."""

import re
from functools import cached_property

from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.headings import hinted
from pyport.common.sheets.numbers import is_figure, is_none, split_unit
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import mentions
from pyport.common.sheets.units import DISTANCE, TONNAGE, Measure, is_mt, words_of

_CURRENCY = r"[$€£]|\b(usd|cad|eur|dollars)\b"
_MONEY = re.compile(rf"{_CURRENCY}|\b(costs?|prices?|budget|capex|opex)\b")
_SHARE = re.compile(r"(%|\bpercent\w*|\bpct|\bfraction) of\b|\b(share|of total)\b")
# The figures under a heading with one of these words count, date or measure something else.
_OTHER_FIGURES = re.compile(
    r"\b(years?|yr|date|built|commissioned|installed|opened|age|priority|phase|stage|rank|order"
    r"|risk|score|zip|postcode|phone|lat|latitude|lon|lng|longitude|easting|northing|population"
    r"|crew|staff|employees|jobs|count|number of|no of|crossings|stations|pumps|permit|acres?|ha"
    r"|hectares?|gpm|psi|bar|kpa|hp|kw|temp|temperature|moisture|county|state|country|region"
    r"|district|owner|operator|supplier|contractor|contact|species|material|status|rev|version"
    r"|chip size|trucks|households|(saw)?mills|valves|workers)\b"
)
_IDENTIFIER = re.compile(r"|(\w+ )*(id|no|number|ref|code|index|row|item)")
_PER_YEAR = re.compile(r"(?i)(/|\bper |\ba )(year|yr)\b")
_FIGURE_AMONG_WORDS = re.compile(
    r"(?i)^([~≈<>±↑↓]|(about|approx\.?|ca?\.|up|down|rise|fall|drop) )\s*\d"
    r"|\d ?(ft|feet|m|met(er|re)s)$"
)
_CELLS_SAMPLED = 500


class UnreadColumn:
    """A non-empty spreadsheet column with an unrecognised heading, with clues to its contents."""

    def __init__(self, table: Table, position: int, form: Form) -> None:
        self._form = form
        self.position = position
        self.heading = table.header[position]
        self.words = words_of(self.heading)
        self.unit_beneath = table.unit_beneath(position)
        self.sample = table.cells(position)[:_CELLS_SAMPLED]

    @cached_property
    def hints(self) -> list[Column]:
        """The known columns that some word of this column's heading suggests."""
        return hinted(self.heading, self._form)

    @cached_property
    def has_figures(self) -> bool:
        """Whether at least half of the cells are numbers, counting such text as `up 120`.

        Cells such as `level`, which mean no rise, are left out of the count.
        """
        cells = [cell for cell in self.sample if not is_none(cell, "rise_feet")]
        count = sum(is_figure(c) or bool(_FIGURE_AMONG_WORDS.search(c[:100])) for c in cells)
        return bool(count) and 2 * count >= len(cells)

    @property
    def is_money(self) -> bool:
        """Whether the heading has a currency or a word such as `cost` or `price`."""
        return bool(_MONEY.search(self.words))

    @property
    def is_share(self) -> bool:
        """Whether the heading names a proportion, as `% of total` or `Share` does."""
        return bool(_SHARE.search(self.words))

    @property
    def is_identifier(self) -> bool:
        """Whether the heading is blank, or ends in a word such as `ID`, `No` or `Ref`."""
        return bool(_IDENTIFIER.fullmatch(self.words))

    @property
    def is_row_number(self) -> bool:
        """Whether this is a first column that only counts the rows, from 0 or from 1."""
        counts = [str(count) for count in range(len(self.sample) + 1)]
        return self.position == 0 and self.sample in (counts[:-1], counts[1:])

    @cached_property
    def has_other_figures(self) -> bool:
        """Whether the column surely holds numbers that we have no use for, like years or costs."""
        words = words_of(_PER_YEAR.sub("", self.heading))
        is_headed_so = self.is_money or self.is_share or bool(_OTHER_FIGURES.search(words))
        return self.has_figures and is_headed_so and not self.has_both_signs

    @property
    def has_both_signs(self) -> bool:
        """Whether the column has both negative and other numbers, which suggests height changes."""
        return len({cell[0] in "-(\u2212" for cell in self.sample if is_figure(cell)}) == 2

    @cached_property
    def measure(self) -> Measure | None:
        """The quantity, such as distance, implied by a unit in the heading or cells, or None."""
        heading = f"{self.heading} ({self.unit_beneath})"
        if not self.has_figures or re.search(f"%|{_CURRENCY}", words_of(heading)):
            return None
        in_cells = sorted({split_unit(cell)[1] for cell in self.sample})
        if any(map(is_mt, (heading, *in_cells))):
            return TONNAGE
        measures = [m for m in (*self._form.measures, DISTANCE, TONNAGE) if not m.unit("%")]
        phrases = [*(found.phrase for found in mentions(heading, measures)), *in_cells]
        if " " in self.words and not re.search(r"(?i)(/|\bper\b) ?\w+\W*$", self.heading):
            phrases.append(self.words.rpartition(" ")[2])  # as the `m` of `Summit m` is
        suggested = [column.measure for column in self.hints]
        for measure in sorted(measures, key=lambda measure: measure not in suggested):
            if any((unit := measure.unit(phrase)) and not unit.is_bare for phrase in phrases):
                return measure
        return None

    @property
    def unit_in_cells(self) -> str:
        """The unit written after the number in the column's first cell, or an empty string."""
        return split_unit(self.sample[0])[1]
