"""The printer's carriage tape: a loop as long as the form, with twelve channels for holes."""

import re
from typing import NamedTuple

from emulator.decks.reading import decode_text
from emulator.diagnostics import DeckError, rejection

TOP = 1  # the channel that marks the top of a page
FOOT = 12  # the channel that marks the foot of a page
CHANNELS = range(1, 13)
_FORM_LINES = range(1, 133)  # the 1443 took forms of 22 inches at most
_NUMBER = "([0-9]{1,9})"
_EXAMPLE = "'66 1@4 12@63' is a form of 66 lines, with channel 1 at line 4 and 12 at line 63"


class CarriageTape(NamedTuple):
    """A carriage tape. `rows` has the channels that are punched at each line of the form."""

    rows: tuple[frozenset[int], ...]

    def lines_to(self, channel: int, row: int) -> int | None:
        """Count the lines from a row to a channel's next hole, or give None if it has none."""
        length = len(self.rows)
        ahead = range(1, length + 1)
        return next((n for n in ahead if channel in self.rows[(row + n) % length]), None)


def read_carriage_tape(content: str | bytes, path: str) -> CarriageTape:
    """Read a carriage tape from its description.

    That is the form's length followed by CHANNEL@LINE for each hole, or else the JSON that the
    retro-1620 simulator saves.
    """
    text = content if isinstance(content, str) else decode_text(content, path)
    is_json = text.lstrip().startswith("{")
    length, holes = _from_json(text, path) if is_json else _from_words(text, path)
    if length not in _FORM_LINES:
        raise _refusal(path, f"a form has 1 to {_FORM_LINES[-1]} lines, not {length}")
    rows: list[set[int]] = [set() for _ in range(length)]
    for channel, line in holes:
        if channel not in CHANNELS:
            raise _refusal(path, f"the channels are 1 to 12, so there is no channel {channel}")
        if not 1 <= line <= length:
            raise _refusal(path, f"the form's lines are 1 to {length}, so there is no line {line}")
        rows[line - 1].add(channel)
    if not any(TOP in row for row in rows):
        raise _refusal(path, "channel 1 has no hole, and every job began with a skip to it")
    return CarriageTape(tuple(map(frozenset, rows)))


def _from_words(text: str, path: str) -> tuple[int, list[tuple[int, int]]]:
    words = re.sub(r"\s*@\s*", "@", " ".join(text.replace(",", " ").split())).strip("'\"").split()
    if not words or not re.fullmatch(_NUMBER, words[0]):
        found = f", not {words[0][:40]!r}" if words else ""
        raise _refusal(path, f"a carriage tape begins with the number of lines in the form{found}")
    holes = []
    for word in words[1:]:
        if not (hole := re.fullmatch(f"{_NUMBER}@{_NUMBER}", word)):
            raise _refusal(path, f"a hole is written CHANNEL@LINE, not {word[:40]!r}")
        holes.append((int(hole[1]), int(hole[2])))
    return int(words[0]), holes


def _from_json(text: str, path: str) -> tuple[int, list[tuple[int, int]]]:
    import json  # slow to import, and seldom wanted

    try:
        # Kept as pairs, so that a line which is named twice keeps all its holes.
        tape = dict(json.loads(text, object_pairs_hook=tuple))
    except (ValueError, RecursionError) as problem:
        raise rejection(path, f"this is not sound JSON: {problem}") from None
    length = tape.get("formLength")
    masks = tape.get("channelSpecs")
    if type(length) is not int or not isinstance(masks, tuple):
        message = "a carriage tape in JSON needs formLength, a whole number, and channelSpecs"
        raise rejection(path, f"{message}, an object")
    holes = []
    for line, mask in masks:
        if not re.fullmatch(_NUMBER, line) or type(mask) is not int or not 0 <= mask < 2**12:
            message = "channelSpecs must map each line's number to a mask from 0 to 4095"
            raise rejection(path, f"{message}, and does not at {line[:40]!r}")
        holes += [(channel, int(line)) for channel in CHANNELS if mask >> (channel - 1) & 1]
    return length, holes


def _refusal(path: str, message: str) -> DeckError:
    return rejection(path, message, fix=_EXAMPLE)
