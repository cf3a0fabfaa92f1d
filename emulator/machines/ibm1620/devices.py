"""The 1620's reader, punch, printer, typewriter, paper tape and plotter.

Each that takes a FORMAT has a record's `width`, and the processor's milliseconds for one.
"""

import os
from collections import deque
from collections.abc import Iterator
from typing import Any

from emulator.cards import COLUMNS, RECORD_MARK, Card, are_cards
from emulator.diagnostics import Fault, OptionFix
from emulator.machines.ibm1620.carriage import FOOT, TOP, CarriageTape, read_carriage_tape
from emulator.machines.ibm1620.paper_tape import read_tape
from emulator.machines.ibm1620.plotter.pen import Pen
from emulator.runtime.devices import CardReader, Device, Paper, Punch

NO_CARRIAGE = "none"
_LINES_BETWEEN_JOBS = 3  # the Monitor's own carriage returns
_LINES_IN_A_SKIP = 33  # a guess, for the clock, where no carriage tape tells

MountedFile = str | bytes | os.PathLike[str]


def _content(mounted: MountedFile, role: str) -> tuple[str | bytes, str]:
    if isinstance(mounted, os.PathLike):
        with open(mounted, "rb") as file:
            return file.read(), os.fspath(mounted)
    if not isinstance(mounted, str | bytes):
        raise TypeError(f"{role} is text, bytes or a path, not {type(mounted).__name__}")
    return mounted, f"<{role}>"


def _as_printed(record: str) -> str:
    """1620: type stops at a record mark that was read as text, and shows a flagged zero as -."""
    return record.partition(RECORD_MARK)[0].replace("]", "-")


class Reader(CardReader):
    width, cost, held, busy = COLUMNS, 20.3, 3.4, 240


class CardPunch(Punch):
    width, cost, held, busy = COLUMNS, 20.7, 3.4, 480

    def put_message(self, message: str, card: str) -> None:
        self.put(card)


class Printer(Paper):
    """The 1443. With no carriage tape, 1 starts a page and no page overflows."""

    name, mount = "printer", "carriage"
    width, cost, held, busy = 121, 32.2, 8.06, 355

    def prepare(self, mounted: MountedFile | CarriageTape | None) -> None:
        super().prepare(None)
        self.obeys_column_one, self.tape = mounted != NO_CARRIAGE, None
        if isinstance(mounted, CarriageTape):
            self.tape = mounted
        elif mounted is not None and self.obeys_column_one:
            self.tape = read_carriage_tape(*_content(mounted, self.mount))
        self.end_job()

    def end_job(self) -> None:
        rows = self.tape.rows if self.tape else ()
        self._row = next((n for n, holes in enumerate(rows) if TOP in holes), 0)
        self._has_overflowed = False

    def put(self, record: str) -> None:
        """Column 1 moves the paper. 1620: a + does not overprint; it goes on the next line."""
        record = _as_printed(record)
        control, text = (record[:1], record[1:]) if self.obeys_column_one else ("", record)
        if control.isdigit() and control != "0":
            self._skip(int(control), text)
        else:
            if control == "0":
                self.line("")
            self._move(1)
            self.add_line(text)
        self.use()
        if self._has_overflowed:  # 1620: tested only now, so a 1 next leaves a whole page empty
            self._skip(TOP, "")

    def put_message(self, message: str, card: str) -> None:
        """It has shown the message already, as it does for every device."""

    def line(self, text: str) -> None:
        """One of the library's own."""
        self._move(1)
        self.add_line(text)
        if text:
            self.use()

    def _skip(self, channel: int, text: str) -> None:
        lines = self.tape.lines_to(channel, self._row) if self.tape else _LINES_IN_A_SKIP
        if lines is None:
            message = f"the carriage tape has no hole in channel {channel}, so the paper ran away"
            raise Fault(message)
        self._move(lines)
        for _ in range(lines - 1 if self.tape and channel != TOP else 0):
            self.add_line("")
        self.add_line(text, new_page=channel == TOP)

    def _move(self, lines: int) -> None:
        if self.clock:
            self.clock.use(self.name, 0, 35 + 10 * lines)
        if self.tape:
            self._row = (self._row + lines) % len(self.tape.rows)
            holes = self.tape.rows[self._row]
            self._has_overflowed = TOP not in holes and (self._has_overflowed or FOOT in holes)


class Typewriter(Paper):
    name, width, cost = "console", 87, 23.0

    def prepare(self, mounted: None) -> None:
        super().prepare(None)
        self._is_used, self._messages, self._open_line = False, "", ""

    def put(self, record: str) -> None:
        messages, self._messages = self._messages, ""
        self.line(messages + _as_printed(record))

    def put_message(self, message: str, card: str) -> None:
        self._messages += message

    def type_on(self, text: str) -> None:
        """With no return of the carriage, so that more may follow on the line."""
        self._open_line += text

    def line(self, text: str, is_timed: bool = True) -> None:
        if self._open_line:
            earlier, self._open_line = self._open_line, ""
            self.line(earlier)
        if self.clock and is_timed:
            self.clock.use(self.name, 100 * (1 + len(text.rstrip())))
        self._is_used = self._is_used or bool(text.strip(" "))
        if self._is_used:
            self.add_line(text)

    def end_job(self) -> None:
        self._messages = ""
        for _ in range(_LINES_BETWEEN_JOBS):
            self.line("", is_timed=False)


class TapeReader(Device):
    name = mount = "tape-in"
    is_output, width, cost = False, 87, 20.7

    def prepare(self, mounted: Any) -> None:
        if mounted is not None and not are_cards(mounted):
            mounted = read_tape(*_content(mounted, self.mount))
        self._records: deque[Card] | None = None if mounted is None else deque(mounted)

    def read(self) -> Card:
        if self._records is None:
            fix = OptionFix("mount one with {}", "--tape-in")
            raise Fault("ACCEPT TAPE has no tape to read", fix)
        if not self._records:
            raise Fault("the paper tape has run out, and the 1620 would have waited for another")
        record = self._records.popleft()
        if self.clock:
            self.clock.use(self.name, 6.7 * (len(record.text) + 1))
        # 1620: the end-of-line frame is read as a record mark, which a field may take in.
        return record._replace(text=record.text + RECORD_MARK * (len(record.text) < self.width))


class TapePunch(Device):
    name, width, cost = "tape", 87, 20.7

    def put(self, record: str) -> None:
        self.put_message(record.ljust(self.width), "")

    def put_message(self, message: str, card: str) -> None:
        if self.clock:
            self.clock.use(self.name, 67 * (len(message) + 1))
        self.write(message + "\n")


class Plotter(Device):
    """The 1627. Its text is a line for each stroke, and one for where the pen is."""

    name = "plotter"

    def prepare(self, mounted: None) -> None:
        self.pen = Pen()
        if self.clock:
            self.pen.moved = self._keep_time

    def _keep_time(self, straight: int, diagonal: int) -> None:
        if self.clock:
            steps = straight + diagonal
            self.clock.use(self.name, 0.2 * (steps or 1), 0 if steps else 100)
            self.clock.spend(3.2 * straight + 4.1 * diagonal)

    def pending(self) -> str:
        return "".join(self.lines())

    def lines(self) -> Iterator[str]:
        pen = self.pen
        for stroke in pen.strokes():
            yield " ".join(f"{x},{y}" for x, y in stroke) + "\n"
        if pen.moves:
            yield f"end {pen.x},{pen.y} {'down' if pen.is_down else 'up'}\n"


DEVICES = Reader, Printer, CardPunch, Typewriter, TapeReader, TapePunch, Plotter
