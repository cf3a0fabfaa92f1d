"""The small changes that may undo an OCR error, each with a cost that says how rare it is."""

import functools
import re
import string
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from emulator.printouts import look_alikes

FORTRAN_CHARACTERS = frozenset(string.ascii_uppercase + string.digits + " \n=+-*/(),.")

_WORD = re.compile("[0-9A-Za-z]{2,7}")

_COMMON = 2.0
_CAPITAL = 0.3
_SMALL_COPY_OF_CAPITAL = 0.2
_STRAY_FOREIGN_CHARACTER = 1.5
_STRAY_SMALL_LETTER = 2.5
_STRAY = {".": 2.5, ",": 2.5, "-": 3.5, "(": 4.0, ")": 4.0}
_DOUBLED_LETTER = 3.0
_ONE_WRONG_LETTER = 4.5

# What a scan may have lost, and the places where it could have stood.
_LOST = (
    (")", 3.5, r"(?<=[A-Z0-9.)])(?= *(?:[-+*/,=)]|$))|(?<=\))(?= *[0-9])"),
    ("(", 3.8, r"(?<=[-+*/,=(A-Z])(?= *[A-Z0-9(.])"),
    (",", 2.5, r"(?<=[A-Z0-9)])(?= +[A-Z0-9(])"),
    (",", 3.5, r"(?<=[A-Z0-9)])(?=[A-Z0-9(])"),
    ("I", 3.5, r"(?<=[(,])(?= *[-+,)=])"),
    (".", 3.0, r"(?<=[0-9])(?![0-9.A-DF-Z])"),
    (".", 3.6, r"(?<![A-Z.])(?=[0-9])"),
    ("=", 4.0, r"(?<=[A-Z0-9)])(?= +[-A-Z0-9(.])"),
    *((sign, 4.5 + rank / 10, r"(?<=[0-9.)])(?= *[A-Z(])") for rank, sign in enumerate("*/-+")),
)


class Edit(NamedTuple):
    """A change to a statement's text: `shown`, at index `start`, is replaced by `meant`.

    `cost` is higher for a rarer misreading, and `why` is any reason to give in the log.
    """

    start: int
    shown: str
    meant: str
    cost: float
    why: str = ""

    @property
    def end(self) -> int:
        """Return the index after the text that is changed."""
        return self.start + len(self.shown)

    @property
    def changes_digit(self) -> bool:
        """Return whether the edit replaces a single digit with another."""
        return len(self.shown) == 1 and self.changes_number

    @property
    def changes_number(self) -> bool:
        """Return whether the edit replaces digits with other digits."""
        return self.shown.isdigit() and self.meant.isdigit()

    def applied_to(self, text: str) -> str:
        """Return the text with this change made."""
        return text[: self.start] + self.meant + text[self.end :]

    def __str__(self) -> str:
        if not self.meant:
            return f"a stray {self.shown} is dropped"
        if not self.shown:
            return f"a lost {self.meant} is put back"
        meant = self.meant if self.meant.strip() else "a blank"
        return f"{self.shown} is read as {meant}" + (f", since {self.why}" if self.why else "")


