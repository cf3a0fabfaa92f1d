"""Checks and types the 7090's expressions, as groups of operands for `order.py` to rearrange."""

from collections.abc import Sequence

from emulator.checker import typed
from emulator.checker.expressions import ExpressionChecker
from emulator.checker.program_units import Symbol
from emulator.checker.typed import Call, Constant, Operation, Reference, Routine
from emulator.diagnostics import plural, rejection, warning
from emulator.machines.ibm7090 import routines
from emulator.machines.ibm7090.characters import word_from_text, words_from_text
from emulator.machines.ibm7090.names import Names7090, is_function_name
from emulator.machines.ibm7090.numbers import ALL_BITS
from emulator.machines.ibm7090.order import POWER, PRODUCT, SUM, Group, Part, ordered
from emulator.machines.ibm7090.words import real_of
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import Applied, Binary, Name, Negation, is_real_name

_DEEPEST_LIST = 3

Marked = list[tuple[str, nodes.Expression]]


def terms_of(expression: nodes.Expression) -> list[tuple[str, Marked]]:
    """Return each term's sign and factors. A leading minus belongs to the whole first term."""
    terms = [(sign, _chain(term, "*", "/")) for sign, term in _chain(expression, "+", "-")]
    factors = terms[0][1]
    if isinstance(first := factors[0][1], Negation):
        terms[0] = "-", [("*", first.operand), *factors[1:]]
    return terms


def _chain(expression: nodes.Expression, *operators: str) -> Marked:
    """Flatten a run of these binary operators into its operands, each with the one before it."""
    chain = []
    while isinstance(expression, Binary) and expression.operator in operators:
        chain.append((expression.operator, expression.right))
        expression = expression.left
    return [(operators[0], expression), *reversed(chain)]


