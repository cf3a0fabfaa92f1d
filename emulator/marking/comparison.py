"""Finds the first place where two outputs differ, and says how they do."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from emulator.diagnostics import plural
from emulator.marking.pages import PrintedLine, without_closing_line

_WIDEST_LINE = 144  # No printer had more columns.
# This matches a real number that stands alone. Fields that run together cannot be told apart.
_REAL = re.compile(r"(?<![0-9.])[-+]?(?=\.?[0-9])[0-9]*\.[0-9]*(E[-+ ][0-9]{2})?(?![0-9.])")


class Tolerance(NamedTuple):
    """How far a real number may be from the expected one.

    An `amount` of 1 or more counts units in the last printed place. A smaller one is a fraction of
    the expected number.
    """

    amount: Decimal

    def allows(self, expected: str, found: str) -> bool:
        """Say whether the printed number `found` is within this tolerance of `expected`."""
        wanted, given = (Decimal(text.replace("E ", "E+")) for text in (expected, found))
        last_place = Decimal(1).scaleb(int(wanted.as_tuple().exponent))
        return abs(wanted - given) <= self.amount * (
            last_place if self.amount >= 1 else abs(wanted)
        )

    def __str__(self) -> str:
        return f"{self.amount:f} {'in its last digit' if self.amount >= 1 else 'of its size'}"


def tolerance_from(word: str) -> Tolerance | None:
    """Read a tolerance such as 2, 1e-6 or 0.1%. Return None for 0, and raise ValueError if bad."""
    try:
        amount = Decimal(word.removesuffix("%")).scaleb(-2 if word.endswith("%") else 0)
        is_fraction = Decimal("1E-30") <= amount < 1
        if is_fraction or (word.isdigit() and amount < 1_000_000):
            return Tolerance(amount.normalize()) if amount else None
    except ArithmeticError:
        pass
    raise ValueError(
        f"{word!r} is neither units of the last digit, as in 2, nor a fraction, as in 1e-6 or 0.1%"
    )


class Leniency(NamedTuple):
    """The ways in which two outputs may differ and still match.

    `typed_up` means that the expected output is a page that a person may have typed. Its capitals
    and the blank lines at its top then do not count, nor do page breaks if it shows none.
    """

    tolerance: Tolerance | None = None
    ignores_spacing: bool = False
    typed_up: bool = False


class Difference(NamedTuple):
    """The first place where a submission's output differs from the expected output.

    `words` says how it differs. `expected` and `found` are the two lines, or None where an output
    has ended. `line` and `column` count from 1 in the submission's output.
    """

    words: str
    line: int
    expected: str | None
    found: str | None
    column: int | None = None


def first_difference(
    expected: Sequence[PrintedLine], found: Sequence[PrintedLine], leniency: Leniency
) -> Difference | None:
    """Return the first difference between two outputs, or None if they match."""
    difference = _first_difference(expected, found, leniency)
    return difference and _shortened(difference)


def _shortened(difference: Difference) -> Difference:
    """Cut the two lines down to the part that differs, since a plot's line may be megabytes."""
    column = difference.column or 1
    start = 0 if column <= _WIDEST_LINE else column - _WIDEST_LINE // 2
    expected, found = (
        text and text[start : start + _WIDEST_LINE]
        for text in (difference.expected, difference.found)
    )
    return difference._replace(
        expected=expected, found=found, column=difference.column and column - start
    )


def _first_difference(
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
        if movement := _paper_movement_difference(wanted, given, shows_pages, leniency.typed_up):
            return Difference(movement, given.number, wanted.text, given.text)
    if missing := expected[len(found) :]:
        words = f"the output ends {plural(len(missing), 'line')} too soon"
        return Difference(words, found[-1].number + 1 if found else 1, missing[0].text, None)
    extra = found[len(expected) :]
    if leniency.typed_up:  # A page's last STOP is left out, but the program may have printed it.
        extra = without_closing_line(extra)
    if extra:
        words = f"the output has {plural(len(extra), 'line')} too many"
        return Difference(words, extra[0].number, None, extra[0].text)
    return None


def _paper_movement_difference(
    wanted: PrintedLine, given: PrintedLine, shows_pages: bool, typed_up: bool
) -> str | None:
    """Say how the blank lines or page break before two lines differ, or return None."""
    if shows_pages and wanted.starts_page != given.starts_page:
        return f"a new page should {'' if wanted.starts_page else 'not '}begin here"
    # Nobody can count the blank lines at a fold in the paper.
    if wanted.blanks_before != given.blanks_before and not (typed_up and given.starts_page):
        blanks = plural(wanted.blanks_before, "blank line")
        return f"should follow {blanks}, not {given.blanks_before:,}"
    return None


def _differing_column(expected: str, found: str, leniency: Leniency) -> int | None:
    """Return the first column of `found`, from 1, where two lines differ, or None if none does."""
    if leniency.typed_up:
        expected = expected.upper()  # The machines had no small letters.
    if expected == found:
        return None
    if leniency.tolerance:
        expected, found = _without_close_numbers(expected, found, leniency.tolerance)
    wanted, given = (_pieces(text, leniency.ignores_spacing) for text in (expected, found))
    for (_, a), (column, b) in itertools.zip_longest(wanted, given, fillvalue=(len(found) + 1, "")):
        if a != b:
            return column
    return None


def _pieces(text: str, ignores_spacing: bool) -> Iterator[tuple[int, str]]:
    """Yield the column and text of each character, or with `ignores_spacing` of each word."""
    pieces = r"[A-Z]+|[-+]?[0-9.]+|\S" if ignores_spacing else "."
    return ((piece.start() + 1, piece[0]) for piece in re.finditer(pieces, text.rstrip()))


def _without_close_numbers(expected: str, found: str, tolerance: Tolerance) -> tuple[str, str]:
    """Return both lines with each pair of numbers that is within tolerance blanked out.

    The decimal points are left in place, so the numbers must still be in the same columns.
    """
    for wanted, given in zip(_REAL.finditer(expected), _REAL.finditer(found), strict=False):
        if tolerance.allows(wanted[0], given[0]):
            expected, found = _only_point(expected, wanted), _only_point(found, given)
    return expected, found


def _only_point(text: str, number: re.Match[str]) -> str:
    return text[: number.start()] + re.sub(r"[^.]", " ", number[0]) + text[number.end() :]
