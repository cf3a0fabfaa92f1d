"""The typed program: names are symbols, operators are routines, and conversions are written out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from emulator.cards import Place
from emulator.checker.program_units import Kind, Symbol
from emulator.syntax.node_class import node_class


class Routine(NamedTuple):
    """An entry in a machine's table of all that its translated programs call."""

    written: str  # as FORTRAN has it: "+", "SQRTF", "REWIND"
    code: str  # the attribute of the machine's processor that does it
    real: bool = False  # its result's mode
    takes: str = ""  # I or R for each operand; a last * lets the one before it repeat
    meaning: str = ""  # the operation of mathematics that it stands for, if any
    cost: Callable[[Any], float] | None = None  # in milliseconds, from the machine's numbers
    extra_cost: Callable[..., float] | None = None  # the same, from them and the operands
    is_slow: bool = False  # on the host, for some operands
    device: str = ""  # that a subroutine of the library drives

    @property
    def name(self) -> str:
        """The name that translated code calls it by."""
        return self.code.rpartition(".")[2]

    def bound(self, processor: object) -> Callable[..., Any]:
        """Return the routine's function on this processor."""
        function: Callable[..., Any] = attrgetter(self.code)(processor)
        return function


@node_class
class Constant(NamedTuple):
    """`value` is a number, or any data that a routine needs."""

    value: Any
    real: bool = False
    text: str = ""


@node_class
class Subscript(NamedTuple):
    """factor * variable + constant"""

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
    """A variable, an element, or an array by its name alone. It is read only when it is used."""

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
    routine: Routine
    operands: tuple[Expression, ...] = ()

    @property
    def real(self) -> bool:
        return self.routine.real


class Call:
    """Of a subprogram or, if `symbol` is given, of a statement function or a dummy.

    A subprogram gets the address of a `Reference` or a `Constant`, and of a copy of all else.
    """

    def __init__(
        self,
        place: Place,
        name: str,
        arguments: Sequence[Expression] | None,  # None if it is only passed as an argument
        real: bool | None,  # None if no value is wanted
        symbol: Symbol | None = None,
    ) -> None:
        self.place, self.name, self.symbol = place, name, symbol
        self.arguments, self.is_passed = arguments or (), arguments is None
        self.real, self.wants_value = bool(real), real is not None
        self.next_format: int | None = None  # the FORMAT that follows a CALL, if one does

    @property
    def passes_addresses(self) -> bool:
        """Whether the callee can change its arguments, as all but a statement function can."""
        return not (self.symbol and self.symbol.kind is Kind.STATEMENT_FUNCTION)


@node_class
class Wrapped(NamedTuple):
    """An expression that is taken in a special way, which `how` names."""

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
    """Each step is worked out once, in turn. Later ones, and the result, hold earlier ones."""

    steps: tuple[Expression, ...]
    result: Expression

    @property
    def real(self) -> bool:
        return self.result.real


@node_class
class Undefined(NamedTuple):
    """What compiled, but stops the job if it is reached."""

    message: str
    real: bool


Expression = Constant | Reference | Operation | Call | Wrapped | Ordered | Undefined


@node_class
class Loop(NamedTuple):
    variable: Reference
    start: Expression
    limit: Expression
    step: Expression | None


@node_class
class ImpliedDo(NamedTuple):
    items: tuple[Item, ...]
    loop: Loop | None  # None for plain parentheses


Item = Reference | ImpliedDo


@node_class
class Assign(NamedTuple):
    target: Reference
    value: Expression


@node_class
class Define(NamedTuple):
    function: Symbol
    value: Expression


@node_class
class Jump(NamedTuple):
    """To the statement number that `choice` counts to, from 0; without it, to the first."""

    targets: Sequence[int]
    choice: Expression | None = None


@node_class
class If(NamedTuple):
    targets: Sequence[int]  # for negative, zero and positive
    test: Expression


@node_class
class Do(NamedTuple):
    last: int
    loop: Loop


@node_class
class Perform(NamedTuple):
    """A CALL, or a statement that a routine carries out. With neither, CONTINUE."""

    work: Expression | None = None


@node_class
class Return(NamedTuple):
    value: Expression | None


@node_class
class Pause(NamedTuple):
    pass


@node_class
class Transfer(NamedTuple):
    """`start` is given the FORMAT and its operands, and makes what takes or gives each item."""

    start: Operation
    format: int | None
    items: tuple[Item, ...]
    device: str  # in the machine's table
    is_input: bool
    may_wait: bool = False  # for the operator


Action = Assign | Define | Jump | If | Do | Perform | Return | Pause | Transfer
