"""What compiling a deck gives: its jobs, each linked and ready to run, and its diagnostics."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.checker.language import Language
from emulator.checker.linker import Program
from emulator.checker.program_units import Unit
from emulator.diagnostics import Diagnostic


class CompiledJob(NamedTuple):
    """A linked program and its data cards."""

    program: Program
    overlays: dict[str, Program]  # other main programs that it can load in its own place, by name
    data: Sequence[Card]

    @property
    def programs(self) -> list[Program]:
        """The program, followed by its overlays."""
        return [self.program, *self.overlays.values()]

    @property
    def units(self) -> list[Unit]:
        """The main programs and subprograms of all those programs."""
        return [unit for program in self.programs for unit in program.units]


class CompiledDeck(NamedTuple):
    """The jobs that can run, and what is wrong with any that cannot."""

    name: str
    language: Language
    jobs: list[CompiledJob]
    diagnostics: list[Diagnostic]
    source_cards: list[list[Card]]  # the cards of each program and subprogram
    all_units: list[
        Unit
    ]  # the unit that each of those gave, even if it has errors or is not called
    outcome: str  # what a sound deck did, if its monitor cards ask for nothing to be run

    @property
    def errors(self) -> list[Diagnostic]:
        """The diagnostics that are errors."""
        return [diagnostic for diagnostic in self.diagnostics if diagnostic.severity == "error"]

    @property
    def units(self) -> list[Unit]:
        """The units that some job can run, each once."""
        return list(dict.fromkeys(unit for job in self.jobs for unit in job.units))

    def with_data(self, data: Sequence[Card]) -> "CompiledDeck":
        """Return the same deck with other data cards for its last job."""
        *earlier, last = self.jobs
        last = last._replace(data=self.language.job_reader.as_data(data))
        return self._replace(jobs=[*earlier, last])
