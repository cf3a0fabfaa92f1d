"""Runs one statement of input or output under its FORMAT."""

from collections.abc import Generator
from decimal import Decimal
from typing import Any, NamedTuple

from emulator.cards import RECORD_MARK, Card, Place
from emulator.decks.mistyped_data import Span, find_mistyped_fields
from emulator.diagnostics import Fault, OptionFix, warning
from emulator.machines.ibm1620 import fields
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.characters import CHARACTER_CODES
from emulator.machines.ibm1620.devices import Printer, Typewriter
from emulator.machines.ibm1620.errors import MEANINGS
from emulator.machines.ibm1620.numbers import ZERO, Number
from emulator.machines.ibm1620.timing import element_cost
from emulator.runtime.advice import Adviser
from emulator.runtime.devices import Devices
from emulator.runtime.formats import FormatCursor, FormatStep
from emulator.runtime.signals import State, Suspension
from emulator.syntax.nodes import Field, Format, Slash, Text

_RETYPE_SWITCH = 4
_MESSAGE_COLUMNS = 39
_KEEP_COLUMN_ONE = OptionFix(
    "if it was for a typewriter, add {}", "--carriage", "none", "begin the FORMAT with 1X"
)
_READABLE = {*CHARACTER_CODES, RECORD_MARK}


class MessageCard:
    """The area of core in which the library put each ER F8 message together.

    The punch puts out the whole area, so its card shows what earlier messages left there.
    """

    _beyond = ""

    def holding(self, message: str) -> str:
        """Put a message in the area, and return the card that the punch makes of it.

        1620: a message takes 39 columns and a record mark. Past those stands the end of any longer
        message that came before.
        """
        card = (message + RECORD_MARK).ljust(_MESSAGE_COLUMNS)
        if len(card) == _MESSAGE_COLUMNS:
            card += RECORD_MARK
        self._beyond = card[_MESSAGE_COLUMNS + 1 :] or self._beyond
        return card[: _MESSAGE_COLUMNS + 1] + self._beyond


class Services(NamedTuple):
    """The parts of a running job that input and output use."""

    devices: Devices
    arithmetic: Arithmetic
    adviser: Adviser
    message_card: MessageCard


class _Formatted(FormatCursor):
    """The base of a running input or output statement that has a FORMAT.

    Every `device` has a record's `width` and its `cost` in time. An input device also has `read`,
    and an output device has `put` and `put_message`.
    """

    is_input: bool
    has_overrun = False

    def __init__(self, services: Services, device: Any, layout: Format, keyword: str) -> None:
        super().__init__(layout)
        self._devices, self._arithmetic, self._adviser, self._message_card = services
        self._precision = self._arithmetic.precision
        self._clock = self._devices.clock
        self._device = device
        self._width = device.width
        self._keyword = keyword
        if self._clock:
            self.steps = map(self._timed, self.steps)
        self._column = 0
        self._code = "F9"  # 1620: the library keeps one code, and some errors change only half

    def _timed(self, step: FormatStep) -> FormatStep:
        """Add a FORMAT element's time to the clock, and return the step unchanged.

        The time of an I, F, E or A field is added later, when an item of the list uses it.
        """
        if self._clock and not isinstance(step[1], Field):
            self._clock.spend(element_cost(step[1], self.is_input, self._precision))
        return step

    def obey_skip(self, width: int) -> None:
        self._column += width

    def _advise(self, code: str, detail: str) -> None:
        self._adviser.once(code, MEANINGS[code] + detail, ibm=f"ER {code}")

    def _print_code(self, detail: str = "") -> None:
        """Print the library's error code.

        1620: it goes to the printer whatever the device, ahead of the record that is being built.
        """
        self._devices[Printer].line(f"ER {self._code}{detail}")
        self._devices[Printer].line("")

    def _takes(self, field: Field) -> bool:
        """Move past a field that an item is about to use, and say whether it fits the record."""
        if self._clock:
            self._clock.spend(element_cost(field, self.is_input, self._precision))
        return self._fits(field.width, is_field=True)

    def _fits(self, width: int, is_field: bool) -> bool:
        """Advance by `width` columns, and return whether they fit in the record.

        If they do not, print the library's error code and warn the user.
        """
        self._column += width
        if self._column <= self._width:
            return True
        if is_field:  # 1620: for an H field, the library prints whichever code it last held
            self._code = "F9"
        self._print_code()
        self._advise("F9", f"; {self._keyword} has {self._width} columns")
        self.has_overrun = True
        return False

    def _converted(self, value: Number, real: bool) -> Number:
        if not real and abs(int(value)) > self._precision.largest_integer:
            self._code = "E9"
        return self._arithmetic.converted(value, real)


