"""A network from CSV: a row for each line, with the standard sizes and rates."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import Any

from pyport.common.files import Source
from pyport.common.sheets import Form, Record, read_sheet
from pyport.errors import InputError
from pyport.network import Line, Network
from pyport.network_file.keys import LINE_KEYS, REQUIRED_KEYS, TEXT_KEYS, NetworkFile

_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum):?")


def network_from_csv(source: Source) -> NetworkFile:
    records = read_sheet(source, Form("line", LINE_KEYS, TEXT_KEYS, REQUIRED_KEYS))
    records = _without_totals(records)
    tables = [record.values for record in records]
    _match_letter_case(tables)

    def place(error: InputError) -> InputError:
        if error.index is None:
            return error.at(source.path)
        return records[error.index].fault(error.cause, error.field)

    try:
        return NetworkFile(Network(tuple(Line(**table) for table in tables)), place)
    except InputError as error:
        raise place(error) from None


def _without_totals(records: list[Record]) -> list[Record]:
    """A row of totals would pass for one more line that runs straight to the plant."""
    outlets = {record.values.get("to", "").casefold() for record in records}
    lines, totals = list[Record](), list[Record]()
    for record in records:
        name = record.values["name"].casefold()
        alone = "to" not in record.values and name not in outlets
        (totals if alone and _TOTAL.fullmatch(name) else lines).append(record)
    miles = sum(record.values["length_miles"] for record in lines)
    for total in totals:
        if not math.isclose(total.values["length_miles"], miles, rel_tol=0.01):
            cause = "this looks like a row of totals; remove it or, if it is a line, rename it"
            raise total.fault(cause, "name")
    return lines or records


def _match_letter_case(tables: list[dict[str, Any]]) -> None:
    """Spreadsheets capitalise as one types, so ``Trunk`` finds ``trunk`` if nothing else fits."""
    names = {table["name"] for table in tables}
    spellings = Counter(name.casefold() for name in names)
    only = {name.casefold(): name for name in names if spellings[name.casefold()] == 1}
    for table in tables:
        if "to" in table:
            table["to"] = only.get(table["to"].casefold(), table["to"])
