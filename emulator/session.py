"""The one front door. Whatever runs a deck does so through a `Session`."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from emulator import references
from emulator.cards import Card
from emulator.checker.compiled import CompiledDeck
from emulator.checker.language import Digits
from emulator.checker.program_units import MODE_NAMES, Number, Numbers, Unit
from emulator.compiler import runnable
from emulator.decks.reading import LINE_END
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, LimitReached, Report
from emulator.loading import Source, Sources, cards_of, load
from emulator.machines import Machine, machine_named
from emulator.references import Cells, Mistake
from emulator.runtime.clock import Clock
from emulator.runtime.core import Variable
from emulator.runtime.devices import CardReader, Devices, Keyboard, SenseSwitches, Write
from emulator.runtime.run import Frame, Run
from emulator.runtime.signals import Ending, State, Watcher

__all__ = [
    "Cells", "Clock", "CompiledDeck", "Digits", "Ending", "Frame", "Machine", "Mistake", "Number",
    "Numbers", "Session", "Source", "SourceStatement", "Sources", "State", "Unit", "Value",
    "Variable", "Watcher", "Write", "load",
]  # fmt: skip

Value = int | Decimal | float | None


class Session(Run):
    """A deck on a machine, stopped before its first statement.

    `deck` is text, bytes or a path, or a list of those to stack; `data` replaces its data cards.
    `switches` maps a sense switch to how many tests find it off before it is on. `typed` holds
    lines that answer ACCEPT. `digits` is the mantissa's length, or that and the integer's.
    A deck that does not compile raises `DeckError`.

    The rest is for front ends, which may also pass what `load` gave, and have its sound jobs run:

    - `stepping=False` runs about twice as fast. Unless a limit or a `watcher` is given, it
      counts no statements, and refuses steps, breakpoints and short runs.
    - `timed` keeps `clock`, the real machine's time; by default, when stepping.
    - `outputs` maps a device to the function that takes its text, in place of `output`.
    - `mounted` holds what is put on the devices: "tape-in", "carriage" or "units".
    - `advise` takes each warning and fault of the run, in place of `diagnostics`.
    - `max_lines` bounds each device's lines or cards.
    - `echo=False` keeps answers off the typewriter, where a terminal has shown them already.
    """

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
        stepping: bool = True,
        timed: bool | None = None,
        outputs: Mapping[str, Write] | None = None,
        mounted: Mapping[str, object] | None = None,
        advise: Report | None = None,
        watcher: Watcher | None = None,
        max_lines: int | None = None,
        echo: bool = True,
    ) -> None:
        if not isinstance(deck, CompiledDeck):
            deck = load(deck, data, machine=machine, digits=digits, name=name)
            if deck.errors:
                raise DeckError(*deck.errors)
        elif data is not None:
            deck = runnable(deck).with_data(cards_of(data, "data"))
        self.deck, self.machine = runnable(deck), machine_named(deck.language.name)
        outputs, mounted = outputs or {}, mounted or {}
        if not (isinstance(outputs, Mapping) and isinstance(mounted, Mapping)):
            raise TypeError("outputs and mounted are dicts, whose keys name the devices")
        _check_names("devices", outputs, self.machine.outputs)
        _check_names("things to mount", mounted, self.machine.mounts)
        self.diagnostics = list(deck.diagnostics)
        self._kept: dict[str, list[str]] = {kind.name: [] for kind in self.machine.devices}
        self._lines, self._max_lines = dict.fromkeys(self._kept, 0), max_lines
        model = self.machine.timed_model
        self.clock = Clock(model) if model and (stepping if timed is None else timed) else None
        self.switches = SenseSwitches(self._checked_switches({} if switches is None else switches))
        devices = (
            kind(self._counted(kind.name, outputs), mounted.get(kind.mount), self.clock)
            for kind in self.machine.devices
        )
        keyboard = Keyboard(cards_of(typed, "typed"), echo)
        self._devices = Devices(devices, self.switches, keyboard, self.clock)
        if watcher:
            self.switches.before_test = watcher.testing_switch
            self._devices[CardReader].before_read = watcher.reading_card
        elif stepping or max_statements is not None or max_seconds is not None:
            watcher = Watcher()
        advise = advise or self.diagnostics.append
        limits = max_statements, max_seconds
        super().__init__(deck, self.machine.processor, self._devices, advise, watcher, *limits)
        if stepping:
            self.run(0)
            self._is_just_loaded = True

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
        if isinstance(number, bool) or number not in self.machine.switches:
            raise ValueError(f"the switches are 1 to {self.machine.switches[-1]}, not {number!r}")

    def _counted(self, device: str, outputs: Mapping[str, Write]) -> Write:
        write, most = outputs.get(device, self._kept[device].append), self._max_lines or math.inf

        def counted(text: str) -> None:
            had_room = self._lines[device] <= most
            self._lines[device] += text.count("\n")
            if self._lines[device] <= most:
                write(text)
            elif had_room:
                raise LimitReached(f"the {device} has reached its limit of {most:,} lines")

        return counted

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
        self._check_switch(number)
        return self.switches.is_on(number)

    def light(self, number: int) -> bool:
        if not isinstance(number, int):
            raise TypeError(f"a light is named by its number, not {number!r}")
        return number in self._devices.lights_on

    def set_switch(self, number: int, on: bool = True) -> None:
        self._check_switch(number)
        if on not in (True, False):
            raise TypeError(f"a switch is set by True or False, not {on!r}")
        self.switches.set(number, on)

    def break_at(self, place: int | str) -> None:
        """Stop before statement 40, "HERON:10", the first of "HERON", or that on "card 12"."""
        self._check_stepping()
        self.breakpoints.add(self.find_statement(str(place)).start)

    def get(self, name: str) -> Value | list[Value]:
        """The value of "X", "A(3)", the whole array "A" or "MAIN:X". None was never set."""
        cells = self.find_cells(name)
        values = [_plain(value) for value in cells.values()]
        return values if cells.variable.symbol.dimensions and "(" not in name else values[0]

    def set(self, name: str, value: int | float | Decimal | str) -> None:
        """Store a number in a variable or an element, cut to length as a constant would be."""
        cells = self.find_cells(name)
        symbol, core, start = cells.variable
        if isinstance(value, bool) or not isinstance(value, int | float | Decimal | str):
            raise TypeError(f"a value is a number or its text, not {type(value).__name__}")
        if len(cells.indexes) > 1:
            raise Mistake(f"{cells.name} is an array; set one element at a time")
        try:
            exact = Decimal(str(value))
        except InvalidOperation:
            exact = Decimal("NaN")
        if not exact.is_finite() or not (symbol.real or exact == exact.to_integral_value()):
            raise Mistake(f"{cells.name} is {MODE_NAMES[symbol.real]}, and {value} is not")
        is_sane = not exact or abs(exact.adjusted()) < 1000
        number = self.numbers.nearest(exact, symbol.real) if is_sane else None
        address = start + cells.indexes[0] * self.numbers.size(symbol.real)
        if number is None or address >= len(core.reals):
            raise Mistake(f"{name if number is not None else value} is out of range")
        core.store(address, number)

    def variables(self) -> dict[str, Value | list[Value]]:
        """The main program's, by name. An array is a flat list, first subscript fastest."""
        return {
            name: list(map(_plain, value)) if isinstance(value := v.value, list) else _plain(value)
            for name, v in self.unit_variables(self.program.main).items()
        }

    def output(self, device: str = "printer") -> str:
        """All that a device has put out so far."""
        _check_names("devices", [device], self.machine.outputs)
        return "".join(self._kept[device]) + self.pending(device)

    def pending(self, device: str) -> str:
        """The end of that, which has yet to be sent to a function in `outputs`."""
        return self._devices.by_name[device].pending()

    def device(self, name: str) -> Any:
        """The device itself, such as the plotter with its pen."""
        _check_names("devices", [name], tuple(self._kept))
        return self._devices.by_name[name]

    def lines_written(self, device: str) -> int:
        return self._lines[device]

    @property
    def statement(self) -> SourceStatement | None:
        """The statement that is running, is next to run, or ended the run."""
        frames = self.call_stack()
        return frames[-1].statement if frames else None

    @property
    def numbers(self) -> Numbers:
        """How that program holds and shows its numbers."""
        return self.program.main.numbers

    @property
    def unit(self) -> Unit:
        """The program or subprogram that has control."""
        frames = self.call_stack()
        is_loaded = frames and frames[-1].unit in self.program.units
        return frames[-1].unit if is_loaded else self.program.main

    @property
    def last_card_read(self) -> Card | None:
        reader = self._devices[CardReader]
        return reader.cards[reader.cards_read - 1] if reader.cards_read else None

    def find_cells(self, words: str, unit: Unit | None = None) -> Cells:
        """What `get` would read, as a live view. Raises `Mistake`, which is a ValueError."""
        return references.find_cells(str(words), unit or self.unit, self)

    def find_statement(self, words: str) -> SourceStatement:
        """Where `break_at` would stop. Raises `Mistake`."""
        units = [*self.program.units, *self.deck.units]
        return references.find_statement(words, self.unit, units)


def _plain(value: Number | None) -> Value:
    """Without the subclass that marks a word of text, or a negative zero."""
    kind = next((kind for kind in (int, Decimal, float) if isinstance(value, kind)), None)
    return None if kind is None or value is None else kind(value)


def _check_names(what: str, names: Iterable[str], known: tuple[str, ...]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"the {what} are {', '.join(map(repr, known))}, not {name!r}")
