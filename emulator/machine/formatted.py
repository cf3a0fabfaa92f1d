"""Runs one READ, ACCEPT, PRINT, PUNCH or TYPE statement under its FORMAT."""

from collections.abc import Generator, Iterator
from decimal import Decimal
from typing import NamedTuple

from emulator.arithmetic.numbers import ZERO, Number
from emulator.arithmetic.operations import Arithmetic
from emulator.cards import COLUMNS, RECORD_MARK, Card, Place
from emulator.diagnostics import Fault, warning
from emulator.machine import fields
from emulator.machine.advice import Adviser
from emulator.machine.devices import Devices
from emulator.machine.signals import State, Suspension
from emulator.machine.slips import Span, find_slips
from emulator.syntax.nodes import Field, FormatElement, Repeat, Skip, Slash, Text

RECORD_WIDTHS = {"READ": COLUMNS, "PUNCH": COLUMNS, "ACCEPT": 87, "TYPE": 87, "PRINT": 121}
_RETYPE_SWITCH = 4
_MESSAGE_COLUMNS = 39


class LoadedFormat(NamedTuple):
    """A FORMAT in core. Reading into an H field replaces that element for good."""

    elements: list[FormatElement]
    restart: int


def _walk(layout: LoadedFormat) -> Iterator[tuple[int, FormatElement | None]]:
    """Each element in the order of use, with its index. None marks the FORMAT's end."""
    elements, index = layout.elements, 0
    passes: dict[int, int] = {}
    while True:
        element = elements[index] if index < len(elements) else None
        if isinstance(element, Repeat):
            passes[index] = (passes.get(index, 0) + 1) % element.times
            index = element.start if passes[index] else index + 1
            continue
        for _ in range(element.repeat if isinstance(element, Field) else 1):
            yield index, element
        index = layout.restart if element is None else index + 1


class _Transfer:
    def __init__(
        self,
        devices: Devices,
        arithmetic: Arithmetic,
        adviser: Adviser,
        keyword: str,
        layout: LoadedFormat,
    ) -> None:
        self._devices, self._arithmetic, self._adviser = devices, arithmetic, adviser
        self._precision = arithmetic.precision
        self._keyword, self._width = keyword, RECORD_WIDTHS[keyword]
        self._layout, self._elements = layout, _walk(layout)
        self._column = 0
        self._code = "F9"  # 1620: the library keeps one code, and some reports only patch it

    def _print_code(self, detail: str = "") -> None:
        """1620: on the printer whatever the device, and ahead of the record being built."""
        self._devices.printer.line(f"ER {self._code}{detail}")
        self._devices.printer.line("")

    def _fits(self, width: int, is_field: bool) -> bool:
        self._column += width
        if self._column <= self._width:
            return True
        if is_field:  # 1620: an H field prints the code as it stands
            self._code = "F9"
        self._print_code()
        self._adviser.code("F9", f"; {self._keyword} has {self._width} columns")
        return False

    def _converted(self, value: Number, real: bool) -> Number:
        if isinstance(value, int):
            return self._arithmetic.to_real(value) if real else value
        if real:
            return value
        if abs(int(value)) > self._precision.largest_integer:
            self._code = "E9"
        return self._arithmetic.to_integer(value)


class MessageCard:
    """Where each ER F8 is put together, whatever the device. Only PUNCH shows all of it."""

    _beyond = ""

    def holding(self, message: str) -> str:
        """1620: 39 columns and a record mark, and whatever a longer message has left past them."""
        card = (message + RECORD_MARK).ljust(_MESSAGE_COLUMNS)
        if len(card) == _MESSAGE_COLUMNS:
            card += RECORD_MARK
        self._beyond = card[_MESSAGE_COLUMNS + 1 :] or self._beyond
        return card[: _MESSAGE_COLUMNS + 1] + self._beyond


