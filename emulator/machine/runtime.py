"""A program loaded into core: its translation, and all that the translated code calls."""

import functools
from collections.abc import Callable, Generator
from decimal import Decimal
from typing import Any, NoReturn, cast

from emulator.arithmetic.library import Library
from emulator.arithmetic.numbers import Number
from emulator.arithmetic.operations import Arithmetic
from emulator.checker.linker import Program
from emulator.checker.units import Unit
from emulator.diagnostics import Fault
from emulator.machine.advice import Adviser
from emulator.machine.core import Core
from emulator.machine.devices import Devices
from emulator.machine.disk import DiskTransfer
from emulator.machine.formatted import Input, MessageCard, Output
from emulator.machine.signals import ROUND_AGAIN, Ending, EndOfJob, Link, State, Suspension
from emulator.translator.programs import MAIN_FUNCTION, translate

_TRACE_SWITCH = 4
_OPERATIONS = (
    "add", "subtract", "multiply", "divide", "power", "negate", "absolute", "to_integer",
    "add_integers", "subtract_integers", "multiply_integers", "divide_integers", "integer_power",
    "negate_integer", "absolute_integer", "to_real",
)  # fmt: skip
_FUNCTIONS = ("sqrt", "log", "exp", "sin", "cos", "atan", "real_power")


class Watcher:
    """Told what a stepping machine does. Override what you want to see.

    The calls come under the machine's own decimal context, which cuts and traps.
    """

    sees_operations = False  # seeing each one makes arithmetic several times slower

    def stored(self, name: str, value: Number) -> None:
        """An assignment, a DO or an input list has set a variable or an element."""

    def testing_switch(self, number: int) -> None:
        """The program is about to look at a sense switch, which can still be flipped."""

    def reading_card(self) -> None:
        """The program is about to take a card, or to find that none is left."""

    def operated(self, operation: str, operands: tuple[Number, ...], result: Number) -> None:
        """`operation` is the name of a method of `Arithmetic` or `Library`."""


class Runtime:
    def __init__(
        self,
        program: Program,
        core: Core,
        disk: dict[int, Number],
        devices: Devices,
        adviser: Adviser,
        watcher: Watcher | None,
    ) -> None:
        self.program, self.core = program, core
        self._devices, self._adviser, self._watcher = devices, adviser, watcher
        self._active: set[Unit] = set()
        self.arithmetic = Arithmetic(program.main.precision, self._report, self._wrapped)
        core.unload()
        code = translate(program, core, stepping=watcher is not None)
        self.origins, self.namespace = code.origins, code.namespace
        self.namespace |= self._operations() | self._services(disk)
        exec(compile("\n".join(code.lines), "<translated FORTRAN>", "exec"), self.namespace)

    def start(self) -> Generator[Suspension, None, None]:
        main = self.namespace[MAIN_FUNCTION]
        return cast("Callable[[], Generator[Suspension, None, None]]", main)()

    def _operations(self) -> dict[str, Any]:
        library = Library(self.arithmetic)
        operations = {name: getattr(self.arithmetic, name) for name in _OPERATIONS}
        operations |= {name: getattr(library, name) for name in _FUNCTIONS}
        if self._watcher and self._watcher.sees_operations:
            return {name: _watched(self._watcher, name, do) for name, do in operations.items()}
        return operations

    def _services(self, disk: dict[int, Number]) -> dict[str, Any]:
        core, transfer = self.core, (self._devices, self.arithmetic, self._adviser)
        return {
            "reals": core.reals,
            "integers": core.integers,
            "real_at": core.real_at,
            "integer_at": core.integer_at,
            "start_input": functools.partial(Input, *transfer),
            "start_output": functools.partial(Output, MessageCard(), *transfer),
            "start_disk": functools.partial(
                DiskTransfer, disk, self.program.main.disk, core, self.arithmetic, self._adviser
            ),
            "sense_switch": self._devices.switches.test,
            "enter": self._enter,
            "leave": self._active.remove,
            "trace": self._trace,
            "stored": self._stored,
            "stop": self._stop,
            "choose": _choose,
            "end_job": _end_job,
            "link": self._link,
            "fault": _fault,
            "PAUSED": State.PAUSED,
            "ROUND_AGAIN": ROUND_AGAIN,
        }

    def _report(self, code: str) -> None:
        self._devices.printer.line(f"ER {code}")
        self._adviser.code(code)

    def _wrapped(self, exact: int, kept: int) -> None:
        digits = self.core.precision.integer
        self._adviser.once(
            "wrap",
            f"an integer wraps around: {exact} has more than {digits} digits, and becomes {kept}",
            fix="use reals, or lengthen integers with *FANDK or --digits 8,10",
        )

    def _enter(self, unit: Unit) -> None:
        if unit in self._active:
            message = f"{unit.name} is called while it is still running"
            raise Fault(f"{message}; the 1620 had no recursion, and would have run wild")
        self._active.add(unit)

    def _trace(self, value: int | Decimal) -> None:
        if self._devices.switches.test(_TRACE_SWITCH):
            self._devices.printer.line(self.core.precision.raw_digits(value))

    def _stored(self, address: int, site: int) -> None:
        if self._watcher and type(self._watcher).stored is not Watcher.stored:
            symbol = self.core.sites[site].symbol
            value = self.core.value(address, symbol.real)
            if value is not None:
                self._watcher.stored(self.core.name_at(address, symbol), value)

    def _stop(self) -> NoReturn:
        self._devices.printer.line("STOP")  # 1620: on the printer, and without its number
        self._devices.printer.line("")
        raise EndOfJob(Ending.STOP)

    def _link(self, program: str) -> NoReturn:
        self._devices.typewriter.line("")  # 1620: the loader returns the carriage
        raise Link(program)


def _watched(
    watcher: Watcher, name: str, operation: Callable[..., Number]
) -> Callable[..., Number]:
    def watched(*operands: Number) -> Number:
        result = operation(*operands)
        watcher.operated(name, operands, result)
        return result

    return watched


def _choose(blocks: tuple[int, ...], selector: int) -> int:
    if not 1 <= selector <= len(blocks):
        message = f"the computed GO TO has choices 1 to {len(blocks)}, and its index is {selector}"
        raise Fault(f"{message}; the 1620 would have run wild")
    return blocks[selector - 1]


def _end_job() -> NoReturn:
    raise EndOfJob(Ending.EXIT)


def _fault(message: str) -> NoReturn:
    raise Fault(message)
