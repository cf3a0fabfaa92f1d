"""A network from TOML. The standard parser keeps no positions, so faults are placed by a scan."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Sequence
from typing import Any

from pyport.common.files import MAX_LINES, Source, check_name_length, clean_name
from pyport.common.wording import unknown_key
from pyport.errors import InputError
from pyport.network import (
    RATE_KEYS,
    STANDARD_SIZES_INCHES,
    Line,
    Network,
    Rates,
    rate_key,
    read_rate,
)
from pyport.network_file.keys import LINE_KEYS, MAX_SIZES, REQUIRED_KEYS, TEXT_KEYS, NetworkFile

KeyPath = tuple[str | int, ...]

_TOP_KEYS = ("sizes_inches", "rates", "line")
_HOMES = (
    (("sizes_inches",), "at the top of the file, above every [heading]"),
    (RATE_KEYS, "under [rates]"),
    (LINE_KEYS, "under a [[line]] heading"),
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
_LIKELY_SLIPS = (
    (r"^\s*\[line\]", "each line's heading takes double brackets: [[line]]"),
    (r"[\u201c\u201d\u2018\u2019]", 'write plain quotes ("), not curly ones'),
    (r"\xa0", "the line holds a no-break space"),
    (r"^\s*(name|to)\s*=\s*[^\s\"']", 'a name goes in quotes, as in name = "north"'),
    (r"=\s*[-+]?\d+,\d", "a number takes a decimal point and no commas"),
    (r"[=,\[]\s*[-+]?\.\d|\d\.(?!\d)", "a decimal point needs a digit on each side, as in 0.5"),
    (r"=\s*[-+]?[\d.]+\s*[A-Za-z%]", "write the number alone, without a unit"),
)


def network_from_toml(source: Source) -> NetworkFile:
    document = _parse(source)

    def place(error: InputError) -> InputError:
        key_path: KeyPath = (error.field or "",)
        if error.index is not None:
            key_path = ("line", error.index, *key_path)
        elif error.field in RATE_KEYS:
            key_path = ("rates", *key_path)
        return source.fault_at(error.cause, _offset_of(key_path, source.text))

    try:
        return NetworkFile(_network(document), place)
    except InputError as error:
        raise place(error) from None
    except _Fault as fault:
        raise source.fault_at(fault.cause, _offset_of(fault.key_path, source.text)) from None


class _Fault(Exception):
    """A fault at a key, before the key is found in the text."""

    def __init__(self, cause: str, *key_path: str | int) -> None:
        self.cause = cause
        self.key_path = key_path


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
        slips = [advice for pattern, advice in _LIKELY_SLIPS if re.search(pattern, row)]
        if words.startswith("Cannot overwrite a value"):
            slips = ["a key is given twice, or a [[line]] heading is missing"]
        raise source.fault("; ".join([cause, *slips[:1]]), line, column) from None


def _refuse_extremes(source: Source) -> None:
    """The parser recurses on brackets, and is slow on long dotted keys and long integers."""
    brackets = dots = 0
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


def _network(document: dict[str, Any]) -> Network:
    _check_keys(document, _TOP_KEYS)
    tables = document.get("line", [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise _Fault("each line goes under its own [[line]] heading, in double brackets", "line")
    if not tables:
        raise _Fault("the network has no lines: give each a [[line]] heading", "line")
    if len(tables) > MAX_LINES:
        raise _Fault(f"there are too many lines: the limit is {MAX_LINES:,}", "line", MAX_LINES)
    sizes = document.get("sizes_inches", list(STANDARD_SIZES_INCHES))
    if not isinstance(sizes, list):
        raise _Fault("sizes_inches must be a list, such as [6, 8, 10]", "sizes_inches")
    if len(sizes) > MAX_SIZES:
        raise _Fault(f"there are too many sizes: the limit is {MAX_SIZES}", "sizes_inches")
    rates = _rates(document.get("rates", {}))
    lines = tuple(_line(table, index) for index, table in enumerate(tables))
    return Network(lines, rates, tuple(sizes))


def _rates(table: object) -> Rates:
    if not isinstance(table, dict):
        raise _Fault("the rates go under one [rates] heading, in single brackets", "rates")
    _check_keys({name: 0 for name in table if not rate_key(name)}, RATE_KEYS, "rates")
    rates: dict[str, Any] = {}
    for name, value in table.items():
        key = rate_key(name) or name
        if key in rates:
            raise _Fault(f"{key} is given twice", "rates", name)
        rates[key] = read_rate(key, value)[1] if isinstance(value, str) else value
    return Rates(**rates)


def _line(table: dict[str, Any], index: int) -> Line:
    _check_keys(table, LINE_KEYS, "line", index)
    for key in REQUIRED_KEYS:
        if key not in table:
            raise _Fault(f"this line has no {key}", "line", index)
    for key in TEXT_KEYS:
        if type(table.get(key)) in (str, int):  # the thesis numbers its lines
            table[key] = clean_name(str(table[key]))
            check_name_length(table[key], key, index)
    if table.get("to") == "":
        del table["to"]
    return Line(**table)


def _check_keys(table: dict[str, Any], keys: Sequence[str], *table_path: str | int) -> None:
    for key in table:
        if key not in keys:
            homes = [f"{key} belongs {home}" for others, home in _HOMES if key in others]
            raise _Fault(homes[0] if homes else unknown_key(key, keys), *table_path, key)


def _offset_of(key_path: KeyPath, text: str) -> int | None:
    """Where a key stands in valid TOML or, if it is absent, the table that should hold it."""
    offsets: dict[KeyPath, int] = {}
    for path, offset in _keys(text):
        for length in range(1, len(path) + 1):
            offsets.setdefault(path[:length], offset)
    while key_path and key_path not in offsets:
        key_path = key_path[:-1]
    return offsets.get(key_path)


def _keys(text: str) -> Iterator[tuple[KeyPath, int]]:
    """The full path of each heading, key and inline table, with its offset."""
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
            value, heading_brackets = None, 0
        elif mark == "=":
            value, parts = (*(open_values[-1][1] if open_values else table), *parts), []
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