def _merged(*tables: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    merged: dict[str, dict[str, float]] = {}
    for table in tables:
        for shown, meanings in table.items():
            merged.setdefault(shown, {}).update(meanings)
    return merged


_LOOK_ALIKES = _merged(
    {letter: {letter.upper(): _CAPITAL} for letter in string.ascii_lowercase},
    {"l": {"L": 1.3}, "&": {"+": 0.2}, "\N{MINUS SIGN}": {"-": 0.2}},
    look_alikes.DIGITS_SHOWN_AS_OTHER_CHARACTERS,
    look_alikes.LETTERS_SHOWN_AS_OTHER_CHARACTERS,
    look_alikes.SIGNS_SHOWN_AS_OTHER_CHARACTERS,
    look_alikes.GROUPS_MISREAD,
    look_alikes.DIGITS_SHOWN_AS_OTHER_DIGITS,
)


def look_alikes_at(text: str, index: int) -> Iterator[Edit]:
    """Yield an edit for each look-alike of the character at `index`, or of the two from there."""
    for shown in dict.fromkeys((text[index], text[index : index + 2])):
        for meant, cost in _LOOK_ALIKES.get(shown, {}).items():
            yield Edit(index, shown, meant, cost)


def stray_at(text: str, index: int) -> Edit | None:
    """Return an edit that drops the character at `index`, or None if OCR is unlikely to add it."""
    character = text[index]
    if character.islower() and character.upper() in text[max(0, index - 1) : index + 2]:
        return Edit(index, character, "", _SMALL_COPY_OF_CAPITAL)
    if character.islower():
        return Edit(index, character, "", _STRAY_SMALL_LETTER)
    if character not in FORTRAN_CHARACTERS:
        return Edit(index, character, "", _STRAY_FOREIGN_CHARACTER)
    return Edit(index, character, "", _STRAY[character]) if character in _STRAY else None


def edits_of(text: str) -> Iterator[Edit]:
    """Yield every single change that could undo a misreading of a statement."""
    for index, character in enumerate(text):
        yield from look_alikes_at(text, index)
        if stray := stray_at(text, index):
            yield stray
        if character in string.ascii_uppercase:
            yield Edit(index, character, character * 2, _DOUBLED_LETTER)
            if text[index + 1 : index + 2] == character:
                yield Edit(index, character * 2, character, _DOUBLED_LETTER)
    for word in _WORD.finditer(text):
        yield from _all_of_one_kind(word, str.isdigit)
        yield from _all_of_one_kind(word, str.isupper)
    for lost, cost, places in _LOST:
        for place in re.finditer(places, text):
            yield Edit(place.start(), "", lost, cost)


def _all_of_one_kind(word: re.Match[str], is_wanted: Callable[[str], bool]) -> Iterator[Edit]:
    """Yield the one edit that makes a word all digits or all capitals, as I0O becomes 100.

    `is_wanted` tests a character for that kind. Changing one character at a time would not be found
    by the search, since no single step gains anything.
    """
    meant = ""
    costs = []
    for character in word[0]:
        if not is_wanted(character):
            meanings = _LOOK_ALIKES.get(character, {})
            likely = [each for each in meanings if is_wanted(each) and meanings[each] <= _COMMON]
            if not likely:
                return
            character = min(likely, key=meanings.__getitem__)
            costs.append(meanings[character])
        meant += character
    if len(costs) > 1:
        yield Edit(word.start(), word[0], meant, sum(costs))


def respellings(start: int, word: str, known: Iterable[str]) -> Iterator[Edit]:
    """Yield an edit of `word`, at index `start`, into each `known` word that is one letter off.

    Both words must have three characters or more.
    """
    for other in known:
        if min(len(word), len(other)) >= 3 and is_one_letter_off(word, other):
            yield Edit(start, word, other, _ONE_WRONG_LETTER)


def is_one_letter_off(one: str, other: str) -> bool:
    """Return whether two words differ by one changed, added or dropped character.

    An added or dropped digit does not count, nor does one digit in place of another.
    """
    shorter, longer = sorted((one, other), key=len)
    if one == other or len(longer) - len(shorter) > 1:
        return False
    index = next(
        (n for n, pair in enumerate(zip(one, other, strict=False)) if len({*pair}) > 1),
        len(shorter),
    )
    if len(shorter) < len(longer):
        return shorter[index:] == longer[index + 1 :] and not longer[index].isdigit()
    return one[index + 1 :] == other[index + 1 :] and not (one[index] + other[index]).isdigit()


@functools.lru_cache(maxsize=10_000)
def could_be_misread(shown: str, meant: str) -> bool:
    """Return whether one edit would turn a name or a statement number into another."""
    if abs(len(shown) - len(meant)) > 1:
        return False
    if any(respellings(0, shown, [meant])):
        return True
    return any(edit.applied_to(shown) == meant for edit in edits_of(shown))
