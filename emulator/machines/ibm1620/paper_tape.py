"""Paper tape, as the simulators keep it: a byte for each frame, or a line for each record."""

import re
from collections.abc import Iterator

from emulator import limits
from emulator.cards import Card, Place
from emulator.decks.reading import LINE_END, as_punched, decode_text, without_closing_ctrl_z
from emulator.diagnostics import rejection

# From the highest bit, the channels are: end of line, X, 0, check, 8, 4, 2 and 1.
_FRAMES = {
    character: frame
    for characters, frames in (
        ("0123456789", "20 01 02 13 04 15 16 07 08 19"),
        ("ABCDEFGHI", "61 62 73 64 75 76 67 68 79"),
        ("JKLMNOPQR", "51 52 43 54 45 46 57 58 49"),
        ("STUVWXYZ", "32 23 34 25 26 37 38 29"),
        (" .)+$*-/,(=@", "10 6B 7C 70 5B 4C 40 31 3B 2C 0B 1C"),
        ('|!}"]\n', "2A 4A 2F 4F 5D 80"),
    )
    for character, frame in zip(characters, bytes.fromhex(frames), strict=True)
}
_CHARACTERS = {frame: character for character, frame in _FRAMES.items()}
_FEED_FRAME = b"\x7f"  # every hole punched, which the reader passes over
_FEED_CHARACTER = "_"  # how a tape in text writes that frame
_UNPUNCHED = b"\0"
_UNICODE = re.compile(rb"\A\xff\xfe|\A\xfe\xff|[\xc2-\xf4][\x80-\xbf]")
_FRAMES_THAT_ARE_NO_TEXT = re.compile(rb"[\x01\x02\x04\x07\x08\x10\x13\x15\x16\x19\x7f\x80]")


def read_tape(content: bytes | str, path: str) -> list[Card]:
    """Return a paper tape's records, from binary frames or from text. Trailing blanks are kept."""
    if isinstance(content, bytes):
        content = (_from_frames if _is_binary(content) else decode_text)(content, path)
    text = content.lstrip("\ufeff").replace("\xa0", " ").replace(_FEED_CHARACTER, "")
    lines = LINE_END.split(without_closing_ctrl_z(text), maxsplit=limits.CARDS + 1)
    if not lines[-1]:
        lines.pop()
    if len(lines) > limits.CARDS:
        raise rejection(path, f"the tape has more than the limit of {limits.CARDS:,} records")
    records = []
    for number, typed in enumerate(lines, 1):
        record = Card(path, number, as_punched(typed), typed)
        for column, character in enumerate(record.text, 1):
            if character not in _FRAMES:
                message = f"paper tape has no {typed[column - 1]!r}"
                fix = "use blanks" if character == "\t" else None
                raise rejection(Place(record, column), message, fix=fix)
        records.append(record)
    return records


def _is_binary(content: bytes) -> bool:
    """Return whether a tape's file holds binary frames, by looking for bytes that text lacks."""
    if len(content) > limits.FILE_BYTES or _UNICODE.search(content[:4096]):
        return False
    return bool(_FRAMES_THAT_ARE_NO_TEXT.search(content))


def _from_frames(content: bytes, path: str) -> str:
    leader = len(content) - len(content.lstrip(_UNPUNCHED))
    text = "".join(_characters(content.strip(_UNPUNCHED), leader, path))
    if text and not text.endswith("\n"):
        raise rejection(path, "the tape's last record has no end-of-line frame; is it cut short?")
    return text


def _characters(frames: bytes, leader: int, path: str) -> Iterator[str]:
    for number, frame in enumerate(frames, leader + 1):
        if frame in _CHARACTERS:
            yield _CHARACTERS[frame]
        elif frame != _FEED_FRAME[0]:
            is_even = frame.bit_count() % 2 == 0
            cause = "has an even number of holes, a read check" if is_even else "is no character"
            raise rejection(path, f"frame {number:,} of the tape, {frame:02X} in hex, {cause}")


def as_frames(text: str) -> bytes:
    """Return a tape's text as frames. A character with no code gives an unpunched frame."""
    return bytes(_FRAMES.get(character, _UNPUNCHED[0]) for character in text)
