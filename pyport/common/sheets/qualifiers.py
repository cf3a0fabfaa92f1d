"""Finds words in an unrecognised column, like `km` or `cancelled`, that alter a row's meaning."""

import re

from pyport.common.sheets.form import Form
from pyport.common.sheets.layout import Layout
from pyport.common.sheets.numbers import is_figure
from pyport.common.sheets.table import Table
from pyport.common.sheets.units import BORE, TONNAGE, Measure, words_of
from pyport.common.sheets.unread_column import UnreadColumn

_DOWN = re.compile(r"down(hill)?|fall|drop|descent", re.IGNORECASE)
_DIRECTION = re.compile(rf"{_DOWN.pattern}|up(hill)?|rise|climb|ascent|level|flat", re.IGNORECASE)
_WET = re.compile(r"green|wet")
_NOT_OF_CHIPS = re.compile(r"colou?r|status|rag|ground|terrain|crossing")
_NOT_BUILT = re.compile(r"new|proposed|planned|future")
_LEFT_OUT = re.compile(r"cancell?ed|abandoned|dropped|deleted|excluded?|rejected|not used")
_SELECTOR = re.compile(r"(include|exclude|active|enabled|selected|used?|build)d?( in \w+)?")
_OF_SETTINGS = re.compile(r"(rate|parameter|symbol|assumption)s?")
_OF_PLACES = re.compile(r"state|province|country|county|region")  # where MT and MI are no units


class Qualifiers:
    """Searches one unrecognised column's cells for words that change what their rows mean."""

    def __init__(self, unread: UnreadColumn, table: Table, layout: Layout, form: Form) -> None:
        self._unread = unread
        self._table = table
        self._layout = layout
        self._form = form
        self._cells = list(dict.fromkeys(unread.sample))

    def first(self) -> str | None:
        """Return the first cell that changes its row's meaning, such as `cancelled`, or None."""
        kinds = (self._settings, self._left_out, self._downs, self._units, self._wet, self._unbuilt)
        return next((cell for kind in kinds for cell in kind()), None)

    def _matching(self, pattern: re.Pattern[str]) -> list[str]:
        return [cell for cell in self._cells if pattern.fullmatch(words_of(cell[:100]))]

    def _positions_of(self, measure: Measure) -> list[int]:
        return [at for at, h in self._layout.headings.items() if h.column.measure is measure]

    def _settings(self) -> list[str]:
        """Return the cells that name rates, as when a list of rates is beside the table."""
        if _OF_SETTINGS.fullmatch(self._unread.words) and not self._unread.has_figures:
            return self._cells
        return list(filter(self._form.is_setting, self._cells))

    def _left_out(self) -> list[str]:
        """Return cells that may exclude their rows, like `cancelled`, or `no` under `Include`."""
        if _SELECTOR.fullmatch(self._unread.words):
            marks = {row[self._unread.position].casefold() for row in self._table.rows}
            return self._cells if len(marks) > 1 else []
        return self._matching(_LEFT_OUT)

    def _downs(self) -> list[str]:
        """Return the cells that say `down` or the like, where they may give the rises their signs.

        That is so only if this column holds nothing but directions, and the table has one column of
        rises, with no negative number in it.
        """
        signed = [at for at, heading in self._layout.headings.items() if heading.column.sign]
        if len(signed) != 1 or not all(map(_DIRECTION.fullmatch, self._cells)):
            return []
        has_signs = any(cell[0] in "-(\u2212" for cell in self._table.cells(signed[0]))
        return [] if has_signs else self._matching(_DOWN)

    def _units(self) -> list[str]:
        """Return the cells that name a unit of measurement, if all do or there is no heading."""
        units = list(filter(self._is_unit, self._cells))
        is_of_units = len(units) == len(self._cells) or not self._unread.heading
        return units if is_of_units and not _OF_PLACES.search(self._unread.words) else []

    def _is_unit(self, cell: str) -> bool:
        units = filter(None, (measure.unit(cell[:100]) for measure in self._form.measures))
        return not is_figure(cell) and any(not u.is_bare or (u.period and cell[2:]) for u in units)

    def _wet(self) -> list[str]:
        """Return cells like `green` or `wet`, which may mean that a tonnage is not oven-dry."""
        is_of_chips = self._positions_of(TONNAGE) and not _NOT_OF_CHIPS.search(self._unread.words)
        return self._matching(_WET) if is_of_chips else []

    def _unbuilt(self) -> list[str]:
        """Return the cells such as `proposed` in rows that give a pipe's diameter.

        A diameter is normally taken to mean that the pipe exists, and such a word contradicts that.
        """
        if "existing" in self._layout.positions:
            return []
        sizes = self._positions_of(BORE)
        sized = (row for row in self._table.rows if any(is_figure(row[at]) for at in sizes))
        beside_sizes = {row[self._unread.position] for row in sized}
        return [cell for cell in self._matching(_NOT_BUILT) if cell in beside_sizes]
