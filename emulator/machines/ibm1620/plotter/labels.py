"""What CALL CHAR and CALL POINT draw: a line of text, and a symbol."""

from collections.abc import Callable
from decimal import Decimal

from emulator.diagnostics import Fault
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.numbers import WIDE
from emulator.machines.ibm1620.plotter.pen import Pen
from emulator.machines.ibm1620.plotter.shapes import CHARACTERS, SYMBOLS, draw

_CELL = 10  # the width of a character, in units of the grid in `shapes`
_DOT = ((-1, 0), (0, 1), (1, 0), (0, -1))
_INCHES_FOR_A_STEP = Decimal(".04")  # a symbol is four units across, and a step is .01 inch
_HALF = Decimal(".5")


def character_unit(size: Decimal) -> int:
    """Return the pen steps in one unit of the 10 by 10 grid for a character `size` inches high.

    1620: the size is cut to whole steps, so a size of .19 draws as .1 does.
    """
    return abs(int(size.scaleb(1, WIDE))) if size else 0


def refusal(size: Decimal) -> str | None:
    """Return CHAR's own error message if it cannot draw characters of this size, or else None."""
    unit = character_unit(size)
    if not unit:
        return "CHARACTER SIZE SMALLER THEN 1/10 INCH"
    return "CHARACTER SIZE LARGER THAN 99.9 INCHES" if unit >= 1000 else None


def draw_text(pen: Pen, text: str, size: Decimal, turned: bool) -> None:
    """Draw a line of text from the pen's position, and go back there with the pen up.

    `size` is the height in inches. With `turned`, the text is turned a quarter turn to the left.
    """
    if unknown := next((c for c in text if c != " " and c not in CHARACTERS), None):
        raise Fault(f"CHAR has no shape for {unknown!r}")
    x, y = pen.x, pen.y
    unit = character_unit(size)
    pen.lift()
    for n, character in enumerate(text):
        if character != " ":
            offset = n * _CELL * unit
            corner = (x, y + offset) if turned else (x + offset, y)
            draw(pen, CHARACTERS[character], unit, corner, turned)
            pen.lift()
    pen.line(x - pen.x, y - pen.y)


def draw_symbols(
    pen: Pen,
    arithmetic: Arithmetic,
    type_line: Callable[[str], None],
    style: int,
    size: Decimal,
    times: int,
    dot: int,
) -> None:
    """Draw POINT's symbols at the pen's position, or type POINT's message for a bad argument.

    `style` holds one symbol's number in its last two digits, and perhaps a second before them.
    `size` is in inches. Each symbol is traced `times` times, with a dot if `dot` ends in 0.
    """
    unit = arithmetic.to_integer(arithmetic.add(arithmetic.divide(size, _INCHES_FOR_A_STEP), _HALF))
    second, first = divmod(abs(style), 100)
    for symbol in (first, second) if second else (first,):
        checks = (
            (symbol in SYMBOLS, "UNKOWN SYMBOL"),  # 1620: POINT's own misspelling
            (unit <= 30, "SIZE TOO LARGE"),
            (unit >= 1, "SIZE TOO SMALL"),
            (1 <= times <= 5, "TOO MANY RETRACES"),
        )
        if words := next((words for holds, words in checks if not holds), None):
            type_line(f"POINT ERROR-{words}")
            return
        pen.lower()
        for dx, dy in _DOT if dot % 10 == 0 else ():
            pen.line(dx, dy)
        for _ in range(times):
            draw(pen, SYMBOLS[symbol], unit, (pen.x, pen.y))
