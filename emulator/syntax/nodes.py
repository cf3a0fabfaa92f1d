"""The tree of a statement. Each name, constant and operator keeps its card and column."""

from typing import NamedTuple

from emulator.cards import Place
from emulator.syntax.node_class import node_class


@node_class
class Integer(NamedTuple):
    place: Place
    value: int


@node_class
class Real(NamedTuple):
    place: Place
    text: str


@node_class
class Hollerith(NamedTuple):
    """The characters after nH."""

    place: Place
    text: str


@node_class
class Name(NamedTuple):
    place: Place
    name: str


def is_real_name(name: str) -> bool:
    return not "I" <= name[0] <= "N"


@node_class
class Applied(NamedTuple):
    """An array element or a function call."""

    place: Place
    name: str
    arguments: "tuple[Expression, ...]"


@node_class
class Group(NamedTuple):
    """An expression in parentheses, or after a plus sign."""

    place: Place
    inner: "Expression"


@node_class
class Negation(NamedTuple):
    place: Place
    operand: "Expression"


@node_class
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


@node_class
class Label(NamedTuple):
    place: Place
    number: int


Bound = Name | Integer


@node_class
class Loop(NamedTuple):
    variable: Name
    start: Bound
    limit: Bound
    step: Bound | None


@node_class
class ImpliedDo(NamedTuple):
    place: Place
    items: "tuple[Item, ...]"
    loop: Loop | None  # None for plain parentheses


Item = Name | Applied | ImpliedDo


@node_class
class Assignment(NamedTuple):
    target: Reference
    value: Expression


@node_class
class GoTo(NamedTuple):
    targets: tuple[Label, ...]
    selector: Name | None = None  # of a computed one


@node_class
class AssignedGoTo(NamedTuple):
    targets: tuple[Label, ...]
    selector: Name


@node_class
class Assign(NamedTuple):
    label: Label
    variable: Name


@node_class
class If(NamedTuple):
    test: Expression
    targets: tuple[Label, ...]  # for negative, zero and positive


@node_class
class IndicatorIf(NamedTuple):
    """The test of a sense switch, a sense light or a flag."""

    keyword: str
    number: Integer | None
    targets: tuple[Label, ...]  # for on and off


@node_class
class Do(NamedTuple):
    last: Label
    loop: Loop


@node_class
class Command(NamedTuple):
    """A keyword without its blanks, and perhaps an operand: STOP, REWIND 2, CALLLINK NEXT."""

    keyword: str
    operand: Bound | None = None


@node_class
class Frequency(NamedTuple):
    labels: tuple[Label, ...]


@node_class
class Passed(NamedTuple):
    """The subprograms that an F card lets this one pass as arguments."""

    names: tuple[Name, ...]


@node_class
class Dimension(NamedTuple):
    arrays: tuple[Applied, ...]


@node_class
class Common(NamedTuple):
    names: tuple[Name, ...]


@node_class
class Equivalence(NamedTuple):
    lists: tuple[tuple[Reference, ...], ...]


@node_class
class Subprogram(NamedTuple):
    keyword: str
    name: Name
    dummies: tuple[Name, ...]


@node_class
class Call(NamedTuple):
    name: Name
    arguments: tuple[Expression, ...]


@node_class
class Transfer(NamedTuple):
    """A statement of input or output. `where` is the number of a tape, or of a disk's record."""

    keyword: str
    where: Expression | None
    format: Label | Name | None
    items: tuple[Item, ...]


@node_class
class DefineDisk(NamedTuple):
    values: int
    records: int


@node_class
class Field(NamedTuple):
    """nIw, nFw.d, nEw.d, nAw or nOw."""

    repeat: int
    kind: str
    width: int
    decimals: int


@node_class
class Text(NamedTuple):
    text: str


@node_class
class Skip(NamedTuple):
    width: int


@node_class
class Scale(NamedTuple):
    power: int


@node_class
class Slash(NamedTuple):
    pass


@node_class
class Repeat(NamedTuple):
    """The ) that sends control back to element `start` until it has passed so many times."""

    start: int
    times: int


FormatElement = Field | Text | Skip | Scale | Slash | Repeat


@node_class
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
