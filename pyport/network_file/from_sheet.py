"""Builds a network from a spreadsheet with a row for each pipeline, and perhaps rates and sizes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ColumnChoices
from pyport.common.sheets.grids import Grid
from pyport.common.sheets.numbers import is_none
from pyport.common.sheets.reading import Sheet, read_sheet
from pyport.common.sheets.records import Record
from pyport.common.sheets.totals import RowKind, without_totals
from pyport.common.sheets.units import words_of
from pyport.common.wording import plain_name
from pyport.errors import InputError
from pyport.network import STANDARD_SIZES_INCHES, Rates
from pyport.network_file.columns import FORM
from pyport.network_file.lines import (
    LineValues,
    NetworkFile,
    is_plant,
    network_of,
    plant_names,
    supplies_like_throughputs,
)
from pyport.network_file.outlets import Outlets
from pyport.network_file.rate_rows import RATE_HINTS
from pyport.network_file.rate_sheets import settings_beside
from pyport.network_file.rises import Rises

_SUMMED = ("length_miles", "supply_tpd")
_COPIED = ("name", "length_miles", "supply_tpd", "throughput_tpd", "diameter_inches")
_YES = ("true", "yes", "y", "x", "1", "existing")
_NO = ("false", "no", "n", "0", "new", "-")


def network_from_sheet(grids: Sequence[Grid], path: str, choices: ColumnChoices) -> NetworkFile:
    """Find the table of pipelines among `grids`, and build the network from it.

    Raises one `InputError` that lists all the faults found.
    """
    sheet = read_sheet(grids, FORM, choices)
    for record in sheet.records if "name" not in sheet.keys else ():
        if "from" in record.values:
            record.values["name"] = record.values["from"]
    records = _line_records(sheet)
    if not records:
        empty = sheet.table.at_heading("there are no lines below the header")
        raise InputError.of_all([*sheet.faults, empty])
    settings = settings_beside(sheet, [record.row for record in records], choices)

    def place(error: InputError) -> InputError:
        if error.index is None:
            return settings.place(error) or error.at(path)
        others = {"supply_tpd": "throughput_tpd", "to": "to_place", "name": "from"}
        key = error.field if error.field in sheet.keys else others.get(error.field or "")
        return records[error.index].fault(error.cause, key).with_fix(error.fix)

    rises = Rises(sheet, records)
    faults = [*sheet.faults, *settings.faults, *rises.sign_faults()]
    faults += _commented_out(sheet, records)
    lines = [_line_values(record, sheet, rises, faults) for record in records]
    outlets = Outlets(sheet, records, lines)
    outlets.join()
    plants = plant_names(lines)
    network = network_of(lines, [*faults, *outlets.faults], place, is_whole=not sheet.faults)

    notes = sheet.all_notes([f"{name!r} is taken for the plant" for name in plants])
    notes += settings.notes
    if "throughput_tpd" not in sheet.keys:
        notes += [InputWarning(place(fault)) for fault in supplies_like_throughputs(network)]
    network = replace(
        network,
        rates=Rates(**settings.rates),
        sizes_inches=settings.sizes or STANDARD_SIZES_INCHES,
        plant=network.plant or outlets.plant,
        notes=tuple(notes),
    )
    return NetworkFile(network, place)


def _line_records(sheet: Sheet) -> list[Record]:
    """Return the rows that describe pipelines, without totals or a row naming only the plant."""
    outlets = (record.values.get(key) for record in sheet.records for key in ("to", "to_place"))
    ends = {plain_name(outlet) for outlet in outlets if outlet}

    def kind_of(record: Record) -> RowKind:
        values = record.values
        has_outlet = not is_none(values.get("to") or values.get("to_place", ""))
        if sheet.layout.is_saved_result and "existing" in values:
            return RowKind.ITEM
        if not has_outlet and is_plant(values.get("name", "")):
            return RowKind.UNKNOWN  # The plant's own row may hold the sums of what it receives.
        if "name" in values and any(
            plain_name(values.get(k, "")) in ends for k in ("name", "from")
        ):
            return RowKind.ITEM
        return RowKind.PROBABLE_ITEM if has_outlet else RowKind.UNKNOWN

    def is_the_plant(record: Record) -> bool:
        is_bare = all(k in ("name", "from") or not v or v == "-" for k, v in record.values.items())
        return is_bare and not record.unreadable and is_plant(record.values.get("name", ""))

    records = without_totals(sheet, _SUMMED, kind_of, "write 'plant' under a heading 'to'")
    return [record for record in records if not is_the_plant(record)]


def _commented_out(sheet: Sheet, records: Sequence[Record]) -> Iterator[InputError]:
    """Yield an error for each row that starts with #, as it could be a comment or a pipeline."""
    firsts = [record.row.filled[0] for record in records]
    if sheet.layout.is_saved_result or all(first.startswith("#") for first in firsts):
        return
    for record, first in zip(records, firsts, strict=True):
        if first.startswith("#") and not first[1:2].isdigit():
            cause = f"{first!r} starts with #, so this row could be a comment or a line"
            yield record.fault(cause, "name").with_fix("delete the row, or the #")


def _line_values(
    record: Record, sheet: Sheet, rises: Rises, faults: list[InputError]
) -> LineValues:
    """Return a pipeline's values from its row, except `to`. Errors are appended to `faults`."""
    given = {**record.values, **dict.fromkeys(record.unreadable)}
    line = {key: given[key] for key in _COPIED if key in given}
    faults += dict.fromkeys(record.unreadable.values())
    for key in FORM.required_keys:
        if key not in line:
            line[key] = None
            source = "from" if key == "name" and key not in sheet.keys else key
            if source in sheet.keys and source not in record.unreadable:
                fault = record.fault(f"this line has no {key}", source)
                faults.append(fault.with_fix(_fix_if_no_line(record)))
    try:
        line["rise_feet"] = rises.of(record)
    except InputError as fault:
        faults.append(fault)
    if "existing" in sheet.keys and (fault_found := _apply_existing(record, sheet, line)):
        faults.append(fault_found)
    return line


def _fix_if_no_line(record: Record) -> str | None:
    """Return advice for an incomplete row that looks like a rate or a subheading, or else None."""
    if re.search(RATE_HINTS, words_of(record.row.filled[0])):
        return "if this row gives a rate, label it with the rate's key, such as energy_per_kwh"
    return record.fix_if_wordy()


def _apply_existing(record: Record, sheet: Sheet, line: LineValues) -> InputError | None:
    """Apply a row's yes or no under `existing`: for no, remove the diameter from `line`.

    Return an error if the cell is unclear, or says yes with no diameter. Otherwise return None.
    """
    mark = record.values.get("existing", "").casefold()
    has_size = "diameter_inches" in line
    if mark in _NO:
        line.pop("diameter_inches", None)
    elif mark and not has_size:
        cause = "a pipe that exists needs its size, under a heading such as 'Existing pipe (in)'"
        return record.fault(cause, "existing")
    elif mark and mark not in _YES:
        return record.fault(f"'existing' must be yes or no, not {mark!r}", "existing")
    elif not mark and has_size and "existing" not in record.unreadable:
        cause = (
            f"this line has a size, but {sheet.heading('existing')!r} does not say that it exists"
        )
        fix = "write yes to keep the size, or no to have one chosen"
        return record.fault(cause, "existing").with_fix(fix)
    return None
