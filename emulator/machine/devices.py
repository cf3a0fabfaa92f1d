"""The card reader, punch, printer, typewriter and sense switches. Output goes to any `write`."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence

from emulator.cards import Card
from emulator.decks.reading import as_punched

SWITCH_NUMBERS = range(1, 5)
_MOST_WAITING = 10_000  # changes between empty lines and empty pages

Write = Callable[[str], object]


class OutOfCards(Exception):
    """A READ has met a Monitor card or an empty hopper, which is a normal way to end a job."""


class CardReader:
    def __init__(self) -> None:
        self.cards: Sequence[Card] = ()
        self.cards_read = 0
        self.before_read: Callable[[], None] = lambda: None

    def load(self, cards: Sequence[Card]) -> None:
        self.cards, self.cards_read = cards, 0

    def read(self) -> Card:
        self.before_read()
        if self.cards_read == len(self.cards):
            raise OutOfCards
        self.cards_read += 1
        return self.cards[self.cards_read - 1]


class Punch:
    def __init__(self, write: Write) -> None:
        self._write = write
        self.cards_punched = 0

    def punch(self, record: str) -> None:
        self.cards_punched += 1
        self._write(record.rstrip(" ") + "\n")


class Paper:
    """Lines of text. Empty ones wait for a line with print on it, so none trail at the end."""

    def __init__(self, write: Write) -> None:
        self._write = write
        self._waiting: list[tuple[str, int]] = []  # counted, so that memory stays flat

    def line(self, text: str, new_page: bool = False) -> None:
        line = ("\f" if new_page else "") + text.rstrip(" ") + "\n"
        if text.strip(" ") or len(self._waiting) > _MOST_WAITING:
            for empty, count in self._waiting:
                self._write(empty * count)
            self._waiting.clear()
            self._write(line)
        elif self._waiting and self._waiting[-1][0] == line:
            self._waiting[-1] = line, self._waiting[-1][1] + 1
        else:
            self._waiting.append((line, 1))


class Printer(Paper):
    def print(self, record: str) -> None:
        """Column 1 moves the paper. 1620: a + does not overprint; it goes on the next line."""
        if record.startswith("0"):
            self.line("")
        self.line(record[1:], new_page=record.startswith("1"))


class Typewriter(Paper):
    """`echo` is false where the user's own terminal has already shown what was typed."""

    def __init__(self, write: Write, echo: bool = True) -> None:
        super().__init__(write)
        self.echo = echo
        self._keyboard: deque[Card] = deque()
        self._lines_typed = 0
        self._used = False

    def line(self, text: str, new_page: bool = False) -> None:
        self._used = self._used or bool(text.strip(" "))
        if self._used:
            super().line(text, new_page)

    def supply(self, lines: Iterable[Card]) -> None:
        """Queue answers to ACCEPT."""
        self._keyboard.extend(lines)

    def key_in(self, typed: str) -> None:
        self._lines_typed += 1
        typed = typed.rstrip()
        self.supply([Card("<typewriter>", self._lines_typed, as_punched(typed), typed)])

    @property
    def has_answer(self) -> bool:
        return bool(self._keyboard)

    def read(self) -> Card:
        answer = self._keyboard.popleft()
        if self.echo:
            self.line(answer.text)
        return answer


class SenseSwitches:
    """`on_after` maps a switch to how many tests find it off before it is on."""

    def __init__(self, on_after: Mapping[int, int] | None = None) -> None:
        self._tests_to_go = dict(on_after or {})
        self.tests: dict[int, int] = {}
        self.found_on: dict[int, bool] = {}  # at the last test
        self.before_test: Callable[[int], None] = lambda number: None
        if any(n not in SWITCH_NUMBERS or tests < 0 for n, tests in self._tests_to_go.items()):
            raise ValueError("the switches are 1 to 4, each with a count of tests from 0 up")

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


class Devices:
    def __init__(
        self, printer: Write, punch: Write, console: Write, switches: SenseSwitches | None = None
    ) -> None:
        self.reader = CardReader()
        self.printer = Printer(printer)
        self.punch = Punch(punch)
        self.typewriter = Typewriter(console)
        self.switches = switches or SenseSwitches()
