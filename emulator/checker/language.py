"""The parts of a machine that the compiler needs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from emulator.checker.linker import Linker
from emulator.checker.program_units import Numbers, Unit
from emulator.checker.statements import UnitChecker
from emulator.decks.jobs import Compilation, JobReader
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Report
from emulator.syntax.dialect import Dialect
from emulator.syntax.parser import Parsed

if TYPE_CHECKING:
    from emulator.checker.loader import Loader

Digits = int | tuple[int, int]  # the digits in a mantissa, or in a mantissa and an integer
Lengths = tuple[int, ...]  # `Digits` as a tuple, which is empty if none are given


class Language(ABC):
    """One machine's FORTRAN II: the class that it uses for each stage of the compiler."""

    name: str  # the machine's name, such as "1620"
    dialect: Dialect
    job_reader: type[JobReader]
    checker: type[UnitChecker]
    linker: type[Linker]
    loader: "type[Loader]"
    unit: type[Unit] = Unit
    lengths: Sequence[range] = ()  # how many digits a mantissa, and then an integer, may have
    wordings: Mapping[str, str] = {}  # IBM's own message for each `Cause` of error

    @abstractmethod
    def numbers(self, asked: Lengths, punched: Lengths) -> Numbers:
        """Return how a program holds its reals and integers.

        `asked` is the digits of a mantissa and an integer that the user gave. It overrides
        `punched`, which comes from a control card in the deck. Either may be empty.
        """

    def check(
        self,
        compilation: Compilation,
        statements: Sequence[SourceStatement],
        trees: Iterable[Parsed],
        lengths: Lengths,
        report: Report,
    ) -> Unit:
        """Check one program or subprogram, given each statement's tree, and return its `Unit`.

        `lengths` is the digits of a mantissa and an integer, if the user gave them.
        """
        numbers = self.numbers(lengths, compilation.lengths)
        unit = self.unit(numbers, statements[0].place(), compilation.options)
        self.checker(unit, statements, report).check_all(trees)
        return unit

    def checked_lengths(self, digits: Digits | None) -> Lengths:
        """Return the `digits` option as a tuple, which is empty for None.

        Raise ValueError if this machine's mantissas or integers cannot have so many digits.
        """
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
