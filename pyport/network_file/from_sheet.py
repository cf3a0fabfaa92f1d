"""A network from a sheet: a row for each line, with the standard sizes and rates."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pyport.common.sheets import Record, read_sheet
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.common.sheets.grids import Grid
from pyport.common.sheets.numbers import is_none
from pyport.common.sheets.totals import without_totals
from pyport.errors import InputError
from pyport.network_file.columns import FORM
from pyport.network_file.lines import NetworkFile, is_plant, network_of, supplies_like_throughputs

_SUMMED = ("length_miles", "supply_tpd")
_YES, _NO = ("true", "yes", "y", "x", "1", "existing"), ("false", "no", "n", "0", "new", "-")


def network_from_sheet(
    grids: Sequence[Grid], path: str, choices: ColumnChoices = NO_CHOICES
) -> NetworkFile:
    sheet = read_sheet(grids, FORM, choices)
    for record in sheet.records if "name" not in sheet.keys else ():
        if "from" in record.values:
            record.values["name"] = record.values.pop("from")
    names = {
        record.values["name"].casefold() for record in sheet.records if "name" in record.values
    }
    outlets = {record.values.get("to", "").casefold() for record in sheet.records}

    def stands_alone(record: Record) -> bool:
        name, to = (record.values.get(key, "").casefold() for key in ("name", "to"))
        reaches_nothing = is_none(to) and to not in names
        return not name or (name not in outlets and reaches_nothing)

    records = without_totals(sheet, _SUMMED, stands_alone)
    if not records:
        raise InputError.of_all(
            [*sheet.faults, sheet.at_header("there are no lines below the header")]
        )

    def place(error: InputError) -> InputError:
        if error.index is None:
            return error.at(path)
        key = (
            "throughput_tpd"
            if error.field == "supply_tpd" and error.field not in sheet.keys
            else error.field
        )
        return records[error.index].fault(error.cause, key)

    faults = list(sheet.faults)
    tables = [_table(record, sheet.keys, faults) for record in records]
    _match_outlets(tables)
    kept = {table.get("name") for table in tables}
    plants = {
        t["to"]: None for t in tables if t.get("to") and t["to"] not in kept and is_plant(t["to"])
    }
    network = network_of(tables, faults, place)
    notes = sheet.all_notes([f"{word!r} is taken for the plant" for word in plants])
    if "throughput_tpd" not in sheet.keys:
        notes += [place(doubt).remark("warning") for doubt in supplies_like_throughputs(network)]
    return NetworkFile(replace(network, notes=tuple(notes)), place)


def _table(record: Record, keys: frozenset[str], faults: list[InputError]) -> dict[str, Any]:
    """A line's values. None stands for one that is at fault already."""
    table: dict[str, Any] = {**record.values, **dict.fromkeys(record.unreadable)}
    faults += dict.fromkeys(record.unreadable.values())
    for key in FORM.required_keys:
        if key not in table:
            table[key] = None
            if key in keys or (key == "name" and "from" in keys):
                faults.append(record.fault(f"this line has no {key}", key))

    fall, inlet, outlet = (table.pop(k, None) for k in ("fall_feet", "inlet_feet", "outlet_feet"))
    if "rise_feet" not in table:
        if inlet is not None and outlet is not None:
            table["rise_feet"] = outlet - inlet
        elif fall is not None:
            table["rise_feet"] = 0 - fall
        elif (inlet, outlet) != (None, None) and "rise_feet" not in keys and not record.unreadable:
            cause = "a rise needs the elevation of both ends, or a column of its own"
            faults.append(record.fault(cause, "outlet_feet" if inlet is None else "inlet_feet"))
    elif fall and table["rise_feet"] is not None:  # the climbs and the descents, apart
        table["rise_feet"] -= abs(fall)

    exists = (table.pop("existing", None) or "").casefold()
    if exists in _NO:
        table.pop("diameter_inches", None)
    elif exists and not (exists in _YES and "diameter_inches" in table):
        cause = "a pipe that exists needs its size, under a heading such as 'Existing pipe (in)'"
        if "diameter_inches" in table:
            cause = f"'existing' must be yes or no, not {exists!r}"
        faults.append(record.fault(cause, "existing"))
    return table


def _match_outlets(tables: list[dict[str, Any]]) -> None:
    """Where no line has just that name, `to` finds it in other capitals, or by where it starts."""
    names = {table["name"] for table in tables}
    found: dict[str, str] = {}
    for key in ("from", "name"):
        pairs = {(t[key].casefold(), t["name"]) for t in tables if t.get(key) and t["name"]}
        counts = Counter(word for word, _ in pairs)
        found |= {word: name for word, name in pairs if counts[word] == 1}
    for table in tables:
        table.pop("from", None)
        if table.get("to") and table["to"] not in names:
            table["to"] = found.get(table["to"].casefold(), table["to"])
