"""Records the operations that the machine does, and sets each one out in columns."""

from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from emulator.checker.typed import Operation, Routine
from emulator.session import Number, Numbers, Watcher
from emulator.ui.explain.bits import lost_bits
from emulator.ui.explain.mathematics import WORKING, exactly, settled
from emulator.ui.numerals import Row, as_constant, column

# This stands for the compiler's conversion of a constant, which can lose digits too.
CONSTANT = Routine("", "", meaning="to_real")

_BY_SERIES = ("log", "exp", "sin", "cos", "atan")
_WRAPPING = ("add", "subtract", "multiply")
_CONVERSIONS = {
    "to_real": "is made a real",
    "to_integer": "is made an integer",
    "store": "is stored",
}


class Step(NamedTuple):
    """One operation that the machine did. `remarks` say why its result is only a substitute."""

    routine: Routine
    operands: tuple[Number, ...]
    result: Number
    remarks: tuple[str, ...] = ()

    @property
    def sign(self) -> str:
        """The operator, if it stands between two operands, or else an empty string."""
        is_between = len(self.operands) == 2 and not self.routine.written[:1].isalpha()
        return self.routine.written if is_between else ""

    @property
    def exact(self) -> Decimal | None:
        """The true result for these operands, if there is one."""
        exact = exactly(self.routine.meaning, self.operands)
        return None if exact is None else settled(exact)

    @property
    def is_exact(self) -> bool:
        return self.exact == Decimal(self.result) and not self.remarks

    def __str__(self) -> str:
        operands = list(map(as_constant, self.operands))
        if self.sign:
            return self.sign.join(f"({text})" if text[0] == "-" else text for text in operands)
        if self.routine.written:
            return f"{self.routine.written}({','.join(operands)})"
        return f"{operands[0]} {_CONVERSIONS[self.routine.meaning]}"


class StepWatcher(Watcher):
    """Keeps each operation in `steps`, unless it is a store that loses nothing."""

    sees_operations = True

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._remarks: list[str] = []

    def remarked(self, words: str) -> None:
        self._remarks.append(words)

    def operated(self, operation: Operation, operands: tuple[Number, ...], result: Number) -> None:
        self.note(operation, Step(operation.routine, operands, result, tuple(self._remarks)))
        self._remarks.clear()

    def note(self, operation: Operation, step: Step) -> None:
        """Add a step to `steps`, unless it is a store that loses nothing."""
        if step.routine.meaning != "store" or step.result != step.operands[0]:
            self.steps.append(step)


def worked(step: Step, numbers: Numbers) -> list[str]:
    """Return lines with a step's operands, its exact result, what was kept, and why they differ."""
    labels = [*[""] * (len(step.operands) - 1), step.sign]
    rows = [] if step.routine is CONSTANT else list(map(Row, labels, step.operands))
    exact = step.exact
    notes = list(step.remarks)
    if exact is None or exact == Decimal(step.result):
        rows.append(Row("gives", step.result))
    else:
        is_whole = isinstance(step.result, int) and exact == exact.to_integral_value()
        is_whole = is_whole and exact.adjusted() < 2 * numbers.integer
        rows += [Row("exact", int(exact) if is_whole else exact, is_stored=False)]
        rows += [Row("kept", step.result)]
        if not step.remarks:
            is_only_cut, notes = _reasons(step, exact, numbers)
            lost = WORKING.subtract(exact, Decimal(step.result))
            if is_whole:
                rows.append(Row("dropped", int(lost), is_stored=False))
            else:
                label, amount = ("dropped", lost) if is_only_cut else ("off by", lost.copy_negate())
                rows.append(Row(label, amount, is_stored=False, is_difference=True))
    return column(rows, numbers) + notes


def _reasons(step: Step, exact: Decimal, numbers: Numbers) -> tuple[bool, list[str]]:
    """Say whether the result is just the exact one cut short, and give lines that explain it."""
    meaning = step.routine.meaning
    if isinstance(step.result, int):
        if meaning in _WRAPPING:
            kept = f"An integer keeps its last {numbers.integer} digits."
            return True, [f"{kept} The 1620 gave no warning."]
        return True, ["An integer has no fraction."]
    if isinstance(step.result, float):
        return lost_bits(exact, step.result, meaning)
    if Context(numbers.mantissa, ROUND_DOWN, traps=[]).plus(exact) == step.result:
        return True, []
    if meaning in ("add", "subtract"):
        return False, [_without_guard_digit(step)]
    if meaning == "power" and isinstance(step.operands[1], int):
        return False, ["An integer power is a chain of multiplications, each of them cut."]
    if meaning == "power":
        base, power = map(as_constant, step.operands)
        formula = f"EXPF(LOGF({base})*{f'({power})' if power[0] == '-' else power})"
        return False, [f"A real power is worked as {formula}, and is cut at each stage."]
    series = "IBM's library sums a series in fixed point, and cuts each term."
    return False, [series] if meaning in _BY_SERIES else []


def _without_guard_digit(step: Step) -> str:
    """Explain a decimal sum, working out from its result how much of the smaller term was used."""
    a, b = (Decimal(operand).copy_abs() for operand in step.operands)
    used = WORKING.subtract(max(a, b), Decimal(step.result).copy_abs())
    return (
        f"There is no guard digit: {as_constant(min(a, b))} is lined up with the larger number"
        f" and cut to {as_constant(used)} first."
    )
