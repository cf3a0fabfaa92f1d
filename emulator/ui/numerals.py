"""Writes numbers for a reader: as values, as stored digits, and in columns under one point."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from emulator.checker.program_units import Number, Numbers
from emulator.ui.explain.mathematics import WORKING, settled

_DIGITS_PAST_THE_MANTISSA = 8
# With more zeros than this between the point and the digits, an exponent is easier to read.
_MOST_PADDING = 12


class Row(NamedTuple):
    """A labelled number in a column. One that `is_stored` in core shows its whole mantissa."""

    label: str
    value: Number
    is_stored: bool = True
    is_difference: bool = False  # a difference is shown to only a few digits


def as_constant(value: Number, most_padding: int = _MOST_PADDING) -> str:
    """Write a number as a short FORTRAN constant. Nine digits tell any two 27-bit reals apart."""
    if isinstance(value, int):
        return str(value)
    short = settled(Decimal(f"{value:.9G}") if isinstance(value, float) else Decimal(value))
    return _pointed(short) if _is_moderate(short, most_padding) else _scaled(short)


def with_stored_digits(value: Number | None, numbers: Numbers) -> str:
    """Write a value, and after it the digits that core holds for it."""
    if value is None:
        return "not set"
    fields = ", ".join(
        f"{name} {'-' if minus else '+' * (name == 'exponent')}{digits}"
        for name, digits, minus in numbers.fields(value)
    )
    return f"{as_constant(value)}  ({fields})"


def column(rows: Sequence[Row], numbers: Numbers) -> list[str]:
    """Return lines of numbers with their points aligned, each stored one with its form in core."""
    pointed = all(_is_moderate(Decimal(row.value)) for row in rows if not row.is_difference)
    parts = [_numeral(row, numbers, pointed).partition(".") for row in rows]
    whole_width = max(len(whole) for whole, _, _ in parts)
    numerals = [whole.rjust(whole_width) + point + rest for whole, point, rest in parts]
    label_width = max(7, *(len(row.label) for row in rows))
    width = max(map(len, numerals))
    lines = []
    for row, numeral in zip(rows, numerals, strict=True):
        is_shown = row.is_stored and (pointed or numbers.radix != 10)
        stored = _stored(row.value, numbers) if is_shown else ""
        lines.append(f"{row.label:{label_width}}  {numeral:{width}}   {stored}".rstrip())
    return lines


def _numeral(row: Row, numbers: Numbers, pointed: bool) -> str:
    if isinstance(row.value, int):
        return str(row.value)
    if row.is_stored and isinstance(row.value, Decimal):
        if not pointed:
            return numbers.in_full(row.value).strip()
        last_place = Decimal(1).scaleb(row.value.adjusted() + 1 - numbers.mantissa)
        return _pointed(WORKING.quantize(row.value, last_place) if row.value else row.value)
    value = settled(Decimal(row.value))
    digits = max(numbers.mantissa, numbers.integer) + _DIGITS_PAST_THE_MANTISSA
    if row.is_difference:
        digits = _DIGITS_PAST_THE_MANTISSA
        pointed = pointed and -value.adjusted() <= numbers.mantissa + _MOST_PADDING
    if pointed:
        digits = max(digits, value.adjusted() + 1)
    shown = Context(prec=digits, rounding=ROUND_DOWN, traps=[]).plus(value)
    more = "" if shown == value else "..."
    return _pointed(shown) + more if pointed else _scaled(shown, more)


def _stored(value: Number, numbers: Numbers) -> str:
    name, digits, minus = numbers.fields(value)[0]
    if numbers.radix != 10:
        return f"{name} {digits}"
    return f"{'-' if minus else ' '}{digits}" if isinstance(value, int) else numbers.in_full(value)


def _is_moderate(value: Decimal, most_padding: int = _MOST_PADDING) -> bool:
    value = settled(value)
    padding = -value.adjusted() - 1 if value.adjusted() < 0 else int(value.as_tuple().exponent)
    return padding <= most_padding and value.adjusted() < 4 * _MOST_PADDING


def _pointed(value: Decimal) -> str:
    whole, _, fraction = f"{value.copy_abs():f}".partition(".")
    sign = "-" if value.is_signed() else ""
    return f"{sign}{whole.lstrip('0')}.{fraction}" if value else f"{sign}0."


def _scaled(value: Decimal, more: str = "") -> str:
    if not value:
        return "0."
    sign, digits, _ = value.as_tuple()
    return f"{'-' * sign}.{''.join(map(str, digits))}{more}E{value.adjusted() + 1:+03}"
