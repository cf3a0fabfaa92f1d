"""The 7090's core, in which any word may be read in either mode."""

from typing import Any

from emulator.checker.program_units import Number
from emulator.checker.typed import Reference
from emulator.machines.ibm7090.numbers import from_word, word_of
from emulator.runtime.core import Core


class Core7090(Core):
    """A store empties the other mode's list at that address, so only one holds a word."""

    machine = "7090"

    def unset(self, address: int, site: Reference, real: bool) -> Any:
        return self.value(address, real)

    def word(self, address: int) -> int:
        value = self.integers[address] if self.reals[address] is None else self.reals[address]
        return 0 if value is None else word_of(value)  # 7090: everything starts at zero

    def value(self, address: int, real: bool) -> Any:
        value = super().value(address, real)
        return from_word(self.word(address), real) if value is None else value

    def values(self, start: int, count: int, real: bool) -> list[Number | None]:
        values = enumerate(super().values(start, count, real), start)
        return [self.value(address, real) if value is None else value for address, value in values]

    def store(self, address: int, value: Number) -> None:
        self.reals[address] = self.integers[address] = None
        super().store(address, value)
