"""Carries out a job's steps: stores its subprograms, and links its main program to them."""

from collections.abc import Mapping, Sequence

from emulator.cards import Card, Place
from emulator.checker import typed
from emulator.checker.compiled import CompiledJob
from emulator.checker.linker import Linker, Program
from emulator.checker.program_units import Unit
from emulator.decks.jobs import Compilation, Job
from emulator.diagnostics import Diagnostic, Report, warning


class Loader:
    """Loads each job of a deck in turn. A machine whose monitor does more subclasses it."""

    def __init__(self, linker: type[Linker], report: Report) -> None:
        self.jobs: list[CompiledJob] = []  # the jobs that can run
        self.all_units: list[Unit] = []  # in the deck's order, whether or not a job can run them
        self.stored: dict[str, Unit] = {}  # by the name that a call would give
        self.faulty: set[Unit] = set()  # the units of every job that had an error
        self.linker = linker(self.stored, self.report)
        self._report = report
        self._job_has_error = False

    def report(self, diagnostic: Diagnostic) -> None:
        """Pass a diagnostic on, and remember an error so that the job is not run."""
        self._job_has_error |= diagnostic.severity == "error"
        self._report(diagnostic)

    def load(self, job: Job, units: Mapping[Compilation, Unit], has_compiled: bool) -> None:
        """Carry out a job's steps, and add the job to `jobs` if it can run.

        It can run if it has a main program and no error. `units` holds what each of its
        compilations gave, and `has_compiled` is False if any of them had an error.
        """
        self._job_has_error = job.is_refused or not has_compiled
        self.all_units += units.values()
        self.begin_job()
        main = None
        for step in job.steps:
            if isinstance(step, Compilation):
                self._store(step, units[step])
                main = units[step] if step.runs else None
            else:
                main = self.obey(step) or main
        is_sound = not self._job_has_error
        if not is_sound:
            # The units stay known, so that a call of one from a later job is not a second error.
            self.faulty.update(units.values())
        if main is None or not self.may_run(main):
            return
        if is_sound:
            self._link(main, job.data)
        else:
            for call in self.linker.missing(self.linker.reachable(main)):
                self.report(self.linker.not_found(call))

    def begin_job(self) -> None:
        """Forget the subprograms of the job before."""
        self.stored.clear()

    def obey(self, step: object) -> Unit | None:
        """Carry out a step other than a compilation, such as deleting a stored program.

        Return the main program that the step chooses to run, or None.
        """
        raise AssertionError("a machine whose monitor has other steps overrides this")

    def may_run(self, main: Unit) -> bool:
        """Say whether `main` can be run as a main program, and report an error if it cannot."""
        return True

    def store_again(self, name: str, unit: Unit) -> str:
        """Keep either `unit` or the program already stored under `name`.

        Return the words that end the warning, which say what happens to the older program.
        """
        self.stored[name] = unit
        return "is replaced by this"

    def overlays(self, program: Program) -> dict[str, Program]:
        """Link each main program that `program` can load in its own place. Return them by name."""
        return {}

    def _store(self, compilation: Compilation, unit: Unit) -> None:
        if compilation.stored_as is None:
            return
        # A subprogram takes its own name, whatever the control card says.
        name = unit.name if unit.keyword else compilation.stored_as
        older = self.stored.get(name)
        if older is None or older in self.faulty:
            self.stored[name] = unit
            return
        fate = self.store_again(name, unit)
        if name:
            where = older.place.card.where
            self.report(warning(unit.place, f"{name} is already stored, from {where}, and {fate}"))

    def _link(self, main: Unit, data: Sequence[Card]) -> None:
        program = self.linker.link(main)
        job = CompiledJob(program, self.overlays(program), data)
        if self.faulty.isdisjoint(job.units) and not self._job_has_error:
            self._warn_of_empty_first_card(job)
            self.jobs.append(job)

    def _warn_of_empty_first_card(self, job: CompiledJob) -> None:
        """Warn of an empty line between END and the data, since it is read as a data card."""
        if not job.data or job.data[0].typed:
            return
        first = job.data[0]
        ends = (unit.statements[-1].source.cards[-1] for unit in job.units if unit.statements)
        follows_end = any((end.path, end.line + 1) == (first.path, first.line) for end in ends)
        actions = (action for unit in job.units for _, action in unit.statements)
        reads = [each for each in actions if isinstance(each, typed.Transfer) and each.is_input]
        if all(card.is_blank for card in job.data):
            # With no other data, the line matters only to a READ of cards.
            reads = [read for read in reads if read.device == "reader"]
        if follows_end and reads:
            message = "this empty line after END is the first data card, and its numbers are zeros"
            self.report(warning(Place(first), message, fix="delete the line, unless that is meant"))
