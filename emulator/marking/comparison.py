"""Finds the first place where two outputs differ, and says how they do."""

import itertools
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from emulator.diagnostics import plural
from emulator.marking.pages import PrintedLine

# Fields that run together cannot be told apart, so they are not taken for a number.
_REAL = re.compile(r"(?<![0-9.])[-+]?(?=\.?[0-9])[0-9]*\.[0-9]*(E[-+ ][0-9]{2})?(?![0-9.])")


class Tolerance(NamedTuple):
    """From 1 up, units in the last printed place. Below 1, a fraction of the expected number."""

    amount: Decimal

    def allows(self, expected: str, found: str) -> bool:
        wanted, given = (Decimal(text.replace("E ", "E+")) for text in (expected, found))
        if self.amount >= 1:
            scale = Decimal(1).scaleb(int(wanted.as_tuple().exponent))
        else:
            # An F field shows few digits of a small number, and a fraction of 0 allows nothing.
            scale = abs(wanted) if "E" in expected else max(abs(wanted), Decimal(1))
        return abs(wanted - given) <= self.amount * scale

    def __str__(self) -> str:
        if self.amount >= 1:
            return f"{self.amount:f} in its last digit"
        return f"{self.amount:f} of its size (by {self.amount:f} if below 1 with no exponent)"


class Leniency(NamedTuple):
    """What need not be the same. `typed_up` is for a page that a person may have copied."""

    tolerance: Tolerance | None = None
    ignores_spacing: bool = False
    typed_up: bool = False


class Difference(NamedTuple):
    words: str
    line: int  # of the submission's output
    expected: str | None
    found: str | None
    column: int | None = None


def first_difference(
    expected: Sequence[PrintedLine], found: Sequence[PrintedLine], leniency: Leniency
) -> Difference | None:
    shows_pages = not leniency.typed_up or any(line.starts_page for line in expected[1:])
    for index, (wanted, given) in enumerate(zip(expected, found, strict=False)):
        if column := _differing_column(wanted.text, given.text, leniency):
            loosely = leniency._replace(ignores_spacing=True)
            same_words = not _differing_column(wanted.text, given.text, loosely)
            words = f"{'the spacing ' if same_words else ''}differs at column {column}"
            return Difference(words, given.number, wanted.text, given.text, column)
        if leniency.ignores_spacing or (leniency.typed_up and index == 0):
            continue
        if movement := _other_movement(wanted, given, shows_pages, leniency.typed_up):
            return Difference(movement, given.number, wanted.text, given.text)
    if missing := expected[len(found) :]:
        words = f"the output ends {plural(len(missing), 'line')} too soon"
        return Difference(words, found[-1].number + 1 if found else 1, missing[0].text, None)
    if extra := found[len(expected) :]:
        words = f"the output has {plural(len(extra), 'line')} too many"
        return Difference(words, extra[0].number, None, extra[0].text)
    return None


def _other_movement(
    wanted: PrintedLine, given: PrintedLine, shows_pages: bool, typed_up: bool
) -> str | None:
    if shows_pages and wanted.starts_page != given.starts_page:
        return f"a new page should {'' if wanted.starts_page else 'not '}begin here"
    # Nobody can count the blank lines at a fold in the paper.
    if wanted.blanks_before != given.blanks_before and not (typed_up and given.starts_page):
        blanks = plural(wanted.blanks_before, "blank line")
        return f"should follow {blanks}, not {given.blanks_before:,}"
    return None


def _differing_column(expected: str, found: str, leniency: Leniency) -> int | None:
    """Counted in `found`, from 1."""
    if leniency.typed_up:
        expected = expected.upper()  # the machines had no small letters
    if expected == found:
        return None
    if leniency.tolerance:
        expected, found = _without_close_numbers(expected, found, leniency.tolerance)
    wanted, given = (_marks(text, leniency.ignores_spacing) for text in (expected, found))
    for (_, a), (column, b) in itertools.zip_longest(wanted, given, fillvalue=(len(found) + 1, "")):
        if a != b:
            return column
    return None


def _marks(text: str, ignores_spacing: bool) -> list[tuple[int, str]]:
    """What must be the same, piece by piece, each with its column."""
    pieces = r"[A-Z]+|[-+]?[0-9.]+|\S" if ignores_spacing else "."
    return [(piece.start() + 1, piece[0]) for piece in re.finditer(pieces, text.rstrip())]


def _without_close_numbers(expected: str, found: str, tolerance: Tolerance) -> tuple[str, str]:
    """Of each pair that is close enough only the points are left, which must still line up."""
    for wanted, given in zip(_REAL.finditer(expected), _REAL.finditer(found), strict=False):
        if tolerance.allows(wanted[0], given[0]):
            expected, found = _only_point(expected, wanted), _only_point(found, given)
    return expected, found


def _only_point(text: str, number: re.Match[str]) -> str:
    return text[: number.start()] + re.sub(r"[^.]", " ", number[0]) + text[number.end() :]
