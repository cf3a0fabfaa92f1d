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


class Hollerith(NamedTuple):
    """The characters after nH."""

    place: Place
    text: str


class Name(NamedTuple):
    place: Place
    name: str


def is_real_name(name: str) -> bool:
    return not "I" <= name[0] <= "N"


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
Expression = Integer | Real | Hollerith | Name | Applied | Group | Negation | Binary


def ungrouped(expression: Expression) -> Expression:
    return expression.inner if isinstance(expression, Group) else expression


def first_operand(expression: Expression) -> Expression:
    while isinstance(expression, Binary):
        expression = expression.left
    return expression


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
    loop: Loop | None  # None for plain parentheses


Item = Name | Applied | ImpliedDo


class Assignment(NamedTuple):
    target: Reference
    value: Expression


class GoTo(NamedTuple):
    targets: tuple[Label, ...]
    selector: Name | None = None  # of a computed one


class AssignedGoTo(NamedTuple):
    targets: tuple[Label, ...]
    selector: Name


class Assign(NamedTuple):
    label: Label
    variable: Name


class If(NamedTuple):
    test: Expression
    targets: tuple[Label, ...]  # for negative, zero and positive


class IndicatorIf(NamedTuple):
    """The test of a sense switch, a sense light or a flag."""

    keyword: str
    number: Integer | None
    targets: tuple[Label, ...]  # for on and off


class Do(NamedTuple):
    last: Label
    loop: Loop


class Command(NamedTuple):
    """A keyword without its blanks, and perhaps an operand: STOP, REWIND 2, CALLLINK NEXT."""

    keyword: str
    operand: Bound | None = None


class Frequency(NamedTuple):
    labels: tuple[Label, ...]


class Passed(NamedTuple):
    """The subprograms that an F card lets this one pass as arguments."""

    names: tuple[Name, ...]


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


class Transfer(NamedTuple):
    """A statement of input or output. `where` is the number of a tape, or of a disk's record."""

    keyword: str
    where: Expression | None
    format: Label | Name | None
    items: tuple[Item, ...]


class DefineDisk(NamedTuple):
    values: int
    records: int


class Field(NamedTuple):
    """nIw, nFw.d, nEw.d, nAw or nOw."""

    repeat: int
    kind: str
    width: int
    decimals: int


class Text(NamedTuple):
    text: str


class Skip(NamedTuple):
    width: int


class Scale(NamedTuple):
    power: int


class Slash(NamedTuple):
    pass


class Repeat(NamedTuple):
    """The ) that sends control back to element `start` until it has passed so many times."""

    start: int
    times: int


FormatElement = Field | Text | Skip | Scale | Slash | Repeat


class Format(NamedTuple):
    elements: list[FormatElement]
    restart: int


Declaration = (
    Dimension | Common | Equivalence | Frequency | Passed | Subprogram | DefineDisk | Format
)
Branch = GoTo | AssignedGoTo | If | IndicatorIf
Node = Declaration | Branch | Assignment | Assign | Do | Command | Call | Transfer


def is_command(node: Node | None, *keywords: str) -> bool:
    return isinstance(node, Command) and node.keyword in keywords
