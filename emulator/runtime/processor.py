"""A job in core: the translation of its program, and all that the translated code calls."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, ClassVar, NoReturn

from emulator.checker.compiled import CompiledJob
from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Number
from emulator.checker.typed import Operation
from emulator.diagnostics import Fault
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Core
from emulator.runtime.devices import Devices
from emulator.runtime.signals import Ending, EndOfJob, State, Suspension, Watcher
from emulator.translator.code import Hooks
from emulator.translator.programs import MAIN_FUNCTION, translate
from emulator.translator.statements import UnitTranslator

_CORE_SERVICES = ("reals", "integers", "real_at", "integer_at", "within", "stray")


class Processor(ABC):
    """A machine's own processor has an attribute for the code of each routine in its table."""

    translator: ClassVar[type[UnitTranslator]]
    core: Core

    def __init__(
        self, job: CompiledJob, devices: Devices, adviser: Adviser, watcher: Watcher | None
    ) -> None:
        self.job, self.devices, self.adviser, self.watcher = job, devices, adviser, watcher
        self.clock, self.numbers = devices.clock, job.program.main.numbers
        self.sense_switch = devices.switches.test
        self.prepare()

    @abstractmethod
    def prepare(self) -> None:
        """Make the core, and the arithmetic."""

    @abstractmethod
    def job_ended(self, ending: Ending) -> None:
        """Write what the system wrote."""

    def cost(self, work: object) -> float:
        """The milliseconds that a part of the typed program takes, whatever its values."""
        return 0

    def running(self) -> AbstractContextManager[object]:
        """What the translated code must run inside."""
        return nullcontext()

    def load(self, program: Program) -> Generator[Suspension, None, None]:
        """The program, ready to run. With a watcher, it yields before each statement."""
        watcher, core = self.watcher, self.core
        hooks = Hooks(cost=self.cost if self.clock else None)
        if watcher:
            hooks = Hooks(True, watcher.sees_stores, watcher.sees_operations, hooks.cost)
        common_size = max(unit.sizes[COMMON] for unit in self.job.units)
        code = translate(program, self.translator, common_size, hooks)
        core.load(code)
        self.program, self.origins = program, code.origins
        self.namespace: dict[str, Any] = {
            **code.data,
            **{name: self._routine(operation) for name, operation in code.operations.items()},
            **{name: getattr(core, name) for name in _CORE_SERVICES},
            "stored": self._stored,
            "tick": self.clock and self.clock.tick,
            "fault": _fault,
            "PAUSED": State.PAUSED,
        }
        for name, first_line, source in code.functions:
            exec(compile(source, "<translated FORTRAN>", "exec"), self.namespace)
            function = self.namespace[name]
            function.__code__ = function.__code__.replace(co_firstlineno=first_line)
        main: Generator[Suspension, None, None] = self.namespace[MAIN_FUNCTION]()
        return main

    def _routine(self, operation: Operation) -> Callable[..., Any]:
        routine, clock, watcher = operation.routine, self.clock, self.watcher
        function, extra_cost = routine.bound(self), routine.extra_cost if clock else None
        is_watched = watcher and watcher.sees_operations and routine.meaning

        def observed(*operands: Number) -> Number:
            if clock and extra_cost:
                clock.spend(extra_cost(self.numbers, *operands))
            result: Number = function(*operands)
            if watcher and is_watched:
                watcher.operated(operation, operands, result)
            return result

        return observed if is_watched or extra_cost else function

    def remark(self, words: str) -> None:
        """Tell a watcher why the operation under way gives a stand-in for its result."""
        if self.watcher:
            self.watcher.remarked(words)

    def _stored(self, address: int, site: int) -> None:
        symbol = self.core.sites[site].symbol
        value = self.core.value(address, symbol.real)
        if self.watcher and value is not None:
            self.watcher.stored(self.core.name_at(address, symbol), value)

    def exit(self) -> NoReturn:
        raise EndOfJob(Ending.EXIT)

    def stop(self) -> NoReturn:
        raise EndOfJob(Ending.STOP)

    def choose(self, selector: int, choices: int) -> int:
        if not 1 <= selector <= choices:
            message = f"the computed GO TO has choices 1 to {choices}, and its index is {selector}"
            raise Fault(f"{message}; the {self.core.machine} would have run wild")
        return selector - 1


def _fault(message: str) -> NoReturn:
    raise Fault(message)
