"""Translates typed expressions, one operation to a line.

A variable is left as the text that reads it, to be put into the line of the operator that uses
it. So in A+F(A), A is read after the call, as it was on both machines.
"""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.linker import Program
from emulator.checker.program_units import Kind, Number, Symbol, Unit
from emulator.checker.typed import Call, Constant, Expression, Operation, Reference, Routine
from emulator.translator.code import BREATH, Code, dummy_name


class Cell(NamedTuple):
    """A place in core, and the mention of a name that led there."""

    address: str
    real: bool
    site: int = 0

    @property
    def target(self) -> str:
        return f"{'reals' if self.real else 'integers'}[{self.address}]"

    @property
    def value(self) -> str:
        """Only a zero, or a value that was never set, goes the slow way."""
        slow = "real_at" if self.real else "integer_at"
        return f"({self.target} or {slow}({self.address}, {self.site}))"


class ExpressionTranslator:
    """`functions` names the Python function of each unit and statement function."""

    machine: str

    def __init__(
        self, code: Code, program: Program, unit: Unit, functions: dict[Unit | Symbol, str]
    ) -> None:
        self.code, self.program, self.unit, self.functions = code, program, unit, functions
        self.parameters = [dummy_name(n) for n in range(len(unit.dummies))]
        # Copied, since reading into an H field changes a FORMAT for good.
        self.formats = {
            number: code.bind(layout._replace(elements=[*layout.elements]))
            for number, layout in unit.formats.items()
        }
        self._constants: dict[str, str] = {}
        self._worked_out: dict[int, str] = {}

    def value(self, expression: Expression) -> str:
        if known := self._worked_out.get(id(expression)):
            return known
        match expression:
            case Reference():
                return self.cell(expression).value
            case Constant():
                return self._constant(expression)
            case Operation():
                return self.operation(expression, *map(self.value, expression.operands))
            case Call():
                return self.code.held(self.call(expression))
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
                code = self.value(result)
                self._worked_out.clear()
                return code
        return self.code.held(self.fault(expression.message))

    def operation(self, operation: Operation, *operands: str) -> str:
        code = self.code
        result = code.held(f"{code.routine(operation)}({', '.join(operands)})")
        if operation.routine.is_slow and code.hooks.steps:
            code.emit(f"yield {BREATH}")
        return result

    def use(self, routine: Routine, *operands: str) -> str:
        return self.operation(Operation(routine), *operands)

    def fault(self, message: str) -> str:
        return f"fault({self.code.bind(message)})"

    def _constant(self, constant: Constant) -> str:
        key = repr(constant.value)
        if key in self.unit.passed_constants:
            return self._constant_cell(constant).value
        if type(constant.value) is int:
            return f"{constant.value:d}"
        if not isinstance(constant.value, Number):
            return self.code.bind(constant.value)
        if key not in self._constants:
            self._constants[key] = self.code.bind(constant.value)
        return self._constants[key]

    def _constant_cell(self, constant: Constant) -> Cell:
        key = repr(constant.value)
        if key not in self._constants:
            address = self._constants[key] = self.new_cell(constant.real).address
            self.code.initial[int(address)] = constant.value
        return Cell(self._constants[key], constant.real)

    def call(self, call: Call) -> str:
        if call.symbol and call.symbol.kind is Kind.STATEMENT_FUNCTION:
            # Copied only once all are worked out, so that F(F(A),F(B)) is right.
            values = [self.value(argument) for argument in call.arguments]
            for dummy, value in zip(call.symbol.dummies.values(), values, strict=False):
                self.store(Cell(self.start(dummy), dummy.real), value, announce=False)
            return f"yield from {self.functions[call.symbol]}({', '.join(self.parameters)})"
        callee = self.program.callees[call.name]
        addresses = [] if isinstance(callee, Routine) else [*map(self.argument, call.arguments)]
        if reason := self.program.wild_calls.get(call):
            return self.fault(f"{reason}; the {self.machine} would have run wild")
        if isinstance(callee, Routine):
            layout = self.formats.get(call.next_format, "None")
            return self.use(callee, layout, *map(self.value, call.arguments))
        return f"yield from {self.functions[callee]}({', '.join(addresses)})"

    def argument(self, argument: Expression) -> str:
        """The address that a subprogram is given."""
        if isinstance(argument, Constant):
            return self._constant_cell(argument).address
        if isinstance(argument, Reference):
            return self.cell(argument).address
        copy = self.new_cell(argument.real)
        self.store(copy, self.value(argument), announce=False)
        return copy.address

    def new_cell(self, real: bool) -> Cell:
        return Cell(str(self.code.reserve(self.unit.numbers.size(real)).start), real)

    def store(self, cell: Cell, value: str, announce: bool = True) -> None:
        self.code.emit(f"{cell.target} = {value}")
        if announce and self.code.hooks.stores:
            self.code.emit(f"stored({cell.address}, {cell.site})")

    def index(self, variable: Reference) -> str:
        """A variable's value as a subscript, or as the choice of a computed GO TO."""
        return self.cell(variable).value

    def fixed_number(self, number: int) -> int:
        """The element that constant subscripts choose, where they add up to this one."""
        return number

    def cell(self, reference: Reference, storing: bool = False) -> Cell:
        """Where a variable or element is, or where an array starts."""
        symbol = reference.symbol
        terms, number, stride = [], 1, 1
        for subscript, size in zip(reference.subscripts, symbol.dimensions, strict=False):
            factor, variable, constant = subscript
            if variable:
                terms.append((self.index(variable), factor * stride))
            number += (constant - 1) * stride
            stride *= size
        if not terms:
            number = self.fixed_number(number)
            if not reference.subscripts or (0 < number <= symbol.length and not symbol.is_dummy):
                return Cell(self.start(symbol, number), symbol.real, self._site(reference))
        return self.element(reference, terms, storing, number)

    def element(
        self, array: Reference, terms: Sequence[tuple[str, int]], storing: bool, constant: int = 0
    ) -> Cell:
        """The element whose number is the constant, plus each term's code times its factor."""
        symbol, site, code = array.symbol, self._site(array), self.code
        size, start = self.unit.numbers.size(symbol.real), self.start(symbol)
        if symbol.is_dummy:
            number = " + ".join([*(f"{index} * {n}" for index, n in terms), str(constant)])
            address = code.held(f"within({start}, {number}, {size}, {site}, {storing})")
            return Cell(address, symbol.real, site)
        address, before = code.temporary(), int(start) - size
        scaled = (f"{index} * {n * size}" if n * size != 1 else index for index, n in terms)
        total = " + ".join([*scaled, str(before + constant * size)])
        code.emit(
            f"if not {before} < ({address} := {total})"
            f" <= {before + symbol.length * size}:"
            f" {address} = stray({start}, ({address} - {before}) // {size}, {site}, {storing})"
        )
        return Cell(address, symbol.real, site)

    def start(self, symbol: Symbol, number: int = 1) -> str:
        if symbol.is_dummy:
            return dummy_name(self.unit.dummies.index(symbol))
        area = self.code.areas[symbol]
        return str(area.start + (number - 1) * area.size)

    def _site(self, reference: Reference) -> int:
        self.code.sites.append(reference)
        return len(self.code.sites) - 1
