"""Runs one statement of input or output: under a FORMAT, or as the words of a binary record."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NoReturn, Protocol

from emulator import limits
from emulator.cards import COLUMNS, Card, Place
from emulator.decks.mistyped_data import Span, find_mistyped_fields
from emulator.diagnostics import Fault, plural, warning
from emulator.machines.ibm7090 import fields
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.devices import CardPunch, Printer, Tape
from emulator.machines.ibm7090.formats import Illegal, PlacedText
from emulator.machines.ibm7090.numbers import CHARACTER_CODES, Number, from_word, word_of
from emulator.runtime.advice import Adviser
from emulator.runtime.devices import CardReader
from emulator.runtime.formats import RunningTransfer, walk
from emulator.syntax.nodes import Field, Format, Scale, Skip, Slash, Text

_WIDEST_RECORD = 132
_BAD_FORMAT = "ILLEGAL CHARACTER IN FORMAT STATEMENT."
_NO_SLIPS_HERE = ("exponent", "sign")  # F takes an exponent, and I passes over one


class System(Protocol):
    arithmetic: Arithmetic
    adviser: Adviser

    def terminate(self, fault: Fault, *lines: str) -> NoReturn: ...


class _Formatted(RunningTransfer, ABC):
    def __init__(self, system: System, layout: Format) -> None:
        self._system, self._layout, self._elements = system, layout, walk(layout)
        self._scale = 0

    @abstractmethod
    def _text(self, index: int, text: str) -> None: ...

    @abstractmethod
    def _skip(self, width: int) -> None: ...

    @abstractmethod
    def _next_record(self) -> None: ...

    def _advance(self) -> Field | None:
        """Obey H, X, P and / as far as the next field or the FORMAT's end."""
        for index, element in self._elements:
            if element is None or isinstance(element, Field):
                return element
            if isinstance(element, Illegal):
                fault = Fault(f"the array's FORMAT ended the job: {element.text}")
                self._system.terminate(fault, _BAD_FORMAT)
            elif isinstance(element, Text):
                self._text(index, element.text)
            elif isinstance(element, Skip):
                self._skip(element.width)
            elif isinstance(element, Scale):
                self._scale = element.power
            elif isinstance(element, Slash):
                self._next_record()
        raise AssertionError("a FORMAT is walked for ever")

    def _field_for_item(self) -> Field | None:
        """7090: a FORMAT with no field to go back to loses one item at each pass."""
        if field := self._advance():
            return field
        self._next_record()
        if any(isinstance(each, Field) for each in self._layout.elements[self._layout.restart :]):
            return self._advance()
        message = "the FORMAT has no field left, so an item is passed over"
        self._system.adviser.once("no field", message)
        return None


