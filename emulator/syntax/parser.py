"""Parses one statement into its tree of nodes."""

import functools
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, Diagnostic
from emulator.syntax import nodes
from emulator.syntax.dialect import Dialect, Form
from emulator.syntax.grammar import lark_parser
from emulator.syntax.nodes import Bound, Expression, Item, Label, Name

Items = tuple[Item, ...] | None
Names = tuple[Name, ...] | None
Labels = tuple[Label, ...]
FormatReference = Label | Name  # a FORMAT's number, or the name of an array that holds a FORMAT


class Unparsable(Exception):
    """The grammar cannot go on at this index of the statement's text."""

    def __init__(self, index: int) -> None:
        self.index = index


class Parsed(NamedTuple):
    """What the parser made of a statement: its tree, or else why it has none.

    The checker reports a failure and any `diagnostics` when it reaches the statement, because the
    names declared above a statement help to explain what is wrong with it.
    """

    tree: nodes.Node | Unparsable | DeckError
    diagnostics: Sequence[Diagnostic] = ()


def parse_statement(source: SourceStatement, dialect: Dialect) -> Parsed:
    """Parse any statement. A FORMAT goes to the dialect's own reader, and the rest to Lark."""
    diagnostics: list[Diagnostic] = []
    try:
        if dialect.form_of(source) is Form.FORMAT:
            return Parsed(dialect.read_format(source, diagnostics.append), diagnostics)
        return Parsed(parse(source, dialect))
    except (Unparsable, DeckError) as failure:
        return Parsed(failure, diagnostics)


def parse(source: SourceStatement, dialect: Dialect) -> nodes.Node:
    """Return the tree of any statement but a FORMAT, or raise `Unparsable`."""
    return _parser_for(dialect).parse(source)


@functools.cache
def _parser_for(dialect: Dialect) -> "_Parser":
    return _Parser(dialect)


