"""All that compiling needs to know of one machine."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.checker.linker import Linker
from emulator.checker.statements import UnitChecker
from emulator.checker.units import Numbers
from emulator.decks.jobs import JobReader
from emulator.diagnostics import Diagnostic

Digits = int | tuple[int, int]
Lengths = tuple[int, ...]


class Language(NamedTuple):
    job_reader: type[JobReader]
    checker: type[UnitChecker]
    linker: type[Linker]
    numbers: Callable[[Lengths, Lengths], Numbers]  # from the caller's lengths, and the deck's
    lengths: Sequence[range]  # that a caller may ask for: the mantissa's, and then the integer's
    card_warnings: Callable[[Sequence[Card]], Iterable[Diagnostic]]
    wordings: Mapping[str, str]  # IBM's, for each cause of error
    keeps_programs: bool  # from job to job, so that the first of two with one name stays

    @property
    def machine(self) -> str:
        return self.checker.dialect.machine

    def checked_lengths(self, digits: Digits | None) -> Lengths:
        lengths = (
            () if digits is None else (*digits,) if isinstance(digits, Sequence) else (digits,)
        )
        if lengths and not self.lengths:
            raise ValueError(f"the {self.machine}'s numbers have one length, so it takes no digits")
        pairs = zip(lengths, self.lengths, strict=False)
        if len(lengths) > 2 or not all(isinstance(n, int) and n in allowed for n, allowed in pairs):
            spans = (f"{allowed[0]} to {allowed[-1]}" for allowed in self.lengths)
            raise ValueError("a mantissa has {} digits, and an integer {}".format(*spans))
        return lengths
