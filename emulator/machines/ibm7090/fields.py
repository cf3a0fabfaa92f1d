"""Converts between a word, whatever its mode, and the columns of one I, F, E, O or A field."""

import functools
import re

from emulator.machines.ibm7090 import decimals
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.characters import CHARACTERS_IN_WORD, text_of_word, word_from_text
from emulator.machines.ibm7090.memory import OVERFLOW, Memory
from emulator.machines.ibm7090.numbers import (
    ALL_BITS,
    LARGEST_INTEGER,
    MAGNITUDE,
    SIGN,
    UNUSED_BITS,
    exponent_of,
)
from emulator.syntax.nodes import Field

_NUMBER = re.compile(r" *([-+']?)([0-9 .]*)(?:(E) *([-+']?)([0-9 ]*)|([-+'])([0-9 ]*))?")
_OCTAL = re.compile(r"[-+ 0]*[0-7+ ]*")
_OCTAL_DIGITS = 12


def written(word: int, field: Field, scale: int, arithmetic: Arithmetic) -> str:
    """Return the text that a FORMAT field makes of a word, before it is cut to that width."""
    _, kind, width, places = field
    if kind == "A":
        return text_of_word(word)[:width]
    sign = "-" if word & SIGN else ""
    magnitude = word & MAGNITUDE
    if kind == "I":
        return f"{sign}{magnitude >> UNUSED_BITS}"
    if kind == "O":
        # 7090: a narrow field shows a small word as a signed number, with no leading zeros.
        is_short = width < _OCTAL_DIGITS and not magnitude >> 33
        return f"{sign}{magnitude:o}" if is_short else f"{word:012o}"
    if not magnitude:
        return f"{sign}0." + " " * (places + 4 * (kind == "E"))
    if kind == "F":
        return sign + decimals.figures(decimals.scaled(arithmetic, magnitude, scale), places)
    exponent = decimals.decimal_exponent(magnitude) - scale
    figures = decimals.figures(decimals.scaled(arithmetic, magnitude, -exponent), places)
    # 7090: an exponent of zero prints as E-00 for a value below one half.
    is_minus = exponent < 0 or (exponent == 0 and exponent_of(magnitude) < 0)
    return f"{sign}{figures}E{'-' if is_minus else ' '}{abs(exponent) % 100:02}"


def read(text: str, field: Field, scale: int, arithmetic: Arithmetic) -> int | None:
    """Return the word that a FORMAT field reads from `text`, or None if a character is illegal."""
    if field.kind == "A":
        return word_from_text(text[-CHARACTERS_IN_WORD:])
    if field.kind == "O":
        return _octal(text)
    if not (parts := _NUMBER.fullmatch(text)):
        return None
    whole, point, fraction = parts[2].replace(" ", "0").rpartition(".")
    digits = whole.replace(".", "") + fraction
    if field.kind == "I":
        magnitude = (decimals.gathered(digits)[0] & LARGEST_INTEGER) << UNUSED_BITS
    else:
        exponent = int((parts[5] or parts[7] or "").replace(" ", "0") or 0)
        if (parts[4] or parts[6]) in ("-", "'"):
            exponent = -exponent
        elif field.kind == "F" and not (parts[3] or parts[6]):
            exponent = -scale
        power = exponent - (len(fraction) if point else field.decimals)
        magnitude = decimals.real_from_digits(arithmetic, digits, power)
    # 7090: a zero is negative until a digit or a plus is met, so a blank field is -0.
    is_unsigned_zero = not parts[1] and not digits.strip("0") and not parts[2][:1].isdigit()
    return magnitude | SIGN * (parts[1] in ("-", "'") or is_unsigned_zero)


@functools.lru_cache(maxsize=4096)
def read_quietly(text: str, field: Field, scale: int) -> int | None:
    """Return what `read` does, but set no flag. The result is None if the number overflows, too."""
    arithmetic = Arithmetic(Memory(report=lambda *warning: None))
    word = read(text, field, scale, arithmetic)
    return None if arithmetic.memory.words[OVERFLOW] else word


def _octal(text: str) -> int | None:
    if not _OCTAL.fullmatch(text):
        return None
    return int(re.sub("[-+ ]", "0", text), 8) & ALL_BITS | SIGN * ("-" in text)
