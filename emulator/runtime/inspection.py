"""Views into a running or stopped program: where it is, and what its variables hold."""

from typing import NamedTuple

from emulator.checker.units import Kind, Number, Numbers, Symbol, Unit
from emulator.decks.statements import SourceStatement
from emulator.runtime.core import Core


class Frame(NamedTuple):
    """A unit that is running, the statement it has reached, and its arguments' addresses."""

    unit: Unit
    statement: SourceStatement
    arguments: dict[str, int]


class Variable(NamedTuple):
    """A live view of a variable or array. None stands for a value that was never set."""

    symbol: Symbol
    core: Core
    start: int

    @property
    def numbers(self) -> Numbers:
        return self.core.numbers

    def element(self, index: int) -> Number | None:
        """The value so many places past the first, in storage order."""
        address = self.start + index * self.numbers.size(self.symbol.real)
        in_core = 0 <= address < len(self.core.reals)
        return self.core.value(address, self.symbol.real) if in_core else None

    @property
    def value(self) -> Number | list[Number | None] | None:
        if self.symbol.kind is Kind.ARRAY:
            return [self.element(index) for index in range(self.symbol.length)]
        return self.element(0)
