"""Runs a compiled deck's jobs in turn, and can stop and go on."""

import math
import sys
import time
from collections.abc import Iterable, Iterator
from numbers import Real
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import Any, NamedTuple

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
from emulator.runtime.processor import Processor
from emulator.runtime.signals import Ending, EndOfJob, Link, State, Watcher
from emulator.translator.code import BREATH, dummy_name

_BETWEEN_LOOKS = 50  # statements, since looking at the time takes longer than a short one
_TOO_DEEP = "calls nest past the limit of about 900"


class Frame(NamedTuple):
    """A unit that is running, the statement it has reached, and its arguments' addresses."""

    unit: Unit
    statement: SourceStatement
    arguments: dict[str, int]


class Run:
    """`advise` gets each warning, and the error for each fault.

    Only with a `watcher` does it count statements, step, and heed limits and `breakpoints`.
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
        self.faults: list[Diagnostic] = []
        self.breakpoints: set[tuple[str, int]] = set()  # the `start` of each statement
        self._processor_type, self._devices, self._watcher = processor, devices, watcher
        self._advise, self._adviser = advise, Adviser(advise, self._here)
        self._max_statements = sys.maxsize if max_statements is None else max_statements
        self._max_seconds = self._seconds_left = math.inf if max_seconds is None else max_seconds
        self._jobs = iter(deck.jobs)
        self._last_frames: list[Frame] = []
        self._next_step: int | None = None  # what has yielded, and has yet to be counted
        self._is_just_loaded = False  # at its first statement, before breakpoints could be set
        self._start_job(next(self._jobs))

    def run(self, statements: int | None = None, seconds: float | None = None) -> State:
        """Go on to the end, a PAUSE, an unanswered ACCEPT or a breakpoint, and say which.

        It also stops after so many `statements`, or after about so many `seconds`, perhaps
        part-way through a statement. Call it again to go on from any stop.
        """
        _check_limit("statements", statements or None, int)
        if statements is not None or seconds is not None:
            self.check_stepping()
        last = sys.maxsize if statements is None else self.statements_run + statements
        start = time.monotonic()
        self._limit = start + self._seconds_left
        deadline = min(self._limit, start + _allowance(seconds))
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
            except Link as link:
                self._load(link.program)
            except (EndOfJob, Fault, RecursionError) as stop:
                self._last_frames = self._frames(walk_tb(stop.__traceback__)) or self.call_stack()
                self._end_job(stop)
            except BaseException as stop:  # Ctrl-C or a full disk: the program cannot go on
                self._last_frames = self._frames(walk_tb(stop.__traceback__)) or self.call_stack()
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

    def abandon(self, message: str, fix: Fix = None) -> None:
        """End the run with a fault at the statement reached."""
        if self.state is not State.ENDED:
            self._last_frames = self.call_stack()
            self._end_job(LimitReached(message, fix))

    @property
    def is_between_statements(self) -> bool:
        return self._next_step is not None and self._next_step > 0

    @property
    def program(self) -> Program:
        """The program now in core."""
        return self._processor.program

    def unit_variables(self, unit: Unit) -> dict[str, Variable]:
        """Live views. A unit keeps its variables between calls; its arguments exist only in one."""
        core = self._processor.core
        starts = {name: core.areas[s].start for name, s in unit.symbols.items() if s.has_storage}
        starts |= next((frame.arguments for frame in self.call_stack() if frame.unit is unit), {})
        views = {n: Variable(s, core, starts[n]) for n, s in unit.symbols.items() if n in starts}
        if unit.keyword == "SUBROUTINE" and (own := views.get(unit.name)) and own.value is None:
            del views[unit.name]  # its name has storage, though few programs use it
        return views

    def call_stack(self) -> list[Frame]:
        """The main program first. A device or a watcher may ask while the program runs."""
        if self.state is State.ENDED or not self._generator.gi_frame:
            return self._last_frames
        if self._generator.gi_running:
            return self._frames(walk_stack(sys._getframe()))[::-1]
        return self._frames(_delegates(self._generator))

    def argument_variables(self, function: Symbol) -> dict[str, Variable]:
        """Return live views of a statement function's arguments, which have their own storage."""
        core = self._processor.core
        return {n: Variable(s, core, core.areas[s].start) for n, s in function.dummies.items()}

    def stop_at_first_statement(self) -> None:
        """Go as far as the first statement, where a breakpoint that is set later still counts."""
        self.run(0)
        self._is_just_loaded = True

    def _check_stepping(self) -> None:
        self.check_stepping()

    def check_stepping(self) -> None:
        if not self._watcher:
            raise ValueError("with stepping=False, a run cannot stop part-way")

    def _resume(self, last: int, deadline: float) -> State:
        if self._next_step is not None:
            if self.statements_run >= last:
                return self.state
            self._count_statement()
        origins, breakpoints, next_look = self._processor.origins, self.breakpoints, 0
        for suspension in self._generator:
            if type(suspension) is State:
                return suspension
            if self.statements_run < next_look and suspension != BREATH and not breakpoints:
                self.statements_run += 1
                continue
            next_look = min(self.statements_run + _BETWEEN_LOOKS, last, self._max_statements)
            is_late = time.monotonic() > deadline
            if is_late and deadline == self._limit:
                raise LimitReached(f"the run has reached its limit of {self._max_seconds:g} s")
            if suspension != BREATH:
                self._next_step = suspension
                if (origin := origins[suspension]) and origin.source.start in breakpoints:
                    return State.BREAKPOINT
                if is_late or self.statements_run >= last:
                    return State.STOPPED
                self._count_statement()
            elif is_late:
                return State.STOPPED
        raise AssertionError("a main program ends its job, and never returns")

    def _count_statement(self) -> None:
        if self.statements_run >= self._max_statements:
            limit = plural(self._max_statements, "statement")
            raise LimitReached(f"the run has reached its limit of {limit}")
        self.statements_run += 1
        self._next_step = None

    def _start_job(self, job: CompiledJob) -> None:
        self._processor = self._processor_type(job, self._devices, self._adviser, self._watcher)
        self._devices[CardReader].load(job.data)
        self._load(job.program)

    def _load(self, program: Program) -> None:
        self._generator: Any = self._processor.load(program)
        self._next_step = None

    def _end_job(self, stop: Exception) -> None:
        self.ending = stop.ending if isinstance(stop, EndOfJob) else Ending.FAULT
        try:
            self._processor.job_ended(self.ending)
            self._release_devices()
        except LimitReached as limit:
            self.ending, stop = Ending.FAULT, limit
        if self.ending is Ending.FAULT:
            fault = stop if isinstance(stop, Fault) else Fault(_TOO_DEEP)
            place = fault.place or self._last_place()
            self.faults.append(error(place, fault.message, fix=fault.fix))
            self._advise(self.faults[-1])
        elif self.ending is Ending.OUT_OF_CARDS and not self._devices[CardReader].cards:
            message = "the first READ found no data cards, and that ended the job"
            fix = OptionFix("give them by {}", "--data", "", "put them after the program's END")
            self._adviser.once("no data", message, self._last_place(), fix=fix)
        self._adviser.sum_up()
        if not isinstance(stop, LimitReached) and (job := next(self._jobs, None)):
            # The old core is part of a cycle, and may be too large to wait for the collector.
            del self._processor.core.reals[:], self._processor.core.integers[:]
            self._start_job(job)
        else:
            self.state = State.ENDED

    def _release_devices(self) -> None:
        for device in self._devices.by_name.values():
            device.end_job()

    def _frames(self, python_frames: Iterable[tuple[FrameType, int]]) -> list[Frame]:
        """The program keeps no record of where it is, which would slow it. Its frames tell."""
        found, processor = [], self._processor
        for frame, line in python_frames:
            if frame.f_globals is processor.namespace and (origin := processor.origins[line or 0]):
                names = {dummy_name(n): dummy.name for n, dummy in enumerate(origin.unit.dummies)}
                arguments = {names[n]: frame.f_locals[n] for n in names if n in frame.f_locals}
                found.append(Frame(origin.unit, origin.source, arguments))
        return found

    def _last_place(self) -> Place:
        frames = self._last_frames
        return frames[-1].statement.place() if frames else self.program.main.place

    def _here(self) -> Place:
        processor = self._processor
        for frame, line in walk_stack(sys._getframe()):
            if frame.f_globals is processor.namespace and (origin := processor.origins[line]):
                return origin.source.place()
        return processor.program.main.place


def _delegates(generator: Any) -> Iterator[tuple[FrameType, int]]:
    while frame := getattr(generator, "gi_frame", None):
        yield frame, frame.f_lineno
        generator = generator.gi_yieldfrom


def _allowance(seconds: float | None) -> float:
    """Unlike a limit it may be negative, since callers pass the time that they have left."""
    if seconds is None:
        return math.inf
    if not isinstance(seconds, float | Real):
        raise TypeError(f"seconds is a number, not {seconds!r}")
    if math.isnan(seconds):
        raise ValueError("seconds cannot be nan")
    return seconds


def _check_limit(name: str, value: float | None, *kinds: type) -> None:
    if value is not None and (isinstance(value, bool) or not isinstance(value, kinds)):
        raise TypeError(f"{name} is {'an int' if kinds == (int,) else 'a number'}, not {value!r}")
    if value is not None and not value >= 0:
        raise ValueError(f"{name} cannot be {value}")
