"""What compiling a deck gives: its jobs, each linked and ready to run, and its diagnostics."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.checker.language import Language
from emulator.checker.linker import Program
from emulator.checker.program_units import Unit
from emulator.diagnostics import Diagnostic


class CompiledJob(NamedTuple):
    program: Program
    linked_programs: dict[str, Program]  # those that CALL LINK can reach
    data: Sequence[Card]

    @property
    def programs(self) -> list[Program]:
        return [self.program, *self.linked_programs.values()]

    @property
    def units(self) -> list[Unit]:
        return [unit for program in self.programs for unit in program.units]


class CompiledDeck(NamedTuple):
    """The jobs that can run, and what is wrong with any that cannot."""

    name: str
    language: Language
    jobs: list[CompiledJob]
    diagnostics: list[Diagnostic]
    source_cards: list[list[Card]]  # of each compilation
    outcome: str = ""  # of a sound deck whose monitor cards ask for nothing to be run

    @property
    def errors(self) -> list[Diagnostic]:
        return [d for d in self.diagnostics if d.severity == "error"]

    @property
    def units(self) -> list[Unit]:
        """Of every job, and of every program that one links to."""
        return list(dict.fromkeys(unit for job in self.jobs for unit in job.units))

    def with_data(self, data: Sequence[Card]) -> "CompiledDeck":
        """The same deck with other data cards for its last job."""
        *earlier, last = self.jobs
        last = last._replace(data=self.language.job_reader.as_data(data))
        return self._replace(jobs=[*earlier, last])
