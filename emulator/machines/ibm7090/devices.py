"""The 7090's printer, punch and magnetic tapes."""

from collections.abc import Mapping
from itertools import zip_longest

from emulator import limits
from emulator.cards import COLUMNS, Card, are_cards
from emulator.decks.media import is_end_of_file
from emulator.decks.reading import read_cards
from emulator.diagnostics import Fault, OptionFix
from emulator.machines.ibm7090.characters import CHARACTERS_IN_WORD
from emulator.runtime.devices import CardReader, Device, Paper, Punch

SCRATCH = "scratch"
_USUAL_UNITS = {5: "reader", 6: "printer", 7: "punch"} | dict.fromkeys((2, 3, 4, 8), SCRATCH)
_EMPTY_LINES_BEFORE = {"0": 1, "-": 2}
_WORDS_IN_GAP = 20  # about the tape that lay between two records

Record = Card | list[int] | None  # text, words, or a file mark


class Printer(Paper):
    """The printer holds each line back, since a + in the next record's column 1 prints over it."""

    name = "printer"

    def prepare(self, mounted: None) -> None:
        super().prepare(None)
        self._held: str | None = None
        self._starts_page = False

    def put(self, record: str) -> None:
        control, text = record[:1], record[1:]
        if control == "+" and self._held is not None:
            pairs = zip_longest(self._held, text, fillvalue=" ")
            self._held = "".join(under if over == " " else over for under, over in pairs)
            return
        self.end_job()
        for _ in range(_EMPTY_LINES_BEFORE.get(control, 0)):
            self.add_line("")
        self._held = text
        self._starts_page = control == "1"

    def end_job(self) -> None:
        text, self._held = self._held, None
        if text is not None:
            self.add_line(text, self._starts_page)

    def pending(self) -> str:
        text = (self._held or "").rstrip(" ")
        return self.after_empty_lines("\f" * self._starts_page + text + "\n") if text else ""


class CardPunch(Punch):
    """The card punch, which drops whatever a record has past column 80."""

    def put(self, record: str) -> None:
        super().put(record[:COLUMNS])


class Tape:
    """A row of records and file marks. Writing a record destroys everything after it."""

    def __init__(self, number: int, records: list[Card], tapes: "Tapes") -> None:
        self.number = number
        self.records: list[Record] = [None if is_end_of_file(card) else card for card in records]
        self.position = 0
        self.is_changed = False
        self.records_untouched = len(records)  # how many of the first ones were never rewritten
        self.unread_text = 0  # how many records of text the program wrote and has not read
        self.has_read_mounted_record = False
        self.has_run_out = False  # true once a read has met the end of the tape, or a file mark
        self._has_written_words = False
        self._has_read_words = False
        self._tapes = tapes
        self._words = [0] * len(records)  # the length of each record that the program wrote
        self._is_unread = [False] * len(records)  # true of each record counted in `unread_text`

    @property
    def has_unread_words(self) -> bool:
        """Whether the program wrote binary records here, and read none."""
        return self._has_written_words and not self._has_read_words

    def put(self, record: str) -> None:
        """Write a record of text, filled out with blanks to a whole number of words."""
        words = -(-len(record) // CHARACTERS_IN_WORD)
        text = record.ljust(words * CHARACTERS_IN_WORD)
        self.write(Card(f"<tape {self.number}>", self.position + 1, text, text), words)

    def write(self, record: Record, words: int = 0) -> None:
        """Write a record of any kind that is so many words long."""
        self._tapes.count_words(words + _WORDS_IN_GAP - sum(self._words[self.position :]))
        is_text = isinstance(record, Card)
        self.records[self.position :] = [record]
        self._words[self.position :] = [words + _WORDS_IN_GAP]
        self._is_unread[self.position :] = [is_text]
        self.unread_text += is_text
        self._has_written_words |= isinstance(record, list)
        self.records_untouched = min(self.records_untouched, self.position)
        self.position += 1
        self.is_changed = True

    def read(self) -> Card:
        """Read the next record, which must be text."""
        if isinstance(record := self._next(), list):
            raise Fault(f"this record of tape {self.number} is binary", "read it with READ TAPE")
        self.unread_text -= self._is_unread[self.position - 1]
        self._is_unread[self.position - 1] = False
        return record

    def read_words(self) -> list[int]:
        """Read the next record, which must be binary."""
        if isinstance(record := self._next(), Card):
            fix = "read it with READ INPUT TAPE"
            raise Fault(f"this record of tape {self.number} is text", fix)
        self._has_read_words = True
        return record

    def _next(self) -> Card | list[int]:
        if self.position == len(self.records):
            self.has_run_out = True
            if self.position:
                advice = "REWIND it first" if self.is_changed else None
                raise Fault(f"tape {self.number} has no more records to read", advice)
            fix = OptionFix("for its data, give {}, or a file", "--unit", f"{self.number}=reader")
            raise Fault(f"tape {self.number} has no records to read", fix)
        self.position += 1
        if (record := self.records[self.position - 1]) is None:
            self.has_run_out = True
            raise Fault(f"this reads a file mark on tape {self.number}, where the 7090 halted")
        self.has_read_mounted_record |= self.position <= self.records_untouched
        return record


class Tapes(Device):
    """All the tape units.

    What is mounted maps a tape's number to another device's name, to "scratch", or to its text.
    """

    name = "tapes"
    mount = "units"
    is_output = False

    def prepare(self, mounted: Mapping[int, str | list[Card]] | None) -> None:
        self.stands_for: dict[int, str] = {}
        self.scratch: dict[int, Tape] = {}
        self._words = 0
        for number, unit in {**_USUAL_UNITS, **(mounted or {})}.items():
            if not isinstance(number, int) or not (isinstance(unit, str) or are_cards(unit)):
                raise TypeError("units maps a tape's number to a device's name, or to its text")
            if unit in ("reader", "printer", "punch"):
                self.stands_for[number] = str(unit)
            elif isinstance(unit, str) and unit != SCRATCH and "\n" not in unit:
                kinds = "the reader, printer, punch, scratch or lines of text"
                raise ValueError(f"a tape is {kinds}, not {unit!r}")
            else:
                text = "" if unit == SCRATCH else unit
                records = read_cards(text, f"<tape {number}>") if isinstance(text, str) else text
                self.scratch[number] = Tape(number, records, self)

    def count_words(self, words: int) -> None:
        """Add to the length of all the tapes together, and end the job past the limit."""
        if self._words + words > limits.TAPE_WORDS:
            limit = f"{limits.TAPE_WORDS:,} words"
            raise Fault(f"the scratch tapes have reached their limit of {limit}")
        self._words += words


DEVICES = CardReader, Printer, CardPunch, Tapes
