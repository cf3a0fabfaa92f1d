"""Finds and removes a spreadsheet's rows of totals, which would otherwise be counted as data.

A row is a total if it is labelled as one and its numbers are the sums of other rows. A row that
meets only one of the two conditions is refused as ambiguous. A row such as `Average` is treated in
the same way.
"""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from itertools import chain, pairwise

from pyport.common.input_warning import InputWarning
from pyport.common.sheets.reading import Sheet
from pyport.common.sheets.records import Record
from pyport.common.sheets.units import words_of
from pyport.errors import MOST_FAULTS, InputError

_SIGMA = "\u03c3"  # as `words_of` spells a capital sigma
_TOTAL = (
    r"(sub ?)?totals?|totalt|totale|totaal|totaux|sum|summe|summa|suma|somme|soma|gesamt\w*"
    r"|yhteensä|итого|всего|合計|合计|总计"
)
_WHOLE = rf"{_TOTAL}|all|overall|combined|{_SIGMA}|(whole|entire) \w+"
_GENERAL = (
    "grand|of|for|the|all|lines|pipes|pipelines?|segments|sections|routes|network|system|project"
    "|length|miles|km|supply|tons|tonnes|areas|forests|regions|districts|sources|delivered|at|to"
    "|mill|plant"
)
_LABEL = re.compile(rf"(({_GENERAL}) )*({_WHOLE})( ({_GENERAL}|{_TOTAL}|\d+))*")
_HOLDS_A_LABEL = re.compile(rf"\b({_TOTAL})\b")
_STATISTIC = re.compile(
    rf"(average|avg|mean|median|max|maximum|min|minimum|longest|shortest|count)( ({_GENERAL}))*"
)
_SUSPECT = re.compile(f"^({_LABEL.pattern}|{_STATISTIC.pattern})$|{_HOLDS_A_LABEL.pattern}")
_VAGUE = ("network", "system", "project", "both")  # names that could be a total's labels
_MOST_SUSPECTS = 1000
_FEWEST_UNDER_A_TOTAL = 3  # A first row may well be the sum of two others by chance.


class RowKind(Enum):
    """How sure the caller is that a row is ordinary data (an "item") rather than a total.

    The caller judges by other evidence than the row's label and sums, such as references to it.
    """

    ITEM = auto()  # It is surely data, as when another pipeline flows into it.
    PROBABLE_ITEM = auto()  # It has a cell that totals seldom have, such as a destination.
    UNKNOWN = auto()


class _Verdict(Enum):
    ITEM = auto()
    TOTAL = auto()
    STATISTIC = auto()
    UNLABELLED_SUM = auto()
    WRONG_SUM = auto()


def without_totals(
    sheet: Sheet, summed: Sequence[str], kind_of: Callable[[Record], RowKind], if_item: str
) -> list[Record]:
    """Return the sheet's rows without its totals, adding to `sheet.notes` and `sheet.faults`.

    Each total gets a note, and each ambiguous row an error. `summed` has the keys of the columns
    that a total adds up. `kind_of` gives the caller's own evidence about a row. `if_item` is
    advice, for an error message, on how to show that a row is not a total.
    """
    labels = [_label(record) for record in sheet.records]
    suspects = [index for index, label in enumerate(labels) if _SUSPECT.search(label)]
    if len(suspects) > _MOST_SUSPECTS:  # Each one means adding up the sheet.
        cause = f"too many rows are labelled as totals: the limit is {_MOST_SUSPECTS}"
        raise sheet.records[suspects[_MOST_SUSPECTS]].fault(cause, None)
    are_columns_sure = not sheet.faults

    kept: list[Record] = []
    group_start = 0  # in `kept`, where the rows since the last total start
    for index, (record, label) in enumerate(zip(sheet.records, labels, strict=True)):
        if len(sheet.faults) > MOST_FAULTS:  # No more would be shown, and each takes time to find.
            raise InputError.of_all(sheet.faults)
        verdict = _Verdict.ITEM
        if _SUSPECT.search(label) and len(labels) > 1:
            groups = [
                kept[group_start:],
                kept,
                *_groups_below(sheet.records, index, suspects, kept),
            ]
            verdict = _judge_labelled(record, label, kind_of(record), summed, groups)
        elif index == len(labels) - 1:
            groups = [kept[group_start:], kept]
            verdict = _judge_unlabelled(record, label, kind_of(record), summed, groups)
        elif index == 0 and len(labels) > _FEWEST_UNDER_A_TOTAL:
            groups = [sheet.records[1:]]
            verdict = _judge_unlabelled(record, label, kind_of(record), summed, groups)

        if verdict is _Verdict.ITEM:
            kept.append(record)
        elif verdict in (_Verdict.TOTAL, _Verdict.STATISTIC):
            sheet.notes.append(_note(record, verdict, summed))
            group_start = len(kept)
        elif verdict is _Verdict.UNLABELLED_SUM:
            cause = f"{_name(record)} is the sum of other rows, but no label says it is a total"
            fix = f"if it is one, name it Total or delete it; if not, {if_item}"
            sheet.faults.append(record.fault(cause, "name").with_fix(fix))
        elif are_columns_sure:  # Otherwise an uncertain unit may be why it does not add up.
            sheet.faults.append(_wrong_figures(record, label))
    return kept


def _name(record: Record) -> str:
    return repr(record.values["name"]) if "name" in record.values else "this row"


