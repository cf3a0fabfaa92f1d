"""Translates typed expressions and calls, one operation to a line.

A variable is left as the text that reads it, and that text goes into the line of the operator that
uses it. So in A+F(A), A is read after the call, as it was on both machines.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter
from typing import ClassVar, NamedTuple

from emulator.checker import typed
from emulator.checker.linker import Program
from emulator.checker.program_units import Kind, Number, Symbol, Unit
from emulator.checker.typed import Call, Constant, Expression, Operation, Reference, Routine
from emulator.translator.code import CHECK_TIME, Atom, Code, Literal


class Cell(NamedTuple):
    """The Python text of an address in core, and whether a real is stored there.

    `site` is the index in `Code.sites` of the FORTRAN name that refers to the address.
    """

    address: str
    real: bool
    site: int = 0


class ExpressionTranslator(ABC):
    """Translates one program unit's expressions. Each machine's subclass says how to reach core."""

    machine: ClassVar[str]

    def __init__(self, code: Code, program: Program, unit: Unit) -> None:
        self.code = code
        self.program = program
        self.unit = unit
        # Each FORMAT is copied, because reading into an H field changes it for the rest of the run.
        self.formats = {
            number: code.bind(layout._replace(elements=[*layout.elements]), "format")
            for number, layout in unit.formats.items()
        }
        self.latest_label = 0  # that the current statement has used
        self._constant_cells: dict[str, Cell] = {}
        self._worked_out: dict[int, str] = {}  # the steps of an `Ordered`, by their ids

    @abstractmethod
    def target(self, cell: Cell) -> str:
        """Return the Python text that stands left of `=` to assign to a cell of core."""

    @abstractmethod
    def read(self, cell: Cell) -> str:
        """Return the Python expression that reads a cell of core."""

    @abstractmethod
    def number(self, value: Number) -> Atom:
        """Return the Python text of a numeric constant."""

    @abstractmethod
    def index(self, variable: Reference) -> str:
        """Return the Python expression for the variable that a computed GO TO chooses by."""

    @abstractmethod
    def element(self, array: Reference, storing: bool) -> Cell:
        """Emit the lines that find an array element from its subscripts, and return its cell."""

    @abstractmethod
    def numbered_element(self, array: Reference, number: str, storing: bool) -> Cell:
        """Return the cell of an array's element by its number in storage order, from 1."""

    def value(self, expression: Expression) -> str:
        """Emit the lines that work an expression out, and return the text of its value."""
        if known := self._worked_out.get(id(expression)):
            return known
        match expression:
            case Reference():
                return self.read(self.cell(expression))
            case Constant():
                return self._constant(expression)
            case Operation():
                return self.operation(expression, *map(self.value, expression.operands))
            case Call():
                return self.call(expression)
            case typed.Wrapped(typed.COPIED, inner):
                return self.code.held(self.value(inner))
            case typed.Wrapped(typed.ADDRESSED, Reference() as inner):
                return self.cell(inner, storing=True).address
            case typed.Wrapped(typed.INDEXED, Reference() as inner):
                return self.index(inner)
            case typed.Wrapped(_, inner):
                return self.value(inner)
            case typed.Ordered(steps, result):
                for step in steps:
                    self._worked_out[id(step)] = self.code.held(self.value(step))
                text = self.value(result)
                self._worked_out.clear()
                return text
        return self.fault(expression.message)

    def operation(self, operation: Operation, *operands: str) -> Atom:
        """Emit an operation on operands that are already translated, and return its result."""
        code = self.code
        result = code.held(f"{code.routine(operation)}({', '.join(operands)})")
        if operation.routine.is_slow and code.hooks.steps:
            code.emit(code.yielding(f"yield {CHECK_TIME}"))
        return result

    def calling(self, routine: Routine, *operands: object) -> str:
        """Return the Python text that calls one of the machine's routines. Nothing is emitted."""
        return f"{self.code.routine(Operation(routine))}({', '.join(map(str, operands))})"

    def fault(self, message: str) -> Atom:
        """Emit a line that ends the job with this error, and return 0 as a placeholder value."""
        self.code.emit(f"fault({self.code.bind(message, 'message')})")
        return Literal(0)

    def runs_wild(self, reason: str) -> Atom:
        """Emit an error for something that made the real machine run out of control."""
        return self.fault(f"{reason}; the {self.machine} would have run wild")

    def _constant(self, constant: Constant) -> str:
        if repr(constant.value) in self.unit.passed_constants:
            return self.read(self._constant_cell(constant))
        if isinstance(constant.value, Number):
            return self.number(constant.value)
        return self.code.bind(constant.value, "data")

    def _constant_cell(self, constant: Constant) -> Cell:
        """Return the cell of a constant that is an argument, where a subprogram can change it."""
        key = repr(constant.value)
        if key not in self._constant_cells:
            address = self.new_address(constant.real)
            self.code.initial[address.value] = constant.value
            self._constant_cells[key] = Cell(address, constant.real)
        return self._constant_cells[key]

    def call(self, call: Call) -> Atom:
        """Emit a call of a statement function, subprogram or library routine; return its value."""
        code = self.code
        if call.symbol and call.symbol.kind is Kind.STATEMENT_FUNCTION:
            # The values are copied only once all are worked out, so that F(F(A),F(B)) is right.
            values = [self.value(argument) for argument in call.arguments]
            for dummy, value in zip(call.symbol.dummies.values(), values, strict=False):
                self.store(Cell(self.start(dummy), dummy.real), value, is_named=False)
            with self.jump_and_resume() as return_label:
                linkage = code.linkages[call.symbol]
                code.emit(f"{linkage.return_label} = {return_label}")
                code.emit(f"at = {linkage.entry}")
                code.emit("continue")
            return code.held(code.result)
        callee = self.program.callees[call.name]
        addresses = [] if isinstance(callee, Routine) else [*map(self.argument, call.arguments)]
        if reason := self.program.wild_calls.get(call):
            return self.runs_wild(reason)
        if isinstance(callee, Routine):
            return self.library_call(callee, call)
        with self.jump_and_resume() as return_label:
            self.go_to_unit(callee, addresses, return_label)
        return code.held(code.result) if call.wants_value else Literal(0)

    @abstractmethod
    def library_call(self, routine: Routine, call: Call) -> Atom:
        """Emit a call of a subroutine that the machine's library supplies."""

    @contextmanager
    def jump_and_resume(self) -> Iterator[int]:
        """Wrap the lines that jump away in mid-statement, and yield the label to return to.

        The statement's temporaries are saved in registers before the jump, and restored after it.
        """
        code = self.code
        saved = {temporary: code.new_register() for temporary in code.temporaries}
        for temporary, register in saved.items():
            code.emit(f"{register} = {temporary}")
        self.latest_label += 1
        yield self.latest_label
        code.begin_block(self.latest_label)
        assert code.origin
        code.origin_at[self.latest_label] = code.origin
        self.arrive()
        for temporary, register in saved.items():
            code.emit(f"{temporary} = {register}")

    def arrive(self) -> None:  # noqa: B027
        """Emit any lines that the machine needs as a statement starts, or resumes after a call."""

    def go_to_unit(self, callee: Unit, addresses: Sequence[str], return_label: int) -> None:
        """Emit the lines that pass arguments and control to a subprogram.

        Neither machine had a stack, so they overwrite the previous call's arguments and return
        label.
        """
        code = self.code
        linkage = self.code.linkages[callee]
        for dummy, address in zip(linkage.dummies, addresses, strict=False):
            code.emit(f"{dummy} = {address}")
        code.emit(f"{linkage.return_label} = {return_label}")
        if self.unit is self.program.main and self.program.fact(may_call_in_a_circle):
            code.emit(f"{code.linkages[self.unit].return_label} = {return_label}")
        code.emit(f"return {linkage.entry}")

    def argument(self, argument: Expression) -> str:
        """Return the address that a subprogram is given for an argument."""
        if isinstance(argument, Constant):
            return self._constant_cell(argument).address
        if isinstance(argument, Reference):
            return self.cell(argument).address
        copy = Cell(self.new_address(argument.real), argument.real)
        self.store(copy, self.value(argument), is_named=False)
        return copy.address

    def new_address(self, real: bool) -> Literal:
        """Set aside storage for one value that has no name."""
        return Literal(self.code.reserve(self.unit.numbers.size(real)).start)

    def store(self, cell: Cell, value: str, is_named: bool = True) -> None:
        """Emit a store. `is_named` is false for a copy that the program did not ask for."""
        self.code.emit(f"{self.target(cell)} = {value}")
        if is_named and self.code.hooks.stores:
            self.code.emit(f"stored({cell.address}, {cell.site})")

    def cell(self, reference: Reference, storing: bool = False) -> Cell:
        """Return the cell of a variable, of an array element, or of a whole array's start."""
        symbol = reference.symbol
        if not reference.subscripts:
            return Cell(self.start(symbol), symbol.real, self.site(reference))
        if any(subscript.variable for subscript in reference.subscripts):
            return self.element(reference, storing)
        number = self.fixed_number(number_at_zero(reference))
        if symbol.is_dummy or not 0 < number <= symbol.length:
            return self.numbered_element(reference, Literal(number), storing)
        area = self.code.areas[symbol]
        address = Literal(area.start + (number - 1) * area.size)
        return Cell(address, symbol.real, self.site(reference))

    def fixed_number(self, number: int) -> int:
        """Return the element number that the machine used, given that of constant subscripts."""
        return number

    def start(self, symbol: Symbol) -> str:
        """Return the Python text of the address of a variable, or of an array's first element."""
        if symbol.is_dummy:
            return self.code.linkages[self.unit].dummies[self.unit.dummies.index(symbol)]
        return Literal(self.code.areas[symbol].start)

    def site(self, reference: Reference) -> int:
        """Record a mention of a name for later messages, and return its index in `Code.sites`."""
        self.code.sites.append(reference)
        return len(self.code.sites) - 1