class Expressions7090(ExpressionChecker):
    """Types the expressions of every card but a B card."""

    names: Names7090
    last_read: Symbol | None = None  # the last item of the READ just before this statement

    def value(self, expression: nodes.Expression, real: bool | None = None) -> typed.Expression:
        part = self.part(expression)
        value = ordered(part, is_stored=real is False and not self.names.private)
        if real is None or real == value.real:
            return value
        return Operation(routines.TO_REAL if real else routines.TO_INTEGER, (value,))

    def part(self, expression: nodes.Expression) -> Part:
        """Return an expression as a group, or as a typed operand if it has no operator."""
        match expression:
            case Name():
                return self.variable(expression)
            case Applied():
                return self.applied(expression)
            case nodes.Hollerith(_, text):
                return Constant(real_of(word_from_text(text)), True, f"{len(text)}H{text}")
            case nodes.Integer() | nodes.Real():
                return self.names.constant(expression)
            case nodes.Group(_, inner):
                return self.part(inner)
            case Binary(place, "**", left, right):
                base = self.part(left)
                exponent = self.part(right)
                if exponent.real and not base.real:
                    self.note_mixed_mode(place, "**", left)
                    return typed.Undefined("", real=True)
                return Group(POWER, base.real, [("", base), ("", exponent)])
        terms = [
            (sign, factors[0][1], self._joined(PRODUCT, [(m, f, self.part(f)) for m, f in factors]))
            for sign, factors in terms_of(expression)
        ]
        return self._joined(SUM, terms)

    def _joined(self, kind: str, operands: Sequence[tuple[str, nodes.Expression, Part]]) -> Part:
        mark, first_written, first = operands[0]
        if len(operands) == 1 and mark != "-":
            return first
        for mark, written, part in operands[1:]:
            if part.real != first.real:
                place = nodes.first_operand(written).place
                self.note_mixed_mode(place, mark, written if first.real else first_written)
                return typed.Undefined("", real=True)
        return Group(kind, first.real, [(mark, part) for mark, _, part in operands])

    def applied(self, applied: Applied) -> Part:
        """Type a name with parentheses after it, which is an element or some kind of call."""
        name = applied.name
        if self.names.takes_subscripts(applied):
            return self.element(applied)
        if not is_function_name(name):
            self.names.check_subroutine(applied, has_arguments=True)
            return self._call(applied, applied.arguments, is_real_name(name))
        if function := self.names.statement_function(name):
            return self._statement_function_call(applied, function)
        if (dummy := self.names.find(name[:-1])) and dummy.is_dummy:
            return self._call(applied, applied.arguments, not name.startswith("X"), dummy)
        if routine := routines.BUILT_IN.get(name) or routines.LIBRARY.get(name):
            return self._routine_call(applied, routine)
        return self._call(applied, applied.arguments, not name.startswith("X"))

    def _routine_call(self, call: Applied, routine: Routine) -> Part:
        modes = routine.takes.rstrip("*")
        count = len(call.arguments)
        if count < len(modes) or (count > len(modes) and modes == routine.takes):
            wanted = plural(len(modes), "argument") + " or more" * (modes != routine.takes)
            raise rejection(call.place, f"{call.name} takes {wanted}, not {count}")
        arguments = self._by_value(call, [modes[0] == "R"] * count)
        first = arguments[0][1]
        was_just_read = isinstance(first, Reference) and first.symbol is self.last_read

        def build(operands: list[typed.Expression], follows_division: bool) -> typed.Expression:
            is_marked = call.name == "TANHF" and (follows_division or was_just_read)
            chosen = routines.TANH_AFTER_DIVISION if is_marked else routine
            words = _in_modes(operands, [modes[0] == "R"] * count)
            while len(words) > 2:
                pairwise = routines.PAIRWISE[routine.meaning, modes[0] == "R"]
                words = Operation(pairwise, words[:2]), *words[2:]
            return Operation(chosen, words)

        return Group(call.name, routine.real, arguments, build)

    def _statement_function_call(self, call: Applied, function: Symbol) -> Part:
        modes = [dummy.real for dummy in function.dummies.values()]
        if function.dummies is self.names.private:
            message = f"{call.name} calls itself, and FORTRAN II had no recursion"
            raise rejection(call.place, message)
        if (given := len(call.arguments)) != len(modes):
            message = f"{call.name} takes {plural(len(modes), 'argument')}, not {given}"
            if given < len(modes):
                raise rejection(call.place, message)
            self.report(warning(call.place, f"{message}; the rest are passed over"))

        def build(operands: list[typed.Expression], _: bool) -> typed.Expression:
            return Call(call.place, call.name, _in_modes(operands, modes), function.real, function)

        return Group(call.name, function.real, self._by_value(call, modes), build, is_in_line=False)

    def _by_value(self, call: Applied, modes: list[bool]) -> list[tuple[str, Part]]:
        """Type arguments that are passed by value. Warn of each whose type differs from `modes`."""
        parts = [self.argument(argument) for argument in call.arguments]
        for written, part, real in zip(call.arguments, parts, modes, strict=False):
            if isinstance(part, Call):
                message = f"{call.name} takes values, and {part.name} is a subprogram"
                raise rejection(written.place, message)
            if part.real != real:
                wanted, given = ("a real", "an integer") if real else ("an integer", "a real")
                message = f"{call.name} takes {wanted}, and reads the bits of {given} as one"
                fix = f"convert it with {'FLOATF' if real else 'XFIXF'}"
                self.report(warning(nodes.first_operand(written).place, message, fix=fix))
        return [("", part) for part in parts]

    def subroutine_call(self, call: nodes.Call) -> typed.Expression:
        return ordered(self._call(call.name, call.arguments, None), is_stored=False)

    def _call(
        self,
        name: nodes.Reference,
        arguments: Sequence[nodes.Expression],
        real: bool | None,
        dummy: Symbol | None = None,
    ) -> Group:
        own = self.names.find(name.name)
        symbol = dummy or (own if own and own.is_dummy else None)

        def build(operands: list[typed.Expression], _: bool) -> typed.Expression:
            return self.linked(Call(name.place, name.name, operands, real, symbol))

        def passed(argument: nodes.Expression) -> Part:
            if real is None and isinstance(argument, nodes.Hollerith):
                return self._text(argument)
            return self.argument(argument)

        parts = [("", passed(argument)) for argument in arguments]
        return Group(name.name, bool(real), parts, build, is_in_line=False)

    def argument(self, argument: nodes.Expression) -> Part:
        """Type an argument, which may be a subprogram that an F card names."""
        if isinstance(argument, Name) and argument.name in self.names.passed:
            dummy = self.names.find(argument.name)
            if not (dummy and dummy.is_dummy):
                return self.linked(Call(argument.place, argument.name, None, None))
        return self.part(argument)

    def _text(self, text: nodes.Hollerith) -> Constant:
        """Return H text in a CALL as a constant of words. 7090: a word of all ones follows it."""
        return Constant(tuple(map(real_of, [*words_from_text(text.text), ALL_BITS])), True)

    def element(self, element: Applied) -> Reference:
        reference = super().element(element)
        if self.names.private and any(subscript.variable for subscript in reference.subscripts):
            message = "in a statement function, subscripts are constants"
            raise rejection(element.place, message, fix="pass the element as an argument")
        return reference

    def takes_so_many(self, array: Symbol, subscripts: int) -> bool:
        return subscripts in (1, len(array.dimensions))  # 7090: any array may have one subscript

    def loop(self, loop: nodes.Loop, index_cause: str = Cause.BAD_DO) -> typed.Loop:
        if isinstance(loop.step, nodes.Integer) and not loop.step.value:
            raise rejection(loop.step.place, "the step of a DO cannot be 0")
        return super().loop(loop, index_cause)

    def items(
        self, items: tuple[nodes.Item, ...], cause: str, depth: int = 0
    ) -> tuple[typed.Item, ...]:
        group = next((item for item in items if isinstance(item, nodes.ImpliedDo)), None)
        if group and depth == _DEEPEST_LIST:
            raise rejection(group.place, "the parentheses of a list nest only three deep")
        return super().items(items, cause, depth)


def _in_modes(operands: list[typed.Expression], modes: list[bool]) -> tuple[typed.Expression, ...]:
    """Return operands read as reals or integers, as `modes` says. 7090: none is converted."""
    return tuple(
        operand if operand.real == real else Operation(routines.SAME_WORD[real], (operand,))
        for operand, real in zip(operands, modes, strict=False)
    )
