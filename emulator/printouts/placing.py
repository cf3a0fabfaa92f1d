"""Decides which row of a run's output each row of a printout stands for.

A printout may leave rows out, but the rows of one table keep their order. A beam search finds the
order that has the most evidence. That search favours matches, so three checks follow it. Each
closes one way in which a wrong number could pass because the run has an equal one elsewhere.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from emulator.printouts.figures import Figure, Row, bare
from emulator.printouts.pairing import Pair, pair_figures, with_loose_sign

_SAME_LETTERS = 1.5
_SAME_COUNT = 0.5
_GAP_COST = 0.4
_UNPLACED_COST = 0.7  # so that one chance match does not pay for a row that is left with no place
_GOING_BACK_COST = 1.0

_BEAM_WIDTH = 8
_PATHS_SEARCHED_FROM = 3
_KEYS_SEARCHED = 4
_ROWS_FOR_A_KEY = 3
_COLUMN_CHOICES_TRIED = 4
_FEWEST_TELLING_LETTERS = 4
_FEWEST_TELLING_FIGURES = 3


class Span(NamedTuple):
    """The rows of a run's output that one printed line stands for, as indexes in `Output.rows`.

    `last` is after `first` only if the printed line joins two rows. `skipped` is how many numbers
    at the start belong to the printed line before, where a typist wrapped a long row.
    """

    first: int
    last: int
    skipped: int = 0  # the figures that an earlier printed line has taken from a long row


class Placement(NamedTuple):
    """A printed row, the rows of the run that it stands for, and the paired numbers of the two.

    `span` is None for a row that could not be placed, and `obstacle` may then say why not.
    """

    row: Row
    span: Span | None
    pairs: list[Pair]
    obstacle: str | None = None


class _Path(NamedTuple):
    """One way of placing the rows so far. `end` is the index of the last row of output used."""

    score: float
    end: int
    placement: Placement | None = None
    earlier: "_Path | None" = None


class Output:
    """The lines that a run put out on all its devices, indexed by their numbers and words."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self._with_figures = [index for index, row in enumerate(rows) if row.figures]
        self._figure_rows_to = list(accumulate(bool(row.figures) for row in rows))
        self._index: dict[str, list[int]] = defaultdict(list)
        for index, row in enumerate(rows):
            for key in _keys(row):
                self._index[key].append(index)

    def next_with_figures(self, after: int) -> int | None:
        """Return the index of the first row past index `after` that has a number, or None."""
        position = self._figure_rows_to[after] if after >= 0 else 0
        return self._with_figures[position] if position < len(self._with_figures) else None

    def rows_like(self, row: Row, after: int) -> Iterator[int]:
        """Yield the indexes of a few rows past index `after` that share rare content with `row`."""
        known = [self._index[key] for key in _keys(row) if key in self._index]
        for indexes in sorted(known, key=len)[:_KEYS_SEARCHED]:
            start = bisect_right(indexes, after)
            yield from indexes[start : start + _ROWS_FOR_A_KEY]

    def has_letters(self, letters: str) -> bool:
        """Return whether `letters`, at least four of them, are all the letters of some row."""
        return len(letters) >= _FEWEST_TELLING_LETTERS and letters in self._index

    def is_name_of_figures(self, word: str) -> bool:
        """Return whether `word`, such as MEAN, is the only word in some row of numbers."""
        return self.has_letters(word) and bool(self.rows[self._index[word][0]].figures)

    def figures(self, span: Span) -> list[Figure]:
        """Return the numbers in rows `span.first` to `span.last`, less the first `span.skipped`."""
        rows = self.rows[span.first : span.last + 1]
        return [figure for row in rows for figure in row.figures][span.skipped :]


def _keys(row: Row) -> list[str]:
    """Return the index keys of a row. Some of them survive a misread digit or lost blanks."""
    digits = "".join(bare(figure.text) for figure in row.figures)
    keys = [row.letters, row.text.replace(" ", "")]
    keys += [f"={digits}", f"^{digits[:6]}", f"${digits[-6:]}"] if digits else []
    keys += [f"#{figure.value}" for figure in row.figures]
    keys += [f"~{figure.value[:3]}" for figure in row.figures[:2]]
    keys += [f"@{figure.word}" for figure in row.figures if figure.word]
    return [key for key in dict.fromkeys(keys) if key]


