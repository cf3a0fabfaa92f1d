"""Runs one statement of input or output: under a FORMAT, or as the words of a binary record."""

import functools
from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import NoReturn, Protocol

from emulator import limits
from emulator.cards import COLUMNS, Card, Place
from emulator.decks.mistyped_data import Span, find_mistyped_fields
from emulator.diagnostics import Fault, plural, warning
from emulator.machines.ibm7090 import fields
from emulator.machines.ibm7090.characters import CHARACTER_CODES
from emulator.machines.ibm7090.control import IS_REAL, LEFT_ALONE
from emulator.machines.ibm7090.devices import CardPunch, Printer, Tape
from emulator.machines.ibm7090.formats import Illegal, PlacedText
from emulator.machines.ibm7090.library import Library
from emulator.machines.ibm7090.memory import BUFFER_SIZE
from emulator.machines.ibm7090.numbers import ALL_BITS, MAGNITUDE, MANTISSA_BITS, exponent_of
from emulator.machines.ibm7090.words import real_of
from emulator.runtime.advice import Adviser
from emulator.runtime.devices import CardReader
from emulator.runtime.formats import FormatCursor
from emulator.syntax.nodes import Field, Format, Slash, Text

_WIDEST_RECORD = 132
_BAD_FORMAT = "ILLEGAL CHARACTER IN FORMAT STATEMENT."
# These are mistakes only on the 1620. Here F takes an exponent, and I passes over one.
_NOT_MISTAKES = ("exponent", "sign")
_DIGITS_AS_ONES = str.maketrans("0123456789", "1" * 10)


class System(Protocol):
    """The parts of the processor that a transfer uses."""

    library: Library
    adviser: Adviser

    def terminate(self, fault: Fault, *lines: str) -> NoReturn: ...


class _Formatted(FormatCursor):
    """What input and output under a FORMAT have in common."""

    def __init__(self, system: System, layout: Format) -> None:
        super().__init__(layout)
        self._system = system

    @abstractmethod
    def _next_record(self) -> None: ...

    def obey_text(self, index: int, element: Text) -> None:
        if isinstance(element, Illegal):
            fault = Fault(f"the array's FORMAT ended the job: {element.text}")
            self._system.terminate(fault, _BAD_FORMAT)

    def _next_field(self) -> Field | None:
        """Obey H, X, P and / as far as the next field. Return None at the FORMAT's end."""
        while isinstance(element := self.advance(), Slash):
            self._next_record()
        return element

    def _field_for_item(self) -> Field | None:
        """Return the FORMAT field for the list's next item, starting a new record if need be.

        7090: a FORMAT with no field to go back to loses one item at each pass. The result is then
        None.
        """
        if field := self._next_field():
            return field
        self._next_record()
        if any(isinstance(each, Field) for each in self.layout.elements[self.layout.restart :]):
            return self._next_field()
        message = "the FORMAT has no field left, so an item is passed over"
        self._system.adviser.once("no field", message)
        return None


class Output(_Formatted):
    """A running output statement that writes text under a FORMAT."""

    def __init__(self, system: System, device: Printer | CardPunch | Tape, layout: Format) -> None:
        super().__init__(system, layout)
        self._device = device
        self._record = ""

    def put(self, items: Sequence[int]) -> None:
        """Write the next words of the list. Each that is a real is marked by IS_REAL."""
        library = self._system.library
        for item in items:
            if field := self._field_for_item():
                text = fields.written(item & ALL_BITS, field, self.scale, library)
                if field.kind != "A":
                    self._check_field(item, field, text)
                self._add(text[-field.width :].rjust(field.width))

    def _check_field(self, item: int, field: Field, text: str) -> None:
        """Warn if a numeric field does not show the value that it was given."""
        advise = self._system.adviser.once
        (_, kind, width, _) = field
        if kind in "IFE" and (kind == "I") == (item >= IS_REAL) and item & MAGNITUDE:
            mode = "a real" if kind == "I" else "an integer"
            message = f"{_name(field)} is given {mode}, and shows its bits as the other mode's"
            advise("mode", message)
        elif len(text) > width and kind in "IFE" and text[:-width] != "0":
            shown = text[-width:].strip()
            message = f"{text.strip()} does not fit {_name(field)}, and is written as {shown}"
            advise("narrow", message, fix="widen the field")
        elif kind == "F" and _loses_size(item, self.scale):
            message = f"{_name(field)} writes {real_of(item & ALL_BITS):.8G} as {text}"
            advise("large", f"{message}: it loses the size of one above 134,217,727", fix="use E")
        elif not self._record and len(text) >= width:
            self._warn_of_column_one(text[-width])

    def finish(self) -> None:
        self._next_field()
        if self._record:  # 7090: a last record that is still empty is not written
            self._next_record()

    def obey_text(self, index: int, element: Text) -> None:
        super().obey_text(index, element)
        if not self._record and element.text[0] not in " 01+-":
            self._warn_of_column_one(element.text[0])
        self._add(element.text)

    def _warn_of_column_one(self, character: str) -> None:
        if isinstance(self._device, Printer):
            message = f"{character!r} falls in column 1, the carriage control, so is not printed"
            self._system.adviser.once("carriage", message, fix="begin the FORMAT with 1X")

    def obey_skip(self, width: int) -> None:
        self._add(" " * width)

    def _add(self, text: str) -> None:
        self._record += text
        if len(self._record) > _WIDEST_RECORD:
            message = f"the record passes column {_WIDEST_RECORD}, which ended the job"
            self._system.terminate(Fault(message, "start a new record with /"), _BAD_FORMAT)

    def _next_record(self) -> None:
        if isinstance(self._device, CardPunch) and self._record[COLUMNS:].strip():
            self._system.adviser.once("long", f"a card has {COLUMNS} columns, and the rest is lost")
        self._device.put(self._record)
        self._record = ""


