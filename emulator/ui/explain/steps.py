"""One operation that the machine did, set out like a sum on a blackboard."""

import re
from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from emulator.arithmetic.numbers import Number, Precision
from emulator.machine.advice import MEANINGS
from emulator.machine.runtime import Watcher
from emulator.ui.explain.mathematics import WORKING, exactly, settled, without_mode
from emulator.ui.numerals import Row, as_constant, column

CONSTANT = "to_real"  # the compiler cuts a long constant just as it would a long integer

_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "**"}
_FUNCTIONS = {
    "negate": "-",
    "absolute": "ABSF",
    **{name: f"{name.upper()}F" for name in ("sqrt", "log", "exp", "sin", "cos", "atan")},
}
_BY_SERIES = ("log", "exp", "sin", "cos", "atan")
_WRAPPING = ("add_integers", "subtract_integers", "multiply_integers")


class Step(NamedTuple):
    operation: str  # as a Watcher is told it
    operands: tuple[Number, ...]
    result: Number
    reports: tuple[str, ...] = ()  # the codes of the ER messages that it printed

    def __str__(self) -> str:
        name, operands = without_mode(self.operation), list(map(as_constant, self.operands))
        if name in _SIGNS:
            return _SIGNS[name].join(f"({text})" if text[0] == "-" else text for text in operands)
        if name in _FUNCTIONS:
            return f"{_FUNCTIONS[name]}({operands[0]})"
        return f"{operands[0]} is made {'a real' if name == 'to_real' else 'an integer'}"


class StepWatcher(Watcher):
    """Keeps each operation in `steps`. Show it the printer's text too, for the ER messages."""

    sees_operations = True

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._reports: list[str] = []

    def printed(self, text: str) -> None:
        self._reports += re.findall(r"\AER ([EFG][1-9])$", text)

    def operated(self, operation: str, operands: tuple[Number, ...], result: Number) -> None:
        self.steps.append(Step(operation, operands, result, tuple(self._reports)))
        self._reports.clear()


def is_exact(step: Step) -> bool:
    exact = exactly(step.operation, step.operands)
    return exact is not None and settled(exact) == step.result and not step.reports


def worked(step: Step, precision: Precision, is_constant: bool = False) -> list[str]:
    """The operands, the exact result, what the machine kept, and why they differ."""
    if is_constant:
        rows = []
    else:
        labels = [*[""] * (len(step.operands) - 1), _SIGNS.get(without_mode(step.operation), "")]
        rows = list(map(Row, labels, step.operands))
    exact, notes = exactly(step.operation, step.operands), []
    if exact is None or settled(exact) == step.result:
        rows.append(Row("gives", step.result))
    else:
        exact = settled(exact)
        is_whole = isinstance(step.result, int) and exact == exact.to_integral_value()
        is_whole = is_whole and exact.adjusted() < 2 * precision.integer
        rows += [
            Row("exact", int(exact) if is_whole else exact, is_stored=False),
            Row("kept", step.result),
        ]
        if not step.reports:
            rows.append(_loss(step, exact, precision))
            notes = _reasons(step, exact, precision)
    notes += [f"The printer shows ER {code}: {MEANINGS[code]}." for code in step.reports]
    return column(rows, precision) + notes


def _is_only_cut(step: Step, exact: Decimal, precision: Precision) -> bool:
    return Context(precision.mantissa, ROUND_DOWN, traps=[]).plus(exact) == step.result


def _loss(step: Step, exact: Decimal, precision: Precision) -> Row:
    lost = WORKING.subtract(exact, step.result)
    if step.operation in _WRAPPING:
        return Row("dropped", int(lost), is_stored=False)
    if isinstance(step.result, int) or _is_only_cut(step, exact, precision):
        return Row("dropped", lost, is_stored=False, is_difference=True)
    return Row("off by", lost.copy_negate(), is_stored=False, is_difference=True)


def _reasons(step: Step, exact: Decimal, precision: Precision) -> list[str]:
    if step.operation in _WRAPPING:
        return [f"An integer keeps its last {precision.integer} digits. The 1620 gave no warning."]
    if isinstance(step.result, int):
        return ["An integer has no fraction."]
    if _is_only_cut(step, exact, precision):
        return []
    if step.operation in ("add", "subtract"):
        return [_without_guard_digit(step)]
    if step.operation == "real_power":
        base, power = map(as_constant, step.operands)
        power = f"({power})" if power[0] == "-" else power
        return [f"A real power is worked as EXPF(LOGF({base})*{power}), and is cut at each stage."]
    if step.operation == "power":
        return ["An integer power is a chain of multiplications, each of them cut."]
    if step.operation in _BY_SERIES:
        return ["IBM's library sums a series in fixed point, and cuts each term."]
    return []


def _without_guard_digit(step: Step) -> str:
    """The result shows how much of the smaller operand took part."""
    a, b = (Decimal(operand).copy_abs() for operand in step.operands)
    used = WORKING.subtract(max(a, b), Decimal(step.result).copy_abs())
    return (
        f"There is no guard digit: {as_constant(min(a, b))} is lined up with the larger number"
        f" and cut to {as_constant(used)} first."
    )