def place_rows(printed: Sequence[Row], output: Output) -> list[Placement]:
    """Find each printed row that has numbers in the run's output, and pair up the numbers."""
    placements = [each for each in _search(printed, output) if each.row.figures]
    _keep_between_neighbours(placements, output)
    heading_lines = [row.line for row in printed if _is_heading(row) and row.letters]
    _keep_to_columns(placements, output, heading_lines)
    _refuse_repeats(placements, heading_lines)
    return [each._replace(pairs=list(map(with_loose_sign, each.pairs))) for each in placements]


def count_matching(placements: Sequence[Placement]) -> tuple[int, int]:
    """Return how many printed numbers match the run's, and how many were compared."""
    pairs = [pair for placement in placements for pair in placement.pairs if not pair.is_label]
    return sum(pair.matches for pair in pairs), len(pairs)


def _search(printed: Sequence[Row], output: Output) -> list[Placement]:
    """Place every printed row, headings too, in the way that has the most evidence."""
    paths = [_Path(0.0, -1)]
    for before, row in zip([None, *printed], printed, strict=False):
        may_go_back = before is None or _is_heading(before) or row.line > before.line + 1
        paths = _extended(paths, row, output, may_go_back or _is_heading(row))
    placements = []
    path: _Path | None = paths[0]
    while path and path.placement:
        placements.append(path.placement)
        path = path.earlier
    return placements[::-1]


def _is_heading(row: Row) -> bool:
    """Return whether a row has no numbers, or only those that may be labels."""
    return all(figure.may_be_label for figure in row.figures)


def _extended(paths: list[_Path], row: Row, output: Output, may_go_back: bool) -> list[_Path]:
    """Extend the search's paths by one more printed row, and return the best few, best first.

    `may_go_back` says that the row may start a new table, and so may stand earlier in the output.
    """
    unplaced = _unplaced(row)
    loss = 0.0 if _is_heading(row) else _UNPLACED_COST
    best = {path.end: _Path(path.score - loss, path.end, unplaced, path) for path in paths}
    for span in _candidates(paths, row, output, may_go_back):
        placement = _placed(row, span, output)
        evidence, is_convincing = _evidence(placement, output)
        for path in paths:
            cost = _cost_of_step(path, span, output, may_go_back)
            may_follow = is_convincing or (cost == 0 and _continues(path, placement))
            if cost is None or evidence < 0 or not may_follow:
                continue
            score = path.score + evidence - cost
            if span.last not in best or score > best[span.last].score:
                best[span.last] = _Path(score, span.last, placement, path)
    return sorted(best.values(), key=lambda path: (-path.score, path.end))[:_BEAM_WIDTH]


def _cost_of_step(path: _Path, span: Span, output: Output, may_go_back: bool) -> float | None:
    """Return the cost of going from the end of `path` to `span`, or None if that is not allowed."""
    if span.skipped:
        return _GAP_COST if span == _rest_of_row(path, output) else None
    if span.first in (output.next_with_figures(path.end), path.end + 1):
        return 0.0
    # A program may print and punch the same rows, so one table must keep to one device.
    is_same_device = path.end < 0 or output.rows[path.end].source == output.rows[span.first].source
    if span.first > path.end and (is_same_device or may_go_back):
        return _GAP_COST
    return _GOING_BACK_COST if may_go_back else None


def _candidates(paths: list[_Path], row: Row, output: Output, may_go_back: bool) -> list[Span]:
    """Return the places in the run's output that are worth comparing with a printed row."""
    leaders = paths[:_PATHS_SEARCHED_FROM]
    following = [output.next_with_figures(path.end) for path in leaders if row.figures]
    firsts = [index for index in following if index is not None]
    # A whole listing goes on row after row, and then nothing need be looked up.
    if not (following and following[0] is not None and _is_copy(row, output.rows[firsts[0]])):
        for after in [path.end for path in leaders] + [-1] * may_go_back:
            firsts += output.rows_like(row, after)
    spans = [rest for path in leaders if row.figures and (rest := _rest_of_row(path, output))]
    for first in dict.fromkeys(firsts):
        spans.append(Span(first, first))
        second = output.next_with_figures(first)
        if second and 0 < len(output.rows[first].figures) < len(row.figures):
            spans.append(Span(first, second))
    return spans


