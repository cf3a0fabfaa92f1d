"""Writes numbers for a reader: as values, as stored digits, and in columns under one point."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from emulator.arithmetic.numbers import Number, Precision, Word
from emulator.machine.fields import write_in_full
from emulator.ui.explain.mathematics import settled

_DIGITS_PAST_THE_MANTISSA = 8
_MOST_PADDING = 12  # zeros between the point and the digits; past it, an exponent reads better


class Row(NamedTuple):
    """A stored number shows every digit of its mantissa; any other, only those that it needs."""

    label: str
    value: Number
    is_stored: bool = True
    is_difference: bool = False  # which needs few digits


class Field(NamedTuple):
    """A run of digits in core."""

    digits: str
    minus: bool

    def __str__(self) -> str:
        return "-" * self.minus + self.digits


def as_constant(value: Number, most_padding: int = _MOST_PADDING) -> str:
    """The shortest FORTRAN for a number."""
    if isinstance(value, int):
        return str(value)
    short = settled(value)
    return _pointed(short) if _is_moderate(short, most_padding) else _scaled(short)


def stored_fields(value: Number, precision: Precision) -> list[Field]:
    """An integer's digits, or a real's mantissa and exponent."""
    if isinstance(value, int):
        return [Field(f"{abs(value):0{precision.integer}}", value < 0)]
    exponent = 0 if isinstance(value, Word) else precision.unpack(value)[1]
    mantissa = f"{precision.stored_mantissa(value):0{precision.mantissa}}"
    return [Field(mantissa, value.is_signed()), Field(f"{abs(exponent):02}", exponent < 0)]


def with_stored_digits(value: Number | None, precision: Precision) -> str:
    if value is None:
        return "not set"
    if isinstance(value, int):
        return f"{value}  (digits {stored_fields(value, precision)[0]})"
    mantissa, exponent = stored_fields(value, precision)
    return f"{as_constant(value)}  (mantissa {mantissa}, exponent {int(str(exponent)):+03})"


def column(rows: Sequence[Row], precision: Precision) -> list[str]:
    """The numbers with their points in line, and beside each stored one, the machine's form."""
    pointed = all(_is_moderate(Decimal(row.value)) for row in rows if not row.is_difference)
    parts = [_numeral(row, precision, pointed).partition(".") for row in rows]
    whole_width = max(len(whole) for whole, _, _ in parts)
    numerals = [whole.rjust(whole_width) + point + rest for whole, point, rest in parts]
    label_width, width = max(7, *(len(row.label) for row in rows)), max(map(len, numerals))
    lines = []
    for row, numeral in zip(rows, numerals, strict=True):
        stored = _stored(row.value, precision) if row.is_stored and pointed else ""
        lines.append(f"{row.label:{label_width}}  {numeral:{width}}   {stored}".rstrip())
    return lines


def _numeral(row: Row, precision: Precision, pointed: bool) -> str:
    if isinstance(row.value, int):
        return str(row.value)
    if row.is_stored:
        if not pointed:
            return write_in_full(row.value, precision).strip()
        sign, (mantissa, exponent) = row.value.is_signed(), precision.unpack(row.value)
        return _pointed(precision.pack(mantissa, exponent, sign) if mantissa else row.value)
    value = settled(row.value)
    digits = max(precision.mantissa, precision.integer) + _DIGITS_PAST_THE_MANTISSA
    if row.is_difference:
        digits = _DIGITS_PAST_THE_MANTISSA
        pointed = pointed and -value.adjusted() <= precision.mantissa + _MOST_PADDING
    if pointed:
        digits = max(digits, value.adjusted() + 1)
    shown = Context(prec=digits, rounding=ROUND_DOWN, traps=[]).plus(value)
    more = "" if shown == value else "..."
    return _pointed(shown) + more if pointed else _scaled(shown, more)


def _stored(value: Number, precision: Precision) -> str:
    if isinstance(value, int):
        return f"{'-' if value < 0 else ' '}{abs(value):0{precision.integer}}"
    return write_in_full(value, precision)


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
