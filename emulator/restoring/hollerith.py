"""Fits the text of an H field to its count, after a scan has lost blanks or added characters."""

import re
from typing import NamedTuple

from emulator.restoring.edits import FORTRAN_CHARACTERS, Edit, look_alikes_at, stray_at

_PRINTABLE = FORTRAN_CHARACTERS | set("$'@")
_CARRIAGE_CONTROLS = "01+"
_MISREAD_CONTROLS = {**dict.fromkeys("Oo@©®Ø", "0"), **dict.fromkeys("Ili|!]", "1"), "*": "+"}

_WIDENED_GAP = 1.0
_NEW_GAP = 3.0
_DROPPED_LAST_BLANK = 0.1
_DROPPED_BLANK_BY_SIGN = 0.7
_DROPPED_BLANK = 1.6
_DOUBLED_CONTROL = 0.5
_SWALLOWED_FIELD = 2.5
_MOST_DROPPED_CHARACTERS = 3

_LIKE_A_FIELD = re.compile(
    r"[,/]\s*([0-9]+X\s*[,/)]|[0-9]*[FE][0-9]+\.|[0-9]*[IA1][0-9]+\s*(?:[,/)]|$)|[0-9]+H)"
)
_BLANK_BY_SIGN = re.compile(r"(?<=[,.(]) (?=\S)|(?<=\S) (?=[,.()])")
_SPECK = re.compile(r"(?<![^ ])[~_|`](?= )")
_ZERO_IN_WORD = re.compile(r"(?<=[A-Z])0(?=[A-Z])")


class Fitted(NamedTuple):
    """An H field's text at its counted length, with the edits and blanks that brought it there."""

    text: str
    edits: tuple[Edit, ...]
    cost: float  # of the blanks, and of any doubt that the field really ends here
    blanks_placed: int


def fit(scanned: str, count: int, controls_carriage: bool) -> Fitted | None:
    """Make scanned text just `count` characters long, or return None if it is far too long.

    A line end in `scanned` shows where the field went on to the next card. If the field
    `controls_carriage`, its first character moves the paper and is not printed.
    """
    text = scanned
    edits: list[Edit] = []
    cost = _SWALLOWED_FIELD * len(_LIKE_A_FIELD.findall(scanned))
    while _length(text) > count:
        if text.endswith((" ", "\n")):
            text = text[:-1]
            cost += _DROPPED_LAST_BLANK
        elif len(edits) < _MOST_DROPPED_CHARACTERS and (edit := _cheapest_shortening(text)):
            text = edit.applied_to(text)
            if edit.shown.isspace():
                cost += edit.cost
            else:
                edits.append(edit)
        else:
            return None
    for edit in _corrections(text, controls_carriage):
        text = edit.applied_to(text)
        edits.append(edit)
    missing = count - _length(text)
    if missing:
        cost += _WIDENED_GAP if re.search(r"\s|^$", text) else _NEW_GAP
        text = _padded(text, missing, controls_carriage)
    return Fitted(text.replace("\n", ""), tuple(edits), cost, missing)


def _length(text: str) -> int:
    return len(text) - text.count("\n")


def _cheapest_shortening(text: str) -> Edit | None:
    edits = [
        Edit(blank.start(), " ", "", _DROPPED_BLANK_BY_SIGN)
        for blank in _BLANK_BY_SIGN.finditer(text)
    ]
    if text.startswith(("1I", "I1", "1L", "1l")):
        edits.append(Edit(0, text[:2], "1", _DOUBLED_CONTROL))
    for index, character in enumerate(text):
        edits += [edit for edit in look_alikes_at(text, index) if len(edit.meant) < len(edit.shown)]
        if character == " " and index:
            edits.append(Edit(index, " ", "", _DROPPED_BLANK))
        elif character not in _PRINTABLE and (stray := stray_at(text, index)):
            edits.append(stray)
    return min(edits, key=lambda edit: edit.cost, default=None)


def _corrections(text: str, controls_carriage: bool) -> list[Edit]:
    """Return edits for the misread characters in an H field's text, such as 0 inside a word.

    The edits cost nothing, since they do not change the field's length.
    """
    edits = {
        zero.start(): Edit(zero.start(), "0", "O", 0.0, "it is inside a word")
        for zero in _ZERO_IN_WORD.finditer(text)
    }
    for index, character in enumerate(text):
        meanings = [edit for edit in look_alikes_at(text, index) if edit.shown == character]
        if character not in _PRINTABLE and meanings:
            meant = min(meanings, key=lambda edit: (edit.cost, edit.meant.isdigit())).meant
            edits[index] = Edit(index, character, meant, 0.0, "no printer had that character")
    for speck in _SPECK.finditer(text):
        edits[speck.start()] = Edit(speck.start(), speck[0], " ", 0.0, "it is a speck in a gap")
    if controls_carriage and (control := _MISREAD_CONTROLS.get(text[:1])):
        edits[0] = Edit(0, text[0], control, 0.0, "a line's first character moves the paper")
    return list(edits.values())


def _padded(text: str, missing: int, controls_carriage: bool) -> str:
    """Add `missing` blanks to an H field's text, where a card ended or else in its gaps.

    Text with no gap is padded at its end, or at its start if it lacks a carriage control.
    """
    gaps = [gap.start() for gap in re.finditer("\n", text)]
    gaps = gaps or [gap.start() for gap in re.finditer(" +", text)]
    if not gaps:
        needs_control = controls_carriage and text[:1] not in _CARRIAGE_CONTROLS
        gaps = [0 if needs_control else len(text)]
    share, extra = divmod(missing, len(gaps))
    for rank, gap in reversed(list(enumerate(gaps))):
        text = text[:gap] + " " * (share + (rank < extra)) + text[gap:]
    return text