class Output(_Transfer):
    _record = ""
    _overflows = ""  # messages that TYPE puts at the start of the line

    def __init__(
        self,
        message_card: MessageCard,
        devices: Devices,
        arithmetic: Arithmetic,
        adviser: Adviser,
        keyword: str,
        layout: LoadedFormat,
    ) -> None:
        super().__init__(devices, arithmetic, adviser, keyword, layout)
        self._message_card = message_card

    def put(self, value: Number) -> None:
        ends_passed = 0
        while (field := self._advance()) is None:
            ends_passed += 1
            self._end_record()
            if ends_passed == 2:
                message = "the FORMAT has no field left for the list, so the 1620 wrote for ever"
                raise Fault(message, "add a field after the FORMAT's last (")
        if self._fits(field.width, is_field=True):
            self._write(self._text(value, field).rjust(field.width))

    def finish(self) -> None:
        self._advance()
        self._end_record()

    def _advance(self) -> Field | None:
        """Obey H, X and / as far as the next field or the FORMAT's end."""
        for _, element in self._elements:
            if element is None or isinstance(element, Field):
                return element
            if isinstance(element, Skip):
                self._column += element.width
            elif isinstance(element, Slash):
                self._end_record()
            elif isinstance(element, Text) and self._fits(len(element.text), is_field=False):
                self._write(element.text)
                self._check_carriage_control(element.text, is_number=False)
        raise AssertionError("a FORMAT is walked for ever")

    def _write(self, text: str) -> None:
        self._record = self._record.ljust(self._column - len(text)) + text

    def _text(self, value: Number, field: Field) -> str:
        _, kind, width, decimals = field
        text: str | None
        if kind == "A":
            text = fields.write_a(value, width, self._precision)
        elif isinstance(value := self._converted(value, real=kind != "I"), int):
            text = str(value)
        elif kind == "F":
            text = fields.write_f(value, decimals, self._precision)
        else:
            text = fields.write_e(value, width, decimals, self._precision)
        if text is None or len(text) > width:
            self._report_overflow(value, field)
            return ""
        digits = self._precision.integer
        first_of_record = self._check_carriage_control(text.rjust(width), is_number=kind != "A")
        if first_of_record and text.isdigit() and kind == "I" and len(text) == width == digits:
            return " " + text[1:]  # 1620: a flagged first digit moves no paper
        return text

    def _check_carriage_control(self, text: str, is_number: bool) -> bool:
        """Say whether the text starts a printed line, and warn if the paper loses a character."""
        if self._column != len(text) or self._keyword != "PRINT":
            return False
        if text[0] != " " and (is_number or text[0] not in "01+"):
            skips = ", and skips to a channel of the carriage tape" * (text[0] in "23456789")
            message = f"{text[0]!r} falls in column 1, the carriage control, so is not printed"
            self._adviser.once("carriage", message + skips, fix="begin the FORMAT with 1X")
        return True

    def _report_overflow(self, value: Number, field: Field) -> None:
        number = fields.write_in_full(value, self._precision)
        self._code = "F8"
        self._print_code(f" {number}")
        card = self._message_card.holding(f"ER F8 {number}")
        if self._keyword == "PUNCH":
            self._devices.punch.punch(card)
        elif self._keyword == "TYPE":
            self._overflows += f"ER F8 {number}"
        decimals = f".{field.decimals}" if field.kind in "FE" else ""
        self._adviser.code("F8", f": {number.strip()} under {field.kind}{field.width}{decimals}")

    def _end_record(self) -> None:
        # 1620: the printer and the typewriter stop at a record mark that was read as text.
        shown = self._record.partition(RECORD_MARK)[0]
        if self._keyword == "PRINT":
            self._devices.printer.print(shown)
        elif self._keyword == "PUNCH":
            self._devices.punch.punch(self._record)
        else:
            self._devices.typewriter.line(self._overflows + shown)
        self._record, self._overflows, self._column = "", "", 0


