"""The typed program: names are symbols, operators are routines, and conversions are written out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from emulator.cards import Place
from emulator.checker.program_units import Kind, Symbol
from emulator.syntax.node_class import node_class


class Routine(NamedTuple):
    """An entry in a machine's table of the routines that its translated programs call."""

    written: str  # how FORTRAN spells it: "+", "SQRTF", "REWIND"
    code: str  # the path of attributes from the machine's processor to its function
    real: bool = False  # whether its result is a real
    takes: str = ""  # I or R for each operand; a last * lets the one before it repeat
    meaning: str = ""  # the operation of mathematics that it stands for, if any
    cost: Callable[[Any], float] | None = None  # gives its milliseconds, from the machine's numbers
    extra_cost: Callable[..., float] | None = None  # gives more milliseconds, by the operands
    is_slow: bool = False  # whether it can take long here, so that the time is checked after it
    device: str = ""  # the device that it drives, if it is a subroutine of the library

    @property
    def name(self) -> str:
        """The name by which the translated Python calls this routine."""
        return self.code.rpartition(".")[2]

    def bound(self, processor: object) -> Callable[..., Any]:
        """Return the routine's function on this processor."""
        function: Callable[..., Any] = attrgetter(self.code)(processor)
        return function


@node_class
class Constant(NamedTuple):
    """A number with the text that it was written as, or any other data that a routine needs."""

    value: Any
    real: bool = False
    text: str = ""


@node_class
class Subscript(NamedTuple):
    """A subscript, whose value is factor * variable + constant."""

    factor: int
    variable: Reference | None
    constant: int

    def __str__(self) -> str:
        if self.variable is None:
            return str(self.constant)
        product = f"{self.factor}*{self.variable}" if self.factor != 1 else str(self.variable)
        return f"{product}{self.constant:+}" if self.constant else product


@node_class
class Reference(NamedTuple):
    """A variable, an element, or a whole array. Its value is read only when an operator uses it."""

    place: Place
    symbol: Symbol
    subscripts: tuple[Subscript, ...] = ()

    @property
    def real(self) -> bool:
        return self.symbol.real

    def __str__(self) -> str:
        subscripts = f"({','.join(map(str, self.subscripts))})" if self.subscripts else ""
        return self.symbol.name + subscripts


@node_class
class Operation(NamedTuple):
    """A routine of the machine's, applied to its operands."""

    routine: Routine
    operands: tuple[Expression, ...] = ()

    @property
    def real(self) -> bool:
        return self.routine.real


class Call:
    """A call of a subprogram or, if `symbol` is given, of a statement function or a dummy.

    A subprogram gets the address of a `Reference` or a `Constant`. Any other argument is copied.
    """

    def __init__(
        self,
        place: Place,
        name: str,
        arguments: Sequence[Expression] | None,  # None if it is only passed as an argument
        real: bool | None,  # None if no value is wanted
        symbol: Symbol | None = None,
    ) -> None:
        self.place = place
        self.name = name
        self.symbol = symbol
        self.arguments = arguments or ()
        self.is_passed = arguments is None
        self.real = bool(real)
        self.wants_value = real is not None
        self.next_format: int | None = None  # the FORMAT that follows a CALL, if one does

    @property
    def passes_addresses(self) -> bool:
        """Whether the callee can change its arguments, as all but a statement function can."""
        return not (self.symbol and self.symbol.kind is Kind.STATEMENT_FUNCTION)


@node_class
class Wrapped(NamedTuple):
    """An expression with special handling: `how` is GROUPED, COPIED, ADDRESSED or INDEXED."""

    how: str
    inner: Expression

    @property
    def real(self) -> bool:
        return self.inner.real


GROUPED = "in parentheses"
COPIED = "read at once"
ADDRESSED = "its address"
INDEXED = "as a subscript would see it"


@node_class
class Ordered(NamedTuple):
    """An expression as a sequence of partial results, in the order that IBM's compiler chose.

    Each step is worked out once. A later step, or the result, uses an earlier one by holding the
    same node as an operand.
    """

    steps: tuple[Expression, ...]
    result: Expression

    @property
    def real(self) -> bool:
        return self.result.real


@node_class
class Undefined(NamedTuple):
    """An expression that IBM's compiler accepted, but that ends the job if it is reached."""

    message: str
    real: bool


Expression = Constant | Reference | Operation | Call | Wrapped | Ordered | Undefined


@node_class
class Loop(NamedTuple):
    """The index and the parameters of a DO or an implied DO."""

    variable: Reference
    start: Expression
    limit: Expression
    step: Expression | None


@node_class
class ImpliedDo(NamedTuple):
    """A part of an input or output list that stands in parentheses."""

    items: tuple[Item, ...]
    loop: Loop | None  # None for plain parentheses


Item = Reference | ImpliedDo


@node_class
class Assign(NamedTuple):
    """An assignment. The value is already in the target's mode."""

    target: Reference
    value: Expression


@node_class
class Define(NamedTuple):
    """The definition of a statement function."""

    function: Symbol
    value: Expression


@node_class
class Jump(NamedTuple):
    """A GO TO. `choice` gives an index in the statement numbers `targets`; None means the first."""

    targets: Sequence[int]
    choice: Expression | None = None


@node_class
class If(NamedTuple):
    """An arithmetic IF."""

    targets: Sequence[int]  # for negative, zero and positive
    test: Expression


@node_class
class Do(NamedTuple):
    """A DO, whose range ends with the statement that has the number `last`."""

    last: int
    loop: Loop


@node_class
class Perform(NamedTuple):
    """A CALL, or a statement that a routine carries out. With no work, it is a CONTINUE."""

    work: Expression | None = None


@node_class
class Return(NamedTuple):
    """A RETURN, with the value that a FUNCTION gives."""

    value: Expression | None


@node_class
class Pause(NamedTuple):
    """A PAUSE."""


@node_class
class Transfer(NamedTuple):
    """An input or output statement. The operation `start` begins it, under the FORMAT `format`."""

    start: Operation
    format: int | None
    items: tuple[Item, ...]
    device: str  # the name that the machine gives the device
    is_input: bool
    may_wait: bool = False  # whether it may have to wait for the operator to type


Action = Assign | Define | Jump | If | Do | Perform | Return | Pause | Transfer
