"""A checked main program or subprogram, which is called a unit, and the names in it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from enum import Enum
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.syntax.nodes import Format, is_real_name

if TYPE_CHECKING:
    from emulator.checker.typed import Action, Call

Number = int | Decimal | float

COMMON = "common"
LOCAL = "local"
MODE_NAMES = {True: "a real", False: "an integer"}  # by whether it is real


class StoredField(NamedTuple):
    """A named part of a number as core holds it, such as its exponent: its digits and its sign."""

    name: str
    digits: str
    minus: bool = False


class Numbers(ABC):
    """How a machine holds and shows its numbers, each of which is some kind of `Number`."""

    description: str
    radix: int
    mantissa: int  # a real's decimal digits, or about as many as its bits are worth
    integer: int  # the same for an integer

    @abstractmethod
    def size(self, real: bool) -> int:
        """Return how many addresses a value takes."""

    @abstractmethod
    def nearest(self, value: Decimal, real: bool) -> Number | None:
        """Return what a constant of this value would become, or None if it is out of range."""

    @abstractmethod
    def in_full(self, value: Any) -> str:
        """Return a number as text with all its digits, as a trace shows it."""

    @abstractmethod
    def fields(self, value: Any) -> list[StoredField]:
        """Return the parts that core holds for a number, such as its mantissa and exponent."""

    @abstractmethod
    def as_text(self, value: Any) -> str | None:
        """Return the characters that a value holds if it is Hollerith text, or else None."""


class Kind(Enum):
    """What a name stands for."""

    VARIABLE = "a variable"
    ARRAY = "an array"
    SUBPROGRAM = "a function or subroutine"
    STATEMENT_FUNCTION = "a statement function"


class Symbol:
    """A name in a main program or subprogram, with its type and its storage.

    `offset` counts addresses from the start of its region or, if negative, from the end.
    """

    def __init__(self, name: str, kind: Kind, place: Place) -> None:
        self.name = name
        self.kind = kind
        self.place = place  # of its first mention
        self.real = is_real_name(name)
        self.dimensions: tuple[int, ...] = ()
        self.is_dummy = False
        self.region = LOCAL  # no stray subscript reaches another region
        self.offset = 0
        self.dummies: dict[str, Symbol] = {}  # of a statement function

    @property
    def length(self) -> int:
        return prod(self.dimensions)

    @property
    def has_storage(self) -> bool:
        return self.kind in (Kind.VARIABLE, Kind.ARRAY) and not self.is_dummy

    @property
    def declaration(self) -> str:
        return f"{self.name}({','.join(map(str, self.dimensions))})"

    def element_name(self, index: int) -> str:
        """Return the FORTRAN name, such as A(2,3), of the element at this index, from 0."""
        if not self.dimensions:
            return self.name
        subscripts = []
        for size in self.dimensions[:-1]:
            index, within = divmod(index, size)
            subscripts.append(within + 1)
        return f"{self.name}({','.join(map(str, [*subscripts, index + 1]))})"

    def __str__(self) -> str:
        return f"{self.name} is {self.kind.value} from line {self.place.card.line}"


class Statement(NamedTuple):
    """A statement's cards, and what it does. `action` is None if it only declares."""

    source: SourceStatement
    action: Action | None


class Unit:
    """A main program or a subprogram that has been checked: its names and typed statements."""

    def __init__(self, numbers: Numbers, place: Place, options: set[str]) -> None:
        self.numbers = numbers
        self.place = place
        self.options = options  # those that its control cards asked for
        self.name = "MAIN"
        self.keyword: str | None = None  # SUBROUTINE or FUNCTION
        self.dummies: list[Symbol] = []
        self.statements: list[Statement] = []
        self.formats: dict[int | None, Format] = {}
        self.symbols: dict[str, Symbol] = {}  # in order of first mention
        self.sizes: Counter[str] = Counter()  # of each region of storage
        self.calls: list[Call] = []  # its calls of other units, and its mentions that pass one on
        self.definitions: set[tuple[str, int]] = set()  # the `start` of each statement function
        self.passed_constants: set[str] = set()  # the repr of each constant that is an argument

    def size(self, symbol: Symbol) -> int:
        """Return how many addresses a variable or an array takes."""
        return symbol.length * self.numbers.size(symbol.real)

    def stored_symbols(self) -> Iterator[Symbol]:
        """Yield each name that has storage, with the dummies of statement functions."""
        for symbol in self.symbols.values():
            if symbol.has_storage:
                yield symbol
            yield from symbol.dummies.values()