def _is_copy(row: Row, other: Row) -> bool:
    return row.figures == other.figures and row.letters == other.letters


def _rest_of_row(path: _Path, output: Output) -> Span | None:
    """Return the rest of the run's row, if the last printed line took only its start; else None.

    A typist may have wrapped the rest onto the next line.
    """
    if not (path.placement and (span := path.placement.span)):
        return None
    columns = _columns(path.placement)
    is_cut_short = 0 < len(columns) < len(output.figures(span))
    if is_cut_short and columns == tuple(range(len(columns))):
        return span._replace(skipped=span.skipped + len(columns))
    return None


def _evidence(placement: Placement, output: Output) -> tuple[float, bool]:
    """Return how well a printed row fits its place, and whether that alone can put it there.

    The score is negative if the row's words belong to some other row of the run.
    """
    row, span, pairs, _ = placement
    assert span
    has_same_letters = row.letters != "" and row.letters == output.rows[span.first].letters
    has_telling_figures = sum(pair.matches for pair in pairs) >= _FEWEST_TELLING_FIGURES
    if output.has_letters(row.letters) and not (has_same_letters or has_telling_figures):
        return -1.0, False
    counted = [pair for pair in pairs if not pair.is_label]
    if len(counted) == 1 and _names_another_row(row, output.rows[span.first], output):
        return -1.0, False
    has_same_count = counted != [] and len(counted) == len(output.figures(span))
    evidence = sum(pair.evidence for pair in pairs)
    evidence += _SAME_LETTERS * has_same_letters + _SAME_COUNT * has_same_count
    is_named = has_same_letters or any(pair.has_same_word for pair in pairs)
    is_alike = not _is_heading(row) and 2 * sum(pair.likeness for pair in pairs) >= len(counted)
    return evidence, is_named or is_alike


def _names_another_row(printed: Row, computed: Row, output: Output) -> bool:
    """Return whether `printed` lacks the words of `computed`, but has the name of another row."""
    words = re.findall("[A-Z]+", printed.text.upper())
    return not any(word in computed.letters for word in words if len(word) > 2) and (
        computed.letters not in printed.letters and any(map(output.is_name_of_figures, words))
    )


def _continues(path: _Path, placement: Placement) -> bool:
    """Return whether a printed row follows a placed row, and has a partner for each number.

    Such a row may take the run's next row even if none of its numbers match.
    """
    is_after_placed_row = path.placement is not None and path.placement.span is not None
    is_filled = all(pair.computed or pair.is_label for pair in placement.pairs)
    return is_after_placed_row and is_filled and not _is_heading(placement.row)


def _placed(row: Row, span: Span, output: Output) -> Placement:
    """Pair the numbers of a printed row with those of the run's rows in `span`."""
    figures = output.figures(span)
    # With every blank lost, words and figures cannot be parted, so whole lines are compared.
    is_one_row = span == Span(span.first, span.first)
    is_run_together = is_one_row and row.text == output.rows[span.first].text.replace(" ", "")
    return Placement(row, span, pair_figures(figures if is_run_together else row.figures, figures))


def _unplaced(row: Row, obstacle: str | None = None) -> Placement:
    return Placement(row, None, [Pair(figure) for figure in row.figures], obstacle)


def _columns(placement: Placement) -> tuple[int, ...]:
    """Return the positions, in the run's row, of the numbers that a printed row was paired with."""
    return tuple(pair.column for pair in placement.pairs if pair.column is not None)


def _keep_between_neighbours(placements: list[Placement], output: Output) -> None:
    """Move a printed row to the run's one row between those of its two neighbours, if it fits.

    This is done however well the row matches elsewhere. The list `placements` is changed in place.
    """
    for index in range(1, len(placements) - 1):
        before, (row, span, _, _), after = placements[index - 1 : index + 2]
        if not (before.span and after.span) or _is_heading(row):
            continue
        between = output.next_with_figures(before.span.last)
        if between is None or output.next_with_figures(between) != after.span.first:
            continue
        is_elsewhere = span is None or not before.span.last <= span.first <= after.span.first
        if is_elsewhere and len(row.figures) == len(output.rows[between].figures):
            placements[index] = _placed(row, Span(between, between), output)