class _Parser:
    """Lark's parser for one dialect, with the builder that it calls."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._builder = _NodeBuilder(dialect)
        self._lark = lark_parser(dialect, self._builder)
        self._lock = threading.Lock()  # The builder serves one statement at a time.

    def parse(self, source: SourceStatement) -> nodes.Node:
        with self._lock:
            self._builder.source = source
            try:
                tree: Any = self._lark.parse(source.text, self._dialect.form_of(source).value)
            except UnexpectedInput as stop:
                is_at_end = isinstance(stop, UnexpectedToken) and stop.token.type == "$END"
                raise Unparsable(
                    len(source.text) if is_at_end else stop.pos_in_stream or 0
                ) from None
        node: nodes.Node = tree
        return node


@v_args(inline=True)
class _NodeBuilder(Transformer[Any, Any]):
    """Builds nodes as Lark parses. Each method is named for a rule or a label of the grammar."""

    source: SourceStatement

    def __init__(self, dialect: Dialect) -> None:
        super().__init__()
        self._dialect = dialect

    def _place(self, token: Token) -> Place:
        return self.source.place(token.start_pos or 0)

    def _as_tuple(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    # Each of these rules is a plain list.
    labels = one_label = three_labels = names = arguments = items = _as_tuple
    arrays = sharings = shared = _as_tuple

    # Names, constants and expressions

    def open(self, parenthesis: Token) -> Token:
        return parenthesis

    def name(self, token: Token) -> Name:
        return Name(self._place(token), token.value)

    def label(self, token: Token) -> Label:
        return Label(self._place(token), self._dialect.statement_number(token.value))

    def integer(self, token: Token) -> nodes.Integer:
        return nodes.Integer(self._place(token), int(token.value))

    def real(self, token: Token) -> nodes.Real:
        return nodes.Real(self._place(token), token.value)

    def text(self, token: Token) -> nodes.Hollerith:
        """Take the n characters after nH from the card itself, where their blanks still stand."""
        count = int(token.value[:-1])
        index = token.start_pos or 0
        start = self.source.offsets[index + len(token) - 1] + 1
        text = self.source.spaced[start : start + count]
        if not count or len(text) < count:
            raise Unparsable(index)
        return nodes.Hollerith(self._place(token), text)

    def applied(self, name: Name, arguments: tuple[Expression, ...]) -> nodes.Applied:
        return nodes.Applied(name.place, name.name, arguments)

    def group(self, opening: Token, inner: Expression) -> nodes.Group:
        return nodes.Group(self._place(opening), nodes.ungrouped(inner))

    def sign(self, sign: Token, operand: Expression) -> Expression:
        if sign.value == "+":
            return nodes.Group(self._place(sign), nodes.ungrouped(operand))
        # Three minus signs do what one does, and a card full of them would make a deep tree.
        match operand := nodes.ungrouped(operand):
            case nodes.Negation(_, nodes.Negation(_, inner)):
                operand = inner
        return nodes.Negation(self._place(sign), operand)

    def binary(self, left: Expression, operator: Token, right: Expression) -> nodes.Binary:
        return nodes.Binary(self._place(operator), operator.value, left, right)

    def product(self, left: Expression, right: Expression) -> nodes.Binary:
        return nodes.Binary(nodes.first_operand(right).place, "*", left, right)

    # Assignment and control

    def assignment(self, target: nodes.Reference, value: Expression) -> nodes.Assignment:
        return nodes.Assignment(target, value)

    def do(self, last: Label, loop: nodes.Loop) -> nodes.Do:
        return nodes.Do(last, loop)

    def loop(self, variable: Name, start: Bound, limit: Bound, step: Bound | None) -> nodes.Loop:
        return nodes.Loop(variable, start, limit, step)

    def go_to(self, targets: Labels, selector: Name | None = None) -> nodes.GoTo:
        return nodes.GoTo(targets, selector)

    def assigned_go_to(self, selector: Name, targets: Labels) -> nodes.AssignedGoTo:
        return nodes.AssignedGoTo(targets, selector)

    def assign(self, words: Token, variable: Name) -> nodes.Assign:
        digits = words.value.removeprefix("ASSIGN").removesuffix("TO")
        place = self.source.place((words.start_pos or 0) + len("ASSIGN"))
        return nodes.Assign(Label(place, self._dialect.statement_number(digits)), variable)

    def arithmetic_if(self, test: Expression, targets: Labels) -> nodes.If:
        return nodes.If(test, targets)

    def switch_if(self, number: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf("IFSENSESWITCH", self.integer(number), targets)

    def light_if(self, number: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf("IFSENSELIGHT", self.integer(number), targets)

    def indicator_if(self, keyword: Token, *targets: Label) -> nodes.IndicatorIf:
        return nodes.IndicatorIf(keyword.value, None, targets)

    def command(self, keyword: Token, operand: Bound | None = None) -> nodes.Command:
        return nodes.Command(keyword.value, operand)

    def halt(self, keyword: Token, *numbers: object) -> nodes.Command:
        """Drop the numbers, which only showed in the console's lights or chose the listings."""
        return nodes.Command(keyword.value)

    def call(self, name: Name, arguments: Sequence[Expression] | None) -> nodes.Node:
        if name.name == "EXIT" and not arguments:
            return nodes.Command("CALLEXIT")
        return nodes.Call(name, tuple(arguments or ()))

    def link(self, program: Token) -> nodes.Command:
        return nodes.Command("CALLLINK", self.name(program))

    # Declarations

    def dimension(self, arrays: tuple[nodes.Applied, ...]) -> nodes.Dimension:
        return nodes.Dimension(arrays)

    def array(self, name: Name, *constants: nodes.Integer) -> nodes.Applied:
        return nodes.Applied(name.place, name.name, constants)

    def common(self, names: tuple[Name, ...]) -> nodes.Common:
        return nodes.Common(names)

    def equivalence(self, lists: tuple[tuple[nodes.Reference, ...], ...]) -> nodes.Equivalence:
        return nodes.Equivalence(lists)

    def frequency(self, label: Label, *counts: nodes.Integer) -> Label:
        """Drop the counts, which only guided the compiler's choice of registers."""
        return label

    def frequencies(self, *labels: Label) -> nodes.Frequency:
        return nodes.Frequency(labels)

    def passed(self, names: tuple[Name, ...]) -> nodes.Passed:
        return nodes.Passed(names)

    def subprogram(self, keyword: Token, name: Name, dummies: Names) -> nodes.Subprogram:
        return nodes.Subprogram(keyword.value, name, dummies or ())

    def define_disk(self, values: Token, records: Token) -> nodes.DefineDisk:
        return nodes.DefineDisk(int(values.value), int(records.value))

    # Input and output

    def transfer(self, keyword: Token, layout: FormatReference, items: Items) -> nodes.Transfer:
        name = keyword.value.replace("ACCPT", "ACCEPT")  # 1620: ACCPT is IBM's own short form.
        return nodes.Transfer(name, None, layout, items or ())

    def text_tape(
        self, keyword: Token, tape: Bound, layout: FormatReference, items: Items
    ) -> nodes.Transfer:
        return nodes.Transfer(keyword.value, tape, layout, items or ())

    def unformatted(self, keyword: Token, where: Expression, items: Items = ()) -> nodes.Transfer:
        return nodes.Transfer(keyword.value, where, None, items or ())

    def implied_do(self, opening: Token, *parts: Any) -> nodes.ImpliedDo:
        *items, loop = parts
        return nodes.ImpliedDo(self._place(opening), tuple(items), loop)

    def plain_list(self, opening: Token, items: Items) -> nodes.ImpliedDo:
        return nodes.ImpliedDo(self._place(opening), items or (), None)
