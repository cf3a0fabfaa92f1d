"""Parses a statement by the grammar's tables, and builds its tree."""

from collections.abc import Sequence
from typing import Any

from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.syntax import nodes
from emulator.syntax.dialect import Dialect
from emulator.syntax.nodes import Bound, Expression, Item, Label, Name
from emulator.syntax.tables import Token, Unparsable, tables_for

Items = tuple[Item, ...] | None
Names = tuple[Name, ...] | None
Layout = Label | Name  # of a FORMAT, or of an array that holds one


def parse(source: SourceStatement, dialect: Dialect) -> nodes.Node:
    """The tree of any statement but a FORMAT. Raises `Unparsable`."""
    start = dialect.form_of(source).value
    node: nodes.Node = tables_for(dialect).parse(source.text, start, _Builder(source, dialect))
    return node


class _Builder:
    """One method for each labelled rule of the grammar."""

    def __init__(self, source: SourceStatement, dialect: Dialect) -> None:
        self._source, self._dialect = source, dialect

    def _place(self, token: Token) -> Place:
        return self._source.place(token.start)

    def _gathered(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    labels = one_label = three_labels = names = arguments = items = _gathered
    arrays = sharings = shared = _gathered

    # The parts of these rules are the fields of a node.
    assignment, do, loop = nodes.Assignment, nodes.Do, nodes.Loop
    go_to, arithmetic_if, passed = nodes.GoTo, nodes.If, nodes.Passed
    dimension, common, equivalence = nodes.Dimension, nodes.Common, nodes.Equivalence

    def open(self, parenthesis: Token) -> Token:
        return parenthesis

    def name(self, token: Token) -> Name:
        return Name(self._place(token), token.text)

    def label(self, token: Token) -> Label:
        return Label(self._place(token), self._dialect.statement_number(token.text))

    def integer(self, token: Token) -> nodes.Integer:
        return nodes.Integer(self._place(token), int(token.text))

    def real(self, token: Token) -> nodes.Real:
        return nodes.Real(self._place(token), token.text)

    def text(self, token: Token) -> nodes.Hollerith:
        count = int(token.text[:-1])
        start = self._source.offsets[token.start + len(token.text) - 1] + 1
        text = self._source.spaced[start : start + count]
        if not count or len(text) < count:
            raise Unparsable(token.start)
        return nodes.Hollerith(self._place(token), text)

    def applied(self, name: Name, arguments: tuple[Expression, ...]) -> nodes.Applied:
        return nodes.Applied(name.place, name.name, arguments)

    def group(self, opening: Token, inner: Expression) -> nodes.Group:
        return nodes.Group(self._place(opening), nodes.ungrouped(inner))

    def sign(self, sign: Token, operand: Expression) -> Expression:
        if sign.text == "+":
            return self.group(sign, operand)
        # Three minus signs do what one does, and a card full of them would make a deep tree.
        match operand := nodes.ungrouped(operand):
            case nodes.Negation(_, nodes.Negation(_, inner)):
                operand = inner
        return nodes.Negation(self._place(sign), operand)

    def binary(self, left: Expression, operator: Token, right: Expression) -> nodes.Binary:
        return nodes.Binary(self._place(operator), operator.text, left, right)

    def product(self, left: Expression, right: Expression) -> nodes.Binary:
        return nodes.Binary(nodes.first_operand(right).place, "*", left, right)

    def implied_do(self, opening: Token, *parts: Any) -> nodes.ImpliedDo:
        return nodes.ImpliedDo(self._place(opening), parts[:-1], parts[-1])

    def plain_list(self, opening: Token, items: Items) -> nodes.ImpliedDo:
        return nodes.ImpliedDo(self._place(opening), items or (), None)

    def assigned_go_to(self, by: Name, targets: tuple[Label, ...]) -> nodes.AssignedGoTo:
        return nodes.AssignedGoTo(targets, by)

    def assign(self, words: Token, variable: Name) -> nodes.Assign:
        digits = Token(words.text[len("ASSIGN") : -len("TO")], words.start + len("ASSIGN"))
        return nodes.Assign(self.label(digits), variable)

    def switch_if(self, number: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf("IFSENSESWITCH", self.integer(number), targets)

    def light_if(self, number: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf("IFSENSELIGHT", self.integer(number), targets)

    def indicator_if(self, keyword: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf(keyword.text, None, targets)

    def command(self, keyword: Token, operand: Bound | None = None) -> nodes.Command:
        return nodes.Command(keyword.text, operand)

    def halt(self, keyword: Token, *numbers: object) -> nodes.Command:
        """Its numbers only showed in the console's lights, or chose the compiler's listings."""
        return nodes.Command(keyword.text)

    def array(self, name: Name, *constants: nodes.Integer) -> nodes.Applied:
        return self.applied(name, constants)

    def frequency(self, label: Label, *counts: nodes.Integer) -> Label:
        return label

    def frequencies(self, *labels: Label) -> nodes.Frequency:
        return nodes.Frequency(labels)

    def subprogram(self, keyword: Token, name: Name, dummies: Names) -> nodes.Node:
        return nodes.Subprogram(keyword.text, name, dummies or ())

    def call(self, name: Name, arguments: Sequence[Expression] | None) -> nodes.Node:
        if name.name == "EXIT" and not arguments:
            return nodes.Command("CALLEXIT")
        return nodes.Call(name, tuple(arguments or ()))

    def link(self, program: Token) -> nodes.Command:
        return nodes.Command("CALLLINK", self.name(program))

    def transfer(self, keyword: Token, layout: Layout, items: Items) -> nodes.Node:
        # ACCPT is IBM's own short form.
        return nodes.Transfer(keyword.text.replace("ACCPT", "ACCEPT"), None, layout, items or ())

    def text_tape(self, keyword: Token, tape: Bound, layout: Layout, items: Items) -> nodes.Node:
        return nodes.Transfer(keyword.text, tape, layout, items or ())

    def disk_transfer(self, keyword: Token, where: Expression, items: Items = ()) -> nodes.Node:
        return nodes.Transfer(keyword.text, where, None, items or ())

    binary_tape = disk_transfer

    def define_disk(self, values: Token, records: Token) -> nodes.DefineDisk:
        return nodes.DefineDisk(int(values.text), int(records.text))
