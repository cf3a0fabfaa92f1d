"""How the 1620 ran loops, traces and calls."""

from collections.abc import Sequence
from functools import cached_property

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON
from emulator.checker.typed import GROUPED, Call, Expression, Loop, Operation, Routine, Wrapped
from emulator.machines.ibm1620.linker import clashes
from emulator.machines.ibm1620.monitor import ARITHMETIC_TRACE, IF_TRACE
from emulator.machines.ibm1620.routines import OPERATIONS
from emulator.machines.ibm1620.signed_zeros import shows_signs
from emulator.translator.expressions import Cell
from emulator.translator.statements import UnitTranslator

_ADD = OPERATIONS["+", "II"]
_WRAPPING = (_ADD, OPERATIONS["-", "II"], OPERATIONS["*", "II"])
_REVERSED = {
    routine: routine._replace(code=routine.code.replace(".", ".reversed_"))
    for routine in (*_WRAPPING[:2], *(OPERATIONS[sign, "RR"] for sign in "+-*"))
}
_ENTER, _LEAVE, _TRACE = (Routine("", code) for code in ("enter", "leave", "trace"))
_STORED_ACROSS, _KEEP, _KEPT = (Routine("", c) for c in ("core.stored_across", "keep", "kept"))


def _is_worked_out(operands: Sequence[Expression]) -> bool:
    match operands:
        case [Wrapped(how, inner)]:
            return how != GROUPED or _is_worked_out([inner])
    return any(isinstance(operand, Operation | Call) for operand in operands)


def _has_clash(program: Program) -> bool:
    return any(clashes(program.units))


def _functions(program: Program) -> set[str]:
    return {call.name for unit in program.units for call in unit.calls if call.wants_value}


class Translator1620(UnitTranslator):
    machine = "1620"

    @cached_property
    def _has_clash(self) -> bool:
        may_reach_common = self.unit.sizes[COMMON] or self.unit.dummies
        return bool(may_reach_common) and self.program.fact(_has_clash)

    @cached_property
    def _is_used_as_function(self) -> bool:
        return self.unit.keyword == "SUBROUTINE" and self.unit.name in self.program.fact(_functions)

    def operation(self, operation: Operation, *operands: str) -> str:
        """Integer arithmetic is written out, and calls the routine only to wrap."""
        if self.program.fact(shows_signs):
            if operation.routine in _REVERSED and _is_worked_out(operation.operands[-1:]):
                operation = operation._replace(routine=_REVERSED[operation.routine])
            return super().operation(operation, *operands)
        if operation.routine not in _WRAPPING or self.code.hooks.operations:
            return super().operation(operation, *operands)
        top, wrap = 10**self.unit.numbers.integer - 1, self.code.routine(Operation(_ADD))
        result = self.code.held(f" {operation.routine.written} ".join(operands))
        self.code.emit(f"if not {-top} <= {result} <= {top}: {result} = {wrap}({result}, 0)")
        return result

    def fixed_number(self, number: int) -> int:
        return number if number > 0 else 2 - number  # 1620: the sign is lost, so B(0) is B(2)

    def store(self, cell: Cell, value: str, announce: bool = True) -> None:
        super().store(cell, value, announce)
        if announce and self._has_clash:
            self.use(_STORED_ACROSS, cell.address, str(cell.site))

    def assign(self, cell: Cell, value: str) -> None:
        self.store(cell, value)
        if ARITHMETIC_TRACE in self.unit.options:
            self.use(_TRACE, cell.target)
        if self._is_used_as_function:
            self.use(_KEEP, cell.target)

    def tested(self, value: str) -> str:
        if IF_TRACE in self.unit.options:
            self.use(_TRACE, value)
        return value

    def enter(self) -> None:
        if self.unit.keyword:
            self.use(_ENTER, self.code.bind(self.unit))

    def return_with(self, value: str) -> None:
        self.use(_LEAVE, self.code.bind(self.unit))
        if self._is_used_as_function:  # 1620: the caller takes whatever is in the accumulator
            value = self.use(_KEPT, str(self.unit.symbols[self.unit.name].real))
        super().return_with(value)

    def start_loop(self, loop: Loop, body: Sequence[object]) -> None:
        """1620: a DO only sets its index, so the range always runs once."""
        self.store(self.cell(loop.variable), self.value(loop.start))

    def step_loop(self, loop: Loop) -> str:
        """1620: the index, step and limit are read afresh each time, and the index may wrap."""
        index = self.cell(loop.variable)
        value = self.use(_ADD, index.value, self.value(loop.step) if loop.step else "1")
        self.store(index, value)
        return f"{value} <= {self.value(loop.limit)}"
