"""Tells data cards from the FORTRAN programs and network files that a user may give instead."""

import os
import re

from pyport.common.files import decode, is_workbook
from pyport.datacards.cardtext import FIELD_COLUMNS

_NETWORK_ENDINGS = (".csv", ".tsv", ".toml", ".xlsx", ".xls")
_CARD_ENDINGS = (".deck", ".f", ".job")
_LINES_AND_NDIA = re.compile(r" *([0-9]{1,2}(\.[0-9]*)? +){2}")
# This finds a letter that no mistyped number explains, or the start of a TOML comment or table.
_WORDS = re.compile(r"[^\W\d_OoLlIEeZz]|^\s*[#\[]")


def begins_a_program(card: str) -> bool:
    """Say whether a file's first card is a Monitor control card or FORTRAN, rather than data."""
    return re.match(r"(\|\||ZZ)(JOB|FOR)|C {2,}[A-Z]| {6}[A-Z]{4}", card.upper()) is not None


def holds_network(saved: bytes, path: str) -> bool:
    """Say whether a file is a network file (CSV, TOML or a workbook) rather than data cards.

    Data cards begin with two small numbers, while a sheet or a TOML file has words from the start.
    """
    if is_workbook(saved):
        return True
    opening = decode(saved[:4096]).lstrip("\ufeff\f\r\n")
    ending = os.path.splitext(path)[1].lower()
    if _LINES_AND_NDIA.match(opening) or ending in _CARD_ENDINGS or begins_a_program(opening):
        return False
    first_fields = opening.lstrip()[: 4 * FIELD_COLUMNS]
    return ending in _NETWORK_ENDINGS or _WORDS.search(first_fields) is not None