class Output(_Formatted):
    """A running PRINT, PUNCH or TYPE."""

    is_input = False
    _record = ""

    def put(self, value: Number) -> None:
        # The first try may meet the FORMAT's end. The second starts from its last parenthesis.
        if not (self.put_on_this_record(value) or self.put_on_this_record(value)):
            message = "the FORMAT has no field left for the list, so the 1620 wrote for ever"
            raise Fault(message, "add a field after the FORMAT's last (")

    def put_on_this_record(self, value: Number) -> bool:
        """Write a value in the next field and return True.

        If the FORMAT has no more fields, end the record and return False.
        """
        if (field := self._next_field()) is None:
            self._end_record()
        elif self._takes(field):
            self._write(self._text(value, field).rjust(field.width))
        return field is not None

    def finish(self) -> None:
        self._next_field()
        self._end_record()

    def _next_field(self) -> Field | None:
        """Return the next field, or None at the FORMAT's end. Each slash ends a record."""
        while isinstance(element := self.advance(), Slash):
            self._end_record()
        return element

    def obey_text(self, index: int, element: Text) -> None:
        if self._fits(len(element.text), is_field=False):
            self._write(element.text)
            self._check_carriage_control(element.text, is_number=False)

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
        """Return whether the text starts in the printer's column 1, the carriage control.

        Warn if a character that was meant to be printed is lost there.
        """
        printer = self._device
        is_first = self._column == len(text)
        if not (is_first and isinstance(printer, Printer) and printer.obeys_column_one):
            return False
        controls = "0123456789+" if printer.tape else "01+"
        if text[0] != " " and (is_number or text[0] not in controls):
            skips = ", and skips to a channel of the carriage tape" * (text[0] in "23456789")
            message = f"{text[0]!r} falls in column 1, the carriage control, so is not printed"
            self._adviser.once("carriage", message + skips, fix=_KEEP_COLUMN_ONE)
        return True

    def _report_overflow(self, value: Number, field: Field) -> None:
        number = self._precision.in_full(value)
        self._code = "F8"
        message = f"ER F8 {number}"
        self._print_code(f" {number}")
        self._device.put_message(message, self._message_card.holding(message))
        decimals = f".{field.decimals}" if field.kind in "FE" else ""
        self._advise("F8", f": {number.strip()} under {field.kind}{field.width}{decimals}")

    def _end_record(self) -> None:
        if self._clock:
            self._clock.spend(self._device.cost)
        self._device.put(self._record)
        self._record = ""
        self._column = 0


class Input(_Formatted):
    """A running READ or ACCEPT. Its methods are generators, since ACCEPT may have to wait."""

    is_input = True
    _card: Card
    _record: str
    _spans: list[Span]

    def begin(self) -> Generator[Suspension, None, None]:
        if self._clock:
            self._clock.spend(self._device.cost)
        is_typed = isinstance(self._device, Typewriter)
        self._card = (yield from self._typed_line()) if is_typed else self._device.read()
        self._record = self._card.text[: self._width].ljust(self._width + 1)
        self._column = 0
        self._spans = []

    def _typed_line(self) -> Generator[Suspension, None, Card]:
        """Wait for the operator to type a line, and return it."""
        keyboard = self._devices.keyboard
        while True:
            while not keyboard.lines:
                yield State.WAITING
            line = keyboard.lines.popleft()
            if keyboard.echo:
                self._device.line(line.text, is_timed=False)
            # 1620: an operator who had mistyped turned switch 4 on, and typed the line again.
            if not self._devices.switches.test(_RETYPE_SWITCH):
                return line
            message = "sense switch 4 is on, which makes ACCEPT drop the line and wait for another"
            self._adviser.once("retype", message, fix="turn switch 4 off while typing")

    def get(self, real: bool) -> Generator[Suspension, None, Number | None]:
        """Return the next item's value, or None if its field lies past the end of the record."""
        while (field := (yield from self._next_field())) is None:
            self._end_record()
            yield from self.begin()
        if not self._takes(field):
            return None
        span = Span(self._column - field.width, field.width, field.kind)
        self._spans.append(span)
        value = self._value(span, field.decimals, real)
        return value if field.kind == "A" else self._converted(value, real)

    def finish(self) -> Generator[Suspension, None, None]:
        yield from self._next_field()
        self._end_record()

    def _next_field(self) -> Generator[Suspension, None, Field | None]:
        """Return the next field, or None at the FORMAT's end. Each slash reads a new record."""
        while isinstance(element := self.advance(), Slash):
            self._end_record()
            yield from self.begin()
        return element

    def obey_text(self, index: int, element: Text) -> None:
        """Replace the H field's text with the record's, so that later output shows it."""
        width = len(element.text)
        if self._fits(width, is_field=False):
            start = self._column - width
            self.layout.elements[index] = Text(self._record[start : self._column])
            self._spans.append(Span(start, width, "H"))

    def _value(self, span: Span, decimals: int, real: bool) -> Number:
        text = self._record[span.start : span.end]
        precision = self._precision
        value: int | Decimal | None
        if span.kind == "A":
            held = (precision.mantissa if real else precision.integer) // 2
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
        message = f"{cause}; the {self._keyword} at {reader.where} stores zero"
        diagnostic = warning(Place(self._card, span.start + 1), message, f"ER {self._code}")
        self._adviser.about_data(("F7", span), diagnostic)

    def _end_record(self) -> None:
        for cause, span, diagnostic in find_mistyped_fields(self._card, self._spans, _READABLE):
            self._adviser.about_data((cause, span), diagnostic)
        if len(self._card.text) > self._width:
            message = f"a record has {self._width} columns, and the rest of this line is not read"
            self._adviser.about_data("long", warning(Place(self._card, self._width + 1), message))
