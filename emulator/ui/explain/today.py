"""Works statements out as today's hardware would: in 64 bits, rounded, and from left to right."""

import math
from collections.abc import Iterable, Mapping

from emulator.syntax import nodes
from emulator.ui.explain.mathematics import exactly

_OPERATORS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "**": "power"}


def on_todays_hardware(
    assignments: Iterable[nodes.Assignment], meanings: Mapping[str, str], unnamed: str
) -> str:
    """Return the value of the last assignment, with all its digits.

    `meanings` gives the operation of each function, by its name with an F. A value assigned to the
    name `unnamed` keeps its own mode.
    """
    variables: dict[str, float] = {}

    def value(expression: nodes.Expression) -> float:
        match expression:
            case nodes.Integer(_, whole):
                return whole
            case nodes.Real(_, text):
                return float(text.rstrip("E+-"))
            case nodes.Name(_, name):
                return variables[name]
            case nodes.Group(_, inner):
                return value(inner)
            case nodes.Negation(_, inner):
                return -value(inner)
            case nodes.Binary(_, operator, left, right):
                a = value(left)
                b = value(right)
                return _rounded(_OPERATORS[operator], [a, b], isinstance(a, float))
            case nodes.Applied(_, name, arguments):
                operands = list(map(value, arguments))
                is_real = name[0] != "X" and (name[:3] != "ABS" or isinstance(operands[0], float))
                return _rounded(meanings.get(name) or meanings[name + "F"], operands, is_real)
        raise ValueError("text is no number")

    try:
        for target, expression in assignments:
            result = value(expression)
            if target.name != unnamed:
                result = float(result) if nodes.is_real_name(target.name) else int(result)
            variables[target.name] = result
    except (ValueError, OverflowError, KeyError):
        return "no finite number"
    return repr(result)


def _rounded(meaning: str, operands: list[float], is_real: bool) -> float:
    """Return an operation's result as a 64-bit float or int, or raise OverflowError."""
    exact = exactly(meaning, operands)
    if exact is None or not math.isfinite(exact) or (not is_real and abs(exact) >= 2**63):
        raise OverflowError
    return float(exact) if is_real else int(exact)
