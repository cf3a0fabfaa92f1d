"""Reads from a workbook's XML what openpyxl's read-only mode omits, such as hidden rows.

openpyxl's normal mode has these facts, but makes an object for every cell of a merged or formatted
range, and such a range may be a whole sheet.
"""

import posixpath
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from openpyxl.utils import coordinate_to_tuple, range_boundaries

WORKBOOK_PART = "xl/workbook.xml"

_TRUE = ("1", "true")
_FALSE = ("0", "false")


@dataclass
class SheetFacts:
    """One worksheet's hidden rows, merged cells, comments, extent and uncalculated formulas.

    Rows and columns are numbered from 1.
    """

    is_hidden: bool = False
    filled_rows: set[int] = field(default_factory=set)
    width: int = 0  # the last column that holds a value
    hidden_rows: set[int] = field(default_factory=set)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)  # row, column
    merged_down: list[tuple[int, int, int]] = field(default_factory=list)  # column, top, bottom
    comments: list[tuple[int, str]] = field(default_factory=list)  # row, text


def facts_by_title(archive: zipfile.ZipFile) -> dict[str, SheetFacts]:
    """Return the `SheetFacts` of each worksheet in an .xlsx archive, by the sheet's name."""
    book = ElementTree.fromstring(archive.read(WORKBOOK_PART))
    calculation = book.find("{*}calcPr")
    settings = {} if calculation is None else calculation.attrib
    parts = _related_parts(archive, WORKBOOK_PART)
    facts = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if relation:  # An old module of macros is listed as a sheet, and has no part.
            found = _sheet_facts(archive, parts[relation][1], settings)
            found.is_hidden = sheet.get("state", "visible") != "visible"
            facts[sheet.attrib["name"]] = found
    return facts


def _related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """Return the type and path of each file in the archive that the file `part` refers to.

    The result is keyed by the relationship's id.
    """
    folder, name = posixpath.split(part)
    listing = f"{folder}/_rels/{name}.rels"
    if listing not in archive.namelist():
        return {}
    return {
        relation.attrib["Id"]: (
            posixpath.basename(relation.attrib["Type"]),
            posixpath.normpath(posixpath.join(folder, relation.attrib["Target"])).lstrip("/"),
        )
        for relation in ElementTree.fromstring(archive.read(listing))
    }


def _sheet_facts(archive: zipfile.ZipFile, part: str, calculation: dict[str, str]) -> SheetFacts:
    facts = SheetFacts()
    line = 0
    with archive.open(part) as xml:
        for _, element in ElementTree.iterparse(xml):
            if element.tag.endswith("}row"):
                line = int(element.get("r", line + 1))
                _add_row(facts, element, line, calculation)
                element.clear()
            elif element.tag.endswith("}mergeCell"):
                column, top, _, bottom = (at or 1 for at in range_boundaries(element.attrib["ref"]))
                facts.merged_down.append((column, top, bottom))
    for kind, path in _related_parts(archive, part).values():
        if kind == "comments" and path in archive.namelist():
            for comment in ElementTree.fromstring(archive.read(path)).iterfind(".//{*}comment"):
                line, _ = coordinate_to_tuple(comment.attrib["ref"])
                facts.comments.append((line, "".join(comment.itertext()).strip()))
    return facts


def _add_row(
    facts: SheetFacts, row: ElementTree.Element, line: int, calculation: dict[str, str]
) -> None:
    if row.get("hidden") in _TRUE:
        facts.hidden_rows.add(line)
    column = 0
    for cell in row:
        place = cell.get("r")
        column = coordinate_to_tuple(place)[1] if place else column + 1
        if len(cell):  # A cell that is only formatted has no children.
            facts.filled_rows.add(line)
            facts.width = max(facts.width, column)
            if cell[0].tag.endswith("}f") and _is_uncalculated(cell, calculation):
                facts.uncalculated.append((line, column))


def _is_uncalculated(formula: ElementTree.Element, calculation: dict[str, str]) -> bool:
    value = formula.findtext("{*}v") or ""
    if calculation.get("calcMode") == "manual" and calculation.get("calcOnSave") in _FALSE:
        return True
    # A program that cannot calculate saves 0 or nothing, and asks the spreadsheet to do it.
    if calculation.get("fullCalcOnLoad") in _TRUE:
        return value in ("", "0", "0.0")
    return not value and formula.get("t") != "str"
