"""Runs a job on the 1620, and holds the code of the routines in its table."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from decimal import Decimal, localcontext
from functools import cached_property
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import TYPE_CHECKING, Any, NoReturn

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON
from emulator.checker.typed import Operation
from emulator.diagnostics import Fault, OptionFix
from emulator.machines.ibm1620 import timing
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.core import Core1620
from emulator.machines.ibm1620.devices import Printer, Typewriter
from emulator.machines.ibm1620.disk import Disk, DiskTransfer
from emulator.machines.ibm1620.errors import MEANINGS
from emulator.machines.ibm1620.formatted import Input, MessageCard, Output, Services
from emulator.machines.ibm1620.numbers import ZERO, Number, Precision
from emulator.machines.ibm1620.program_units import disk_definition
from emulator.machines.ibm1620.signed_zeros import arithmetic_for
from emulator.machines.ibm1620.translator import Translator1620
from emulator.runtime.processor import Execution, Processor
from emulator.runtime.signals import Ending, NextProgram, State
from emulator.syntax.nodes import Format
from emulator.translator.code import Origin

if TYPE_CHECKING:
    from emulator.machines.ibm1620.plotter.calls import PlotterCalls

_Power = Callable[[Decimal, Any], Decimal]

_POWERS_KEPT = 2000
_TRACE_SWITCH = 4
_LINK_WAIT = 8200  # milliseconds for the disk


class Processor1620(Processor):
    """Runs the translation as Python, on `decimal` numbers."""

    translator = Translator1620
    core: Core1620
    numbers: Precision

    def prepare(self) -> None:
        self.core = Core1620(self.numbers, self.adviser)
        arithmetic, library = arithmetic_for(self.job.programs)
        self.arithmetic = arithmetic(self.numbers, self._report, self._wrapped)
        self.library = library(self.arithmetic)
        keeps_signs = arithmetic is not Arithmetic
        self._reports = 0  # how many ER messages have been printed
        self.real_power = self._remembering(self.library.real_power)
        power = self.arithmetic.power
        self.power = power if keeps_signs else self._remembering(power)
        self.sense_switch = self.devices.switches.test
        self._printer = self.devices[Printer]
        self._typewriter = self.devices[Typewriter]

    def load(self, program: Program) -> Execution:
        self._at = 0  # the label at which the current page was entered
        self._generator: Any = None  # of that page, if it is one that yields
        self._raised_at: Origin | None = None
        self._accumulator: Number | None = None
        self._services = Services(self.devices, self.arithmetic, self.adviser, MessageCard())
        self.__dict__.pop("plotting", None)  # each program loads its own copy
        return super().load(program)

    def services(self) -> dict[str, object]:
        core = self.core
        return {
            "reals": core.reals,
            "integers": core.integers,
            "registers": core.registers,
            "real_at": core.real_at,
            "integer_at": core.integer_at,
            "within": core.within,
            "stray_read": core.stray_read,
            "stray_store": core.stray_store,
        }

    def observed(self, operation: Operation, function: Callable[..., Any]) -> Callable[..., Any]:
        routine = operation.routine
        clock = self.clock
        watcher = self.watcher
        extra_cost = routine.extra_cost if clock else None
        is_watched = watcher and watcher.sees_operations and routine.meaning

        def observed(*operands: Number) -> Number:
            if clock and extra_cost:
                clock.spend(extra_cost(self.numbers, *operands))
            result: Number = function(*operands)
            if watcher and is_watched:
                watcher.operated(operation, operands, result)
            return result

        return observed if is_watched or extra_cost else function

    def execute(self, entry: int) -> Execution:
        self._pages = {page.name: page for page in self.code.pages}
        functions = self.page_functions()
        at = entry
        try:
            while True:
                self._at = at
                function, is_generator = functions[at]
                if is_generator:
                    self._generator = function(at)
                    at = yield from self._generator
                else:
                    at = function(at)
                if at < 0:
                    at = self._at = -at
                    yield State.PAUSED
        except BaseException as stop:
            self._raised_at = self._origin_among(walk_tb(stop.__traceback__))
            raise

    def origin(self) -> Origin | None:
        """Return the running statement, found from the line that its Python frame has reached.

        The translated code keeps no record of where it is, since that would slow it.
        """
        if self._raised_at or not self._at:
            return self._raised_at
        if self._generator and (frame := self._generator.gi_frame):
            return self._origin_among([(frame, frame.f_lineno)])
        return self._origin_among(walk_stack(sys._getframe()))

    def _origin_among(self, frames: Iterable[tuple[FrameType, int]]) -> Origin | None:
        for frame, number in frames:
            if frame.f_globals is self.namespace:
                line = self._pages[frame.f_code.co_name].lines[(number or 1) - 1]
                return line.origin or self.code.origin_at.get(frame.f_locals["at"])
        return self.code.origin_at.get(self._at)

    def running(self) -> AbstractContextManager[object]:
        return localcontext(self.arithmetic.context)

    def cost(self, work: object) -> float:
        return timing.cost(work, self.numbers)

    def job_ended(self, ending: Ending) -> None:
        if ending is Ending.STOP:  # 1620: on the printer, and without its number
            self._printer.line("STOP")
            self._printer.line("")
        elif ending is Ending.OUT_OF_CARDS:
            self._typewriter.line("TRP ERR")

    @cached_property
    def plotting(self) -> PlotterCalls:
        from emulator.machines.ibm1620.plotter.calls import PlotterCalls  # few programs plot

        return PlotterCalls(self._services)

    def read(self, layout: Format, device: str, keyword: str) -> Input:
        return Input(self._services, self.devices.by_name[device], layout, keyword)

    def write(self, layout: Format, device: str, keyword: str) -> Output:
        return Output(self._services, self.devices.by_name[device], layout, keyword)

    def use_disk(self, _: None, counter: int | None, record: int, only_finds: bool) -> DiskTransfer:
        definition = disk_definition(self.program.main)
        disk = self.devices[Disk]
        transfer = DiskTransfer(disk, definition, self.core, self.arithmetic, counter, record)
        if only_finds:
            transfer.find()
        return transfer

    def link(self, name: str) -> NoReturn:
        """Carry out CALL LINK, which loads another main program and keeps COMMON."""
        self._typewriter.line("")  # 1620: the loader returns the carriage
        program = self.job.overlays.get(name)
        if program is None:
            self._typewriter.line(f"LOAD  {name}")
            raise Fault(f"no main program is stored as {name}")
        if program.main.numbers != self.numbers:
            self._typewriter.line(" ERROR L 6")
            message = f"{name} has other lengths of number than this program"
            raise Fault(message, "give both the same *FANDK")
        if self.clock:
            self.clock.use(Disk.name, _LINK_WAIT)
        cause = f"the link to {name}, whose COMMON is too short to hold it"
        self.core.keep_common(program.main.sizes[COMMON], cause)
        raise NextProgram(program)

    def choose(self, selector: int, choices: int) -> int:
        """Return the place, counting from 0, that a computed GO TO's index has in its list."""
        if not 1 <= selector <= choices:
            self.refuse_choice(selector, choices)
        return selector - 1

    def set_accumulator(self, value: Number) -> None:
        self._accumulator = value

    def accumulator(self, real: bool) -> Any:
        """Return the value that was last assigned, or zero if it is of the other mode."""
        is_of_use = isinstance(self._accumulator, Decimal if real else int)
        return self._accumulator if is_of_use else ZERO if real else 0

    def trace(self, value: Number) -> None:
        """Print a value for *ARITHMETIC TRACE or *IF TRACE, if switch 4 is on."""
        if self.sense_switch(_TRACE_SWITCH):
            self._printer.line(self.numbers.raw_digits(value))

    def _remembering(self, operation: _Power) -> _Power:
        """Cache a power, since it is slow and a search asks for the same few many times."""
        known: dict[tuple[Decimal, Number], Decimal] = {}

        def remembered(base: Decimal, power: Number) -> Decimal:
            # Zeros are not cached: a key cannot tell +0 from -0, or either from a word of text.
            if base and power and (result := known.get((base, power))) is not None:
                return result
            reports = self._reports
            result = operation(base, power)
            if base and power and reports == self._reports and len(known) < _POWERS_KEPT:
                known[base, power] = result
            return result

        return remembered

    def _report(self, code: str) -> None:
        self._reports += 1
        self._printer.line(f"ER {code}")
        self.adviser.once(code, MEANINGS[code], ibm=f"ER {code}")
        self.remark(f"The printer shows ER {code}: {MEANINGS[code]}.")

    def _wrapped(self, exact: int, kept: int) -> None:
        digits = self.numbers.integer
        message = f"an integer wraps around: {exact} has more than {digits} digits"
        by_card = "use reals, or lengthen integers with *FANDK"
        fix = OptionFix("add {}", "--digits", "8,10", otherwise=by_card)
        self.adviser.once("wrap", f"{message}, and becomes {kept}", fix=fix)
