"""Shows a binary machine's result beside the exact one, bit for bit."""

from decimal import Decimal
from fractions import Fraction

_KEPT = 27  # bits of a mantissa
_SHOWN_BEYOND = 12  # bits of the exact result that are shown after those
_OPERATORS = ("add", "subtract", "multiply", "divide")


def lost_bits(exact: Decimal, kept: float, meaning: str) -> tuple[bool, list[str]]:
    """Say whether the machine kept just the exact result's first bits, with lines that show it."""
    if not kept or not exact:
        return False, ["It is too small for a real, and becomes zero."] if exact else []
    size = abs(Fraction(exact))
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent += size >= Fraction(2) ** exponent
    length = _KEPT + _SHOWN_BEYOND
    scale = Fraction(2) ** (length - exponent)
    bits, held = (f"{int(abs(Fraction(n)) * scale):0{length}b}" for n in (exact, kept))
    more = "..." if (size * scale).denominator > 1 else ""
    beyond = bits[_KEPT:] + more if more else bits[_KEPT:].rstrip("0")
    lines = [f"In binary, .{bits[:_KEPT]}|{beyond} times 2**{exponent}."]
    if held == bits[:_KEPT] + "0" * _SHOWN_BEYOND:
        return True, [*lines, "The bits after the | fall off."]
    lines.append(f"It keeps   {held[:-length]}.{held[-length:][:_KEPT]}")
    if meaning == "to_real":
        return False, [*lines, "The compiler scales its digits by a power of ten, itself rounded."]
    if meaning not in _OPERATORS:
        lines.append("IBM's library works it out in several steps, and cuts each.")
    return False, lines
