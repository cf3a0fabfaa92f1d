"""The devices that every machine has. A machine's table lists its own kinds, and others."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from emulator.cards import Card
from emulator.decks.reading import as_punched
from emulator.runtime.clock import Clock
from emulator.runtime.outputs import DeviceOutput
from emulator.runtime.signals import Ending, EndOfJob

_MOST_WAITING = 10_000  # changes between empty lines and empty pages


class Device:
    name: str
    is_output = True
    mount = ""  # the name of what an operator could put on it, which arrives as `mounted`
    held = busy = 0.0  # milliseconds of the processor's time, and of its own, for each use

    def __init__(self, output: DeviceOutput, mounted: Any, clock: Clock | None) -> None:
        self.output = output
        self.write = output.write
        self.clock = clock
        self.prepare(mounted)

    def prepare(self, mounted: Any) -> None:
        """Make ready for the first job."""

    def end_job(self) -> None:
        """Write whatever is held back, and make ready for the next."""

    def pending(self) -> str:
        """What it has put out, and has yet to write."""
        return ""

    def use(self) -> None:
        if self.clock:
            self.clock.use(self.name, self.held, self.busy)


class CardReader(Device):
    name, is_output = "reader", False

    def prepare(self, mounted: None) -> None:
        self.before_read: Callable[[], None] = lambda: None
        self.load(())

    def load(self, cards: Sequence[Card]) -> None:
        self.cards, self.cards_read = cards, 0

    def read(self) -> Card:
        self.before_read()
        if self.cards_read == len(self.cards):
            raise EndOfJob(Ending.OUT_OF_CARDS)  # a normal way to end one
        self.use()
        self.cards_read += 1
        return self.cards[self.cards_read - 1]


class Punch(Device):
    name = "punch"

    def put(self, record: str) -> None:
        self.use()
        self.write(record.rstrip(" ") + "\n")


class Paper(Device):
    """Lines of text. Empty ones wait for a line with print on it, so none trail at the end."""

    def prepare(self, mounted: Any) -> None:
        self._waiting: list[tuple[str, int]] = []  # counted, so that memory stays flat
        self._lines_waiting = 0

    def add_line(self, text: str, new_page: bool = False) -> None:
        line = ("\f" if new_page else "") + text.rstrip(" ") + "\n"
        if text.strip(" ") or len(self._waiting) > _MOST_WAITING:
            waiting, self._waiting = self._waiting, []
            self._lines_waiting = 0
            for empty, count in waiting:
                self.write(empty * count)
            self.write(line)
            return
        self._lines_waiting += 1
        self.output.check_limit(self._lines_waiting)
        if self._waiting and self._waiting[-1][0] == line:
            self._waiting[-1] = line, self._waiting[-1][1] + 1
        else:
            self._waiting.append((line, 1))

    def after_empty_lines(self, line: str) -> str:
        return "".join(empty * count for empty, count in self._waiting) + line


class Keyboard:
    """The lines that answer ACCEPT. `echo` is false where a terminal has already shown them."""

    def __init__(self, lines: Iterable[Card], echo: bool) -> None:
        self.lines, self.echo = deque(lines), echo
        self._lines_typed = 0

    def key_in(self, typed: str) -> None:
        self._lines_typed += 1
        typed = typed.rstrip()
        self.lines.append(Card("<typewriter>", self._lines_typed, as_punched(typed), typed))


class SenseSwitches:
    """`on_after` maps a switch to how many tests find it off before it is on."""

    def __init__(self, on_after: Mapping[int, int]) -> None:
        self._tests_to_go = dict(on_after)
        self.tests: dict[int, int] = {}
        self.found_on: dict[int, bool] = {}  # at the last test
        self.before_test: Callable[[int], None] = lambda number: None

    def is_on(self, number: int) -> bool:
        return self._tests_to_go.get(number) == 0

    def set(self, number: int, on: bool) -> None:
        if on:
            self._tests_to_go[number] = 0
        else:
            self._tests_to_go.pop(number, None)

    def test(self, number: int) -> bool:
        """The program's own look at a switch."""
        self.before_test(number)
        self.tests[number] = self.tests.get(number, 0) + 1
        on = self.found_on[number] = self.is_on(number)
        if self._tests_to_go.get(number):
            self._tests_to_go[number] -= 1
        return on


_Kind = TypeVar("_Kind", bound=Device)


class Devices:
    """All that stays from job to job. Index it by a kind of device."""

    def __init__(
        self,
        devices: Iterable[Device],
        switches: SenseSwitches,
        keyboard: Keyboard,
        clock: Clock | None,
    ) -> None:
        self.by_name = {device.name: device for device in devices}
        self.switches, self.keyboard, self.clock = switches, keyboard, clock
        self.lights_on: set[int] = set()

    def __getitem__(self, kind: type[_Kind]) -> _Kind:
        return cast(_Kind, self.by_name[kind.name])
