"""Rows of totals, which would otherwise be counted a second time."""

import math
import re
from collections.abc import Callable, Sequence

from pyport.common.sheets import Record, Sheet

_LABEL = re.compile(r"\b(sub-?)?totals?\b|^(sum|all)( lines| areas)?:?$", re.IGNORECASE)
_BARE_LABEL = re.compile(r"((grand |sub-?)?totals?|sum):?", re.IGNORECASE)
_MOST_CANDIDATES = 1000
# How far a total may be from the sum, as a share of it.
_ROUNDED, _ROUGH, _OUT_OF_DATE = 0.005, 0.01, 0.1


def without_totals(
    sheet: Sheet, summed: Sequence[str], stands_alone: Callable[[Record], bool]
) -> list[Record]:
    """The other rows. Each total adds a note to the sheet, and one that does not add up a fault.

    `summed` has the keys whose figures a total is sure to add.
    """
    kept: list[Record] = []
    since_subtotal = candidates = 0
    for record in sheet.records:
        name = record.values.get("name", "")
        is_candidate = not name or _LABEL.search(name) or record is sheet.records[-1]
        if is_candidate and stands_alone(record):
            if (candidates := candidates + 1) > _MOST_CANDIDATES:  # each means adding up the sheet
                cause = "too many rows have no name, or are labelled as totals"
                raise record.fault(f"{cause}: the limit is {_MOST_CANDIDATES}", None)
            others = kept or sheet.records[1:]  # a total may stand above its rows
            keys = [key for key in summed if record.values.get(key)]
            if _is_total(record, keys, others) or _is_subtotal(record, keys, kept[since_subtotal:]):
                _remark(
                    sheet,
                    record,
                    "note",
                    "is passed over as a total, since its figures are the sums of other rows",
                )
                since_subtotal = len(kept)
                continue
            if others and _is_faulty_total(sheet, record, keys, others):
                continue
        kept.append(record)
    return kept


def _is_total(record: Record, keys: list[str], others: list[Record]) -> bool:
    name = record.values.get("name", "")
    if _BARE_LABEL.fullmatch(name):
        return bool(others) and _adds_up(record, others, keys, _ROUGH)
    if _LABEL.search(name):
        return len(others) > 1 and _adds_up(record, others, keys, _ROUGH)
    # With no label to go by, every figure has to be a sum.
    figures = [key for key, value in record.values.items() if isinstance(value, float) and value]
    is_telling = bool(keys) and not record.unreadable and not _is_one_round_figure(record)
    return is_telling and len(others) > 1 and _adds_up(record, others, figures, _ROUNDED)


def _is_one_round_figure(record: Record) -> bool:
    """Areas of 100, 200 and 300 add up by chance."""
    figures = [value for value in record.values.values() if isinstance(value, float) and value]
    return (
        "name" in record.values and len(figures) == 1 and float(f"{figures[0]:.2g}") == figures[0]
    )


def _is_subtotal(record: Record, keys: list[str], group: list[Record]) -> bool:
    return bool(_LABEL.search(record.values.get("name", "total"))) and _is_total(
        record, keys, group
    )


def _is_faulty_total(sheet: Sheet, record: Record, keys: list[str], others: list[Record]) -> bool:
    """Whether a row that does not add up is left out all the same. If in doubt, this says so."""
    name = record.values.get("name", "")
    if not _BARE_LABEL.fullmatch(name):
        is_close = bool(keys) and len(others) > 1 and _adds_up(record, others, keys, _ROUGH)
        if is_close or _LABEL.search(name):
            _remark(
                sheet,
                record,
                "warning",
                "may be a total, but it is counted; if it is one, remove it",
            )
        return False
    if _adds_up(record, others, keys[:1], _ROUGH) and _adds_up(record, others, keys, _OUT_OF_DATE):
        _remark(
            sheet,
            record,
            "warning",
            "is passed over as a total, though its figures are not quite the sums",
        )
    else:
        cause = (
            "this looks like a row of totals, but its figures are not the sums of the others; "
            "remove it or, if it is no total, rename it"
        )
        sheet.faults.append(record.fault(cause, "name"))
    return True


def _adds_up(total: Record, rows: list[Record], keys: Sequence[str], within: float) -> bool:
    return all(
        any(key in row.unreadable for row in rows)  # a fault already, and not this row's
        or math.isclose(
            total.values[key], sum(row.values.get(key, 0) for row in rows), rel_tol=within
        )
        for key in keys
    )


def _remark(sheet: Sheet, record: Record, severity: str, words: str) -> None:
    name = record.values.get("name")
    sheet.notes.append(
        record.fault(f"{repr(name) if name else 'this row'} {words}", None).remark(severity)
    )
