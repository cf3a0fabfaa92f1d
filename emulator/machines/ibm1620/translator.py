"""Translates a unit as the 1620 ran it: its storage, loops, traces, calls, input and output."""

from functools import cached_property

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Number, Symbol
from emulator.checker.typed import (
    GROUPED,
    Call,
    Expression,
    Loop,
    Operation,
    Reference,
    Routine,
    Transfer,
    Wrapped,
)
from emulator.machines.ibm1620 import routines
from emulator.machines.ibm1620.linker import clashes
from emulator.machines.ibm1620.monitor import ARITHMETIC_TRACE, IF_TRACE
from emulator.machines.ibm1620.routines import OPERATIONS
from emulator.machines.ibm1620.signed_zeros import shows_signs
from emulator.translator.code import Atom, Literal
from emulator.translator.expressions import Cell, number_at_zero, sum_of, weighted
from emulator.translator.statements import UnitTranslator

_ADD = OPERATIONS["+", "II"]
_WRAPPING = (_ADD, OPERATIONS["-", "II"], OPERATIONS["*", "II"])


class Translator1620(UnitTranslator):
    """Reads and writes the lists `reals` and `integers`, which `Core1620` describes."""

    machine = "1620"

    @cached_property
    def _may_store_across(self) -> bool:
        """Whether a store here could overlap a value that another unit lays out differently."""
        may_reach_common = self.unit.sizes[COMMON] or self.unit.dummies
        return bool(may_reach_common) and self.program.fact(_has_clash)

    @cached_property
    def _is_used_as_function(self) -> bool:
        return self.unit.keyword == "SUBROUTINE" and self.unit.name in self.program.fact(_functions)

    @cached_property
    def _constants(self) -> dict[str, Atom]:
        """The name of each real constant, by its repr."""
        return {}

    @cached_property
    def _known_offsets(self) -> dict[tuple[tuple[Symbol, int], ...], Atom]:
        """The results of `_varying_offset` that still hold, by their variables and factors."""
        return {}

    def target(self, cell: Cell) -> str:
        return f"{'reals' if cell.real else 'integers'}[{cell.address}]"

    def read(self, cell: Cell) -> str:
        """Return the Python that reads a cell.

        It calls the slower `real_at` or `integer_at` only if the cell is zero or was never set.
        """
        slow = "real_at" if cell.real else "integer_at"
        return f"({self.target(cell)} or {slow}({cell.address}, {cell.site}))"

    def number(self, value: Number) -> Atom:
        if type(value) is int:
            return Literal(value)
        if repr(value) not in self._constants:
            self._constants[repr(value)] = self.code.bind(value, "constant")
        return self._constants[repr(value)]

    def index(self, variable: Reference) -> str:
        return self.read(self.cell(variable))

    def fixed_number(self, number: int) -> int:
        return number if number > 0 else 2 - number  # 1620: the sign is lost, so B(0) is B(2)

    def element(self, array: Reference, storing: bool) -> Cell:
        constant = number_at_zero(array)
        if array.symbol.is_dummy:
            number = sum_of(self._terms(array, 1), constant)
            return self._dummy_element(array, number, storing)
        return self._own_element(array, self._varying_offset(array), constant, storing)

    def numbered_element(self, array: Reference, number: str, storing: bool) -> Cell:
        if array.symbol.is_dummy:
            return self._dummy_element(array, number, storing)
        size = self.unit.numbers.size(array.real)
        return self._own_element(array, f"{number} * {size}", 0, storing)

    def _terms(self, array: Reference, scale: int) -> list[tuple[str, int]]:
        """Return each variable of the subscripts, with the elements it steps by times `scale`."""
        return [
            (self.index(subscript.variable), subscript.factor * weight * scale)
            for subscript, _, weight in weighted(array)
            if subscript.variable
        ]

    def _varying_offset(self, array: Reference) -> Atom:
        """Return the digits by which an element's variables move its address.

        Elements such as A(I), A(I+1) and B(I) share the result until anything could have changed I.
        """
        size = self.unit.numbers.size(array.real)
        key = tuple(
            (subscript.variable.symbol, subscript.factor * weight * size)
            for subscript, _, weight in weighted(array)
            if subscript.variable
        )
        if key not in self._known_offsets:
            self._known_offsets[key] = self.code.held(sum_of(self._terms(array, size), 0))
        return self._known_offsets[key]

    def _dummy_element(self, array: Reference, number: str, storing: bool) -> Cell:
        """Return an element of an array that was passed, whose bounds only the core knows."""
        site = self.site(array)
        size = self.unit.numbers.size(array.real)
        within = f"within({self.start(array.symbol)}, {number}, {size}, {site}, {storing})"
        return Cell(self.code.held(within), array.real, site)

    def _own_element(self, array: Reference, offset: str, number: int, storing: bool) -> Cell:
        """Return the element that lies `offset` digits past the one with this number."""
        site = self.site(array)
        area = self.code.areas[array.symbol]
        address = self.code.temporary()
        total = sum_of([(offset, 1)], area.start + (number - 1) * area.size)
        # The rare case is kept short, since Python's compiling of it is much of a short job's time.
        stray = "stray_store" if storing else "stray_read"
        self.code.emit(
            f"if not {area.start} <= ({address} := {total}) < {area.end}:"
            f" {address} = {stray}({address}, {site})"
        )
        return Cell(address, array.real, site)

    def arrive(self) -> None:
        self._known_offsets.clear()  # Another statement or a subprogram has run.

    def operation(self, operation: Operation, *operands: str) -> Atom:
        """Integer arithmetic is written out, and calls its routine only when the result wraps."""
        if self.program.fact(shows_signs):
            right = operation.operands[-1:]  # the step of a DO has no typed operands
            if operation.routine in routines.REVERSED and any(map(_is_worked_out, right)):
                operation = operation._replace(routine=routines.REVERSED[operation.routine])
            return super().operation(operation, *operands)
        if operation.routine not in _WRAPPING or self.code.hooks.operations:
            return super().operation(operation, *operands)
        top = 10**self.unit.numbers.integer - 1
        result = self.code.held(f" {operation.routine.written} ".join(operands))
        wrapped = self.calling(_ADD, result, 0)
        self.code.emit(f"if not {-top} <= {result} <= {top}: {result} = {wrapped}")
        return result

    def library_call(self, routine: Routine, call: Call) -> Atom:
        layout = self.formats.get(call.next_format, "None")
        return self.operation(Operation(routine), layout, *map(self.value, call.arguments))

    def store(self, cell: Cell, value: str, is_named: bool = True) -> None:
        super().store(cell, value, is_named)
        self._known_offsets.clear()
        if is_named and self._may_store_across:
            self.code.emit(self.calling(routines.STORED_ACROSS, cell.address, cell.site))

    def assign(self, cell: Cell, value: str) -> None:
        self.store(cell, value)
        if ARITHMETIC_TRACE in self.unit.options:
            self.code.emit(self.calling(routines.TRACE, self.target(cell)))
        if self._is_used_as_function:
            self.code.emit(self.calling(routines.SET_ACCUMULATOR, self.target(cell)))

    def signs_of(self, value: str) -> tuple[str, str]:
        if IF_TRACE in self.unit.options:
            self.code.emit(self.calling(routines.TRACE, value))
        return f"not {value}", f"{value} < 0"

    def return_with(self, value: str | None) -> None:
        if self._is_used_as_function:  # 1620: the caller takes whatever is in the accumulator
            value = self.calling(routines.ACCUMULATOR, self.unit.symbols[self.unit.name].real)
        super().return_with(value)

    def start_loop(self, loop: Loop) -> None:
        """1620: a DO only sets its index, so the range always runs once."""
        self.store(self.cell(loop.variable), self.value(loop.start))

    def step_loop(self, loop: Loop) -> str:
        """1620: the index, step and limit are read afresh each time, and the index may wrap."""
        index = self.cell(loop.variable)
        step = self.value(loop.step) if loop.step else Literal(1)
        value = self.operation(Operation(_ADD), self.read(index), step)
        self.store(index, value)
        return f"{value} <= {self.value(loop.limit)}"

    def transfer(self, transfer: Transfer) -> None:
        """Emit a statement of input or output, with its `RunningTransfer` in the variable `io`."""
        code = self.code
        operands = map(self.value, transfer.start.operands)
        layout = "None" if transfer.format is None else self.formats[transfer.format]
        code.emit(f"io = {self.calling(transfer.start.routine, layout, *operands)}")
        self._known_offsets.clear()  # A disk statement has set its record number.
        if transfer.is_input:
            code.emit(self._waiting("io.begin()", transfer))
        self.items(transfer.items, transfer, is_outermost=True)
        code.emit(self._waiting("io.finish()", transfer))

    def begin_array(self, array: Reference) -> None:
        self.code.emit(f"io.begin_array({array.real}, {array.symbol.length})")

    def move(self, item: Reference, cell: Cell, transfer: Transfer) -> None:
        self._known_offsets.clear()  # Each item may advance a disk statement's record number.
        if not transfer.is_input:
            self.code.emit(f"io.put({self.read(cell)})")
            return
        value = self.code.held(self._waiting(f"io.get({cell.real})", transfer))
        with self.code.under(f"if {value} is not None"):
            self.store(cell, value)

    def _waiting(self, call: str, transfer: Transfer) -> str:
        """Return a call's text, as a generator's if it may have to wait for the operator."""
        return self.code.yielding(f"yield from {call}") if transfer.may_wait else call


def _is_worked_out(operand: Expression) -> bool:
    """Say whether an operand is left in the accumulator, and is not simply read from storage."""
    if isinstance(operand, Wrapped):
        return operand.how != GROUPED or _is_worked_out(operand.inner)
    return isinstance(operand, Operation | Call)


def _has_clash(program: Program) -> bool:
    return any(clashes(program.units))


def _functions(program: Program) -> set[str]:
    """Return the names of the subprograms whose values are used."""
    return {call.name for unit in program.units for call in unit.calls if call.wants_value}
