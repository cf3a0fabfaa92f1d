"""Checks the statements that only the 7090 has, and applies its own rules to the others."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.program_units import Kind, Unit
from emulator.checker.statements import UnitChecker
from emulator.checker.typed import Action, Constant, Operation
from emulator.decks.statements import LAST_COLUMN, MARGIN, SourceStatement
from emulator.diagnostics import DeckError, Report, rejection, warning
from emulator.machines.ibm7090.boolean import BooleanExpressions
from emulator.machines.ibm7090.characters import CHARACTERS_IN_WORD
from emulator.machines.ibm7090.description import DESCRIPTION
from emulator.machines.ibm7090.dialect import DIALECT
from emulator.machines.ibm7090.expressions import Expressions7090
from emulator.machines.ibm7090.flow import Flow7090
from emulator.machines.ibm7090.loop_analysis import mentions
from emulator.machines.ibm7090.names import Names7090
from emulator.machines.ibm7090.routines import (
    ANY_BIT,
    LEAVE_AS_BITS,
    NOT_ASSIGNED,
    STATEMENTS,
    TRANSFERS,
)
from emulator.machines.ibm7090.source_cards import CARD_RULES, mark_of, number_field
from emulator.machines.ibm7090.storage import Storage7090
from emulator.machines.ibm7090.words import integer_of
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.parser import Parsed, Unparsable, parse
from emulator.syntax.recovery.foreign import foreign_statement

_USE_COLUMNS = "put numbers in columns 1-5, and statements in 7-72"
_NOT_RUN = {"D": "double precision", "I": "complex arithmetic"}
_USUAL_DEVICES = {6: "printer", 7: "punch"}
# A subprogram may use its dummies as often as the larger of these two limits allows.
_MOST_USES_OF_DUMMIES = 100
_MOST_USES_OF_EACH_DUMMY = 8


class Checker7090(UnitChecker):
    """Checks one program or subprogram by the 7090's rules."""

    dialect = DIALECT
    statement_routines = STATEMENTS
    names: Names7090
    flow: Flow7090
    expressions: Expressions7090

    def __init__(self, unit: Unit, sources: Sequence[SourceStatement], report: Report) -> None:
        super().__init__(unit, sources, report)
        self.names = Names7090(unit, report)
        self.flow = Flow7090(self.names, report)
        self.storage = Storage7090(self.names)
        self._plain = Expressions7090(self.names, report)
        self._boolean = BooleanExpressions(self.names, report)
        self._places: list[int] = []  # the statement numbers that an assigned GO TO may jump to
        for source in sources:
            if mark_of(source) == "F" or source.text.startswith("DIMENSION"):
                with suppress(Unparsable, DeckError):  # the error is reported later, in order
                    self._note_declaration(parse(source, DIALECT))

    def check_all(self, trees: Iterable[Parsed]) -> None:
        super().check_all(trees)
        self._check_uses_of_dummies()

    def _check_uses_of_dummies(self) -> None:
        """Warn of a subprogram that uses its dummy arguments more often than IBM allowed.

        7090: on entry, a subprogram stored an address into each instruction that used a dummy. The
        compiler's table of those instructions was small, and it failed when that was full.
        """
        unit = self.unit
        most = max(_MOST_USES_OF_DUMMIES, _MOST_USES_OF_EACH_DUMMY * len(unit.dummies))
        actions = [action for _, action in unit.statements] if unit.dummies else []
        uses = [use for action in actions for use, _ in mentions(action) if use.symbol.is_dummy]
        if len(uses) > most:
            message = (
                f"{unit.name} uses its dummy arguments {len(uses)} times or more, and IBM's"
                f" compiler refused a subprogram that passed {most}; here it runs as written"
            )
            fix = "copy a much-used argument into a variable of the subprogram's own"
            self.report(warning(unit.place, message, fix=fix))

    def _note_declaration(self, node: nodes.Node) -> None:
        """Take in an F card or a DIMENSION, which may come after the statements that it affects."""
        if isinstance(node, nodes.Passed):
            self.names.passed.update(name.name for name in node.names)
        for array in node.arrays if isinstance(node, nodes.Dimension) else ():
            self.names.sizes.setdefault(array.name, self.names.dimensions(array.arguments))

    def check(self, source: SourceStatement) -> None:
        self.expressions = self._boolean if mark_of(source) == "B" else self._plain
        super().check(source)
        match self.unit.statements[-1].action if self.unit.statements else None:
            case typed.Transfer(items=(*_, typed.Reference() as last), is_input=True):
                self._plain.last_read = last.symbol
            case None:
                pass
            case _:
                self._plain.last_read = None

    def check_margin(self, source: SourceStatement) -> None:
        card = source.cards[0]
        if re.search("[^0-9]", number_field(card)):
            foreign = foreign_statement(card.text[:LAST_COLUMN].replace(" ", ""), DIALECT.machine)
            if foreign:
                raise rejection(Place(card), foreign.message, fix=foreign.fix)
            message = "columns 1 to 5 hold only a statement's number"
            raise rejection(Place(card), message, fix=_USE_COLUMNS)
        if CARD_RULES.is_continuation(card):
            message = "this continuation card has no statement to continue"
            raise rejection(Place(card, MARGIN), message, fix=_USE_COLUMNS)
        if kind := _NOT_RUN.get(mark := mark_of(source)):
            message = f"{mark} in column 1 asks for {kind}, and {mark} cards are not run here"
            raise rejection(Place(card), message)

    def action(self, source: SourceStatement, node: nodes.Node) -> Action | None:
        is_boolean = self.expressions is self._boolean
        match node:
            case nodes.Transfer():
                if is_boolean:
                    message = "input and output take no B in column 1"
                    raise rejection(Place(source.cards[0]), message)
                return self._transfer(node)
            case nodes.Assign(label, name):
                self._note_places([label])
                # 7090: the variable gets an address, in the bits that an integer leaves unused.
                variable = self.integer_variable(name, "ASSIGN sets")
                return typed.Assign(variable, Constant(integer_of(label.number)))
            case nodes.AssignedGoTo(labels, name):
                self._note_places(labels)
                variable = self.integer_variable(name, "an assigned GO TO takes")
                return typed.Jump(self._places, Operation(NOT_ASSIGNED, (variable,)))
            case nodes.Command(keyword, operand) if operand is not None:
                if keyword == "SENSELIGHT" and isinstance(operand, nodes.Integer) and operand.value:
                    self._warn_if_absent(operand, "lights", "does nothing")
                return typed.Perform(Operation(STATEMENTS[keyword], (self._tape(operand),)))
            case nodes.Frequency(labels):
                self.flow.must_exist += labels
                return None
            case nodes.Passed():
                return None
            case nodes.IndicatorIf(keyword, nodes.Integer() as number):
                things = "lights" if "LIGHT" in keyword else "switches"
                self._warn_if_absent(number, things, "always reads off")
            case nodes.Command("STOP" | "PAUSE") if digit := re.search("[89]", source.text):
                message = "the number after STOP or PAUSE is octal"
                raise rejection(source.place(digit.start()), message)
            case nodes.Assignment(target):
                _check_text_constants(source)
                if is_boolean and not nodes.is_real_name(target.name) and target.name[-1] != "F":
                    raise rejection(target.place, "a B card takes only real names")
        action = super().action(source, node)
        return self._on_bits(action) if is_boolean else action

    def _on_bits(self, action: Action | None) -> Action | None:
        """Return an IF, a statement function or a RETURN as a B in column 1 changes it."""
        match action:
            case typed.If(targets, test):  # 7090: no pattern is negative
                return typed.If(targets, Operation(ANY_BIT, (test,)))
            case typed.Define(function, value):
                return typed.Define(function, Operation(LEAVE_AS_BITS[value.real], (value,)))
            case typed.Return(result) if result is not None:
                return typed.Return(Operation(LEAVE_AS_BITS[result.real], (result,)))
        return action

    def declare_own_name(self, header: nodes.Subprogram) -> None:
        self.names.check_spelling(header.name)
        if header.keyword == "FUNCTION":
            self.names.declare(header.name, Kind.VARIABLE)

    def _warn_if_absent(self, number: nodes.Integer, things: str, effect: str) -> None:
        """Warn of a sense light or a switch that the console does not have."""
        known = DESCRIPTION.lights if things == "lights" else DESCRIPTION.switches
        if number.value not in known:
            message = f"the console has {things} 1 to {known[-1]}; number {number.value} {effect}"
            self.report(warning(number.place, message))

    def _tape(self, number: nodes.Expression) -> typed.Expression:
        if isinstance(number, nodes.Name):
            return self.integer_variable(number, "a tape's number is a constant or")
        assert isinstance(number, nodes.Integer)
        return self.names.constant(number)._replace(text="")

    def _note_places(self, labels: Sequence[nodes.Label]) -> None:
        self._places += [n for n in dict.fromkeys(self.targets(labels)) if n not in self._places]

    def _transfer(self, node: nodes.Transfer) -> Action:
        routine, device, is_input = TRANSFERS[node.keyword]
        operands = [Constant(device) if node.where is None else self._tape(node.where)]
        if isinstance(node.where, nodes.Integer):
            device = _USUAL_DEVICES.get(node.where.value, device)
        number = None
        if isinstance(node.format, nodes.Label):
            self.flow.refer(node.format, to_format=True)
            number = node.format.number
        elif node.format:
            array = self.expressions.variable(node.format)
            if array.symbol.kind is not Kind.ARRAY:
                name = node.format.name
                message = f"{name} stands for the FORMAT, so it must be an array that holds one"
                raise rejection(array.place, message, fix="give a FORMAT's number, or a DIMENSION")
            operands.append(typed.Wrapped(typed.ADDRESSED, array))
        items = self.expressions.items(node.items, Cause.BAD_LIST)
        return typed.Transfer(Operation(routine, tuple(operands)), number, items, device, is_input)


def _check_text_constants(source: SourceStatement) -> None:
    """Reject an assignment with an H constant where the 7090's compiler could not take one."""
    if early := re.search("[(,]([0-9]+H)", source.text):
        message = "in an assignment, the 7090 took no H constant straight after ( or ,"
        raise rejection(source.place(early.start(1)), message, fix="assign it to a variable first")
    if last := re.search("[-+*/=]([0-9]+)H$", source.text):
        used = -(-len(source.spaced.rstrip()) // CHARACTERS_IN_WORD) * CHARACTERS_IN_WORD
        if source.offsets[-1] + int(last[1]) >= used:
            message = (
                "the 7090 dropped the blank words that end a card, and this text reaches into them"
            )
            fix = "count only up to its last character; blanks fill the word anyway"
            raise rejection(source.place(last.start(1)), message, fix=fix)
