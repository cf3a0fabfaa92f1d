"""Type-checks the 1620's expressions, which it worked out from left to right."""

import re

from emulator.checker import typed
from emulator.checker.expressions import ExpressionChecker
from emulator.checker.program_units import Kind, Symbol
from emulator.checker.typed import Constant, Operation, Reference, Wrapped
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import plural, rejection, warning
from emulator.machines.ibm1620 import errors
from emulator.machines.ibm1620.routines import FUNCTION_NAMES, OPERATIONS, TO_INTEGER, TO_REAL
from emulator.syntax import nodes
from emulator.syntax.causes import TWO_SIGNS, Cause
from emulator.syntax.nodes import Applied, Integer, Name, first_operand


class Expressions1620(ExpressionChecker):
    """Type-checks expressions, arguments and lists by the rules of FORTRAN II-D."""

    def begin_statement(self) -> None:
        super().begin_statement()
        self._takes_whole_arrays = False
        self._in_call = False

    def variable(self, name: Name) -> Reference:
        """Check a name that is used as a single value, and return a typed reference to it.

        1620: in a list or an argument, where a whole array may stand, an array's name also passes
        for its first element.
        """
        if not self._takes_whole_arrays:
            return super().variable(name)
        symbol = self.names.stored(name)
        if symbol.kind is Kind.ARRAY:
            message = f"{name.name} is an array, and only its first element is used here"
            self.report(warning(name.place, message, fix="give it subscripts"))
        return Reference(name.place, symbol)

    def value(self, expression: nodes.Expression, real: bool | None = None) -> typed.Expression:
        value = self._value(expression)
        if real is None or real == value.real:
            return value
        return Operation(TO_REAL if real else TO_INTEGER, (value,))

    def _value(self, expression: nodes.Expression) -> typed.Expression:
        match expression:
            case Name():
                return self.variable(expression)
            case Applied():
                return self._applied(expression)
            case nodes.Binary():
                return self._binary(expression)
            case nodes.Group(_, inner):
                return Wrapped(typed.GROUPED, self._value(inner))
            case nodes.Negation(_, inner):
                operand = self._value(inner)
                return Operation(OPERATIONS["-", _modes(operand)], (operand,))
        assert not isinstance(expression, nodes.Hollerith)
        return self.names.constant(expression)

    def _binary(self, binary: nodes.Binary) -> typed.Expression:
        left = self._value(binary.left)
        right = self._value(binary.right)
        if routine := OPERATIONS.get((binary.operator, _modes(left, right))):
            return Operation(routine, (left, right))
        integer = binary.right if left.real else binary.left
        self.note_mixed_mode(binary.place, binary.operator, integer)
        return typed.Undefined("", real=True)

    def _applied(self, applied: Applied) -> typed.Expression:
        name = applied.name
        arguments = applied.arguments
        if name in FUNCTION_NAMES:
            return self._library_call(applied)
        if self.names.takes_subscripts(applied):
            element = self.element(applied)
            # 1620: an element at a fixed address acts like a variable. Any other is copied.
            return element if is_fixed(element) else Wrapped(typed.COPIED, element)
        symbol = self.names.find(name) or self.names.declare(applied, Kind.SUBPROGRAM)
        for argument in arguments:
            _check_signs(argument)
        if symbol.kind is Kind.SUBPROGRAM:
            return self._call(applied, arguments, symbol.real)
        return self._statement_function_call(applied, symbol)

    def _library_call(self, call: Applied) -> typed.Expression:
        argument = self._value(call.arguments[0])
        if len(call.arguments) > 1:
            place = first_operand(call.arguments[1]).place
            raise rejection(place, f"{call.name} takes one argument", Cause.BAD_EXPRESSION)
        # 1620: the result has the argument's mode, so LOG(X) is real and ABSF(I) an integer.
        if routine := OPERATIONS.get((FUNCTION_NAMES[call.name], _modes(argument))):
            return Operation(routine, (argument,))
        message = f"{call.name} of an integer compiled, but its result meant nothing"
        self.report(warning(call.place, message, fix="give it a real argument"))
        message = f"{call.name} is given an integer, and on the 1620 its result meant nothing"
        return typed.Undefined(message, real=False)

    def _statement_function_call(self, call: Applied, function: Symbol) -> typed.Expression:
        arguments = [self._value(argument) for argument in call.arguments]
        if len(arguments) != len(function.dummies):
            message = f"{call.name} takes {plural(len(function.dummies), 'argument')}"
            raise rejection(call.place, f"{message}, not {len(arguments)}", Cause.BAD_ARGUMENTS)
        for written, argument in zip(call.arguments, arguments, strict=True):
            if self._in_call and _copied_element(argument):
                message = (
                    f"inside a CALL, IBM's compiler gave {call.name} this element's address in"
                    " place of its value; here it gets the value"
                )
                place = nodes.ungrouped(written).place
                self.report(warning(place, message, fix="assign it to a variable first"))
        if _modes(*arguments) != _modes(*function.dummies.values()):
            message = f"an argument of {call.name} has another mode than its dummy"
            self.report(warning(call.place, message))
            return typed.Undefined(message, function.real)
        if function.dummies is self.names.private:
            message = f"{call.name} calls itself, and the 1620 would never have come back"
            return typed.Undefined(message, function.real)
        return typed.Call(call.place, call.name, arguments, function.real, function)

    def subroutine_call(self, call: nodes.Call) -> typed.Expression:
        self._in_call = True
        return self._call(call.name, call.arguments, None)

    def _call(
        self, name: nodes.Reference, arguments: tuple[nodes.Expression, ...], real: bool | None
    ) -> typed.Call:
        values: list[typed.Expression] = []
        outside = self._takes_whole_arrays
        for argument in map(nodes.ungrouped, arguments):
            if isinstance(argument, Name):
                values.append(Reference(argument.place, self.names.stored(argument)))
                continue
            self._takes_whole_arrays = real is None or self._begins_with_array(argument)
            value = self._value(argument)
            self._takes_whole_arrays = outside
            # 1620: inside a CALL an element itself is passed. Elsewhere, a copy of it may be.
            values.append((self._in_call and _copied_element(value)) or value)
        return self.linked(typed.Call(name.place, name.name, values, real))

    def _begins_with_array(self, expression: nodes.Expression) -> bool:
        match first := first_operand(expression):
            case nodes.Group(_, inner) | nodes.Negation(_, inner):
                return self._begins_with_array(inner)
        return isinstance(first, Name) and self.names.is_array(first.name)

    def element(self, element: Applied) -> Reference:
        if self.names.private:
            message = "a statement function cannot use an array element"
            fix = "pass the element as an argument"
            raise rejection(element.place, message, errors.ELEMENT_IN_FUNCTION, fix)
        return super().element(element)

    def loop(self, loop: nodes.Loop, index_cause: str = Cause.BAD_DO) -> typed.Loop:
        checked = super().loop(loop, index_cause)
        match loop.start, loop.limit:
            case Integer(_, start), Integer(place, limit) if limit < start:
                message = f"the limit {limit} is below the start {start}"
                raise rejection(place, message, Cause.BAD_DO)
        return checked

    def bound(self, bound: nodes.Bound) -> typed.Expression:
        value = super().bound(bound)
        if isinstance(value, Constant) and not value.value:
            message = "a constant in a DO cannot be 0"
            raise rejection(bound.place, message, Cause.BAD_DO, "a variable may be")
        return value

    def items(
        self, items: tuple[nodes.Item, ...], cause: str, depth: int = 0
    ) -> tuple[typed.Item, ...]:
        self._takes_whole_arrays = True
        return super().items(items, cause, depth)

    def record_number(self, record: nodes.Expression) -> typed.Expression:
        """Check the record number of RECORD, FETCH or FIND, and return its typed form."""
        self._takes_whole_arrays = True
        is_call = isinstance(record, Applied) and not self.names.takes_subscripts(record)
        if is_call or (value := self._value(record)).real:
            message = "a record number is an integer constant, variable or element"
            raise rejection(record.place, message, errors.BAD_DISK_STATEMENT)
        return _copied_element(value) or value


def is_fixed(reference: Reference) -> bool:
    """Say whether a reference's address is known before the program runs."""
    if any(subscript.variable for subscript in reference.subscripts):
        return False
    return not (reference.subscripts and reference.symbol.is_dummy)


def _copied_element(value: typed.Expression) -> Reference | None:
    """Return the array element that a value is a copy of, or None if it is anything else."""
    while isinstance(value, Wrapped):
        if value.how == typed.COPIED and isinstance(value.inner, Reference):
            return value.inner
        value = value.inner
    return None


def _modes(*values: typed.Expression | Symbol) -> str:
    """Return R for each real value and I for each integer, as the keys of `OPERATIONS` do."""
    return "".join("R" if value.real else "I" for value in values)


def _check_signs(argument: nodes.Expression) -> None:
    """Refuse a function's argument that begins with two signs.

    1620: any other expression may begin with several.
    """
    while isinstance(argument := first_operand(argument), nodes.Group | nodes.Negation):
        card, column = argument.place
        if re.match("[-+(]*[-+]{2}", card.text[column - 1 : LAST_COLUMN].replace(" ", "")):
            raise rejection(argument.place, TWO_SIGNS, Cause.BAD_ARGUMENTS)
        argument = argument[1]
