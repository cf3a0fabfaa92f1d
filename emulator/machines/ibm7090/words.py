"""How the 7090's numbers are shown and given."""

from decimal import Decimal

from emulator.checker.program_units import Numbers, StoredField
from emulator.machines.ibm7090.decimals import real_constant
from emulator.machines.ibm7090.numbers import (
    LARGEST_INTEGER,
    NO_CHARACTER,
    IntegerWord,
    Number,
    RealWord,
    text_of_word,
    word_of,
)


class Words(Numbers):
    description = "A real has 27 bits here, about 8 digits, and an integer 17."
    radix, mantissa, integer = 2, 9, 6

    def size(self, real: bool) -> int:
        return 1

    def nearest(self, value: Decimal, real: bool) -> Number | None:
        if not real:
            return int(value) if abs(int(value)) <= LARGEST_INTEGER else None
        sign, digits, exponent = value.as_tuple()
        magnitude = real_constant(f"{''.join(map(str, digits))}E{exponent}")
        return -magnitude if sign and magnitude is not None else magnitude

    def in_full(self, value: Number) -> str:
        return str(value) if isinstance(value, int) else f"{float(value):.8E}"

    def fields(self, value: Number) -> list[StoredField]:
        return [StoredField("octal", f"{word_of(value):012o}")]

    def as_text(self, value: Number) -> str | None:
        text, is_raw = text_of_word(word_of(value)), isinstance(value, RealWord | IntegerWord)
        return text if is_raw and NO_CHARACTER not in text else None


WORDS = Words()
