"""A device's output as lines of print, each with the movement of the paper that came before it."""

from typing import NamedTuple

from emulator.decks.reading import LINE_END

_INVISIBLE = str.maketrans("\xa0\u2007\u202f", "   ", "\ufeff\u200b\x1a")
_PAPER_MOVES = {"1": "\f", "0": "\n"}
# What the system adds as a job ends, and not the program.
_CLOSING_LINES = ("STOP", "TRP ERR")


class PrintedLine(NamedTuple):
    number: int  # as an editor counts the lines of the text
    text: str
    blanks_before: int
    starts_page: bool


def printed_lines(text: str, carriage_control: bool = False) -> list[PrintedLine]:
    """The lines that have print on them. With `carriage_control`, column 1 moves the paper."""
    lines, blanks, starts_page = [], 0, False
    for number, line in enumerate(LINE_END.split(text.translate(_INVISIBLE)), 1):
        line = line.expandtabs()
        if carriage_control:
            line = _PAPER_MOVES.get(line[:1], "") + line[1:]
        blanks += line.startswith("\n")
        for index, part in enumerate(line.removeprefix("\n").split("\f")):
            starts_page |= index > 0
            if part.strip():
                lines.append(PrintedLine(number, part.rstrip(), blanks, starts_page))
                blanks, starts_page = 0, False
        blanks += not line.strip()
    if lines and lines[-1].text.strip() in _CLOSING_LINES:
        lines.pop()
    return lines
