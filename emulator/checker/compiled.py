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
    overlays: dict[str, Program]  # the main programs that CALL LINK can load instead, by name
    data: Sequence[Card]

    @property
    def programs(self) -> list[Program]:
        """The job's program, followed by its overlays."""
        return [self.program, *self.overlays.values()]

    @property
    def units(self) -> list[Unit]:
        """Every main program and subprogram in the job's program and its overlays."""
        return [unit for program in self.programs for unit in program.units]


class CompiledDeck(NamedTuple):
    """A compiled deck: the jobs that can run, and the errors and warnings of all its jobs."""

    name: str
    language: Language
    jobs: list[CompiledJob]
    diagnostics: list[Diagnostic]
    source_cards: list[list[Card]]  # the cards of each program and subprogram
    # Every program and subprogram, even one that has errors or is never called.
    all_units: list[Unit]
    outcome: str  # what a deck with no errors did, if its monitor cards ask for nothing to be run

    @property
    def errors(self) -> list[Diagnostic]:
        """The diagnostics that are errors."""
        return [diagnostic for diagnostic in self.diagnostics if diagnostic.severity == "error"]

    @property
    def units(self) -> list[Unit]:
        """The main programs and subprograms that some job can run, each listed once."""
        return list(dict.fromkeys(unit for job in self.jobs for unit in job.units))

    def with_data(self, data: Sequence[Card]) -> "CompiledDeck":
        """Return the same deck with other data cards for its last job."""
        *earlier, last = self.jobs
        last = last._replace(data=self.language.job_reader.as_data(data))
        return self._replace(jobs=[*earlier, last])