def _wrong_figures(record: Record, label: str) -> InputError:
    if _STATISTIC.fullmatch(label):
        cause = f"{_name(record)} looks like a summary, but we cannot match it to the other rows"
        return record.fault(cause, "name").with_fix("delete it; if it is no summary, rename it")
    cause = "this looks like a row of totals, but its figures are not the sums of the others"
    fix = "correct it or delete it; if it is no total, rename it"
    return record.fault(cause, "name").with_fix(fix)


def _note(record: Record, verdict: _Verdict, summed: Sequence[str]) -> InputWarning:
    """Make the note that tells the user why a row of totals or averages was skipped."""
    if verdict is _Verdict.STATISTIC:
        reason = ", since its figures are the means or the extremes of other rows"
    elif any(record.values.get(key) for key in summed):
        reason = " as a total, since its figures are the sums of other rows"
    else:
        reason = " as a total"
    return InputWarning(record.fault(f"{_name(record)} is passed over{reason}", None), "note")


def _judge_labelled(
    record: Record,
    label: str,
    kind: RowKind,
    summed: Sequence[str],
    groups: list[list[Record]],
) -> _Verdict:
    """Decide whether a row named like `Total`, `North total` or `Average` really is a summary.

    `groups` has the sets of rows that it might summarise, and `summed` the columns to check.
    """
    if kind is RowKind.ITEM:
        return _Verdict.ITEM
    if _STATISTIC.fullmatch(label):
        keys = [key for key in summed if record.values.get(key)]
        is_right = any(all(_is_typical(record, key, rows) for key in keys) for rows in groups)
        return _Verdict.STATISTIC if is_right else _Verdict.WRONG_SUM
    is_whole_label = bool(_LABEL.fullmatch(label))
    may_be_a_name = not is_whole_label and kind is RowKind.PROBABLE_ITEM
    has_figures = any(record.values.get(key) for key in summed)
    if is_whole_label or has_figures:
        least = 2 if may_be_a_name else 1
        if any(len(rows) >= least and _adds_up(record, summed, rows) for rows in groups):
            return _Verdict.TOTAL
    return _Verdict.ITEM if may_be_a_name else _Verdict.WRONG_SUM


def _judge_unlabelled(
    record: Record,
    label: str,
    kind: RowKind,
    summed: Sequence[str],
    groups: list[list[Record]],
) -> _Verdict:
    """Decide whether a first or last row that is not labelled as a total may still be one.

    `groups` has the sets of rows that it might add up, and `summed` the columns to check.
    """
    if kind is RowKind.ITEM or (kind is RowKind.PROBABLE_ITEM and label not in _VAGUE):
        return _Verdict.ITEM
    return _Verdict.UNLABELLED_SUM if _could_be_total(record, summed, groups) else _Verdict.ITEM


def _label(record: Record) -> str:
    """Return a row's name in lower-case words, for matching against labels such as `total`.

    If the name is blank or only a number, another cell that holds such a label is returned instead.
    """
    name = words_of(record.values.get("name", "").replace("\u2211", _SIGMA))
    if name and not name.isdigit():
        return name
    cells = (words_of(cell) for cell in record.row.filled if len(cell) < 40)
    pattern = _HOLDS_A_LABEL.fullmatch if name else _LABEL.fullmatch
    return next(filter(pattern, cells), name)


def _groups_below(
    records: list[Record], index: int, suspects: list[int], above: list[Record]
) -> list[list[Record]]:
    """Return the two sets of rows that a total at `index` might add up if it precedes them.

    The first runs down to the next total. The second is every data row, including those `above`.
    `suspects` has the indices of all rows labelled as totals.
    """
    later = [at for at in suspects if at > index]
    runs = [records[start + 1 : end] for start, end in pairwise([index, *later, len(records)])]
    return [runs[0], list(chain(above, *runs))]


def _adds_up(total: Record, keys: Sequence[str], rows: list[Record]) -> bool:
    return all(_is_sum(total, key, rows) for key in keys if total.values.get(key))


def _is_sum(total: Record, key: str, rows: list[Record], *, is_strict: bool = False) -> bool:
    """Say whether the row `total` holds the sum of `rows` in column `key`, to within rounding.

    With `is_strict`, whole numbers count as exact, and a row that could not be parsed makes the
    answer False.
    """
    if any(key in row.unreadable for row in rows):
        return not is_strict  # That row has a fault already, and this one should not add another.
    figures = [row.figures[key] for row in rows if key in row.figures]
    rounding = sum(f.rounding for f in figures if f.has_decimals or not is_strict)
    return total.agrees(sum(figure.value for figure in figures), rounding, key)


def _could_be_total(record: Record, summed: Sequence[str], groups: list[list[Record]]) -> bool:
    """Say whether an unlabelled row's numbers are the sums of one of the `groups` of rows.

    A column that is not in `summed` may hold the group's mean, minimum or maximum instead.
    """
    if record.unreadable or not any(record.values.get(key) for key in summed):
        return False
    keys = [key for key, figure in record.figures.items() if figure.value]
    return any(
        len(rows) > 1
        and all(
            _is_sum(record, key, rows, is_strict=True)
            or (key not in summed and _is_typical(record, key, rows))
            for key in keys
        )
        for rows in groups
    )


def _is_typical(record: Record, key: str, rows: list[Record]) -> bool:
    """Say whether a row's number in column `key` is the mean, minimum or maximum of `rows`."""
    values = [row.values[key] for row in rows if key in row.figures]
    typical = (sum(values) / len(values), min(values), max(values)) if values else ()
    return any(record.agrees(value, 0, key) for value in typical)
