"""Loads a job's translated program, and supplies the routines that the program calls."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, ClassVar, NamedTuple, NoReturn

from emulator.checker.compiled import CompiledJob
from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Unit
from emulator.checker.typed import Operation
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Fault
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Core
from emulator.runtime.devices import Devices
from emulator.runtime.signals import Ending, EndOfJob, Suspension, Watcher
from emulator.translator.code import Hooks, Linkage, Origin
from emulator.translator.programs import translate
from emulator.translator.statements import UnitTranslator

Execution = Generator[Suspension, None, None]


class Frame(NamedTuple):
    """A running main program or subprogram, its current statement, and its arguments' addresses."""

    unit: Unit
    statement: SourceStatement
    arguments: dict[str, int]


class Processor(ABC):
    """Loads and runs one job. A machine's subclass has an attribute for each of its routines.

    `check_time` raises `LimitReached` if the run's time is up.
    """

    translator: ClassVar[type[UnitTranslator]]
    # Whether a run with no watcher still looks at the time, and so can keep to `max_seconds`.
    always_checks_time: ClassVar[bool] = False
    core: Core

    def __init__(
        self,
        job: CompiledJob,
        devices: Devices,
        adviser: Adviser,
        watcher: Watcher | None,
        check_time: Callable[[], None],
    ) -> None:
        self.job = job
        self.devices = devices
        self.adviser = adviser
        self.watcher = watcher
        self.check_time = check_time
        self.clock = devices.clock
        self.numbers = job.program.main.numbers
        self.prepare()

    @abstractmethod
    def prepare(self) -> None:
        """Create the machine's core storage and arithmetic for this job."""

    @abstractmethod
    def services(self) -> dict[str, object]:
        """Return the global names that this machine's translated code needs, with their values."""

    @abstractmethod
    def observed(self, operation: Operation, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return an operation's function, wrapped to report to any clock or watcher."""

    @abstractmethod
    def execute(self, entry: int) -> Execution:
        """Return a generator that runs the program from label `entry`. It ends by an exception."""

    @abstractmethod
    def origin(self) -> Origin | None:
        """Return the statement that is running, or is next to run, or raised the last exception."""

    @abstractmethod
    def job_ended(self, ending: Ending) -> None:
        """Write what the machine's system wrote when a job ended in this way."""

    def cost(self, work: object) -> float:
        """Return the milliseconds that a part of the typed program takes, whatever its values."""
        return 0

    def running(self) -> AbstractContextManager[object]:
        """Return the context manager that the translated code must run inside."""
        return nullcontext()

    def load(self, program: Program) -> Execution:
        """Translate a program, and return a generator that runs it.

        With a watcher, the generator yields before each statement.
        """
        hooks = Hooks(cost=self.cost if self.clock else None)
        if watcher := self.watcher:
            hooks = Hooks(True, watcher.sees_stores, watcher.sees_operations, hooks.cost)
        common_size = max(unit.sizes[COMMON] for unit in self.job.units)
        self.program = program
        self.code = code = translate(program, self.translator, common_size, hooks)
        self.core.load(code)
        self.namespace: dict[str, Any] = {
            **code.data,
            **self.services(),
            "stored": self._stored,
            "returns_again": self._returns_again,
            "tick": self.clock and self.clock.tick,
            "fault": _fault,
        }
        for name, operation in code.operations.items():
            assert name not in self.namespace
            self.namespace[name] = self.observed(operation, operation.routine.bound(self))
        for page in code.pages:  # one at a time, to keep Python's compiler from growing large
            self.define(page.source)
        return self.execute(code.linkages[program.main].entry)

    def define(self, source: str) -> None:
        """Compile the Python source of one generated function into `namespace`."""
        exec(compile(source, "<translated FORTRAN>", "exec"), self.namespace)

    def page_functions(self) -> dict[int, tuple[Callable[[int], Any], bool]]:
        """Map each label to the generated function that runs it, and whether that yields."""
        pages = self.code.pages
        return {n: (self.namespace[p.name], p.is_generator) for p in pages for n in p.labels}

    def call_stack(self) -> list[Frame]:
        """Return a frame for each running program unit, the main program first.

        The frames are found from the units' return labels. Subprograms that call each other in a
        circle are each given once.
        """
        main = self.code.linkages[self.program.main]
        origins: list[Origin] = []
        owners: set[int] = set()
        origin = self.origin()
        while origin and origin.owner.entry not in owners:
            origins.append(origin)
            if origin.owner is main:
                break
            owners.add(origin.owner.entry)
            origin = self._caller(origin.owner)
            if origin and origin.owner.entry in owners:
                origin = self._caller(main)
        return [self._frame(origin) for origin in reversed(origins)]

    def _caller(self, linkage: Linkage) -> Origin | None:
        return self.code.origin_at.get(abs(self.core.register(linkage.return_label)))

    def _frame(self, origin: Origin) -> Frame:
        dummies = zip(origin.unit.dummies, self.code.linkages[origin.unit].dummies, strict=True)
        arguments = {dummy.name: self.core.register(register) for dummy, register in dummies}
        return Frame(origin.unit, origin.source, arguments)

    def remark(self, words: str) -> None:
        """Tell a watcher why the current operation gives a substitute for its result."""
        if self.watcher:
            self.watcher.remarked(words)

    def _stored(self, address: int, site: int) -> None:
        symbol = self.core.sites[site].symbol
        value = self.core.value(address, symbol.real)
        if self.watcher and value is not None:
            self.watcher.stored(self.core.name_at(address, symbol), value)

    def warn_of_second_return(self, label: int) -> None:
        """Warn that a RETURN goes to a label that an earlier RETURN has already gone to."""
        line = self.code.origin_at[label].source.cards[0].line
        message = (
            f"this returns to the call on line {line} a second time, because FORTRAN II had no"
            " recursion: a subprogram remembered only its latest caller"
        )
        self.adviser.once("second return", message)

    def _returns_again(self, return_label: int) -> int:
        self.warn_of_second_return(-return_label)
        return -return_label

    def exit(self) -> NoReturn:
        """End the job, for CALL EXIT or END."""
        raise EndOfJob(Ending.EXIT)

    def stop(self) -> NoReturn:
        """End the job, for STOP."""
        raise EndOfJob(Ending.STOP)

    def refuse_choice(self, selector: int, choices: int) -> NoReturn:
        """End the job at a computed GO TO whose index is out of range."""
        message = f"the computed GO TO has choices 1 to {choices}, and its index is {selector}"
        raise Fault(f"{message}; the {self.core.machine} would have run wild")


def _fault(message: str) -> NoReturn:
    raise Fault(message)
