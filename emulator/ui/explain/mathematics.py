"""Works out the true value of an operation, to show beside what the machine gave.

No result of the machine's depends on this module.
"""

import decimal
from collections.abc import Callable, Sequence
from decimal import Context, Decimal

from emulator.checker.program_units import Number

_TRAPS = [decimal.DivisionByZero, decimal.InvalidOperation, decimal.Overflow, decimal.Underflow]
# This has enough digits for the sum of the largest real and the smallest. The last 50 may be wrong.
WORKING = Context(prec=300, traps=_TRAPS)
_TRUSTED = Context(prec=250, traps=[])
_NOISE = Decimal("1E-250")
_LARGEST_ANGLE = Decimal("1E100")


def exactly(meaning: str, operands: Sequence[Number | None]) -> Decimal | None:
    """Return an operation's true value, or None if it has none that can be written down."""
    known = [Decimal(operand) for operand in operands if operand is not None]
    if len(known) < len(operands):
        return None
    try:
        with decimal.localcontext(WORKING):
            value = _OPERATIONS[meaning](*known)
    except decimal.DecimalException:
        return None
    return value if value.is_finite() else None


def settled(value: Decimal) -> Decimal:
    """Round off the last digits of a value, which may be wrong, so that three thirds are 1."""
    return _TRUSTED.normalize(value)


def _add(a: Decimal, b: Decimal) -> Decimal:
    return a + b if abs(a + b) > abs(a) * _NOISE else Decimal(0)


def _power(base: Decimal, power: Decimal) -> Decimal:
    return base ** settled(power) if power else Decimal(1)


def _arctangent(x: Decimal) -> Decimal:
    doublings = 1
    while abs(x) > Decimal("0.01"):
        x /= 1 + (1 + x * x).sqrt()
        doublings *= 2
    total = Decimal(0)
    term = x
    n = 1
    while total + term != total:
        total = total + term / n
        term = -term * x * x
        n = n + 2
    return total * doublings


def _taylor(x: Decimal, first_power: int) -> Decimal:
    """Sum the series for the sine, which starts at x**1, or for the cosine, at x**0."""
    if abs(x) > _LARGEST_ANGLE:
        raise decimal.InvalidOperation
    x = x.remainder_near(8 * _arctangent(Decimal(1)))
    total = Decimal(0)
    term = x if first_power else Decimal(1)
    n = first_power
    while total + term != total:
        total = total + term
        term = -term * x * x / ((n + 1) * (n + 2))
        n = n + 2
    return total if abs(total) > _NOISE else Decimal(0)


_OPERATIONS: dict[str, Callable[..., Decimal]] = {
    "add": _add,
    "subtract": lambda a, b: _add(a, -b),
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": _power,
    "negate": lambda x: -x,
    "absolute": abs,
    "to_real": lambda x: x,
    "to_integer": lambda x: x,
    "sqrt": Decimal.sqrt,
    "log": Decimal.ln,
    "exp": Decimal.exp,
    "sin": lambda x: _taylor(x, 1),
    "cos": lambda x: _taylor(x, 0),
    "atan": _arctangent,
    "log10": Decimal.log10,
    "tanh": lambda x: 1 - 2 / ((2 * x).exp() + 1) if abs(x) < 1000 else Decimal(1).copy_sign(x),
    "whole part": lambda x: settled(x).to_integral_value(decimal.ROUND_DOWN),
    "remainder": lambda a, b: a % b,
    "sign": Decimal.copy_sign,
    "excess": lambda a, b: max(_add(a, -b), Decimal(0)),
    "greatest": max,
    "least": min,
    "store": lambda x: x,
}
