"""The tree of a statement. Each name, constant and operator keeps its card and column.

These are named tuples because dataclasses take several times as long to define, at every start.
"""

from typing import NamedTuple

from emulator.cards import Place


class Integer(NamedTuple):
    place: Place
    value: int


class Real(NamedTuple):
    place: Place
    text: str


class Name(NamedTuple):
    place: Place
    name: str


class Applied(NamedTuple):
    """An array element or a function call."""

    place: Place
    name: str
    arguments: "tuple[Expression, ...]"


class Group(NamedTuple):
    """An expression in parentheses, or after a plus sign."""

    place: Place
    inner: "Expression"


class Negation(NamedTuple):
    place: Place
    operand: "Expression"


class Binary(NamedTuple):
    place: Place
    operator: str
    left: "Expression"
    right: "Expression"


Reference = Name | Applied
Expression = Integer | Real | Name | Applied | Group | Negation | Binary


def ungrouped(expression: Expression) -> Expression:
    return expression.inner if isinstance(expression, Group) else expression


class Label(NamedTuple):
    place: Place
    number: int


Bound = Name | Integer


class Loop(NamedTuple):
    variable: Name
    start: Bound
    limit: Bound
    step: Bound | None


class ImpliedDo(NamedTuple):
    place: Place
    items: "tuple[Item, ...]"
    loop: Loop


Item = Name | Applied | ImpliedDo


class Assignment(NamedTuple):
    target: Reference
    value: Expression


class StatementFunction(NamedTuple):
    """What the checker makes of an assignment whose left side is no array."""

    name: str
    value: Expression


class GoTo(NamedTuple):
    target: Label


class ComputedGoTo(NamedTuple):
    targets: tuple[Label, ...]
    selector: Name


class If(NamedTuple):
    test: Expression
    targets: tuple[Label, ...]  # for negative, zero and positive


class IfSenseSwitch(NamedTuple):
    switch: Integer
    targets: tuple[Label, ...]  # for on and off


class Do(NamedTuple):
    last: Label
    loop: Loop


class Simple(NamedTuple):
    """CONTINUE, PAUSE, STOP, END, RETURN or CALL EXIT."""

    keyword: str


class Dimension(NamedTuple):
    arrays: tuple[Applied, ...]


class Common(NamedTuple):
    names: tuple[Name, ...]


class Equivalence(NamedTuple):
    lists: tuple[tuple[Reference, ...], ...]


class Subprogram(NamedTuple):
    keyword: str
    name: Name
    dummies: tuple[Name, ...]


class Call(NamedTuple):
    name: Name
    arguments: tuple[Expression, ...]


class Link(NamedTuple):
    program: Name


class Transfer(NamedTuple):
    """READ, ACCEPT, PRINT, PUNCH or TYPE."""

    keyword: str
    format: Label
    items: tuple[Item, ...]


class DefineDisk(NamedTuple):
    values: int
    records: int


class DiskTransfer(NamedTuple):
    """RECORD, FETCH or FIND."""

    keyword: str
    record: Expression
    items: tuple[Item, ...]


class Field(NamedTuple):
    """nIw, nFw.d, nEw.d or nAw."""

    repeat: int
    kind: str
    width: int
    decimals: int


class Text(NamedTuple):
    text: str


class Skip(NamedTuple):
    width: int


class Slash(NamedTuple):
    pass


class Repeat(NamedTuple):
    """The ) that sends control back to element `start` until it has passed so many times."""

    start: int
    times: int


FormatElement = Field | Text | Skip | Slash | Repeat


class Format(NamedTuple):
    elements: tuple[FormatElement, ...]
    restart: int


Declaration = Dimension | Common | Equivalence | Subprogram | DefineDisk | Format
Branch = GoTo | ComputedGoTo | If | IfSenseSwitch
Node = (
    Declaration
    | Branch
    | Assignment
    | StatementFunction
    | Do
    | Simple
    | Call
    | Link
    | Transfer
    | DiskTransfer
)
