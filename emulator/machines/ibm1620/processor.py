"""A job on the 1620: the code of its routines."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import AbstractContextManager
from decimal import Decimal, localcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Unit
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
from emulator.runtime.processor import Processor
from emulator.runtime.signals import Ending, Link, Suspension
from emulator.syntax.nodes import Format

if TYPE_CHECKING:
    from emulator.machines.ibm1620.plotter.calls import PlotterCalls

_Power = Callable[[Decimal, Any], Decimal]

_POWERS_KEPT = 2000
_TRACE_SWITCH = 4
_LINK_WAIT = 8200  # milliseconds for the disk


class Processor1620(Processor):
    translator = Translator1620
    core: Core1620
    numbers: Precision

    def prepare(self) -> None:
        self.core = Core1620(self.numbers, self.adviser)
        arithmetic, library = arithmetic_for(self.job.programs)
        self.arithmetic = arithmetic(self.numbers, self._report, self._wrapped)
        self.library, keeps_signs = library(self.arithmetic), arithmetic is not Arithmetic
        self._reports = 0
        self.real_power = self._remembering(self.library.real_power)
        power = self.arithmetic.power
        self.power = power if keeps_signs else self._remembering(power)
        self._printer, self._typewriter = self.devices[Printer], self.devices[Typewriter]
        self._active: set[Unit] = set()
        self.leave = self._active.remove

    def load(self, program: Program) -> Generator[Suspension, None, None]:
        self._active.clear()
        self._accumulator: Number | None = None
        self._services = Services(self.devices, self.arithmetic, self.adviser, MessageCard())
        self.__dict__.pop("plotting", None)  # each program loads its own copy
        return super().load(program)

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
        definition, disk = disk_definition(self.program.main), self.devices[Disk]
        transfer = DiskTransfer(disk, definition, self.core, self.arithmetic, counter, record)
        if only_finds:
            transfer.find()
        return transfer

    def link(self, name: str) -> NoReturn:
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
        culprit = f"the link to {name}, whose COMMON is too short to hold it"
        self.core.keep_common(program.main.sizes[COMMON], culprit)
        raise Link(program)

    def enter(self, unit: Unit) -> None:
        if unit in self._active:
            message = f"{unit.name} is called while it is still running"
            raise Fault(f"{message}; the 1620 had no recursion, and would have run wild")
        self._active.add(unit)

    def keep(self, value: Number) -> None:
        self._accumulator = value

    def kept(self, real: bool) -> Any:
        is_of_use = isinstance(self._accumulator, Decimal if real else int)
        return self._accumulator if is_of_use else ZERO if real else 0

    def trace(self, value: Number) -> None:
        if self.sense_switch(_TRACE_SWITCH):
            self._printer.line(self.numbers.raw_digits(value))

    def _remembering(self, operation: _Power) -> _Power:
        """Powers are slow, and a search asks for the same few again and again."""
        known: dict[tuple[Decimal, Number], Decimal] = {}

        def remembered(base: Decimal, power: Number) -> Decimal:
            # A zero has a sign, and a word counts as zero, and neither shows in a key.
            if base and power and (result := known.get((base, power))) is not None:
                return result
            reports, result = self._reports, operation(base, power)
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