class Output(_Formatted):
    def __init__(self, system: System, device: Printer | CardPunch | Tape, layout: Format) -> None:
        super().__init__(system, layout)
        self._device, self._record = device, ""

    def put(self, value: Number) -> None:
        if not (field := self._field_for_item()):
            return
        advise, (_, kind, width, places) = self._system.adviser.once, field
        text = fields.written(word_of(value), field, self._scale, self._system.arithmetic)
        name = f"{kind}{width}" + (f".{places}" if kind in "FE" else "")
        begins_line = not self._record and isinstance(self._device, Printer)
        if kind in "IFE" and (kind == "I") != isinstance(value, int) and value:
            mode = "a real" if kind == "I" else "an integer"
            advise("mode", f"{name} is given {mode}, and shows its bits as the other mode's")
        elif kind in "IFE" and text[:-width] not in ("", "0"):
            shown = text[-width:].strip()
            message = f"{text.strip()} does not fit {name}, and is written as {shown}"
            advise("narrow", message, fix="widen the field")
        elif kind == "F" and abs(value) * 10.0 ** min(self._scale, 99) >= 2**27:
            why = "it loses the size of one above 134,217,727"
            advise("large", f"{name} writes {value:.8G} as {text}: {why}", fix="use E")
        elif begins_line and len(text) >= width and kind != "A":
            self._warn_of_column_one(text[-width])
        self._add(text[-width:].rjust(width))

    def finish(self) -> None:
        self._advance()
        if self._record:  # 7090: a last record that is still empty is not written
            self._next_record()

    def _text(self, index: int, text: str) -> None:
        if not self._record and text[0] not in " 01+-" and isinstance(self._device, Printer):
            self._warn_of_column_one(text[0])
        self._add(text)

    def _warn_of_column_one(self, character: str) -> None:
        message = f"{character!r} falls in column 1, the carriage control, so is not printed"
        self._system.adviser.once("carriage", message, fix="begin the FORMAT with 1X")

    def _skip(self, width: int) -> None:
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
    _card: Card

    def __init__(
        self,
        system: System,
        device: CardReader | Tape,
        layout: Format,
        keep_text: Callable[[int, str], None] | None,
    ) -> None:
        super().__init__(system, layout)
        self._device, self._keep_text = device, keep_text

    def begin(self) -> None:
        self._card, self._column, self._spans = self._device.read(), 0, list[Span]()
        if self._card.path.startswith("<tape"):  # the program wrote it
            self._width = len(self._card.text)
        else:
            self._width = _WIDEST_RECORD if isinstance(self._device, Tape) else COLUMNS

    def get(self, real: bool) -> Number | None:
        if not (field := self._field_for_item()):
            return None
        span, text = self._take(field.width, field.kind)
        word = fields.read(text, field, self._scale, self._system.arithmetic)
        if word is None:
            self._check_record()
            message = f"the {field.kind} field in {span} cannot take {text!r}, which ended the job"
            fault = Fault(message, place=Place(self._card, span.start + 1))
            shown = "     " + self._card.text[:72]
            self._system.terminate(fault, shown, "ILLEGAL CHARACTER IN DATA ABOVE OR BAD FORMAT.")
        if field.kind in "IFE" and (field.kind == "I") == real and text.strip(" 0"):
            mode = "a real" if real else "an integer"
            message = f"an {field.kind} field is read into {mode}, which takes its bits unconverted"
            self._system.adviser.once("mode", message)
        return from_word(word, real)

    def finish(self) -> None:
        self._advance()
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

    def _text(self, index: int, text: str) -> None:
        field, text = self._layout.elements[index], self._take(len(text), "H")[1]
        if self._keep_text and isinstance(field, PlacedText):
            self._keep_text(field.start, text)
        else:
            self._layout.elements[index] = Text(text)

    def _skip(self, width: int) -> None:
        self._column += width

    def _next_record(self) -> None:
        self._check_record()
        self.begin()

    def _check_record(self) -> None:
        card, about_data = self._card, self._system.adviser.about_data
        if card.path.startswith("<tape"):
            return
        for cause, span, diagnostic in find_mistyped_fields(card, self._spans, CHARACTER_CODES):
            if cause not in _NO_SLIPS_HERE:
                about_data((cause, span), diagnostic)
        if len(card.text) > self._width:
            message = f"a record has {self._width} columns, and the rest of this line is not read"
            about_data("long", warning(Place(card, self._width + 1), message))


class WordsOut(RunningTransfer):
    def __init__(self, tape: Tape) -> None:
        self._tape, self._words = tape, list[int]()

    def put(self, value: Number) -> None:
        self._words.append(word_of(value))
        if len(self._words) > limits.TAPE_WORDS:
            self.finish()  # which the tape refuses

    def finish(self) -> None:
        self._tape.write(self._words, len(self._words))


class WordsIn(RunningTransfer):
    def __init__(self, system: System, tape: Tape) -> None:
        self._system, self._tape = system, tape

    def begin(self) -> None:
        self._words, self._taken = self._tape.read_words(), 0

    def get(self, real: bool) -> Number:
        if self._taken == len(self._words):
            words = plural(self._taken, "word")
            message = f"the list wants more than the record's {words}, which ended the job"
            self._system.terminate(Fault(message), "LIST EXCEEDS LOGICAL RECORD LENGTH.")
        self._taken += 1
        return from_word(self._words[self._taken - 1], real)

    def finish(self) -> None:
        """The rest of the record is passed over."""