class Input(_Formatted):
    """A statement that reads text. Making one reads its first record.

    For a FORMAT in an array, `keep_text` takes the position and the new text of each H field.
    """

    def __init__(
        self,
        system: System,
        device: CardReader | Tape,
        layout: Format,
        keep_text: Callable[[int, str], None] | None,
    ) -> None:
        super().__init__(system, layout)
        self._device = device
        self._keep_text = keep_text
        self._repeats_left = 0  # of the latest field, such as the 16 of 16I5
        self._read_ahead: Sequence[Span] = ()  # fields read before the list asked for them
        self._read_record()

    def _read_record(self) -> None:
        self._card = self._device.read()
        self._column = 0
        self._spans: list[Span] = []  # the columns of each field so far
        if self._card.path.startswith("<tape"):  # the program wrote it
            self._width = len(self._card.text)
        else:
            self._width = _WIDEST_RECORD if isinstance(self._device, Tape) else COLUMNS

    def get(self, real: bool, is_one_mode: bool) -> Sequence[int]:
        """Return the word for the list's next item, or LEFT_ALONE, and perhaps some later words.

        `is_one_mode` says that the rest of the list has this item's mode. Only then can later
        fields be read early, since no item can turn out to need a warning about its mode.
        """
        self._pass_fields_read_ahead(unused=0)
        if not (field := self._field_for_item()):
            return (LEFT_ALONE,)
        self._repeats_left = (self._repeats_left or field.repeat) - 1
        word = self._read_field(field, real)
        if is_one_mode and not _is_other_mode(field, real):
            return [word, *self._words_ahead(field)]
        return (word,)

    def _words_ahead(self, field: Field) -> list[int]:
        """Read the remaining repeats of a field, up to one that would draw a message.

        A call from native code costs more than a narrow field does, so one call reads many.
        """
        _, kind, width, _ = field
        count = min(self._repeats_left, (self._width - self._column) // width, BUFFER_SIZE - 1)
        spans = _spans_from(self._column, width, kind, count)
        line = self._card.text.ljust(self._width)
        words = []
        for start, _, _ in spans:
            text = line[start : start + width]
            if (word := fields.read_quietly(text, field, self.scale)) is None:
                break
            words.append(word)
        self._read_ahead = spans[: len(words)]
        return words

    def _pass_fields_read_ahead(self, unused: int) -> None:
        """Move through the FORMAT and the record past the fields read early, less `unused` ones."""
        if used := self._read_ahead[: len(self._read_ahead) - unused]:
            for _ in used:
                next(self.steps)
            self._repeats_left -= len(used)
            self._spans += used
            self._column = used[-1].end
        self._read_ahead = ()

    def _read_field(self, field: Field, real: bool) -> int:
        """Read the record's next columns. An illegal character in them ends the job."""
        span, text = self._take(field.width, field.kind)
        word = fields.read(text, field, self.scale, self._system.library)
        if word is None:
            self._check_record()
            message = f"the {field.kind} field in {span} cannot take {text!r}, which ended the job"
            fault = Fault(message, place=Place(self._card, span.start + 1))
            shown = "     " + self._card.text[:72]
            self._system.terminate(fault, shown, "ILLEGAL CHARACTER IN DATA ABOVE OR BAD FORMAT.")
        if _is_other_mode(field, real) and text.strip(" 0"):
            mode = "a real" if real else "an integer"
            message = f"an {field.kind} field is read into {mode}, which takes its bits unconverted"
            self._system.adviser.once("mode", message)
        return word

    def finish(self, unused: int) -> None:
        """End the statement. The list has left `unused` of the words that `get` last returned."""
        self._pass_fields_read_ahead(unused)
        self._next_field()
        self._check_record()

    def _take(self, width: int, kind: str) -> tuple[Span, str]:
        span = Span(self._column, width, kind)
        self._column += width
        if span.end > self._width:
            message = f"this reads {span} of a record of {plural(self._width, 'column')}"
            message += "; they are blank here, where the 7090 had leftover characters"
            self._system.adviser.once("beyond", message)
        else:
            self._spans.append(span)
        return span, self._card.text[: self._width][span.start : span.end].ljust(width)

    def obey_text(self, index: int, element: Text) -> None:
        super().obey_text(index, element)
        _, text = self._take(len(element.text), "H")
        if self._keep_text and isinstance(element, PlacedText):
            self._keep_text(element.start, text)
        else:
            self.layout.elements[index] = Text(text)

    def obey_skip(self, width: int) -> None:
        self._column += width

    def _next_record(self) -> None:
        self._check_record()
        self._read_record()

    def _check_record(self) -> None:
        """Warn of mistyped fields, or too long a line, in the data card that has just been read."""
        card = self._card
        about_data = self._system.adviser.about_data
        if card.path.startswith("<tape"):
            return
        if _may_be_mistyped(card.text.translate(_DIGITS_AS_ONES), tuple(self._spans)):
            for cause, span, diagnostic in find_mistyped_fields(card, self._spans, CHARACTER_CODES):
                if cause not in _NOT_MISTAKES:
                    about_data((cause, span), diagnostic)
        if len(card.text) > self._width:
            message = f"a record has {self._width} columns, and the rest of this line is not read"
            about_data("long", warning(Place(card, self._width + 1), message))


class WordsOut:
    """A WRITE TAPE, which writes the words of its list as one binary record."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._words: list[int] = []

    def put(self, items: Sequence[int]) -> None:
        self._words += items
        if len(self._words) > limits.TAPE_WORDS:
            self.finish()  # the tape refuses the record, which ends the job

    def finish(self) -> None:
        self._tape.write(self._words, len(self._words))


class WordsIn:
    """A READ TAPE. Making one reads a binary record."""

    def __init__(self, system: System, tape: Tape) -> None:
        self._system = system
        self._words = tape.read_words()
        self._taken = 0

    def get(self, real: bool, is_one_mode: bool) -> Sequence[int]:
        """Return the record's next words, or as many of them as the buffer holds."""
        if self._taken >= len(self._words):
            words = plural(len(self._words), "word")
            message = f"the list wants more than the record's {words}, which ended the job"
            self._system.terminate(Fault(message), "LIST EXCEEDS LOGICAL RECORD LENGTH.")
        self._taken += BUFFER_SIZE
        return self._words[self._taken - BUFFER_SIZE : self._taken]

    def finish(self, unused: int) -> None:
        """Pass over the rest of the record."""


@functools.lru_cache(maxsize=256)
def _spans_from(column: int, width: int, kind: str, count: int) -> tuple[Span, ...]:
    """Return the columns of `count` like fields that stand side by side from this index."""
    return tuple(Span(column + n * width, width, kind) for n in range(count))


@functools.lru_cache(maxsize=256)
def _may_be_mistyped(pattern: str, spans: tuple[Span, ...]) -> bool:
    """Say whether a data card needs checking, given its text with every digit changed to 1.

    That change hides no mistake, and it lets the many cards with one layout share one check.
    """
    return any(find_mistyped_fields(Card("", 0, pattern, pattern), spans, CHARACTER_CODES))


def _is_other_mode(field: Field, real: bool) -> bool:
    """Say whether a real is paired with an I field, or an integer with an F or E field."""
    return field.kind in "IFE" and (field.kind == "I") == real


def _name(field: Field) -> str:
    return f"{field.kind}{field.width}" + (f".{field.decimals}" if field.kind in "FE" else "")


def _loses_size(real: int, scale: int) -> bool:
    """Say whether a real, times a power of ten, is too large for an F field's conversion."""
    if not scale:
        return exponent_of(real) > MANTISSA_BITS
    return abs(real_of(real & ALL_BITS)) * 10.0 ** min(scale, 99) >= 1 << MANTISSA_BITS
