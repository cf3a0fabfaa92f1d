"""The 1620's reader, punch, printer, typewriter, paper tape and plotter.

Each device that takes a FORMAT has a `width`, which is the columns in a record, and a `cost`, which
is the processor's milliseconds for one record.
"""

import os
from collections import deque
from typing import Any

from emulator.cards import COLUMNS, RECORD_MARK, Card, are_cards
from emulator.diagnostics import Fault, OptionFix
from emulator.machines.ibm1620.carriage import FOOT, TOP, CarriageTape, read_carriage_tape
from emulator.machines.ibm1620.paper_tape import read_tape
from emulator.machines.ibm1620.plotter.pen import Pen
from emulator.runtime.devices import CardReader, Device, Paper, Punch

NO_CARRIAGE = "none"
_LINES_BETWEEN_JOBS = 3  # the carriage returns that the Monitor types after a job
_LINES_IN_A_SKIP = 33  # The clock assumes half a page for a skip if there is no carriage tape.

MountedFile = str | bytes | os.PathLike[str]


def _content(mounted: MountedFile, role: str) -> tuple[str | bytes, str]:
    """Return the content of a mounted tape, given as text, bytes or a path, and a name for it.

    `role`, such as "tape-in", names the tape in messages if it has no path.
    """
    if isinstance(mounted, os.PathLike):
        with open(mounted, "rb") as file:
            return file.read(), os.fspath(mounted)
    if not isinstance(mounted, str | bytes):
        raise TypeError(f"{role} is text, bytes or a path, not {type(mounted).__name__}")
    return mounted, f"<{role}>"


def _as_printed(record: str) -> str:
    """Return a record as it appears on paper.

    1620: printing stops at a record mark that was read as text, and shows a flagged zero as -.
    """
    return record.partition(RECORD_MARK)[0].replace("]", "-")


class Reader(CardReader):
    """The reader of the 1622 card read-punch."""

    width = COLUMNS
    cost = 20.3
    held = 3.4
    busy = 240


class CardPunch(Punch):
    """The punch of the 1622 card read-punch."""

    width = COLUMNS
    cost = 20.7
    held = 3.4
    busy = 480

    def put_message(self, message: str, card: str) -> None:
        self.put(card)


class Printer(Paper):
    """The 1443 line printer.

    With no carriage tape mounted, a 1 in column 1 starts a page, and no page ever overflows.
    """

    name = "printer"
    mount = "carriage"
    width = 121
    cost = 32.2
    held = 8.06
    busy = 355

    def prepare(self, mounted: MountedFile | CarriageTape | None) -> None:
        super().prepare(None)
        self.obeys_column_one = mounted != NO_CARRIAGE
        self.tape = None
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
        """Print a record, whose column 1 moves the paper. 1620: a + there does not overprint."""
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
        """Do nothing, because the library prints every ER F8 message on the printer anyway."""

    def line(self, text: str) -> None:
        """Print a line with no carriage control, such as an error code from IBM's library."""
        self._move(1)
        self.add_line(text)
        if text:
            self.use()

    def _skip(self, channel: int, text: str) -> None:
        """Skip to the next hole in a channel of the carriage tape, and print there."""
        lines = self.tape.lines_to(channel, self._row) if self.tape else _LINES_IN_A_SKIP
        if lines is None:
            message = f"the carriage tape has no hole in channel {channel}, so the paper ran away"
            raise Fault(message)
        self._move(lines)
        for _ in range(lines - 1 if self.tape and channel != TOP else 0):
            self.add_line("")
        self.add_line(text, new_page=channel == TOP)

    def _move(self, lines: int) -> None:
        """Move the paper on by so many lines, and note whether it reaches the page's foot."""
        if self.clock:
            self.clock.use(self.name, 0, 35 + 10 * lines)
        if self.tape:
            self._row = (self._row + lines) % len(self.tape.rows)
            holes = self.tape.rows[self._row]
            self._has_overflowed = TOP not in holes and (self._has_overflowed or FOOT in holes)


class Typewriter(Paper):
    """The console's typewriter, which shows the Monitor's messages as well as the program's."""

    name = "console"
    width = 87
    cost = 23.0

    def prepare(self, mounted: None) -> None:
        super().prepare(None)
        self._is_used = False
        self._messages = ""
        self._open_line = ""

    def put(self, record: str) -> None:
        messages = self._messages
        self._messages = ""
        self.line(messages + _as_printed(record))

    def put_message(self, message: str, card: str) -> None:
        self._messages += message

    def type_on(self, text: str) -> None:
        """Type some text without returning the carriage, so that more may follow on the line."""
        self._open_line += text

    def line(self, text: str, is_timed: bool = True) -> None:
        """Type a whole line. Empty lines before the first text are left out.

        The line adds to the estimated running time only if `is_timed`.
        """
        if self._open_line:
            earlier = self._open_line
            self._open_line = ""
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
    """The 1621 paper tape reader."""

    name = mount = "tape-in"
    is_output = False
    width = 87
    cost = 20.7

    def prepare(self, mounted: Any) -> None:
        if mounted is not None and not are_cards(mounted):
            mounted = read_tape(*_content(mounted, self.mount))
        self._records: deque[Card] | None = None if mounted is None else deque(mounted)
        self._has_read_a_record = False
        self.has_run_out = False  # true once a program has read every record, and asked for more

    def read(self) -> Card:
        if self._records is None:
            fix = OptionFix("mount one with {}", "--tape-in")
            raise Fault("ACCEPT TAPE has no tape to read", fix)
        if not self._records:
            self.has_run_out = self._has_read_a_record
            raise Fault("the paper tape has run out, and the 1620 would have waited for another")
        record = self._records.popleft()
        self._has_read_a_record = True
        if self.clock:
            self.clock.use(self.name, 6.7 * (len(record.text) + 1))
        # 1620: the end-of-line frame is read as a record mark, which a field may take in.
        return record._replace(text=record.text + RECORD_MARK * (len(record.text) < self.width))


class TapePunch(Device):
    """The 1624 paper tape punch."""

    name = "tape"
    width = 87
    cost = 20.7

    def put(self, record: str) -> None:
        self.put_message(record.ljust(self.width), "")

    def put_message(self, message: str, card: str) -> None:
        if self.clock:
            self.clock.use(self.name, 67 * (len(message) + 1))
        self.write(message + "\n")


class Plotter(Device):
    """The 1627 plotter. Its output as text is a line for each stroke, and the pen's position."""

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
        return "".join(self.pen.as_text())


DEVICES = Reader, Printer, CardPunch, Typewriter, TapeReader, TapePunch, Plotter
