"""The tree of a statement. Each name, constant and operator keeps its card and column."""

from typing import NamedTuple

from emulator.cards import Place
from emulator.syntax.node_class import node_class


@node_class
class Integer(NamedTuple):
    """An integer constant, without a sign."""

    place: Place
    value: int


@node_class
class Real(NamedTuple):
    """A real constant, kept as written because each machine converts it in its own way."""

    place: Place
    text: str


@node_class
class Hollerith(NamedTuple):
    """A constant of text, such as 3HABC. `text` holds the characters after the H."""

    place: Place
    text: str


@node_class
class Name(NamedTuple):
    """A name that no parenthesis follows."""

    place: Place
    name: str


def is_real_name(name: str) -> bool:
    """Say whether a name is real by its first letter. I to N begin integers."""
    return not "I" <= name[0] <= "N"


@node_class
class Applied(NamedTuple):
    """A name with parentheses after it, which is an array element or a function call."""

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
    """An expression after a minus sign."""

    place: Place
    operand: "Expression"


@node_class
class Binary(NamedTuple):
    """Two operands and one of + - * / **. `place` is the operator's."""

    place: Place
    operator: str
    left: "Expression"
    right: "Expression"


Reference = Name | Applied
Expression = Integer | Real | Hollerith | Name | Applied | Group | Negation | Binary


def ungrouped(expression: Expression) -> Expression:
    """Return an expression without the parentheses or plus sign around it."""
    return expression.inner if isinstance(expression, Group) else expression


def first_operand(expression: Expression) -> Expression:
    """Return an expression's leftmost operand, whose place is where the expression begins."""
    while isinstance(expression, Binary):
        expression = expression.left
    return expression


@node_class
class Label(NamedTuple):
    """A statement number, where another statement refers to it."""

    place: Place
    number: int


Bound = Name | Integer


@node_class
class Loop(NamedTuple):
    """The control of a DO or an implied DO, as in I=1,N,2."""

    variable: Name
    start: Bound
    limit: Bound
    step: Bound | None


@node_class
class ImpliedDo(NamedTuple):
    """A part of an input or output list in parentheses, as in (A(I),I=1,N)."""

    place: Place
    items: "tuple[Item, ...]"
    loop: Loop | None  # None for plain parentheses


Item = Name | Applied | ImpliedDo


@node_class
class Assignment(NamedTuple):
    """An assignment, or the definition of a statement function, which looks the same."""

    target: Reference
    value: Expression


@node_class
class GoTo(NamedTuple):
    """A plain GO TO with one target, or a computed GO TO with a `selector`."""

    targets: tuple[Label, ...]
    selector: Name | None = None


@node_class
class AssignedGoTo(NamedTuple):
    """GO TO N,(10,20), which goes to the statement that an ASSIGN has put in N."""

    targets: tuple[Label, ...]
    selector: Name


@node_class
class Assign(NamedTuple):
    """ASSIGN 10 TO N."""

    label: Label
    variable: Name


@node_class
class If(NamedTuple):
    """An arithmetic IF."""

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
    """A DO statement. `last` is the number of the loop's last statement."""

    last: Label
    loop: Loop


@node_class
class Command(NamedTuple):
    """A statement that is a keyword and perhaps one operand, such as STOP or REWIND 2.

    `keyword` has no blanks in it, as in "CALLEXIT".
    """

    keyword: str
    operand: Bound | None = None


@node_class
class Frequency(NamedTuple):
    """A FREQUENCY statement. Only its statement numbers matter, since each must exist."""

    labels: tuple[Label, ...]


@node_class
class Passed(NamedTuple):
    """An F card, which names the subprograms that this one passes as arguments."""

    names: tuple[Name, ...]


@node_class
class Dimension(NamedTuple):
    """A DIMENSION statement."""

    arrays: tuple[Applied, ...]


@node_class
class Common(NamedTuple):
    """A COMMON statement."""

    names: tuple[Name, ...]


@node_class
class Equivalence(NamedTuple):
    """An EQUIVALENCE statement. The names in each of its lists share one place."""

    lists: tuple[tuple[Reference, ...], ...]


@node_class
class Subprogram(NamedTuple):
    """The SUBROUTINE or FUNCTION statement that begins a subprogram."""

    keyword: str
    name: Name
    dummies: tuple[Name, ...]


@node_class
class Call(NamedTuple):
    """A CALL statement."""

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
    """DEFINE DISK, which gives the values in a record and the number of records."""

    values: int
    records: int


@node_class
class Field(NamedTuple):
    """A field of a FORMAT that takes an item of the list: nIw, nFw.d, nEw.d, nAw or nOw."""

    repeat: int
    kind: str
    width: int
    decimals: int


@node_class
class Text(NamedTuple):
    """An H field of a FORMAT."""

    text: str


@node_class
class Skip(NamedTuple):
    """An X field of a FORMAT."""

    width: int


@node_class
class Scale(NamedTuple):
    """A scale factor in a FORMAT, such as 1P."""

    power: int


@node_class
class Slash(NamedTuple):
    """A slash in a FORMAT, which ends the record."""


@node_class
class Repeat(NamedTuple):
    """The end of a repeated group in a FORMAT, which begins at the element with index `start`."""

    start: int
    times: int


FormatElement = Field | Text | Skip | Scale | Slash | Repeat


@node_class
class Format(NamedTuple):
    """A FORMAT as a flat list. A list of items that outlasts it goes on from index `restart`."""

    elements: list[FormatElement]
    restart: int


Declaration = (
    Dimension | Common | Equivalence | Frequency | Passed | Subprogram | DefineDisk | Format
)
Branch = GoTo | AssignedGoTo | If | IndicatorIf
Node = Declaration | Branch | Assignment | Assign | Do | Command | Call | Transfer


def is_command(node: Node | None, *keywords: str) -> bool:
    """Say whether a node is a `Command` with one of these keywords."""
    return isinstance(node, Command) and node.keyword in keywords