def may_call_in_a_circle(program: Program) -> bool:
    """Say whether a subprogram could be called again before it has returned."""
    callers: TopologicalSorter[Unit | Routine] = TopologicalSorter()
    for unit in program.units:
        if any(call.is_passed for call in unit.calls):
            return True  # it could then be called from anywhere
        callers.add(unit, *(program.callees[call.name] for call in unit.calls))
    try:
        callers.prepare()
    except CycleError:
        return True
    return False


def weighted(reference: Reference) -> Iterator[tuple[typed.Subscript, int, int]]:
    """Yield each subscript, its dimension, and how many elements one step of it passes."""
    weight = 1
    for subscript, size in zip(reference.subscripts, reference.symbol.dimensions, strict=False):
        yield subscript, size, weight
        weight *= size


def number_at_zero(reference: Reference) -> int:
    """Return the number of the element that would be chosen if every variable were zero."""
    return 1 + sum(
        (subscript.constant - 1) * weight for subscript, _, weight in weighted(reference)
    )


def sum_of(terms: Sequence[tuple[str, int]], constant: int) -> str:
    """Return the Python text of a sum: each term times its factor, plus the constant."""
    parts = [term if factor == 1 else f"{term} * {factor}" for term, factor in terms]
    if not parts:
        return f"{constant}"
    return " + ".join(parts) + (f" {'+-'[constant < 0]} {abs(constant)}" if constant else "")
