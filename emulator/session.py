"""`Session`, the only way to run a deck. Every command, the page and the harness go through it."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from emulator.checker.compiled import CompiledDeck
from emulator.checker.language import Digits
from emulator.checker.program_units import Number, Numbers, Unit
from emulator.compiler import runnable
from emulator.decks.reading import LINE_END
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, Diagnostic, Fix, without_repeats
from emulator.inspector import Inspector
from emulator.loading import Source, Sources, cards_of, load
from emulator.machines import machine_named
from emulator.machines.machine import Machine
from emulator.references import Cells, Mistake
from emulator.runtime.clock import Clock
from emulator.runtime.core import Variable
from emulator.runtime.devices import CardReader, Devices, Keyboard, SenseSwitches
from emulator.runtime.outputs import DeviceOutput, Write
from emulator.runtime.run import Frame, Run
from emulator.runtime.signals import Ending, State, Watcher
from emulator.settings import RunSettings
from emulator.values import Value, plain_value, store_value

# Front ends import these names from here, and so need not know which stage defines each.
__all__ = [
    "Cells", "Clock", "CompiledDeck", "Digits", "Ending", "Frame", "Inspector", "Machine",
    "Mistake", "Number", "Numbers", "RunSettings", "Session", "Source", "SourceStatement",
    "Sources", "State", "Unit", "Value", "Variable", "Watcher", "Write", "load",
]  # fmt: skip


class Session:
    """A deck on a machine, stopped before its first statement.

    `deck` is text, bytes or a path, or a list of those to stack; `data` replaces its data cards.
    `switches` maps a sense switch to how many tests find it off before it is on. `typed` holds
    lines that answer ACCEPT. `digits` is the mantissa's length, or that and the integer's.
    `mounted` holds what is put on the devices: "tape-in", "carriage" or "units".
    A deck that does not compile raises `DeckError`.

    A front end may pass `settings`, and look into the run through `inspector`. It may also pass a
    deck that `load` has compiled, in which case the jobs that have no errors are run.
    """

    diagnostics: list[Diagnostic]  # the compiler's, followed by the run's warnings and faults
    faults: list[Diagnostic]  # the errors that have stopped a job early
    clock: Clock | None  # the real machine's time, if it is being kept

    def __init__(
        self,
        deck: Sources | CompiledDeck,
        data: Source | None = None,
        *,
        machine: str = "1620",
        switches: Mapping[int, int] | None = None,
        typed: Source = "",
        digits: Digits | None = None,
        max_statements: int | None = None,
        max_seconds: float | None = None,
        name: str | None = None,
        mounted: Mapping[str, object] | None = None,
        settings: RunSettings | None = None,
    ) -> None:
        settings = settings or RunSettings()
        if not isinstance(deck, CompiledDeck):
            deck = load(deck, data, machine=machine, digits=digits, name=name)
            if deck.errors:
                raise DeckError(*deck.errors)
        elif data is not None:
            deck = runnable(deck).with_data(cards_of(data, "data"))
        self._machine = machine_named(runnable(deck).language.name)
        self._devices = self._connect_devices(switches, typed, mounted or {}, settings)
        self.clock = self._devices.clock
        self.diagnostics = list(deck.diagnostics)

        # A run can stop between statements only under a watcher, so stepping needs one.
        watcher = settings.watcher or (Watcher() if settings.stepping else None)
        advise = settings.advise or self.diagnostics.append
        if not settings.every_use:
            advise = without_repeats(advise, deck.diagnostics)
        self._run = Run(
            deck,
            self._machine.processor,
            self._devices,
            advise,
            watcher,
            max_statements,
            max_seconds,
        )
        self.faults = self._run.faults
        self.inspector = Inspector(deck, self._machine, self._run, self._devices)
        if settings.stepping:
            self._run.stop_at_first_statement()

    def _connect_devices(
        self,
        switches: Mapping[int, int] | None,
        typed: Source,
        mounted: Mapping[str, object],
        settings: RunSettings,
    ) -> Devices:
        """Make the machine's devices, each with what is mounted on it and a place for its text."""
        machine = self._machine
        if not isinstance(mounted, Mapping):
            raise TypeError("mounted is a dict, whose keys name the devices")
        _check_names("things to mount", mounted, machine.mounts)
        _check_names("devices", settings.outputs, machine.outputs)
        is_timed = settings.stepping if settings.timed is None else settings.timed
        clock = Clock(machine.timed_model) if is_timed and machine.timed_model else None
        connected = []
        for kind in machine.devices:
            output = DeviceOutput(kind.name, settings.outputs.get(kind.name), settings.max_lines)
            connected.append(kind(output, mounted.get(kind.mount), clock))
        panel = SenseSwitches(self._checked_switches({} if switches is None else switches))
        keyboard = Keyboard(cards_of(typed, "typed"), settings.echo)
        devices = Devices(connected, panel, keyboard, clock)
        if settings.watcher:
            panel.before_test = settings.watcher.testing_switch
            devices[CardReader].before_read = settings.watcher.reading_card
        return devices

    def _checked_switches(self, switches: Mapping[int, int]) -> Mapping[int, int]:
        if not isinstance(switches, Mapping):
            raise TypeError(f"switches is a dict, such as {{3: 0}}, not {type(switches).__name__}")
        for number, tests in switches.items():
            self._check_switch(number)
            if isinstance(tests, bool) or not isinstance(tests, int):
                raise TypeError(
                    f"switch {number} takes a count of the tests that find it off, not {tests!r}:"
                    " give 0 to have it on from the start, and leave it out to have it off"
                )
            if tests < 0:
                raise ValueError(f"switch {number} takes a count of tests from 0 up, not {tests}")
        return switches

    def _check_switch(self, number: int) -> None:
        if isinstance(number, bool) or number not in self._machine.switches:
            raise ValueError(f"the switches are 1 to {self._machine.switches[-1]}, not {number!r}")

    @property
    def state(self) -> State:
        """Why the run last stopped."""
        return self._run.state

    @property
    def statement(self) -> SourceStatement | None:
        """The statement that is running, is next to run, or ended the run."""
        return self._run.current_statement

    def run(self, statements: int | None = None, seconds: float | None = None) -> State:
        """Go on to the end, a PAUSE, an unanswered ACCEPT or a breakpoint, and say which.

        The run also stops after so many `statements`, or after about so many `seconds`, perhaps
        part-way through a statement. Call this again to go on from any stop.
        """
        return self._run.run(statements, seconds)

    def step(self, seconds: float | None = None) -> State:
        """Run to the start of the next statement, which may be in a subprogram."""
        return self._run.step(seconds)

    def run_unattended(self, fix: Fix) -> None:
        """Run to the end with nobody at the console, going on from any PAUSE.

        An ACCEPT that has no typed line ends the run with a fault, which carries `fix`.
        """
        while (state := self.run()) is not State.ENDED:
            if state is State.WAITING:
                self.abandon("ACCEPT has no typed line to read", fix)

    def abandon(self, message: str, fix: Fix = None) -> None:
        """End the run with a fault at the statement that it has reached."""
        self._run.abandon(message, fix)

    def answer(self, line: str) -> None:
        """Type a line or more for ACCEPT, now or ahead of it. Then `run` or `step` goes on."""
        if not isinstance(line, str):
            raise TypeError(f"a line is a str, not {type(line).__name__}")
        lines = LINE_END.split(line)
        if line and not lines[-1]:
            lines.pop()  # a closing line end begins no new line
        for typed in lines:
            self._devices.keyboard.key_in(typed)

    def switch(self, number: int) -> bool:
        """Say whether a sense switch is on."""
        self._check_switch(number)
        return self._devices.switches.is_on(number)

    def light(self, number: int) -> bool:
        """Say whether a sense light is on. Only the 7090 has any."""
        if not isinstance(number, int):
            raise TypeError(f"a light is named by its number, not {number!r}")
        return number in self._devices.lights_on

    def set_switch(self, number: int, on: bool = True) -> None:
        """Turn a sense switch on or off."""
        self._check_switch(number)
        if on not in (True, False):
            raise TypeError(f"a switch is set by True or False, not {on!r}")
        self._devices.switches.set(number, on)

    def break_at(self, place: int | str) -> None:
        """Stop before statement 40, "HERON:10", the first of "HERON", or that on "card 12"."""
        self._run.check_stepping()
        self._run.breakpoints.add(self.inspector.find_statement(str(place)).start)

    def get(self, name: str) -> Value | list[Value]:
        """Return the value of "X", "A(3)", the array "A" or "MAIN:X". An unset value is None."""
        cells = self.inspector.find_cells(name)
        values = [plain_value(value) for value in cells.values()]
        return values if cells.variable.symbol.dimensions and "(" not in name else values[0]

    def set(self, name: str, value: int | float | Decimal | str) -> None:
        """Store a number in a variable or an element, cut to length as a constant would be."""
        store_value(self.inspector.find_cells(name), value)

    def variables(self) -> dict[str, Value | list[Value]]:
        """Return the main program's variables by name.

        An array is a flat list, in which the first subscript varies fastest.
        """
        values: dict[str, Value | list[Value]] = {}
        for name, variable in self._run.unit_variables(self._run.program.main).items():
            held = variable.value
            values[name] = (
                [*map(plain_value, held)] if isinstance(held, list) else plain_value(held)
            )
        return values

    def output(self, device: str = "printer") -> str:
        """Return all that a device has put out so far."""
        _check_names("devices", [device], self._machine.outputs)
        chosen = self._devices.by_name[device]
        return chosen.output.text + chosen.pending()


def _check_names(what: str, names: Iterable[str], known: tuple[str, ...]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"the {what} are {', '.join(map(repr, known))}, not {name!r}")
