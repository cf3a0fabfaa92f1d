"""Converts between values and the columns of one I, F, E or A field."""

import re
from decimal import Decimal

from emulator.cards import RECORD_MARK
from emulator.machines.ibm1620 import numbers
from emulator.machines.ibm1620.characters import CHARACTER_CODES, as_characters
from emulator.machines.ibm1620.numbers import LARGEST_EXPONENT, WIDE, ZERO, Number, Precision, Word

# A record mark is no decimal digit, so a word holds it here as a pair that no character has.
_MARK_CODE = 7
_CODES = CHARACTER_CODES | {RECORD_MARK: _MARK_CODE}
_INTEGER = re.compile(r"(?:.*([-+]))?([0-9 ]*)")
_REAL = re.compile(r" *([-+]?)([0-9 .]*)(.*)")


class _HoldsMark:
    """A mixin for a value that an A field read from text with a record mark (‡) in it.

    Without it, the value could not be told from a number that has the same digits.
    """


_MARKED = {kind: type(kind.__name__, (kind, _HoldsMark), {}) for kind in (int, Decimal, Word)}


def write_f(value: Decimal, decimals: int, precision: Precision) -> str:
    """Write a real for an F field. The caller pads the text, or finds that it is too wide."""
    decimals = min(decimals, precision.mantissa)
    mantissa, exponent = precision.unpack(value)
    # 1620: never rounded.
    scaled = numbers.shift(mantissa, exponent - precision.mantissa + decimals)
    if not scaled:
        return "0." + "0" * decimals  # 1620: only here does a zero precede the point
    # 1620: the blank in place of a minus needs a column.
    return ("-" if value.is_signed() else " ") + _pointed(f"{scaled:0{decimals}}", decimals)


def write_e(value: Decimal, width: int, decimals: int, precision: Precision) -> str | None:
    """Write a real for an E field, or return None if it does not fit.

    1620: digits fill the whole width, so E12.4 writes 1.5 as 15.0000E-01.
    """
    decimals = min(decimals, precision.mantissa)
    shown = min(width - 6, precision.mantissa)
    exponent = precision.unpack(value)[1] - (shown - decimals) if value else -LARGEST_EXPONENT
    if shown < decimals or exponent < -LARGEST_EXPONENT:
        return None
    digits = precision.fields(value)[0].digits[:shown]
    # 1620: an exponent of zero is -00 unless the whole mantissa shows.
    minus = exponent < 0 or (exponent == 0 and shown < precision.mantissa)
    sign = "-" if value.is_signed() else " "
    return f"{sign}{_pointed(digits, decimals)}E{'-' if minus else '+'}{abs(exponent):02}"


def write_a(value: Number, width: int, precision: Precision) -> str:
    """Write a value for an A field.

    1620: each pair of digits is a character, and the sign and exponent play no part.
    """
    mark = {f"{_MARK_CODE:02}": RECORD_MARK} if isinstance(value, _HoldsMark) else {}
    return as_characters(precision.fields(value)[0].digits, mark)[:width]


def _pointed(digits: str, decimals: int) -> str:
    whole = len(digits) - decimals
    return f"{digits[:whole]}.{digits[whole:]}"


def read_i(text: str, precision: Precision) -> int | None:
    """Read an I field, or return None if it is bad.

    1620: everything to the left of the last sign is ignored, even letters.
    """
    parts = _INTEGER.fullmatch(text)
    if not parts or (value := _digits(parts[2])) > precision.largest_integer:
        return None
    return (-value or numbers.MINUS_ZERO) if parts[1] == "-" else value


def read_real(
    text: str, next_column: str, kind: str, decimals: int, precision: Precision
) -> Decimal | None:
    """Read the text of an F or E field, as `kind` says, or return None if it is bad.

    `decimals` applies if the text has no point. `next_column` is the character after the field.
    """
    if text.lstrip(" ") in ("+", "-"):  # 1620: after a sign in the last column it reads on
        text = text + next_column
        decimals = decimals + 1
    parts = _REAL.fullmatch(text)
    if not parts or parts[2].count(".") > 1 or (parts[3] and kind == "F"):
        return None  # 1620: an F field takes no exponent
    sign, mantissa, rest = parts.groups()
    whole, point, fraction = mantissa.partition(".")
    exponent = _exponent(rest) if rest else 0
    if exponent is None:
        return None
    decimals = len(fraction) if point else decimals
    value = precision.cut(_digits(whole + fraction), decimals - exponent, sign == "-")
    signed = numbers.with_exponent_sign(value, bool(point) and exponent > 0)
    return signed if numbers.in_range(value) else None


def _exponent(text: str) -> int | None:
    """Read the exponent that ends an E field, or return None if it is bad."""
    if any(c not in CHARACTER_CODES for c in text) or (text[0].isalpha() and text[0] != "E"):
        return None
    signed = text.removeprefix("E")
    columns = signed.lstrip("+-")
    if not columns:
        return None
    # 1620: the last two columns are taken for digits, whatever they hold.
    magnitude = int("".join(str(CHARACTER_CODES[c] % 10) for c in columns[-2:]))
    return -magnitude if "-" in signed[: -len(columns)] else magnitude


def _digits(text: str) -> int:
    return int(text.replace(" ", "0") or 0)  # 1620: blanks are zeros, wherever they stand


def read_a(text: str, real: bool, precision: Precision) -> Number:
    """Read an A field into a real or an integer, at two digits to a character."""
    codes = "".join(f"{_CODES.get(character, 0):02}" for character in text)
    digits = codes.ljust(precision.mantissa if real else precision.integer, "0")
    value = (Decimal(digits).scaleb(-precision.mantissa, WIDE) or ZERO) if real else digits
    kind = (Word if digits.startswith("0") else Decimal) if real else int
    word: Number = (_MARKED[kind] if RECORD_MARK in text else kind)(value)
    return word
