"""Runs the jobs of a compiled deck in turn. A run can be suspended and resumed."""

import math
import sys
import time
from numbers import Real

from emulator.cards import Place
from emulator.checker.compiled import CompiledDeck, CompiledJob
from emulator.checker.linker import Program
from emulator.checker.program_units import Symbol, Unit
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import (
    Diagnostic,
    Fault,
    Fix,
    LimitReached,
    OptionFix,
    Report,
    error,
    plural,
)
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Variable
from emulator.runtime.devices import CardReader, Devices
from emulator.runtime.processor import Frame, Processor
from emulator.runtime.signals import Ending, EndOfJob, NextProgram, State, Watcher
from emulator.translator.code import CHECK_TIME

__all__ = ["Frame", "Run"]

# Reading the time takes longer than a short statement does, so it is not read at each one.
_STATEMENTS_BETWEEN_CHECKS = 50


class Run:
    """Drives a deck's jobs. `advise` is given each warning, and the error for each fault.

    A run counts statements, steps and heeds `breakpoints` only if it has a `watcher`. It supplies
    one itself when a limit needs it.
    """

    state = State.STOPPED
    ending: Ending | None = None  # of the last job to end
    statements_run = 0

    def __init__(
        self,
        deck: CompiledDeck,
        processor: type[Processor],
        devices: Devices,
        advise: Report,
        watcher: Watcher | None,
        max_statements: int | None,
        max_seconds: float | None,
    ) -> None:
        _check_limit("max_statements", max_statements, int)
        _check_limit("max_seconds", max_seconds, int, float)
        needs_steps_for_time = max_seconds is not None and not processor.always_checks_time
        if not watcher and (max_statements is not None or needs_steps_for_time):
            watcher = Watcher()
        self.faults: list[Diagnostic] = []
        self.breakpoints: set[tuple[str, int]] = set()  # the `start` of each statement
        self._processor_type = processor
        self._devices = devices
        self._watcher = watcher
        self._starting = watcher.starting if watcher and watcher.sees_statements else None
        self._advise = advise
        self._adviser = Adviser(advise, self._here)
        self._max_statements = sys.maxsize if max_statements is None else max_statements
        self._max_seconds = self._seconds_left = math.inf if max_seconds is None else max_seconds
        self._time_limit = math.inf  # by the monotonic clock, while `run` is under way
        self._jobs = iter(deck.jobs)
        self._last_frames: list[Frame] = []  # as the latest job ended
        self._next_step: int | None = None  # the step that has yielded, and has yet to be counted
        self._is_just_loaded = False  # at its first statement, before breakpoints could be set
        self._start_job(next(self._jobs))

    def run(self, statements: int | None = None, seconds: float | None = None) -> State:
        """Go on to the end, a PAUSE, an unanswered ACCEPT or a breakpoint, and say which.

        The run also stops after so many `statements`, or after about so many `seconds`, perhaps
        part-way through a statement. Call this again to go on from any stop.
        """
        _check_limit("statements", statements or None, int)
        if statements is not None or seconds is not None:
            self.check_stepping()
        last = sys.maxsize if statements is None else self.statements_run + statements
        start = time.monotonic()
        self._time_limit = start + self._seconds_left
        deadline = min(self._time_limit, start + _allowance(seconds))
        if self._is_just_loaded and self.state is State.STOPPED:
            self._is_just_loaded = False
            if self.call_stack()[-1].statement.start in self.breakpoints:
                self.state = State.BREAKPOINT
                return self.state
        while self.state is not State.ENDED:
            try:
                with self._processor.running():
                    self.state = self._resume(last, deadline)
                break
            except NextProgram as request:
                self._load(request.program)
            except (EndOfJob, Fault) as stop:
                self._end_job(stop)
            except BaseException as stop:  # after Ctrl-C or a full disk, the program cannot go on
                self._last_frames = self.call_stack()
                self.state = State.ENDED
                if isinstance(stop, KeyboardInterrupt):
                    self._release_devices()
                raise
        self._seconds_left -= time.monotonic() - start
        return self.state

    def step(self, seconds: float | None = None) -> State:
        """Run to the start of the next statement, which may be in a subprogram."""
        end = time.monotonic() + _allowance(seconds)
        self._is_just_loaded = False
        state = self.run(0 if self._next_step is None else 1, seconds)
        while state is State.STOPPED and not self.is_between_statements:
            if (left := end - time.monotonic()) < 0:
                break
            state = self.run(0 if self._next_step is None else 1, left)
        return state

    def stop_at_first_statement(self) -> None:
        """Run up to the first statement. A breakpoint set on it afterwards still stops the run."""
        self.run(0)
        self._is_just_loaded = True

    def check_stepping(self) -> None:
        """Raise `ValueError` unless the run can stop part-way."""
        if not self._watcher:
            raise ValueError("with stepping=False, a run cannot stop part-way")

    def abandon(self, message: str, fix: Fix = None) -> None:
        """End the run with a fault at the statement that it has reached."""
        if self.state is not State.ENDED:
            self._end_job(LimitReached(message, fix))

    @property
    def is_between_statements(self) -> bool:
        """Whether the run has stopped at the start of a statement, and not part-way through one."""
        return self._next_step is not None and self._next_step > 0

    @property
    def program(self) -> Program:
        """The program that is now in core."""
        return self._processor.program

    @property
    def current_statement(self) -> SourceStatement | None:
        """The statement of the innermost frame, found without building the call stack."""
        if self.state is not State.ENDED and (origin := self._processor.origin()):
            return origin.source
        return self._last_frames[-1].statement if self._last_frames else None

    def call_stack(self) -> list[Frame]:
        """Return the running units, main program first. A watcher may ask during a statement."""
        if self.state is State.ENDED:
            return self._last_frames
        return self._processor.call_stack() or self._last_frames

    def unit_variables(self, unit: Unit) -> dict[str, Variable]:
        """Return live views of a program unit's variables and, while it runs, of its arguments."""
        core = self._processor.core
        starts = {name: core.areas[s].start for name, s in unit.symbols.items() if s.has_storage}
        starts |= next((frame.arguments for frame in self.call_stack() if frame.unit is unit), {})
        views = {n: Variable(s, core, starts[n]) for n, s in unit.symbols.items() if n in starts}
        if unit.keyword == "SUBROUTINE" and (own := views.get(unit.name)) and own.value is None:
            del views[unit.name]  # its name has storage, though few programs use it
        return views

    def argument_variables(self, function: Symbol) -> dict[str, Variable]:
        """Return live views of a statement function's arguments, which have their own storage."""
        core = self._processor.core
        return {n: Variable(s, core, core.areas[s].start) for n, s in function.dummies.items()}

    def _resume(self, last: int, deadline: float) -> State:
        """Run until the count of statements reaches `last`, or the time reaches `deadline`."""
        if self._next_step is not None:
            if self.statements_run >= last:
                return self.state
            self._count_statement(self._next_step)
        origins = self._processor.code.origins
        breakpoints = self.breakpoints
        starting = self._starting
        next_check = 0
        for suspension in self._execution:
            if not isinstance(suspension, int):
                return suspension
            if self.statements_run < next_check and suspension != CHECK_TIME and not breakpoints:
                self.statements_run += 1
                if starting and (origin := origins[suspension]):
                    starting(origin.source)
                continue
            next_check = self.statements_run + _STATEMENTS_BETWEEN_CHECKS
            next_check = min(next_check, last, self._max_statements)
            if is_late := time.monotonic() > deadline:
                self._check_time()
            if suspension != CHECK_TIME:
                self._next_step = suspension
                if (origin := origins[suspension]) and origin.source.start in breakpoints:
                    return State.BREAKPOINT
                if is_late or self.statements_run >= last:
                    return State.STOPPED
                self._count_statement(suspension)
            elif is_late:
                return State.STOPPED
        raise AssertionError("a main program ends its job, and never returns")

    def _check_time(self) -> None:
        if time.monotonic() >= self._time_limit:
            raise LimitReached(f"the run has reached its limit of {self._max_seconds:g} s")

    def _count_statement(self, step: int) -> None:
        if self.statements_run >= self._max_statements:
            limit = plural(self._max_statements, "statement")
            raise LimitReached(f"the run has reached its limit of {limit}")
        self.statements_run += 1
        self._next_step = None
        if self._starting and (origin := self._processor.code.origins[step]):
            self._starting(origin.source)

    def _start_job(self, job: CompiledJob) -> None:
        self._processor = self._processor_type(
            job, self._devices, self._adviser, self._watcher, self._check_time
        )
        self._devices[CardReader].load(job.data)
        self._load(job.program)

    def _load(self, program: Program) -> None:
        self._execution = self._processor.load(program)
        self._next_step = None

    def _end_job(self, stop: EndOfJob | Fault) -> None:
        self._last_frames = self.call_stack()
        self.ending = stop.ending if isinstance(stop, EndOfJob) else Ending.FAULT
        try:
            self._processor.job_ended(self.ending)
            self._release_devices()
        except LimitReached as limit:
            self.ending = Ending.FAULT
            stop = limit
        if isinstance(stop, Fault):
            self.faults.append(error(stop.place or self._here(), stop.message, fix=stop.fix))
            self._advise(self.faults[-1])
        elif self.ending is Ending.OUT_OF_CARDS:
            self._check_data_was_meant()
        self._adviser.sum_up()
        if not isinstance(stop, LimitReached) and (job := next(self._jobs, None)):
            self._processor.core.release()
            self._start_job(job)
        else:
            self.state = State.ENDED

    def _check_data_was_meant(self) -> None:
        """Warn if a job that has run out of cards had none, or ended on an empty line."""
        cards = self._devices[CardReader].cards
        if not cards:
            message = "the first READ found no data cards, and that ended the job"
            fix = OptionFix("give them by {}", "--data", "", "put them after the program's END")
            self._adviser.once("no data", message, fix=fix)
        elif cards[-1].is_blank:
            message = "the data ends with an empty line, which was read as a blank card"
            self._adviser.once(
                "blank", message, Place(cards[-1]), fix="remove it, if it is no card"
            )

    def _release_devices(self) -> None:
        """Have each device write the text that it holds back, and get ready for the next job."""
        for device in self._devices.by_name.values():
            device.end_job()

    def _here(self) -> Place:
        origin = self._processor.origin()
        return origin.source.place() if origin else self.program.main.place


def _allowance(seconds: float | None) -> float:
    """Validate a time in seconds, and return it, or infinity for None. It may be negative."""
    if seconds is None:
        return math.inf
    if not isinstance(seconds, float | Real):
        raise TypeError(f"seconds is a number, not {seconds!r}")
    if math.isnan(seconds):
        raise ValueError("seconds cannot be nan")
    return seconds


def _check_limit(name: str, value: float | None, *kinds: type) -> None:
    """Raise TypeError or ValueError unless a limit is None, or one of `kinds` and not negative."""
    if value is not None and (isinstance(value, bool) or not isinstance(value, kinds)):
        raise TypeError(f"{name} is {'an int' if kinds == (int,) else 'a number'}, not {value!r}")
    if value is not None and not value >= 0:
        raise ValueError(f"{name} cannot be {value}")
