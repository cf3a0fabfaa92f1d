"""Type-checks the parts of expressions that all machines treat alike.

Those are array elements, loop controls, and input and output lists. To "type" a parse tree is to
check it and return its counterpart from `typed`.
"""

from abc import ABC, abstractmethod

from emulator import limits
from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.names import Names
from emulator.checker.program_units import Symbol
from emulator.checker.typed import Constant, Reference, Subscript
from emulator.diagnostics import Diagnostic, Report, error, plural, rejection
from emulator.syntax import nodes
from emulator.syntax.causes import GIVE_DIMENSION, SUBSCRIPT_FORMS, Cause
from emulator.syntax.nodes import Applied, Binary, Integer, Name, first_operand, is_real_name


class ExpressionChecker(ABC):
    """Turns parsed expressions into typed ones. Each machine's subclass handles the operators."""

    def __init__(self, names: Names, report: Report) -> None:
        self.unit = names.unit
        self.names = names
        self.report = report
        # This error waits for the statement's end, since IBM reported any other error instead.
        self.mixed_mode: Diagnostic | None = None

    def begin_statement(self) -> None:
        """Reset the state that is kept for one statement, such as its mixed-mode error."""
        self.mixed_mode = None

    @abstractmethod
    def value(self, expression: nodes.Expression, real: bool | None = None) -> typed.Expression:
        """Check an expression, and return its typed form.

        The value is converted to a real if `real` is True, and to an integer if it is False.
        """

    @abstractmethod
    def subroutine_call(self, call: nodes.Call) -> typed.Expression:
        """Check a CALL statement, and return the typed call."""

    def variable(self, name: Name) -> Reference:
        """Check a name that is used as a single value, and return a typed reference to it."""
        return Reference(name.place, self.names.variable(name))

    def note_mixed_mode(self, place: Place, operator: str, integer: nodes.Expression) -> None:
        """Keep an error in `mixed_mode` for an operator between a real and an integer.

        `integer` is the integer operand. Only a statement's first such error is kept.
        """
        match nodes.ungrouped(integer):
            case Integer(_, value):
                fix = f"write {value}. with a point"
            case Name(_, name):
                fix = f"names that begin with I to N are integers; assign {name} to a real"
            case _:
                fix = "assign the integer part to a real variable first"
        message = f"{operator} stands between a real and an integer"
        self.mixed_mode = self.mixed_mode or error(place, message, Cause.MIXED_MODE, fix)

    def linked(self, call: typed.Call) -> typed.Call:
        """Record a call and its constant arguments in the program unit, and return the call.

        The linker later finds the subprogram for each recorded call.
        """
        if call.symbol is None:
            self.unit.calls.append(call)
        # A unit has one copy of each constant, and a subprogram that is given it may change it.
        constants = (argument for argument in call.arguments if isinstance(argument, Constant))
        self.unit.passed_constants.update(repr(constant.value) for constant in constants)
        return call

    def element(self, element: Applied) -> Reference:
        """Check an array element and its subscripts, and return a typed reference to it."""
        array = self.unit.symbols[element.name]
        subscripts = tuple(map(self.subscript, element.arguments))
        if array.dimensions and not self.takes_so_many(array, len(subscripts)):
            dimensions = plural(len(array.dimensions), "dimension")
            message = f"{array.name} has {dimensions}, and takes as many subscripts"
            raise rejection(element.place, message, Cause.BAD_SUBSCRIPT)
        return Reference(element.place, array, subscripts)

    def takes_so_many(self, array: Symbol, subscripts: int) -> bool:
        """Say whether an array may be given this many subscripts."""
        return subscripts == len(array.dimensions)

    def subscript(self, expression: nodes.Expression) -> Subscript:
        """Check a subscript, and return its typed form. FORTRAN II allows c*v+k and its parts."""
        first = first_operand(expression)
        if isinstance(first, Name):
            self.variable(first)
        elif isinstance(first, Applied):
            self.names.takes_subscripts(first)
        if not (form := _subscript_form(expression)):
            fix = "work it out in an integer variable first"
            raise rejection(first.place, SUBSCRIPT_FORMS, Cause.BAD_SUBSCRIPT, fix)
        factor, variable, constant = form
        self.names.check_count(max(factor, abs(constant)), first.place, "a constant in a subscript")
        return Subscript(factor, variable and self.variable(variable), constant)

    def loop(self, loop: nodes.Loop, index_cause: str = Cause.BAD_DO) -> typed.Loop:
        """Check the I=1,N,2 part of a DO or an implied DO, and return its typed form.

        `index_cause` is the `Cause` of the error to raise if the index is a real.
        """
        if (index := self.variable(loop.variable)).real:
            message = "the index of a DO is an integer variable"
            raise rejection(index.place, message, index_cause, "begin its name with I to N")
        start = self.bound(loop.start)
        limit = self.bound(loop.limit)
        return typed.Loop(index, start, limit, loop.step and self.bound(loop.step))

    def bound(self, bound: nodes.Bound) -> typed.Expression:
        """Check that a loop's start, limit or step is an integer, and return its typed form."""
        if isinstance(bound, Integer):
            return self.names.constant(bound)
        if (variable := self.variable(bound)).real:
            message = f"a DO takes only integers, and {bound.name} is real"
            raise rejection(bound.place, message, Cause.BAD_DO, "assign it to an integer first")
        return variable

    def items(
        self, items: tuple[nodes.Item, ...], cause: str, depth: int = 0
    ) -> tuple[typed.Item, ...]:
        """Check the list of an input or output statement, and return its typed items.

        `cause` is the `Cause` of the error to raise for a bad item. `depth` counts the implied DOs
        that enclose the list.
        """
        return tuple(self._item(item, cause, depth) for item in items)

    def _item(self, item: nodes.Item, cause: str, depth: int) -> typed.Item:
        if isinstance(item, Name):
            return Reference(item.place, self.names.stored(item))
        if isinstance(item, nodes.ImpliedDo):
            if depth == limits.IMPLIED_DO_DEPTH:
                raise rejection(item.place, f"implied DOs nest past the limit of {depth}")
            items = self.items(item.items, cause, depth + 1)
            return typed.ImpliedDo(items, item.loop and self.loop(item.loop, cause))
        if not self.names.takes_subscripts(item):
            raise rejection(item.place, f"{item.name} is not an array", cause, GIVE_DIMENSION)
        return self.element(item)


def _subscript_form(expression: nodes.Expression) -> tuple[int, Name | None, int] | None:
    """Return the c, v and k of a subscript c*v+k, or None if it has another form."""
    term = expression
    constant = 0
    match expression:
        case Integer(_, value):
            return 0, None, value
        case Binary(_, "+" | "-" as sign, left, Integer(_, value)):
            term = left
            constant = value if sign == "+" else -value
    match term:
        case Name(_, name) if not is_real_name(name):
            return 1, term, constant
        case Binary(_, "*", Integer(_, factor), Name(_, name) as variable):
            return None if is_real_name(name) else (factor, variable, constant)
    return None
