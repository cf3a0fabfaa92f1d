"""Imitates the 1620's printer and card punch, as far as the 1967 report uses them."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context, Decimal

LineSink = Callable[[str], object]

_EIGHT_DIGITS = Context(prec=8, rounding=ROUND_DOWN)
_LARGEST = 0.99999999e99


def _as_stored(value: float) -> Decimal:
    """Return a value truncated to the eight significant digits that the 1620 holds.

    It is first rounded to twelve, or .3, which a float holds as .29999999999999999, would print as
    .2999.
    """
    bounded = max(-_LARGEST, min(_LARGEST, value))
    return _EIGHT_DIGITS.create_decimal(f"{bounded:.11e}")


@dataclass(frozen=True)
class Figure:
    """A number to be printed in a FORTRAN F field, with the field's width and decimal places."""

    value: float
    width: int
    places: int

    @property
    def text(self) -> str | None:
        """The number as the 1620 prints it in this field, or None if it does not fit."""
        # 1620: digits are cut off, never rounded.
        scaled = int(_as_stored(self.value).scaleb(self.places, _EIGHT_DIGITS))
        digits = str(abs(scaled)).zfill(self.places)
        point = len(digits) - self.places
        # 1620: only zero has a 0 before its point, and a plus sign's blank takes a column.
        text = f"{'-' if scaled < 0 else ' '}{digits[:point]}.{digits[point:]}"
        if not scaled:
            text = "0." + "0" * self.places
        return text.rjust(self.width) if len(text) <= self.width else None

    @property
    def overflow_message(self) -> str:
        """The `ER F8` error line that the 1620 prints if this number is too wide for its field."""
        stored = _as_stored(self.value)
        digits = "".join(map(str, stored.as_tuple().digits)).ljust(8, "0")
        return f"ER F8 {'-' if stored < 0 else ' '}.{digits}E{stored.adjusted() + 1:+03d}"


class Devices:
    """Imitates the 1620's printer and card punch, collecting their output in `page` and `cards`.

    Each line is also passed to the `printer` or `punch` callback, if there is one.
    """

    def __init__(self, printer: LineSink | None, punch: LineSink | None) -> None:
        self._printer = printer
        self._punch = punch
        self.page = io.StringIO()
        self.cards = io.StringIO()
        # Blank lines are held back, since paper fed after the last line is no part of the page.
        self._blank_lines = 0

    def print(self, *record: str | Figure) -> None:
        """Print one record, whose first column controls the carriage."""
        line = "".join(self._field(part, punching=False) for part in record).rstrip()
        # 1620: column 1 works the carriage, and a + there does not overprint.
        self._print_line(("\f" if line.startswith("1") else "") + line[1:])

    def punch(self, *record: str | Figure) -> None:
        """Punch the given texts and figures on one card."""
        self._punch_card("".join(self._field(part, punching=True) for part in record).rstrip())

    def _print_line(self, text: str) -> None:
        if not text:
            self._blank_lines += 1
            return
        for line in [""] * self._blank_lines + [text]:
            self.page.write(f"{line}\n")
            if self._printer:
                self._printer(line)
        self._blank_lines = 0

    def _punch_card(self, card: str) -> None:
        self.cards.write(f"{card}\n")
        if self._punch:
            self._punch(card)

    def _field(self, figure: str | Figure, punching: bool) -> str:
        if isinstance(figure, str):
            return figure
        if (text := figure.text) is not None:
            return text
        # 1620: the field stays blank. The message is printed ahead of the record, even
        # for a card, and then it is punched as well.
        self._print_line(figure.overflow_message)
        self._print_line("")
        if punching:
            self._punch_card(f"{figure.overflow_message}|".ljust(39) + "|")
        return " " * figure.width
