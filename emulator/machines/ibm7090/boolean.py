"""Types the expressions of a card with B in column 1, which work on patterns of 36 bits."""

import re
from functools import reduce

from emulator.checker import typed
from emulator.checker.typed import Constant, Operation, Routine
from emulator.diagnostics import rejection, warning
from emulator.machines.ibm7090.expressions import Expressions7090, terms_of
from emulator.machines.ibm7090.order import Group, Part
from emulator.machines.ibm7090.routines import AND, NOT, OR
from emulator.machines.ibm7090.words import real_of
from emulator.syntax import nodes

_OPERATORS = "on a B card + is or, * is and, and a leading - is not; there is no other operator"


class BooleanExpressions(Expressions7090):
    """Types expressions in which + is or, * is and, - is not, and constants are octal."""

    def part(self, expression: nodes.Expression) -> Part:
        place = expression.place
        match expression:
            case nodes.Integer(_, digits) if re.fullmatch("[0-7]{1,12}", str(digits)):
                return Constant(real_of(int(str(digits), 8)), True, str(digits))
            case nodes.Integer() | nodes.Real():
                raise rejection(place, "a constant on a B card has 1 to 12 octal digits, 0 to 7")
            case nodes.Hollerith():
                message = "on a B card the 7090 took an H constant for zero"
                self.report(warning(place, message, fix="assign it on a plain card first"))
                return Constant(0.0, True)
            case nodes.Binary(_, "**"):
                raise rejection(place, _OPERATORS)
            case nodes.Binary() | nodes.Negation():
                return self._sum(expression)
        if not (part := super().part(expression)).real:
            message = "a B card takes only real names"
            raise rejection(place, message, fix="share the word by EQUIVALENCE")
        return part

    def argument(self, argument: nodes.Expression) -> Part:
        """Type an argument. 7090: on a B card, an integer name is allowed only as a whole one."""
        if isinstance(argument, nodes.Name) and argument.name not in self.names.passed:
            return self.variable(argument)
        if isinstance(argument, nodes.Applied) and self.names.takes_subscripts(argument):
            return self.element(argument)
        return super().argument(argument)

    def _sum(self, expression: nodes.Expression) -> Part:
        terms: list[Part] = []
        complements_a_name = False
        for sign, factors in terms_of(expression):
            marked = [written for mark, written in factors if mark == "/"]
            if marked or (sign == "-" and terms):
                raise rejection(nodes.first_operand([*marked, factors[0][1]][0]).place, _OPERATORS)
            term = _applied(AND, [self.part(factor) for _, factor in factors])
            if complements_a_name and isinstance(term, Group):
                # 7090: the term that is worked out moves to the front, and leaves - between two.
                message = "a B card cannot add a product or parenthesis to a leading -"
                place = nodes.first_operand(expression).place
                raise rejection(place, message, fix="put the complement in parentheses: (-A)+B*C")
            complements_a_name |= sign == "-" and not isinstance(term, Group)
            terms.append(_applied(NOT, [term]) if sign == "-" else term)
        return _applied(OR, terms)


def _applied(routine: Routine, parts: list[Part]) -> Part:
    """Return a group that applies AND, OR or NOT to these parts, or a lone part as it is."""

    def build(operands: list[typed.Expression], _: bool) -> typed.Expression:
        if routine is NOT:
            return Operation(routine, tuple(operands))
        return reduce(lambda a, b: Operation(routine, (a, b)), operands)

    if len(parts) == 1 and routine is not NOT:
        return parts[0]
    return Group(routine.code, True, [("", part) for part in parts], build)
