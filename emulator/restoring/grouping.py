"""Joins source lines into statements.

With the columns lost, the 1 that begins a line may be a statement's number, a continuation mark or
a misread I. A line that parses by itself begins a statement. For the others, the split into
statements is the one whose readings cost least.
"""

import re
from collections.abc import Iterator, Sequence

from emulator.decks.statements import MARGIN, outside_parentheses
from emulator.restoring.formats import is_format
from emulator.restoring.lines import SourceLine, is_unfinished
from emulator.restoring.parsing import WIDTH
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Reading, Statement

_USUAL_MARKS = "123456789"
_NUMBER_AND_WORD = re.compile(r"\w+ +([A-Z0-9]{2,} +\w|[A-Z0-9]{4,}$|[I1l]F)")
_UNUSUAL_MARK = 2.0
_JOINED_TO_FINISHED = 2.0
_UNREADABLE_LINE = 25.0
_LEFT_UNFINISHED = 4.0
_MOST_LINES_SEARCHED = 10


def statements_in(lines: Sequence[SourceLine], reader: Reader) -> Iterator[Statement]:
    """Join a scan's source lines into statements, and yield each with its text as scanned."""
    run: list[SourceLine] = []
    for line in lines:
        if run and _begins_statement(line, reader):
            yield from map(_statement, _cheapest_split(run, reader))
            run = []
        run.append(line)
    yield from map(_statement, _cheapest_split(run, reader))


def _begins_statement(line: SourceLine, reader: Reader) -> bool:
    text = line.text.strip()
    if line.column_one or is_format(text) or reader.compiler.parse(text).tree:
        return not _has_mark_in_column_six(line) or text[0].isalpha()
    if text.startswith(reader.compiler.language.dialect.keywords):
        return True
    return line.is_in_columns and not _has_mark_in_column_six(line)


def _has_mark_in_column_six(line: SourceLine) -> bool:
    return line.is_in_columns and not line.column_one and line.text[MARGIN - 1 : MARGIN] not in " 0"


def _cheapest_split(run: list[SourceLine], reader: Reader) -> list[list[SourceLine]]:
    """Group lines into the likeliest statements. Only the first line is sure to begin one."""
    likeliest = _split_by_looks(run)
    if not 1 < len(run) <= _MOST_LINES_SEARCHED or all(
        _is_readable(lines, reader) for lines in likeliest
    ):
        return likeliest
    best: list[tuple[float, list[list[SourceLine]]]] = [(0.0, [])]
    for end in range(1, len(run) + 1):
        choices = [
            (best[start][0] + _cost(run[start:end], reader), [*best[start][1], run[start:end]])
            for start in range(end)
            if all(_may_continue(run[n - 1], run[n]) for n in range(start + 1, end))
        ]
        best.append(min(choices, key=lambda choice: choice[0]))
    return best[-1][1]


def _split_by_looks(run: list[SourceLine]) -> list[list[SourceLine]]:
    """Group lines into statements by their first characters, without the compiler.

    A line that starts with 1 to 9 is a continuation, unless it looks like a numbered statement.
    """
    statements: list[list[SourceLine]] = []
    for line in run:
        text = line.text.strip()
        is_open = bool(statements) and is_unfinished(_joined(statements[-1]))
        looks_new = "=" in outside_parentheses(text) or _NUMBER_AND_WORD.match(text)
        is_marked = text[0] in _USUAL_MARKS and (is_open or not looks_new)
        if statements and (is_marked or _has_mark_in_column_six(line)):
            statements[-1].append(line)
        else:
            statements.append([line])
    return statements


def _is_readable(lines: list[SourceLine], reader: Reader) -> bool:
    reading = reader.readings(_joined(lines), lines[0].column_one)[0]
    return not reading.is_refused and (len(lines) == 1 or not reading.objections)


def _may_continue(earlier: SourceLine, line: SourceLine) -> bool:
    """Return whether `line` looks enough like a continuation of `earlier` to try it as one."""
    text = line.text.strip()
    has_usual_mark = text[0] in _USUAL_MARKS or _has_mark_in_column_six(line)
    is_rest = text.count(")") > text.count("(") or text[1:].lstrip()[:1] in "+-*/,"
    return has_usual_mark or is_rest or is_unfinished(earlier.text)


def _cost(lines: list[SourceLine], reader: Reader) -> float:
    """Return how unlikely it is that these lines are one whole statement."""
    text = _joined(lines)
    cost = _joining_cost(lines) + _LEFT_UNFINISHED * is_unfinished(text)
    is_hopeless = not is_format(text) and outside_parentheses(text).count("=") > 1
    if is_hopeless or (reading := reader.readings(text, lines[0].column_one)[0]).is_refused:
        return cost + _UNREADABLE_LINE * len(lines)
    return cost + reading.cost


def _joining_cost(lines: list[SourceLine]) -> float:
    cost = 0.0
    for count, line in enumerate(lines[1:], 1):
        if not _has_mark_in_column_six(line):
            text = line.text.strip()
            cost += _UNUSUAL_MARK * (text[0] not in _USUAL_MARKS)
            is_finished = not is_unfinished(_joined(lines[:count]))
            cost += _JOINED_TO_FINISHED * (is_finished and text[1:].lstrip()[:1].isalnum())
    return cost


def _joined(lines: Sequence[SourceLine]) -> str:
    """Return the statement's text, with a line for each card and no continuation marks."""
    first, *others = lines
    pieces = [first.text.strip(), *(line.text.strip()[1:] for line in others)]
    if first.is_in_columns and not first.column_one and not _has_mark_in_column_six(first):
        pieces[0] = f"{first.text[: MARGIN - 1].strip()} {first.text[MARGIN:].strip()}".strip()
    if is_format(pieces[0]) and all(line.is_in_columns for line in lines):
        # An H field that runs on to the next card takes in the blanks up to column 72.
        for index, line in enumerate(lines[:-1]):
            pieces[index] += " " * (MARGIN + WIDTH - len(line.text))
    return "\n".join(pieces)


def _statement(lines: list[SourceLine]) -> Statement:
    text = _joined(lines)
    are_cards = all(line.is_in_columns for line in lines)
    marks = [_has_mark_in_column_six(line) for line in lines]
    is_in_columns = are_cards and not marks[0] and all(marks[1:])
    sources = [line.source for line in lines]
    return Statement(sources, text, Reading(text), lines[0].column_one, is_in_columns)
