"""Works out which pipeline each row of a sheet flows into, from names of pipelines or of places."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

from pyport.common.sheets.choices import column_option
from pyport.common.sheets.numbers import is_none
from pyport.common.sheets.reading import Sheet
from pyport.common.sheets.records import Record
from pyport.common.wording import listed, plain_name
from pyport.errors import InputError
from pyport.network_file.lines import LineValues, is_plant

_ROUTE = re.compile(r"(.+?) ?(?:-+>|=>|[-\u2013\u2014\u2192>]| to ) ?(.+)", re.IGNORECASE)
_JOIN = re.compile(r"(?i)\b((feeds|joins)( into)?|into|(flows|goes|runs) to) (the )?(?P<rest>.+)")

_Outlet = int | str | None  # a pipeline's index, a name that matches none, or a blank


class _Index:
    """Looks up row indices by the text of one column, exactly or else ignoring capitals."""

    def __init__(self, words: Sequence[str | None]) -> None:
        self._exact: dict[str, list[int]] = {}
        self._plain: dict[str, list[int]] = {}
        for index, word in enumerate(words):
            if word:
                self._exact.setdefault(word, []).append(index)
                self._plain.setdefault(plain_name(word), []).append(index)

    def find(self, word: str) -> list[int]:
        """Return the indices of the rows whose cell is `word`.

        If there is no exact match, a match that ignores capitals counts, provided it is the only
        one.
        """
        similar = self._plain.get(plain_name(word), [])
        return self._exact.get(word) or (similar if len(similar) == 1 else [])


class Outlets:
    """Resolves each row's destination in a spreadsheet to the pipeline that the row flows into."""

    def __init__(self, sheet: Sheet, records: Sequence[Record], lines: list[LineValues]) -> None:
        self._sheet = sheet
        self._records = records
        self._lines = lines
        self._starts = [
            None if is_none(start := record.values.get("from", "")) else start for record in records
        ]
        self._names = _Index([line["name"] for line in lines])
        self._places = _Index(self._starts)
        self._is_joined_by_place = False
        self.faults: list[InputError] = []
        self.plant: str | None = None  # the plant's name, if it cannot be left in `to`

    def join(self) -> None:
        """Set `to` and `from_place` in each pipeline's values, adding ambiguities to `faults`."""
        keys = self._sheet.keys
        key = "to_place" if "to_place" in keys and "to" not in keys else "to"
        outlets = self._outlets(key)
        if {"to", "to_place"} <= keys:
            outlets = self._with_places(outlets)
        for line, record, outlet in zip(self._lines, self._records, outlets, strict=True):
            if not record.unreadable.keys().isdisjoint(("to", "to_place")):
                line["to"] = None
            elif isinstance(outlet, str) and self._names.find(outlet):
                self.plant = outlet  # The plant has the same name as a pipeline.
            elif outlet is not None:
                line["to"] = self._lines[outlet]["name"] if isinstance(outlet, int) else outlet
        if "from" in keys and self._are_places_named():
            for line, start in zip(self._lines, self._starts, strict=True):
                if start:
                    line["from_place"] = start
        if not self._sheet.layout.is_saved_result:
            self.faults += self._blanks_like_dittos(outlets) if key in keys else self._in_words()

    def _are_places_named(self) -> bool:
        """Say whether the `from` column holds the names of places where pipelines start.

        Under a vague heading such as `Source`, it does only if the destinations refer to its cells.
        """
        heading = self._sheet.layout.headings[self._sheet.layout.positions["from"]]
        return heading.rank <= 1 or (self._is_joined_by_place and "name" in self._sheet.keys)

    def _outlets(self, key: str) -> list[_Outlet]:
        """Resolve each row's cell in column `key` to a row's index, an unmatched name, or None.

        The cells are matched to pipelines' names or to their starting places, whichever makes a
        tree. Ambiguities are added to `faults`.
        """
        words = [record.values.get(key) for record in self._records]
        by_name = [self._resolve(word, self._names, self._places) for word in words]
        by_place = [self._resolve(word, self._places) for word in words]
        has_both = {"name", "from"} <= self._sheet.keys
        is_sure_of_names = key == "to" and (
            self._sheet.is_chosen("to") or self._sheet.layout.is_saved_result
        )
        if not has_both or is_sure_of_names or by_name == by_place or not _is_tree(by_place):
            chosen = by_name
        elif key == "to_place" or not _is_tree(by_name):
            chosen = by_place
        elif not any(isinstance(outlet, int) for outlet in by_place):
            chosen = by_name  # It would be too strange for the plant to have a line's name.
        else:
            self._ask_lines_or_places(by_name, by_place)
            chosen = by_place
        self._is_joined_by_place = chosen == by_place and any(isinstance(o, int) for o in chosen)
        for word, record in zip(words, self._records, strict=True):
            if word and (chosen is by_place or not self._names.find(word)):
                self._check_one_start(word, record, key)
        return chosen

    @staticmethod
    def _resolve(word: str | None, *indexes: _Index) -> _Outlet:
        found = (index.find(word) for index in indexes) if word else ()
        return next((rows[0] for rows in found if rows), word)

    def _check_one_start(self, word: str, record: Record, key: str) -> None:
        if len(rows := self._places.find(word)) > 1 and "name" in self._sheet.keys:
            names = listed(repr(self._lines[index]["name"]) for index in rows[:9])
            cause = f"more than one line starts at {word!r}: {names}"
            fix = "name the line that this one feeds, since chips cannot take two ways"
            self.faults.append(record.fault(cause, key).with_fix(fix))

    def _ask_lines_or_places(self, by_name: list[_Outlet], by_place: list[_Outlet]) -> None:
        differing = (a != b for a, b in zip(by_name, by_place, strict=True))
        record = self._records[[*differing].index(True)]
        heading = self._sheet.heading("to")
        cause = f"{record.values['to']!r} could be the name of a line or of a place"
        lines, places = (column_option(heading, key) for key in ("to", "to_place"))
        self.faults.append(
            record.fault(cause, "to").with_fix(f"say {lines} for lines, or {places} for places")
        )

    def _with_places(self, outlets: list[_Outlet]) -> list[_Outlet]:
        """Return the destinations from the `to` column, with blanks filled from `to_place`.

        A row where the two disagree adds to `faults`. In a saved design, `to_place` sets `plant`.
        """
        merged: list[_Outlet] = []
        is_saved = self._sheet.layout.is_saved_result
        for outlet, record in zip(outlets, self._records, strict=True):
            place = record.values.get("to_place", "")
            rows = self._places.find(place)
            if is_saved and "to" not in record.values:
                self.plant = self.plant or place or None
                outlet = None
            elif outlet is None and place:
                outlet = rows[0] if len(rows) == 1 else place
            elif rows and outlet not in rows and not is_saved:
                heading = self._sheet.heading("to")
                cause = f"{place!r} is not where the line under {heading!r} starts"
                self.faults.append(
                    record.fault(cause, "to_place").with_fix("correct one of the two")
                )
            merged.append(outlet)
        return merged

    def _blanks_like_dittos(self, outlets: list[_Outlet]) -> Iterator[InputError]:
        """Yield an error for each blank destination that may mean "same as above", not the plant.

        A merged cell leaves such blanks when it is saved as CSV.
        """
        if not any(isinstance(outlet, str) and not is_none(outlet) for outlet in outlets):
            return
        fed = set(outlets)
        for index, (above, outlet) in enumerate(pairwise(outlets), start=1):
            if outlet is None and isinstance(above, int) and index not in fed:
                name = self._lines[above]["name"]
                cause = f"this blank could mean the plant, or {name!r} as in the row above"
                key = "to" if "to" in self._sheet.keys else "to_place"
                fix = "fill it in, as the other rows are"
                yield self._records[index].fault(cause, key).with_fix(fix)

    def _in_words(self) -> Iterator[InputError]:
        """Yield an error if a sheet has no `to` column, yet its names or notes imply a junction."""
        for index, fed in islice(chain(self._joins_in_names(), self._joins_in_remarks()), 1):
            first, second = (self._lines[at]["name"] for at in (index, fed))
            cause = (
                f"{first!r} seems to feed {second!r}, but with no 'to' column every line would "
                "run to the plant"
            )
            fix = "add a column headed 'to', with the line that each feeds, or 'plant'"
            yield self._records[index].fault(cause, "name").with_fix(fix)

    def _joins_in_names(self) -> Iterator[tuple[int, int]]:
        """Yield row indices (feeder, fed) for pipelines named like `Libby-Troy` and `Troy-Mill`."""
        routes = [_ROUTE.fullmatch(line["name"] or "") for line in self._lines]
        starts = _Index([route and route[1] for route in routes])
        for index, route in enumerate(routes):
            if route and not is_plant(route[2]):
                yield from ((index, fed) for fed in starts.find(route[2]) if fed != index)

    def _joins_in_remarks(self) -> Iterator[tuple[int, int]]:
        """Yield row indices (feeder, fed) for each pipeline with a note such as `feeds trunk`."""
        header = self._sheet.table.header
        positions = [at for at in self._sheet.layout.remarks if not header[at].startswith("#")]
        for index, record in enumerate(self._records):
            for found in (_JOIN.search(record.row[at][:200]) for at in positions):
                words = re.findall(r"[^\s,;()]+", found["rest"]) if found else []
                names = (" ".join(words[:count]) for count in range(1, min(len(words), 5) + 1))
                yield from ((index, f) for n in names for f in self._names.find(n) if f != index)


def _is_tree(outlets: list[_Outlet]) -> bool:
    """Say whether every line would reach one plant, with no loop on the way."""
    ends = {o for o in outlets if not isinstance(o, int)}
    places = {"" if o is None or is_none(o) or is_plant(o) else plain_name(o) for o in ends}
    feeders: dict[int | None, list[int]] = {}
    for index, outlet in enumerate(outlets):
        feeders.setdefault(outlet if isinstance(outlet, int) else None, []).append(index)
    reached = list(feeders.get(None, []))
    for index in reached:  # The list grows as the loop goes, outwards from the plant.
        reached += feeders.get(index, [])
    return len(places) == 1 and len(reached) == len(outlets)
