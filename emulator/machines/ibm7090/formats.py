"""Reads a FORMAT, from a statement or from the words of an array."""

import re

from emulator import limits
from emulator.syntax.nodes import Field, Format, FormatElement, Repeat, Scale, Skip, Slash, Text

_COUNT = re.compile(r" *(-?)([0-9 ]*)")
_WIDTH = re.compile(r"([0-9 ]*)(?:\.([0-9 ]*))?")
_QUOTES = "quoted text is FORTRAN IV; count the characters and write an H field: 5HHELLO"
_OTHER_FORTRANS = {"'": _QUOTES, '"': _QUOTES} | {
    letter: f"the {letter} field is FORTRAN IV" for letter in "DGLT"
}


class BadFormat(Exception):
    """A FORMAT goes wrong at this index of its text."""

    def __init__(self, index: int, message: str) -> None:
        self.index = index
        self.message = message


class Illegal(Text):
    """Marks an error in a FORMAT held in an array, which ends the job only if it is reached."""


class PlacedText(Text):
    """An H field, with the index of its first character in the FORMAT's text."""

    start: int


def read_format(text: str, index: int, elements: list[FormatElement]) -> tuple[Format, int]:
    """Read the FORMAT whose ( comes next. Return it, and the index after its last ).

    `elements` is filled in on the way, so after a `BadFormat` it holds those that were sound.
    """
    index += len(text[index:]) - len(text[index:].lstrip(" "))
    if text[index : index + 1] != "(":
        raise BadFormat(index, "the fields of a FORMAT stand in parentheses: FORMAT(1X,I4)")
    index += 1
    depth = 1
    restart = 0  # the element after the latest (
    times = 1  # the count in front of that (
    while depth:
        prefix = _COUNT.match(text, index)
        assert prefix
        count = _number(prefix[2], index)
        start = prefix.end()
        letter = text[start : start + 1]
        index = start + 1
        if prefix[1] and letter != "P":
            raise BadFormat(prefix.start(1), "a sign can only begin a scale factor, as in -2PF8.3")
        if letter == "(":  # 7090: there is one count and one place to go back to, so no nesting
            depth += 1
            restart = len(elements)
            times = count
        elif letter == ")":
            depth -= 1
            elements += [Repeat(restart, times)] * (depth > 0 and times > 1)
            times = 1
        elif letter == "/":
            elements.append(Slash())
        elif letter == "X":
            elements.append(Skip(count or 1))
        elif letter == "P":
            elements.append(Scale(-count if prefix[1] else count))
        elif letter == "H":
            if not count:
                raise BadFormat(start, "an H field holds at least one character, as in 1HA")
            if not text[index + count :].strip():
                message = f"{count}H takes in the rest of the FORMAT, and its closing )"
                raise BadFormat(start, message)
            elements.append(field := PlacedText(text[index : index + count]))
            field.start = index
            index += count
        elif letter and letter in "IFEAO":
            index = _add_field(elements, text, start, count)
        elif letter != ",":
            raise BadFormat(start, _why_no_field(letter, elements))
    return Format(elements, restart), index


def _add_field(elements: list[FormatElement], text: str, start: int, count: int) -> int:
    """Add the I, F, E, A or O field at `start` to `elements`, and return the index after it."""
    sizes = _WIDTH.match(text, start + 1)
    assert sizes
    if (following := text[sizes.end() : sizes.end() + 1]) not in ",/)":
        raise BadFormat(sizes.end(), f"a comma, / or ) must follow a field, and not {following!r}")
    if width := _number(sizes[1], start):  # 7090: a field with no width takes no item
        elements.append(Field(count or 1, text[start], width, _number(sizes[2] or "", start) % 10))
    return sizes.end()


def _number(digits: str, index: int) -> int:
    number = int(digits.replace(" ", "")[:20] or 0)
    if number > limits.FORMAT_NUMBER:
        raise BadFormat(index, f"a count or width is above the limit of {limits.FORMAT_NUMBER}")
    return number


def _why_no_field(letter: str, elements: list[FormatElement]) -> str:
    if not letter:
        return "the FORMAT lacks a closing )"
    if elements and isinstance(elements[-1], Text) and letter not in "'\"":
        return f"{letter!r} begins no field; check the count of the H field before it"
    known = f"{letter!r} begins no field; the fields are I, F, E, A, O, H and X"
    return _OTHER_FORTRANS.get(letter, known)
