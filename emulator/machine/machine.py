"""The machine: runs a compiled deck's jobs in turn, and can stop and go on."""

import sys
from collections.abc import Callable, Generator, Iterator
from decimal import localcontext
from types import FrameType, TracebackType
from typing import Any

from emulator.arithmetic.numbers import Number
from emulator.cards import Place
from emulator.checker.linker import Program
from emulator.compiler import CompiledDeck, CompiledJob
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Diagnostic, Fault, error, plural
from emulator.machine import inspection
from emulator.machine.advice import Adviser
from emulator.machine.core import Core
from emulator.machine.devices import Devices, OutOfCards
from emulator.machine.inspection import Frame, Variable
from emulator.machine.runtime import Runtime, Watcher
from emulator.machine.signals import ROUND_AGAIN, Ending, EndOfJob, Link, State, Suspension

_TOO_DEEP = "calls nest past the limit of about 900"
_LINES_BETWEEN_JOBS = 3  # the Monitor's own carriage returns


class Machine:
    """Runs the jobs of a deck, which must have at least one.

    `advise` gets each warning, and the error for each fault. Give a `watcher`, even a plain
    `Watcher()`, to count statements, step and use `breakpoints`; that runs at about half speed.
    """

    def __init__(
        self,
        deck: CompiledDeck,
        devices: Devices,
        advise: Callable[[Diagnostic], None] = lambda diagnostic: None,
        watcher: Watcher | None = None,
        max_statements: int | None = None,
    ) -> None:
        self.devices = devices
        self.state = State.STOPPED
        self.ending: Ending | None = None  # of the last job to end
        self.faults: list[Diagnostic] = []
        self.breakpoints: set[tuple[str, int]] = set()  # a statement's first card: path and line
        self.statements_run = 0
        self._advise, self._adviser = advise, Adviser(advise, self._here)
        self._max_statements = sys.maxsize if max_statements is None else max_statements
        self._watcher = watcher or (None if max_statements is None else Watcher())
        self._jobs = iter(deck.jobs)
        self._disk: dict[int, Number] = {}
        self._last_frames: list[Frame] = []
        self._next_step: int | None = None  # the line or implied DO that has yielded, if any
        self._start_job(next(self._jobs))

    def run(self, statements: int | None = None) -> State:
        """Go on until the deck ends, or a PAUSE, an unanswered ACCEPT or a breakpoint comes.

        With `statements`, stop after so many; 0 goes as far as the first. A round of an implied
        DO counts as one. Call again to go on from any stop.
        """
        last = sys.maxsize if statements is None else self.statements_run + statements
        while self.state is not State.ENDED:
            try:
                with localcontext(self._runtime.arithmetic.context):
                    self.state = self._resume(last)
                break
            except (EndOfJob, OutOfCards, Link, Fault, RecursionError) as stop:
                self._note_frames(stop.__traceback__)
                self._stopped_by(stop)
            except BaseException as stop:  # Ctrl-C or a full disk: the program cannot go on
                self._note_frames(stop.__traceback__)
                self.state = State.ENDED
                raise
        return self.state

    def abandon(self, message: str, fix: str | None = None) -> None:
        """End the run with a fault at the statement reached."""
        self._last_frames = self.call_stack()
        self._record_fault(Fault(message, fix))
        self._adviser.sum_up()
        self.state, self.ending = State.ENDED, Ending.FAULT

    @property
    def program(self) -> Program:
        """The program now in core."""
        return self._runtime.program

    @property
    def statement(self) -> SourceStatement | None:
        """The statement that is running, is next to run, or ended the run."""
        frames = self.call_stack()
        return frames[-1].statement if frames else None

    @property
    def is_between_statements(self) -> bool:
        """Whether `statement` has yet to begin, and is not part-way through an implied DO."""
        return self._next_step not in (None, ROUND_AGAIN)

    def call_stack(self) -> list[Frame]:
        """The main program first. A device or a watcher may ask while the program runs."""
        if self.state is State.ENDED or not self._generator.gi_frame:
            return self._last_frames
        if self._generator.gi_running:
            return inspection.program_frames(self._runtime, _callers())[::-1]
        return inspection.program_frames(self._runtime, _delegates(self._generator))

    def variables(self, frame: Frame | None = None) -> dict[str, Variable]:
        """The variables and arrays of one frame's unit; by default, the main program's."""
        unit, arguments = (frame.unit, frame.arguments) if frame else (self.program.main, {})
        return inspection.variables(self._core, unit, arguments)

    def _resume(self, last: int) -> State:
        if self._next_step is not None:
            if self.statements_run >= last:
                return self.state
            self._count_statement()
        origins, breakpoints = self._runtime.origins, self.breakpoints
        for suspension in self._generator:
            if isinstance(suspension, State):
                return suspension
            self._next_step = suspension
            if breakpoints and (origin := origins[suspension]):
                card = origin.source.cards[0]
                if (card.path, card.line) in breakpoints:
                    return State.BREAKPOINT
            if self.statements_run >= last:
                return State.STOPPED
            self._count_statement()
        raise AssertionError("a main program ends its job, and never returns")

    def _count_statement(self) -> None:
        if self.statements_run >= self._max_statements:
            self._jobs = iter(())
            limit = plural(self._max_statements, "statement")
            raise Fault(f"the run has reached its limit of {limit}")
        self.statements_run += 1
        self._next_step = None

    def _start_job(self, job: CompiledJob) -> None:
        programs = [job.program, *job.linked_programs.values()]
        common = max(unit.common_digits for program in programs for unit in program.units)
        self._job, self._core = job, Core(common, job.program.main.precision, self._adviser)
        self.devices.reader.load(job.data)
        self._load(job.program)

    def _load(self, program: Program) -> None:
        self._runtime = Runtime(
            program, self._core, self._disk, self.devices, self._adviser, self._watcher
        )
        self._generator: Any = self._runtime.start()
        self._next_step = None

    def _stopped_by(self, stop: Exception) -> None:
        typewriter = self.devices.typewriter
        if isinstance(stop, Link):
            program = self._job.linked_programs.get(stop.program)
            if program is None:
                typewriter.line(f"LOAD  {stop.program}")
                stop = Fault(f"no main program is stored as {stop.program}")
            elif program.main.precision != self._core.precision:
                typewriter.line(" ERROR L 6")
                message = f"{stop.program} has other lengths of number than this program"
                stop = Fault(message, "give both the same *FANDK")
            else:
                self._load(program)
                return
        if isinstance(stop, EndOfJob):
            self.ending = stop.ending
        elif isinstance(stop, OutOfCards):
            typewriter.line("TRP ERR")
            self.ending = Ending.OUT_OF_CARDS
        else:
            self._record_fault(stop if isinstance(stop, Fault) else Fault(_TOO_DEEP))
            self.ending = Ending.FAULT
        self._adviser.sum_up()
        for _ in range(_LINES_BETWEEN_JOBS):
            typewriter.line("")
        if job := next(self._jobs, None):
            # The old core is part of a cycle, and may be too large to wait for the collector.
            del self._core.reals[:], self._core.integers[:]
            self._start_job(job)
        else:
            self.state = State.ENDED

    def _record_fault(self, fault: Fault) -> None:
        frames = self._last_frames
        place = fault.place or (frames[-1].statement.place() if frames else self.program.main.place)
        self.faults.append(error(place, fault.message, fix=fault.fix))
        self._advise(self.faults[-1])

    def _note_frames(self, traceback: TracebackType | None) -> None:
        frames = []
        while traceback:
            frames.append((traceback.tb_frame, traceback.tb_lineno))
            traceback = traceback.tb_next
        unwound = inspection.program_frames(self._runtime, frames)
        self._last_frames = unwound or self.call_stack()

    def _here(self) -> Place:
        runtime = self._runtime
        for frame, line in _callers():
            if frame.f_globals is runtime.namespace and (origin := runtime.origins[line]):
                return origin.source.place()
        return self.program.main.place


def _callers() -> Iterator[tuple[FrameType, int]]:
    frame: FrameType | None = sys._getframe(1)
    while frame:
        yield frame, frame.f_lineno
        frame = frame.f_back


def _delegates(generator: Generator[Suspension, None, None]) -> Iterator[tuple[FrameType, int]]:
    link: Any = generator
    while frame := getattr(link, "gi_frame", None):
        yield frame, frame.f_lineno
        link = link.gi_yieldfrom
