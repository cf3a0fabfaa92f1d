"""Splits a device's output into lines of print, each with the paper's movement before it."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.decks.reading import LINE_END

_INVISIBLE = str.maketrans("\xa0\u2007\u202f", "   ", "\ufeff\u200b\x1a")
_PAPER_MOVES = {"1": "\f", "0": "\n"}
# 1620: the system prints one of these as a job ends, so it is no part of the program's output.
_CLOSING_LINES = ("STOP", "TRP ERR")


class PrintedLine(NamedTuple):
    """A line that has print on it. `number` counts every line of the text, as an editor does."""

    number: int
    text: str
    blanks_before: int
    starts_page: bool


def printed_lines(text: str, carriage_control: bool = False) -> list[PrintedLine]:
    """Return the lines that have print on them.

    With `carriage_control`, column 1 of each line moves the paper and is not printed.
    """
    lines: list[PrintedLine] = []
    blanks = 0
    starts_page = False
    for number, line in enumerate(LINE_END.split(text.translate(_INVISIBLE)), 1):
        line = line.expandtabs()
        if carriage_control:
            line = _PAPER_MOVES.get(line[:1], "") + line[1:]
        blanks += line.startswith("\n")
        for index, part in enumerate(line.removeprefix("\n").split("\f")):
            starts_page |= index > 0
            if part.strip():
                lines.append(PrintedLine(number, part.rstrip(), blanks, starts_page))
                blanks = 0
                starts_page = False
        blanks += not line.strip()
    return lines


def without_closing_line(lines: Sequence[PrintedLine]) -> list[PrintedLine]:
    """Return the lines without the last, if it reads as the system's STOP or TRP ERR does."""
    is_closed = bool(lines) and lines[-1].text.strip() in _CLOSING_LINES
    return list(lines[:-1] if is_closed else lines)
