"""Reads forest areas from a spreadsheet with a row for each, and perhaps the chip yields too."""

import os
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from pyport.common.files import MAX_FILE_BYTES, read_bytes
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ColumnChoices, ignore_option
from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.numbers import NumberReader, is_figure, is_none
from pyport.common.sheets.reading import Sheet, grids_of, read_sheet
from pyport.common.sheets.records import Record
from pyport.common.sheets.totals import RowKind, without_totals
from pyport.common.sheets.units import LUMBER, TIMBER, key_spelling, words_of
from pyport.errors import InputError
from pyport.supply.chips import Area, Yields

YIELD_HEADINGS = {
    "growth": "growth_fraction",
    "harvest": "harvest_fraction",
    "tons_per_mcf": "tons_per_mcf",
    "tons_per_mbf": "tons_per_mbf",
}
"""The heading of the column that saves each field of `Yields`."""

_YIELD_FIELDS = {heading: field for field, heading in YIELD_HEADINGS.items()}
_AREA = (
    "(area|forest|region|district|county|site|location|zone|working circle|supply area|source"
    "|stand|tract|compartment)"
)
_YIELD = re.compile(r"(net |annual )*(growth|harvest)( rate| fraction)?( %)?|tons per m[cb]f")
_FIGURES = ("timber_mcf", "lumber_mbf_per_year")


def _is_yield(label: str) -> bool:
    return bool(_YIELD.fullmatch(words_of(label)))


def _missing(keys: Collection[str]) -> list[str]:
    return [key for key in _FIGURES if key not in keys]


_FORM = Form(
    noun="area",
    columns=(
        Column("name", (f"({_AREA} )?name", _AREA, "(saw)?mill|town|place|id")),
        Column(
            "timber_mcf",
            (
                "(standing |total )?(saw)?timber( volume| inventory| stock)?",
                "(growing|standing) (stock|volume)|inventory|volume",
            ),
            ("timber",),
            TIMBER,
            is_added=True,
        ),
        Column(
            "lumber_mbf_per_year",
            (
                "(sawn )?lumber( sawn| cut| output| production| produced)?",
                "((saw)?mill )?(output|production|cut)|sawn( ?wood)?",
            ),
            ("lumber",),
            LUMBER,
            is_added=True,
        ),
    ),
    required_keys=("name",),
    example="name,timber_mcf,lumber_mbf_per_year",
    missing=_missing,
    results=r"(growth|harvest|(mill_)?chips)_\w+",
    signature="mill_chips_(tpd|tonnes_per_day)",
    is_setting=_is_yield,
    setting_hints=r"\b(growth|harvest)\b",
)


@dataclass(frozen=True)
class AreasFile:
    """The forest areas and chip yields read from a spreadsheet, with notes on how it was read."""

    areas: tuple[Area, ...]
    yields: Yields
    notes: tuple[InputWarning, ...] = ()


def open_areas(path: str | os.PathLike[str], choices: ColumnChoices) -> AreasFile:
    """Read the areas in a file, or on standard input (``-``). All its faults are raised at once."""
    sheet = read_sheet(grids_of(*read_bytes(path, MAX_FILE_BYTES)), _FORM, choices)

    def kind_of(record: Record) -> RowKind:
        return RowKind.PROBABLE_ITEM if sheet.layout.is_saved_result else RowKind.UNKNOWN

    records = without_totals(sheet, _FIGURES, kind_of, "move it between two other rows")
    yields = _yields(sheet)
    faults = [*sheet.faults, *_misplaced_yields(sheet, choices), *_area_faults(sheet, records)]
    if faults or not records:
        empty = sheet.table.at_heading("there are no areas below the header")
        raise InputError.of_all(faults or [empty])
    areas = tuple(Area(**record.values) for record in records)
    return AreasFile(areas, yields, tuple(sheet.all_notes()))


def _area_faults(sheet: Sheet, records: list[Record]) -> Iterator[InputError]:
    names = set()
    for record in records:
        yield from dict.fromkeys(record.unreadable.values())
        name = record.values.get("name")
        given = {*record.values, *record.unreadable}
        if "name" in sheet.keys - given:
            yield record.fault("this area has no name", "name")
        elif name and name in names:
            yield record.fault(f"the name {name!r} is used twice", "name")
        names.add(name)
        if given.isdisjoint(_FIGURES) and not sheet.faults:
            cause = f"this area has neither {' nor '.join(_FIGURES)}"
            yield record.fault(cause, None).with_fix(record.fix_if_wordy())
        for key, figure in record.figures.items():
            try:
                Area("", **{key: figure.value})
            except InputError as error:
                yield record.fault(error.cause, key)


def _misplaced_yields(sheet: Sheet, choices: ColumnChoices) -> Iterator[InputError]:
    """Yield an error for each growth or harvest rate that is given where it would not be read.

    Examples are a row such as `Growth rate, 4%`, and a column whose heading is not in
    `YIELD_HEADINGS`.
    """
    table = sheet.table
    outside = [(table.grid, row) for row in table.titles]
    outside += [(grid, row) for grid in sheet.other_sheets for row in grid.rows()]
    rows = [(grid, row) for grid, row in outside if _is_yield(row.filled[0])]
    rows = [(grid, row) for grid, row in rows if any(map(is_figure, row.filled))]
    rows += [(table.grid, row) for row in table.settings]
    places = [(grid, row, row.cells.index(row.filled[0])) for grid, row in rows]
    places += [
        (table.grid, table.header, position)
        for position in sheet.layout.settings
        if key_spelling(table.header[position]) not in _YIELD_FIELDS and table.cells(position)
    ]
    for grid, row, position in places:
        if not choices.ignores(label := row[position]):
            cause = f"{label!r} is not read, but it could change the rates"
            fix = (
                "give a yield with an option such as --growth, and pass this over with "
                f"{ignore_option(label)}"
            )
            yield grid.fault(cause, row, position).with_fix(fix)


def _yields(sheet: Sheet) -> Yields:
    """Return the `Yields` set by a sheet's columns, with defaults for the rest.

    Errors in those columns are added to `sheet.faults`.
    """
    table = sheet.table
    given: dict[str, float] = {}
    for position in sheet.layout.settings:
        heading = table.header[position]
        if not (field := _YIELD_FIELDS.get(key_spelling(heading))):
            continue
        numbers = NumberReader(table.cells(position), table.grid.delimiter)
        for row in (row for row in table.rows if not is_none(row[position])):
            try:
                value = numbers.read(row[position], heading, row[position]).value
                Yields(**{field: value})
                if given.setdefault(field, value) != value:
                    raise InputError(f"{heading} has to be the same for every area")
            except InputError as error:
                sheet.faults.append(table.grid.fault(error.cause, row, position))
                break
    return Yields(**given)
