"""Parses a statement with the Lark grammar, building typed nodes as it goes."""

import functools
import os
import sys
import threading
from typing import Any, cast

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.syntax import nodes
from emulator.syntax.forms import Form, form_of
from emulator.syntax.nodes import Bound, Expression, Item, Label, Loop, Name, Reference


class Unparsable(Exception):
    """The grammar cannot go on at this index of the statement's text."""

    def __init__(self, index: int) -> None:
        self.index = index


def parse(source: SourceStatement) -> nodes.Node:
    """The tree of any statement but a FORMAT."""
    _builder.current.source = source
    try:
        return cast(nodes.Node, _parser().parse(source.text, form_of(source).value))
    except UnexpectedInput as stop:
        at_end = isinstance(stop, UnexpectedToken) and stop.token.type == "$END"
        raise Unparsable(len(source.text) if at_end else stop.pos_in_stream or 0) from None


@functools.cache
def _parser() -> Lark:
    with open(os.path.join(os.path.dirname(__file__), "fortran.lark"), encoding="utf-8") as file:
        grammar = file.read()
    starts = [form.value for form in Form if form is not Form.FORMAT]
    build = functools.partial(Lark, grammar, parser="lalr", start=starts, transformer=_builder)
    try:
        return build(cache=_table_cache())
    except OSError:
        return build()


def _table_cache() -> str:
    """Where Lark keeps its tables, which take longer to build than a short job takes to run.

    Lark checks them against the grammar. Its own choice, the shared temporary folder, would let
    another user plant a pickle.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if not os.path.isabs(home):
        raise FileNotFoundError(home)
    folder = os.path.join(home, "chipline")
    os.makedirs(folder, mode=0o700, exist_ok=True)
    return os.path.join(folder, f"parser-tables.{sys.implementation.cache_tag}")


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    """One method for each labelled rule of the grammar."""

    current = threading.local()

    def _place(self, token: Token) -> Place:
        source: SourceStatement = self.current.source
        return source.place(token.start_pos or 0)

    def labels(self, *labels: Label) -> tuple[Label, ...]:
        return labels

    def names(self, *names: Name) -> tuple[Name, ...]:
        return names

    def arguments(self, *arguments: Expression) -> tuple[Expression, ...]:
        return arguments

    def items(self, *items: Item) -> tuple[Item, ...]:
        return items

    def shared(self, *references: Reference) -> tuple[Reference, ...]:
        return references

    def open(self, parenthesis: Token) -> Token:
        return parenthesis

    def name(self, token: Token) -> Name:
        return Name(self._place(token), token.value)

    def label(self, token: Token) -> Label:
        return Label(self._place(token), int(token))

    def integer(self, token: Token) -> nodes.Integer:
        return nodes.Integer(self._place(token), int(token))

    def real(self, token: Token) -> nodes.Real:
        return nodes.Real(self._place(token), token.value)

    def applied(self, name: Name, arguments: tuple[Expression, ...]) -> nodes.Applied:
        return nodes.Applied(name.place, name.name, arguments)

    def group(self, opening: Token, inner: Expression) -> nodes.Group:
        return nodes.Group(self._place(opening), nodes.ungrouped(inner))

    def sign(self, sign: Token, operand: Expression) -> Expression:
        if sign == "+":
            return self.group(sign, operand)
        # Three minus signs do what one does, and a card full of them would make a deep tree.
        match nodes.ungrouped(operand):
            case nodes.Negation(_, nodes.Negation(_, inner)):
                operand = inner
            case inner:
                operand = inner
        return nodes.Negation(self._place(sign), operand)

    def binary(self, left: Expression, operator: Token, right: Expression) -> nodes.Binary:
        return nodes.Binary(self._place(operator), operator.value, left, right)

    def loop(self, index: Name, start: Bound, end: Bound, by: Bound | None) -> Loop:
        return Loop(index, start, end, by)

    def implied_do(self, opening: Token, *parts: Any) -> nodes.ImpliedDo:
        return nodes.ImpliedDo(self._place(opening), parts[:-1], parts[-1])

    def assignment(self, target: Reference, value: Expression) -> nodes.Assignment:
        return nodes.Assignment(target, value)

    def go_to(self, target: Label) -> nodes.GoTo:
        return nodes.GoTo(target)

    def computed_go_to(self, targets: tuple[Label, ...], by: Name) -> nodes.ComputedGoTo:
        return nodes.ComputedGoTo(targets, by)

    def arithmetic_if(self, test: Expression, *targets: Label) -> nodes.If:
        return nodes.If(test, targets)

    def sense_switch_if(self, switch: Token, *targets: Label) -> nodes.IfSenseSwitch:
        return nodes.IfSenseSwitch(self.integer(switch), targets)

    def do(self, last: Label, loop: Loop) -> nodes.Do:
        return nodes.Do(last, loop)

    def continue_(self) -> nodes.Simple:
        return nodes.Simple("CONTINUE")

    def pause(self, *_: Token) -> nodes.Simple:
        return nodes.Simple("PAUSE")

    def stop(self, *_: Token) -> nodes.Simple:
        return nodes.Simple("STOP")

    def end(self) -> nodes.Simple:
        return nodes.Simple("END")

    def return_(self) -> nodes.Simple:
        return nodes.Simple("RETURN")

    def array(self, name: Name, *constants: nodes.Integer) -> nodes.Applied:
        return self.applied(name, constants)

    def dimension(self, *arrays: nodes.Applied) -> nodes.Dimension:
        return nodes.Dimension(arrays)

    def common(self, *names: Name) -> nodes.Common:
        return nodes.Common(names)

    def equivalence(self, *lists: tuple[Reference, ...]) -> nodes.Equivalence:
        return nodes.Equivalence(lists)

    def subprogram(
        self, keyword: Token, name: Name, dummies: tuple[Name, ...] | None
    ) -> nodes.Subprogram:
        return nodes.Subprogram(keyword.value, name, dummies or ())

    def call(self, name: Name, arguments: tuple[Expression, ...] | None) -> nodes.Node:
        if name.name == "EXIT" and not arguments:
            return nodes.Simple("CALL EXIT")
        return nodes.Call(name, arguments or ())

    def link(self, program: Token) -> nodes.Link:
        return nodes.Link(self.name(program))

    def transfer(
        self, keyword: Token, label: Label, items: tuple[Item, ...] | None
    ) -> nodes.Transfer:
        return nodes.Transfer(keyword.replace("ACCPT", "ACCEPT"), label, items or ())

    def define_disk(self, values: Token, records: Token) -> nodes.DefineDisk:
        return nodes.DefineDisk(int(values), int(records))

    def disk_transfer(
        self, keyword: Token, record: Expression, items: tuple[Item, ...] | None
    ) -> nodes.DiskTransfer:
        return nodes.DiskTransfer(keyword.value, record, items or ())

    def find(self, record: Expression) -> nodes.DiskTransfer:
        return nodes.DiskTransfer("FIND", record, ())


_builder = _Builder()
