"""All that compiling needs to know of one machine."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from emulator.checker.linker import Linker
from emulator.checker.program_units import Numbers
from emulator.checker.statements import UnitChecker
from emulator.decks.jobs import JobReader
from emulator.syntax.dialect import Dialect

Digits = int | tuple[int, int]
Lengths = tuple[int, ...]


class Language(ABC):
    name: str  # of the machine
    dialect: Dialect
    job_reader: type[JobReader]
    checker: type[UnitChecker]
    linker: type[Linker]
    lengths: Sequence[range] = ()  # that a caller may ask for: the mantissa's, then the integer's
    wordings: Mapping[str, str] = {}  # IBM's, for each cause of error
    keeps_programs = False  # from job to job, so that the first of two with one name stays

    @abstractmethod
    def numbers(self, overriding: Lengths, punched: Lengths) -> Numbers:
        """From the caller's lengths, and the deck's."""

    def checked_lengths(self, digits: Digits | None) -> Lengths:
        if digits is None:
            return ()
        lengths = tuple(digits) if isinstance(digits, Sequence) else (digits,)
        if lengths and not self.lengths:
            raise ValueError(f"the {self.name}'s numbers have one length, so it takes no digits")
        pairs = zip(lengths, self.lengths, strict=False)
        if len(lengths) > 2 or not all(isinstance(n, int) and n in allowed for n, allowed in pairs):
            spans = (f"{allowed[0]} to {allowed[-1]}" for allowed in self.lengths)
            raise ValueError("a mantissa has {} digits, and an integer {}".format(*spans))
        return lengths
