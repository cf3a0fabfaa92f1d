"""The devices that every machine has. Each machine subclasses them, and adds its own."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from emulator.cards import Card
from emulator.decks.reading import as_punched
from emulator.runtime.clock import Clock
from emulator.runtime.outputs import DeviceOutput
from emulator.runtime.signals import Ending, EndOfJob

# Empty lines and empty pages that alternate so often are written out, so that memory stays flat.
_MOST_WAITING = 10_000


class Device:
    """A reader, printer or the like. It lasts for a whole run, from job to job."""

    name: str
    is_output = True
    mount = ""  # the key in `Session`'s `mounted` of what an operator can put on the device
    held = 0.0  # the milliseconds for which each use holds the processor up
    busy = 0.0  # the milliseconds for which each use occupies the device

    def __init__(self, output: DeviceOutput, mounted: Any, clock: Clock | None) -> None:
        self.output = output
        self.write = output.write
        self.clock = clock
        self.prepare(mounted)

    def prepare(self, mounted: Any) -> None:
        """Make the device ready for the first job, with any `mounted` tape or disk."""

    def end_job(self) -> None:
        """Write any text that the device holds back, and make it ready for the next job."""

    def pending(self) -> str:
        """Return the text that the device holds and has not yet passed to its callback."""
        return ""

    def use(self) -> None:
        """Charge the clock for one use of the device."""
        if self.clock:
            self.clock.use(self.name, self.held, self.busy)


class CardReader(Device):
    """Holds the running job's data cards."""

    name = "reader"
    is_output = False

    def prepare(self, mounted: None) -> None:
        self.before_read: Callable[[], None] = lambda: None
        self.load(())

    def load(self, cards: Sequence[Card]) -> None:
        """Put a job's data cards in the reader."""
        self.cards = cards
        self.cards_read = 0

    def read(self) -> Card:
        """Return the next card, or end the job if none is left."""
        self.before_read()
        if self.cards_read == len(self.cards):
            raise EndOfJob(Ending.OUT_OF_CARDS)  # Jobs often ended in this way.
        self.use()
        self.cards_read += 1
        return self.cards[self.cards_read - 1]


class Punch(Device):
    """The card punch."""

    name = "punch"

    def put(self, record: str) -> None:
        """Punch one card."""
        self.use()
        self.write(record.rstrip(" ") + "\n")


class Paper(Device):
    """A device that prints lines.

    Empty lines are held back until a line with print on it follows, so that none trail at the end
    of the output.
    """

    def prepare(self, mounted: Any) -> None:
        self._waiting: list[tuple[str, int]] = []  # each run of like empty lines, with its length
        self._lines_waiting = 0

    def add_line(self, text: str, new_page: bool = False) -> None:
        """Print a line, at the top of a new page if so asked."""
        line = ("\f" if new_page else "") + text.rstrip(" ") + "\n"
        if text.strip(" ") or len(self._waiting) > _MOST_WAITING:
            waiting = self._waiting
            self._waiting = []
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
        """Return the empty lines that are being held back, followed by this line."""
        return "".join(empty * count for empty, count in self._waiting) + line


class Keyboard:
    """The lines that answer ACCEPT. `echo` is false where a terminal has already shown them."""

    def __init__(self, lines: Iterable[Card], echo: bool) -> None:
        self.lines = deque(lines)
        self.echo = echo
        self._lines_typed = 0

    def key_in(self, typed: str) -> None:
        """Add a line that the operator has typed."""
        self._lines_typed += 1
        typed = typed.rstrip()
        self.lines.append(Card("<typewriter>", self._lines_typed, as_punched(typed), typed))


class SenseSwitches:
    """The console's sense switches.

    `on_after` maps a switch's number to how many tests find it off before it turns on. A switch
    that is not listed stays off.
    """

    def __init__(self, on_after: Mapping[int, int]) -> None:
        self._tests_to_go = dict(on_after)
        self.tests: dict[int, int] = {}  # how often each switch has been tested
        self.found_on: dict[int, bool] = {}  # what each switch's last test found
        self.before_test: Callable[[int], None] = lambda number: None

    def is_on(self, number: int) -> bool:
        """Say whether a switch is on, without counting that as a test."""
        return self._tests_to_go.get(number) == 0

    def is_steady(self, number: int) -> bool:
        """Say whether a switch has no countdown of tests that will turn it on."""
        return not self._tests_to_go.get(number)

    def set(self, number: int, on: bool) -> None:
        """Turn a switch on or off now."""
        if on:
            self._tests_to_go[number] = 0
        else:
            self._tests_to_go.pop(number, None)

    def test(self, number: int) -> bool:
        """Say whether a switch is on, and count that as one of the program's tests of it."""
        self.before_test(number)
        self.tests[number] = self.tests.get(number, 0) + 1
        on = self.found_on[number] = self.is_on(number)
        if self._tests_to_go.get(number):
            self._tests_to_go[number] -= 1
        return on


_Kind = TypeVar("_Kind", bound=Device)


class Devices:
    """The devices and switches of a run. `devices[CardReader]` gives the one of that kind."""

    def __init__(
        self,
        devices: Iterable[Device],
        switches: SenseSwitches,
        keyboard: Keyboard,
        clock: Clock | None,
    ) -> None:
        self.by_name = {device.name: device for device in devices}
        self.switches = switches
        self.keyboard = keyboard
        self.clock = clock
        self.lights_on: set[int] = set()

    def __getitem__(self, kind: type[_Kind]) -> _Kind:
        return cast(_Kind, self.by_name[kind.name])