def _keep_to_columns(placements: list[Placement], output: Output, heading_lines: list[int]) -> None:
    """Where a table shows only some of the run's columns, make all its rows use the same ones.

    A lone figure that was picked out of a wider row loses its place, unless a word names it. The
    list `placements` is changed in place.
    """
    for table in _partial_tables(placements, output, heading_lines):
        usual = _usual_columns([placements[index] for index in table], output)
        for index in table:
            row, span, pairs, _ = placements[index]
            assert span
            if _is_named(placements[index]):
                continue
            if len(table) == 1 and len(_columns(placements[index])) == 1:
                source = output.rows[span.first]
                obstacle = (
                    "nothing shows that this lone figure is the like one on"
                    f" line {source.line} of the {source.source}"
                )
                placements[index] = _unplaced(row, obstacle)
            elif usual:
                pairs[:] = _in_columns(placements[index], usual, output)


def _usual_columns(table: list[Placement], output: Output) -> tuple[int, ...] | None:
    """Return the run's columns that match the most figures of a table.

    The result is None if no two rows agree and the run's rows have different words, since those
    rows need not be one table.
    """
    choices = Counter(map(_columns, table))
    wordings = {output.rows[_first_row(placement)].letters for placement in table}
    if len(choices) == len(table) and len(wordings) > 1:
        return None

    def matching(columns: tuple[int, ...]) -> int:
        return sum(pair.matches for each in table for pair in _in_columns(each, columns, output))

    return max((columns for columns, _ in choices.most_common(_COLUMN_CHOICES_TRIED)), key=matching)


def _in_columns(placement: Placement, columns: tuple[int, ...], output: Output) -> list[Pair]:
    """Return a row's pairs, with their computed figures taken from `columns` instead."""
    assert placement.span
    figures = output.figures(placement.span)
    moved = ((figures[column], column) for column in columns)
    return [Pair(pair.printed, *next(moved)) if pair.computed else pair for pair in placement.pairs]


def _is_named(placement: Placement) -> bool:
    """Return whether each paired number has the same word before it in the printout and the run."""
    return all(pair.has_same_word for pair in placement.pairs if pair.computed)


def _partial_tables(
    placements: list[Placement], output: Output, heading_lines: list[int]
) -> Iterator[list[int]]:
    """Yield the indexes in `placements` of each table that shows only some of the run's columns.

    A table is a series of rows under one heading, each of which takes the same count of numbers
    from an equally wide row of the run.
    """
    table: list[int] = []
    table_shape = None
    for index, placement in enumerate(placements):
        if _is_heading(placement.row):
            continue
        span = placement.span
        if span is None:
            continue
        taken, available = len(_columns(placement)), len(output.figures(span))
        shape = taken, available, bisect_right(heading_lines, placement.row.line)
        is_new = shape != table_shape or span.first <= _first_row(placements[table[-1]])
        if table and is_new:
            yield table
            table = []
        table_shape = shape if 0 < taken < available else None
        if table_shape:
            table.append(index)
    if table:
        yield table


def _first_row(placement: Placement) -> int:
    return placement.span.first if placement.span else -1


def _refuse_repeats(placements: list[Placement], heading_lines: list[int]) -> None:
    """Take away the place of a printed row whose row of the run an earlier printed row has used.

    A table under another heading may repeat two or more rows together. The list `placements` is
    changed in place.
    """
    rows = [index for index, each in enumerate(placements) if not _is_heading(each.row)]
    last_lines: dict[tuple[Span, tuple[int, ...]], int] = {}
    taken_by: dict[int, int] = {}
    for position, index in enumerate(rows):
        if span := placements[index].span:
            key = span, _columns(placements[index])
            if key in last_lines:
                taken_by[position] = last_lines[key]
            last_lines[key] = placements[index].row.line
    for position, line in taken_by.items():
        row = placements[rows[position]].row
        is_other_table = bisect_right(heading_lines, line) != bisect_right(heading_lines, row.line)
        if not (is_other_table and (position - 1 in taken_by or position + 1 in taken_by)):
            obstacle = f"the run has this row once, and line {line} has taken it"
            placements[rows[position]] = _unplaced(row, obstacle)
