"""A checked program or subprogram, and the names in it."""

from decimal import Decimal
from enum import Enum
from math import prod
from typing import NamedTuple

from emulator.arithmetic.numbers import Precision
from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.syntax import nodes


class Kind(Enum):
    VARIABLE = "a variable"
    ARRAY = "an array"
    SUBPROGRAM = "a function or subroutine"
    STATEMENT_FUNCTION = "a statement function"


def is_real_name(name: str) -> bool:
    return not "I" <= name[0] <= "N"


class Symbol:
    """A name. `offset` counts digits from its unit's first variable, or the top of COMMON."""

    def __init__(self, name: str, kind: Kind, place: Place) -> None:
        self.name, self.kind, self.place = name, kind, place
        self.real = is_real_name(name)
        self.dimensions: tuple[int, ...] = ()
        self.is_dummy = False
        self.in_common = False
        self.offset = 0
        self.dummies: dict[str, Symbol] = {}  # of a statement function

    @property
    def length(self) -> int:
        return prod(self.dimensions)

    @property
    def has_storage(self) -> bool:
        return self.kind in (Kind.VARIABLE, Kind.ARRAY) and not self.is_dummy

    def element_name(self, index: int) -> str:
        """The name of the element so many places past the first, as the program would write it."""
        if not self.dimensions:
            return self.name
        subscripts = []
        for size in self.dimensions[:-1]:
            index, within = divmod(index, size)
            subscripts.append(within + 1)
        return f"{self.name}({','.join(map(str, [*subscripts, index + 1]))})"


class Statement(NamedTuple):
    source: SourceStatement
    node: nodes.Node


class Subscript(NamedTuple):
    """factor * variable + constant"""

    factor: int
    variable: nodes.Name | None
    constant: int


class CallSite(NamedTuple):
    place: Place
    name: str
    argument_is_real: tuple[bool, ...]
    wants_value: bool


class Unit:
    """What one compilation produced."""

    def __init__(self, precision: Precision, place: Place) -> None:
        self.precision, self.place = precision, place
        self.name = "MAIN"
        self.keyword: str | None = None  # SUBROUTINE or FUNCTION
        self.dummies: list[Symbol] = []
        self.statements: list[Statement] = []
        self.symbols: dict[str, Symbol] = {}  # in order of first mention
        self.calls: list[CallSite] = []
        self.links: list[nodes.Name] = []
        self.passed_constants: set[tuple[bool, int | Decimal]] = set()
        self.disk: nodes.DefineDisk | None = None
        self.traces_arithmetic = False
        self.traces_if = False
        self.local_digits = 0
        self.common_digits = 0

    def digits(self, symbol: Symbol) -> int:
        return symbol.length * self.precision.size(symbol.real)
