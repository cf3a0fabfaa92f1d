"""Finds the numbers in each line of a printout, or of a run's output. Both are read alike."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from emulator.cards import Card
from emulator.printouts.look_alikes import DIGITS_SHOWN_AS_OTHER_CHARACTERS

_DASHES = "\N{MINUS SIGN}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FIGURE DASH}\N{EN DASH}\N{EM DASH}"
_AS_TYPED = str.maketrans(_DASHES + "\N{MIDDLE DOT}\t|", "-" * len(_DASHES) + ".  ")
_LIKE_A_DIGIT = "[" + re.escape("".join(DIGITS_SHOWN_AS_OTHER_CHARACTERS).replace("$", "")) + "]"
_DIGIT = rf"(?:[0-9]|{_LIKE_A_DIGIT})"
_FIGURE = re.compile(
    rf"""
    (?P<sign> (?<!-)-\$? | (?<![^\s(=])\+ )?     # a run of dashes is a rule, not a sign
    (?P<body>
        (?: (?<![^\W_]) {_LIKE_A_DIGIT}{{1,2}} (?=\.?{_LIKE_A_DIGIT}?[0-9]) )?   # l5.7
        (?: [1-9][0-9]{{0,2}} (?:,[0-9]{{3}})+ (?![0-9])                         # 1,253,208
          | (?:(?<!\.)\.)? [0-9]                # the dots of TOTAL....5 are no point
          | \.{_LIKE_A_DIGIT}[0-9] (?<![^\W_]...)
          | (?<![^\s-]) {_LIKE_A_DIGIT}{{0,3}} \. {_LIKE_A_DIGIT}{{2,8}} (?!\S)    # l.SS
        )
        (?: [0-9] | \.(?!\.) | (?![Ee]) [^\s\d.,;:()*/=+$-] (?=[0-9]|\.[0-9]) )*    # 4O3.5
        (?: {_LIKE_A_DIGIT}{{1,3}} (?<![!?\]])  \.? (?![^\W_]) )?                    # .30OO
    )
    (?P<exponent> [Ee] (?: [-+ ]?{_DIGIT}{{2}} (?<![^0-9]{{2}}) | [-+]?[0-9] (?![0-9.]) ) )?
    """,
    re.VERBOSE,
)
_WELL_FORMED = re.compile(r"(-?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:E(-?[0-9]+))?")
_CAPTION = re.compile(
    r"\b(TABLE|FIGURE|FIG|PAGE|APPENDIX|CHAPTER|SECTION|EXHIBIT|P)\b\.? *(NO\.? *)?([A-Z][-.])?$"
)
_PAGE_NUMBER = re.compile(r"\s*-\s*[0-9]+\s*-\s*")
_DASH_BEFORE = re.compile(r"(?<!\S)- +$")
_DASH_AFTER = re.compile(r"-(?!\S)")
_UNIT_OF_MEASURE = re.compile(r"(?!(st|nd|rd|th)\b)[a-z]{2}")
_WORD_LENGTH_COMPARED = 4


class Figure(NamedTuple):
    """A number on a page.

    `value` is the same for all spellings of one number, such as .50 and 0.5. `word` is the end of
    the word that stands before the figure. A figure that `may_be_label`, such as the 3 of TABLE 3
    or the 1 of X1, is compared only where the run has a figure in its place. `has_loose_dash` is
    true of "- 1.5" and "1.5-", where the dash may be a minus sign; `text` and `value` omit it.
    """

    text: str
    value: str
    word: str = ""
    may_be_label: bool = False
    has_loose_dash: bool = False


class Row(NamedTuple):
    """A line of a printout or of a run's output, with the numbers in it.

    `line` counts from 1. `letters` are the letters outside the numbers, in capitals and with no
    blanks.
    """

    source: str  # a device, or the printout's file
    line: int
    text: str
    figures: tuple[Figure, ...]
    letters: str


def read_rows(lines: Iterable[Card]) -> list[Row]:
    """Return a row for each line that is not blank."""
    return [read_row(line.path, line.line, line.typed) for line in lines if not line.is_blank]


def read_row(source: str, line: int, text: str) -> Row:
    """Find the numbers and the letters in `text`, which is line `line` of a file or a device."""
    plain = text.translate(_AS_TYPED)
    figures: list[Figure] = []
    letters = ""
    end = 0
    for found in () if _PAGE_NUMBER.fullmatch(plain) else _FIGURE.finditer(plain):
        gap = plain[end : found.start()]
        end = found.end()
        word = _letters(gap)
        letters += word
        if not word and figures and figures[-1].may_be_label and figures[-1].word:
            word = figures[-1].word + figures[-1].text  # In K1 = .25, the word is K1.
        spelling = found[0].replace("$", "")
        has_dash = bool(_DASH_BEFORE.search(gap) or _DASH_AFTER.match(plain, end))
        figures.append(
            Figure(
                spelling,
                value_of(spelling),
                word[-_WORD_LENGTH_COMPARED:],
                _may_be_label(found),
                has_loose_dash=has_dash and not found["sign"],
            )
        )
    return Row(source, line, text.strip(), tuple(figures), letters + _letters(plain[end:]))


def _letters(text: str) -> str:
    return "" if text.isspace() else "".join(filter(str.isalpha, text)).upper()


def _may_be_label(found: re.Match[str]) -> bool:
    """Return whether a number looks like part of a caption or a name, as in TABLE 3, X1 or (2)."""
    before = found.string[max(0, found.start() - 20) : found.start()].upper()
    after = found.string[found.end() : found.end() + 2]
    if before[-1:].isalpha() or before.rstrip()[-1:].isalpha() or before.endswith((". ", ".")):
        caption = _CAPTION.search(before)
        if caption and (caption[1] != "P" or caption[0].startswith("P.")):
            return True
    if "." in found[0] or found["exponent"]:
        return False
    if not before[-1:].isalpha() and _UNIT_OF_MEASURE.match(found.string, found.end()):
        return False  # such as 180cfs
    is_part_of_word = before[-1:].isalpha() or after.removeprefix("-")[:1].isalpha()
    is_short_name = len(found[0]) <= 2 and found[0][0].isalpha()  # such as B1, which is not 81
    return is_part_of_word or is_short_name or after.startswith((")", ":"))


def bare(text: str) -> str:
    """Return a number's text without blanks, commas or plus signs, and with a capital E."""
    return text.replace(" ", "").replace("+", "").replace(",", "").replace("e", "E")


def value_of(text: str) -> str:
    """Return one spelling for all numbers of equal value, such as 5E-1 for .50 and 0.5.

    Text that is no well-formed number, such as l5.7, is returned as `bare` gives it.
    """
    parts = _WELL_FORMED.fullmatch(text := bare(text))
    if not parts:
        return text
    sign, whole, fraction, exponent = parts.groups("")
    digits = (whole + fraction).lstrip("0")
    significant = digits.rstrip("0")
    if not significant:
        return f"{sign}0"
    power = int(exponent[:6] or 0) - len(fraction) + len(digits) - len(significant)
    return f"{sign}{significant}E{power}"


def number_in(figure: Figure) -> float | None:
    """Return a printed number as a float, or None if it is not well formed."""
    return float(figure.value) if _WELL_FORMED.fullmatch(figure.value) else None
