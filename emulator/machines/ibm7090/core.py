"""The 7090's core, which is one array of words that may each be read in either mode."""

from emulator.checker.program_units import Number, Numbers
from emulator.machines.ibm7090 import memory as cells
from emulator.machines.ibm7090.memory import Memory
from emulator.machines.ibm7090.words import number_of, word_of
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Core
from emulator.translator.code import Code, Register


class Core7090(Core):
    """Reads and writes the 36-bit words of `memory` as Python floats and ints."""

    machine = "7090"

    def __init__(self, numbers: Numbers, adviser: Adviser, memory: Memory) -> None:
        super().__init__(numbers, adviser)
        self.memory = memory

    def load(self, code: Code) -> None:
        """Allocate a program's words and the tables in `memory.py`. 7090: all start at zero."""
        super().load(code)
        words = [0] * self.size
        for start, length in (
            (cells.WARNED, len(code.origins)),
            (cells.EXTENTS, self.size),
            (cells.STRAYS, 2 * len(code.sites)),
        ):
            words[start] = len(words)
            words += [0] * length
        self.memory.words = words
        for address, value in code.initial.items():
            self.store(address, value)

    def release(self) -> None:
        if isinstance(self.memory.words, list):
            self.memory.words.clear()

    def value(self, address: int, real: bool) -> Number:
        return number_of(self.memory.words[address], real)

    def values(self, start: int, count: int, real: bool) -> list[Number | None]:
        words = self.memory.words[start : min(start + count, self.size)]
        return [number_of(word, real) for word in words]

    def store(self, address: int, value: Number) -> None:
        self.memory.words[address] = word_of(value)

    def register(self, register: Register) -> int:
        return self.memory.words[register.number]
