"""Converts between the numbers in a machine's core and those that a Python caller uses."""

from decimal import Decimal, InvalidOperation

from emulator.checker.program_units import MODE_NAMES, Number
from emulator.references import Cells, Mistake

Value = int | Decimal | float | None  # None stands for a value that was never set

# No machine holds a number beyond this power of ten, and converting one would be slow.
_LARGEST_EXPONENT = 999


def plain_value(number: Number | None) -> Value:
    """Return a number as a plain int, Decimal or float, whatever subclass the machine gave it."""
    if number is None:
        return None
    kind = next(kind for kind in (int, Decimal, float) if isinstance(number, kind))
    return kind(number)


def store_value(cells: Cells, value: int | float | Decimal | str) -> None:
    """Store a caller's number in a variable or an element, or raise `Mistake` if it cannot go."""
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal | str):
        raise TypeError(f"a value is a number or its text, not {type(value).__name__}")
    if len(cells.indexes) > 1:
        raise Mistake(f"{cells.name} is an array; set one element at a time")
    symbol, core, start = cells.variable
    try:
        exact = Decimal(str(value))
    except InvalidOperation:
        exact = Decimal("NaN")
    if not exact.is_finite() or not (symbol.real or exact == exact.to_integral_value()):
        raise Mistake(f"{cells.name} is {MODE_NAMES[symbol.real]}, and {value} is not")

    is_extreme = exact and abs(exact.adjusted()) > _LARGEST_EXPONENT
    number = None if is_extreme else core.numbers.nearest(exact, symbol.real)
    if number is None:
        raise Mistake(f"{value} is out of range")
    address = start + cells.indexes[0] * core.numbers.size(symbol.real)
    if address >= core.size:
        raise Mistake(f"{cells.name} is out of range")
    core.store(address, number)