class Input(_Transfer):
    """Its methods are generators, because ACCEPT may have to wait for the operator."""

    _card: Card
    _record: str
    _spans: list[Span]

    def begin(self) -> Generator[Suspension, None, None]:
        if self._keyword == "READ":
            self._card = self._devices.reader.read()
        else:
            self._card = yield from self._typed_line()
        self._record = self._card.text[: self._width].ljust(self._width + 1)
        self._column, self._spans = 0, []

    def _typed_line(self) -> Generator[Suspension, None, Card]:
        while True:
            while not self._devices.typewriter.has_answer:
                yield State.WAITING
            line = self._devices.typewriter.read()
            # 1620: an operator who had mistyped turned switch 4 on, and typed the line again.
            if not self._devices.switches.test(_RETYPE_SWITCH):
                return line
            message = "sense switch 4 is on, which makes ACCEPT drop the line and wait for another"
            self._adviser.once("retype", message, fix="turn switch 4 off while typing")

    def get(self, real: bool) -> Generator[Suspension, None, Number | None]:
        """The next item's value, or None if its field lies past the end of the record."""
        while (field := (yield from self._advance())) is None:
            self._end_record()
            yield from self.begin()
        if not self._fits(field.width, is_field=True):
            return None
        span = Span(self._column - field.width, field.width, field.kind)
        self._spans.append(span)
        value = self._value(span, field.decimals, real)
        return value if field.kind == "A" else self._converted(value, real)

    def finish(self) -> Generator[Suspension, None, None]:
        yield from self._advance()
        self._end_record()

    def _advance(self) -> Generator[Suspension, None, Field | None]:
        for index, element in self._elements:
            if element is None or isinstance(element, Field):
                return element
            if isinstance(element, Skip):
                self._column += element.width
            elif isinstance(element, Slash):
                self._end_record()
                yield from self.begin()
            elif isinstance(element, Text) and self._fits(len(element.text), is_field=False):
                start = self._column - len(element.text)
                self._layout.elements[index] = Text(self._record[start : self._column])
                self._spans.append(Span(start, len(element.text), "H"))
        raise AssertionError("a FORMAT is walked for ever")

    def _value(self, span: Span, decimals: int, real: bool) -> Number:
        text, precision = self._record[span.start : span.end], self._precision
        value: int | Decimal | None
        if span.kind == "A":
            held = fields.characters_held(real, precision)
            if span.width > held:
                self._report_bad_field(span, f"this variable holds {held} characters, not {span}")
            return fields.read_a(text if span.width <= held else "", real, precision)
        if span.kind == "I":
            value = fields.read_i(text, precision)
        else:
            value = fields.read_real(text, self._record[span.end], span.kind, decimals, precision)
        if value is None:
            cause = f"the {span.kind} field in {span} cannot take {text!r}"
            if span.kind == "I" and text.replace(" ", "").lstrip("+-").isdigit():
                cause += f", since an integer has {precision.integer} digits"
            self._report_bad_field(span, cause)
            return 0 if span.kind == "I" else ZERO
        return value

    def _report_bad_field(self, span: Span, cause: str) -> None:
        # 1620: only an I field rewrites the letter, so after an E9 the others print E7.
        self._code = ("F" if span.kind == "I" else self._code[0]) + "7"
        self._print_code()
        reader = self._adviser.here().card
        message = f"{cause}; the {self._keyword} at {reader.path}:{reader.line} stores zero"
        diagnostic = warning(Place(self._card, span.start + 1), message, f"ER {self._code}")
        self._adviser.about_data(("F7", span), diagnostic)

    def _end_record(self) -> None:
        for cause, span, diagnostic in find_slips(self._card, self._spans):
            self._adviser.about_data((cause, span), diagnostic)
        if len(self._card.text) > self._width:
            message = f"a record has {self._width} columns, and the rest of this line is not read"
            self._adviser.about_data("long", warning(Place(self._card, self._width + 1), message))
