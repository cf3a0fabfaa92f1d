"""What the tests of the sheet readers share: reading a sheet, and following its advice."""

import io
import re
import shlex

import openpyxl
import pytest

from pyport import InputError, parse_network
from tests.paths import ROOT

SHEETS = ROOT / "tests" / "pyport" / "sample_sheets"
KM = 1 / 1.609344  # in miles
METRE = 1 / 0.3048  # in feet
TONNE = 1 / 0.90718474  # in short tons


def read(sheet, /, **options):
    """Read CSV whose rows are parted by ` / `, or a workbook's bytes."""
    if isinstance(sheet, bytes):
        return parse_network(sheet, "net.xlsx", **options)
    return parse_network(sheet.replace(" / ", "\n"), "net.csv", **options)


def column(network, key):
    return [getattr(line, key) for line in network.lines]


def question(sheet, /, **options):
    """Return the sheet's only fault, which has to have a place and say how to settle it."""
    with pytest.raises(InputError) as caught:
        read(sheet, **options)
    assert not caught.value.others, str(caught.value)
    assert caught.value.line
    assert caught.value.fix
    return caught.value


def options_offered(fault):
    """Return each option in a fault's fix, as the arguments that Python takes for it."""
    offered = []
    for option, quoted in re.findall(r"--(column|ignore|sheet) ('[^']*'|[^\s,;]+)", fault.fix):
        (value,) = shlex.split(quoted)
        heading, _, key = value.rpartition("=")
        if key != "KEY":
            offered.append({"columns": {heading: key}} if option == "column" else {option: value})
    return offered


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
