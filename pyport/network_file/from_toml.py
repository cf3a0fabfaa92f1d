"""Reads a network from TOML. `tomllib` keeps no positions, so we scan the text to locate errors."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

from pyport.common.files import MAX_LINES, Source, check_name_length, clean_name
from pyport.common.input_warning import InputWarning
from pyport.common.wording import nearest_key, unknown_key
from pyport.errors import MOST_FAULTS, InputError
from pyport.network import (
    CDEV,
    RATE_KEYS,
    STANDARD_SIZES_INCHES,
    Rates,
    check_sizes,
    checked_rate,
    rate_key,
    read_step,
)
from pyport.network_file.lines import (
    LineValues,
    NetworkFile,
    network_of,
    plant_names,
    supplies_like_throughputs,
)
from pyport.network_file.sizes import MAX_SIZES, SIZES, SIZES_ARE_NO_RATES

KeyPath = tuple[str | int, ...]

_TOP_KEYS = ("sizes_inches", "rates", "line", "title")
_TEXT_KEYS = ("name", "to")
_LINE_KEYS = (
    *_TEXT_KEYS,
    "length_miles",
    "rise_feet",
    "supply_tpd",
    "throughput_tpd",
    "diameter_inches",
)
_REMARK_KEYS = ("title", "note", "notes", "comment", "comments", "remark", "remarks", "description")
_PLACES_OF_KEYS = (
    (("sizes_inches",), "at the top of the file, above every [heading]"),
    (RATE_KEYS, "under [rates]"),
    (_LINE_KEYS, "under a [[line]] heading"),
)
_MAX_NESTING = 20
_MAX_WORD_CHARACTERS = 200
_TOKEN = re.compile(
    r"""
    (?P<comment> \#[^\n]* )
    | (?P<string> \"{3} (?:[^"\\]+|\\.|"(?!""))* "{0,5} | '{3} (?:[^']+|'(?!''))* '{0,5}
                | " (?:[^"\\\n]+|\\[^\n])* "? | ' [^'\n]* '? )
    | (?P<word> [^\s\#"'.,=\[\]{}]+ )
    | (?P<mark> [.,=\[\]{}\n] )
    """,
    re.VERBOSE | re.DOTALL,
)
_PARSER_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
_LIKELY_MISTAKES = (
    (r"^\s*\[line\]", "each line's heading takes double brackets: [[line]]"),
    (r"[\u201c\u201d\u2018\u2019]", 'write plain quotes ("), not curly ones'),
    (r"\xa0", "the line holds a no-break space"),
    (r"^\s*(name|to)\s*=\s*[^\s\"']", 'a name goes in quotes, as in name = "north"'),
    (r"=\s*[-+]?\d+,\d", "a number takes a decimal point and no commas"),
    (r"[=,\[]\s*[-+]?\.\d|\d\.(?!\d)", "a decimal point needs a digit on each side, as in 0.5"),
    (r"=\s*[-+]?[\d.]+\s*[A-Za-z%]", "write the number alone, without a unit"),
)


def network_from_toml(source: Source) -> NetworkFile:
    """Read a network from TOML. All its faults are raised at once."""
    return _Reader(source).read()


def rates_from_toml(source: Source) -> dict[str, float]:
    """Return the rates that a TOML file sets, at its top or under ``[rates]``."""
    return _Reader(source).read_rates()


def is_toml(source: Source) -> bool:
    """Say whether a text is valid TOML."""
    try:
        _parse(source)
    except InputError:
        return False
    return True


def _parse(source: Source) -> dict[str, Any]:
    _refuse_extremes(source)
    try:
        return tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        place = _PARSER_PLACE.fullmatch(str(error))
        words = place[1] if place else str(error)
        rows = source.text.rstrip().split("\n")
        line = int(place[2]) if place and place[2] else len(rows)
        column = int(place[3]) if place and place[3] else len(rows[-1]) + 1
        cause = f"this is not valid TOML: {words[:1].lower()}{words[1:]}"
        row = rows[min(line, len(rows)) - 1][:_MAX_WORD_CHARACTERS].partition("#")[0]
        advice = [words for pattern, words in _LIKELY_MISTAKES if re.search(pattern, row)]
        if words.startswith("Cannot overwrite a value"):
            advice = ["a key is given twice, or a [[line]] heading is missing"]
        raise source.fault("; ".join([cause, *advice[:1]]), line, column) from None


def _refuse_extremes(source: Source) -> None:
    """Refuse deep brackets, which exhaust the parser's stack, and long keys, which slow it."""
    brackets = 0
    dots = 0
    for token in _TOKEN.finditer(source.text):
        mark = token["mark"]
        if mark:
            brackets += (mark in "[{") - (mark in "]}")
            dots = dots + 1 if mark == "." else 0
        if max(brackets, dots) > _MAX_NESTING:
            cause = f"this is nested too deeply: the limit is {_MAX_NESTING} levels"
            raise source.fault_at(cause, token.start())
        if len(token["word"] or "") > _MAX_WORD_CHARACTERS:
            cause = f"this is too long: the limit is {_MAX_WORD_CHARACTERS} characters"
            raise source.fault_at(cause, token.start())


class _Reader:
    """Reads one TOML file of a network or of rates, collecting all its errors to raise together."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._faults: list[InputError] = []
        self._rate_paths: dict[str, KeyPath] = {}  # by key: where each rate stands

    def read(self) -> NetworkFile:
        document = _parse(self._source)
        title = clean_name(str(document.get("title", "")))
        document = self._known(document, _TOP_KEYS)
        rates = self._rates(document.get("rates", {}), "rates")
        sizes = self._sizes(document)
        tables = [self._line(table, index) for index, table in enumerate(self._tables(document))]
        network = network_of(tables, self._faults, self._place)
        notes = list(self._source.notes)
        for name in plant_names(tables)[:1]:
            index = [table.get("to") for table in tables].index(name)
            cause = f"{name!r} is taken for the plant"
            notes.append(InputWarning(self._at(cause, "line", index, "to"), "note"))
        if not any("throughput_tpd" in table for table in tables):
            notes += [InputWarning(self._place(f)) for f in supplies_like_throughputs(network)]
        network = replace(
            network, rates=Rates(**rates), sizes_inches=sizes, title=title, notes=tuple(notes)
        )
        return NetworkFile(network, self._place)

    def read_rates(self) -> dict[str, float]:
        document = _parse(self._source)
        at_top = {key: value for key, value in document.items() if key not in _TOP_KEYS}
        rates = self._rates(at_top, with_step=True)
        rates |= self._rates(document.get("rates", {}), "rates", with_step=True)
        if SIZES in document and "line" not in document:
            self._fault(SIZES_ARE_NO_RATES, SIZES)
        if self._faults:
            raise InputError.of_all(self._faults)
        return rates

    def _place(self, error: InputError) -> InputError:
        """Return a copy of an error about a field, pointing at that field's key in the file."""
        key = error.field or ""
        key_path: KeyPath = (key,)
        if error.index is not None:
            key_path = ("line", error.index, key)
        elif key in (*RATE_KEYS, CDEV):
            key_path = self._rate_paths.get(key, ("rates",))
        return self._at(error.cause, *key_path).with_fix(error.fix)

    def _at(self, cause: str, *key_path: str | int) -> InputError:
        """Make an error that points at a TOML key or, if the key is absent, at its table."""
        while key_path and key_path not in self._offsets:
            key_path = key_path[:-1]
        return self._source.fault_at(cause, self._offsets.get(key_path))

    @cached_property
    def _offsets(self) -> dict[KeyPath, int]:
        offsets: dict[KeyPath, int] = {}
        for path, offset in _keys(self._source.text):
            for length in range(1, len(path) + 1):
                offsets.setdefault(path[:length], offset)
        return offsets

    def _fault(self, cause: str, *key_path: str | int) -> None:
        is_shown = len(self._faults) < MOST_FAULTS  # Placing thousands of faults would be slow.
        self._faults.append(self._at(cause, *key_path) if is_shown else InputError(cause))

    def _tables(self, document: dict[str, Any]) -> list[dict[str, Any]]:
        tables = document.get("line", [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            self._fault("each line goes under its own [[line]] heading, in double brackets", "line")
        elif len(tables) > MAX_LINES:
            self._fault(f"there are too many lines: the limit is {MAX_LINES:,}", "line", MAX_LINES)
        elif tables:
            return tables
        elif not self._faults:
            self._fault("the network has no lines: give each a [[line]] heading", "line")
        raise InputError.of_all(self._faults)

    def _sizes(self, document: dict[str, Any]) -> tuple[float, ...]:
        sizes = document.get("sizes_inches", list(STANDARD_SIZES_INCHES))
        if not isinstance(sizes, list):
            self._fault("sizes_inches must be a list, such as [6, 8, 10]", "sizes_inches")
        elif len(sizes) > MAX_SIZES:
            self._fault(f"there are too many sizes: the limit is {MAX_SIZES}", "sizes_inches")
        else:
            with self._collecting():
                check_sizes(sizes)
                return tuple(sizes)
        return STANDARD_SIZES_INCHES

    def _rates(self, table: object, *path: str, with_step: bool = False) -> dict[str, float]:
        """Return the rates in `table`, the TOML table at `path`, and record any errors.

        `with_step` also allows CDEV, the 1967 search's tolerance.
        """
        if not isinstance(table, dict):
            self._fault("the rates go under one [rates] heading, in single brackets", *path)
            return {}
        rates: dict[str, float] = {}
        for name, value in table.items():
            key = CDEV if with_step and name.upper() == CDEV else rate_key(name)
            if key is None:
                self._known({name: value}, RATE_KEYS, *path)
            elif key in self._rate_paths:
                self._fault(f"{key} is given twice", *path, name)
            else:
                self._rate_paths[key] = (*path, name)
                with self._collecting():
                    rates[key] = read_step(value) if key == CDEV else checked_rate(key, value)
        return rates

    def _line(self, written: dict[str, Any], index: int) -> LineValues:
        table = self._known(written, _LINE_KEYS, "line", index)
        for key in ("name", "length_miles"):
            if key not in table:
                self._fault(f"this line has no {key}", "line", index)
                table[key] = None
        for key, value in table.items():
            if key in _TEXT_KEYS and type(value) in (str, int):  # The thesis numbers its lines.
                table[key] = clean_name(str(value))
                with self._collecting():
                    check_name_length(table[key], key, index)
            elif value != value:  # `Line` would take nan for a value left out.
                self._fault(f"{key} must be a finite number, not nan", "line", index, key)
                table[key] = None
        return table

    def _known(
        self, table: dict[str, Any], keys: Sequence[str], *path: str | int
    ) -> dict[str, Any]:
        """Return a TOML table's entries whose keys are in `keys`, and record errors for the rest.

        In a `[[line]]` table, a key that seems misspelt is returned under its right spelling with
        the value None, so that it is not also reported as missing.
        """
        known = {key: value for key, value in table.items() if key in keys}
        for key in table:
            if key not in keys and key.lower() not in _REMARK_KEYS:
                elsewhere = [
                    f"{key} belongs {at}" for others, at in _PLACES_OF_KEYS if key in others
                ]
                self._fault(elsewhere[0] if elsewhere else unknown_key(key, keys), *path, key)
                if keys is _LINE_KEYS and not elsewhere and (meant := nearest_key(key, keys)):
                    known.setdefault(meant, None)
        return known

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        """Catch an `InputError` in the block, and record it with its place in the file."""
        try:
            yield
        except InputError as error:
            self._faults += map(self._place, (error, *error.others))


def _keys(text: str) -> Iterator[tuple[KeyPath, int]]:
    """Scan TOML text, and yield the full path and offset of each heading, key and inline table."""
    table: KeyPath = ()
    value: KeyPath | None = None  # the key whose value is being read
    open_values: list[tuple[str, KeyPath]] = []  # the brackets around this point
    counts: dict[KeyPath, int] = {}  # the tables so far in each array
    parts: list[str] = []
    start = 0
    heading_brackets = 0

    def next_entry(array: KeyPath) -> KeyPath:
        counts[array] = counts.get(array, 0) + 1
        return (*array, counts[array] - 1)

    for token in _TOKEN.finditer(text):
        mark = token["mark"]
        if not mark:
            if value is None and not token["comment"]:
                start = start if parts else token.start()
                parts.append(token["word"] or token["string"][1:-1])
        elif mark == "\n" and not open_values:
            value = None
            heading_brackets = 0
        elif mark == "=":
            value = (*(open_values[-1][1] if open_values else table), *parts)
            parts = []
            yield value, start
        elif value is None and not open_values:
            heading_brackets += mark == "["
            if mark == "]" and parts:
                table = next_entry(tuple(parts)) if heading_brackets == 2 else tuple(parts)
                parts = []
                yield table, start
        elif mark in "[{" and value is not None:
            if open_values and open_values[-1][0] == "[":
                value = next_entry(open_values[-1][1])
                yield value, token.start()
            open_values.append((mark, value))
            value = value if mark == "[" else None
        elif mark in "]}":
            value = open_values.pop()[1]
        elif mark == "," and open_values[-1][0] == "{":
            value = None
