"""Files of card images, told from their bytes: 80-byte records, EBCDIC and column binary."""

import re

from emulator.cards import COLUMNS
from emulator.decks.punches import PUNCHES, ROWS
from emulator.diagnostics import rejection

_EBCDIC_BLANK = b"\x40"
_EBCDIC_TEXT = re.compile(rb"[\x40\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]")
_LAST_CARD = re.compile(r" *(END\b[^=]*|\|\|\|\||ZZZZ) *", re.IGNORECASE)
_CHARACTERS = {
    sum(0x800 >> ROWS.index(row) for row in rows): character
    for character, rows in reversed(PUNCHES.items())
}


def card_images(content: bytes, path: str) -> str | None:
    """The text of such a file, a card to a line. None for any other."""
    if _is_column_binary(content):
        return _from_column_binary(content, path)
    if _is_seven_track_binary(content):
        pairs = zip(content[::2], content[1::2], strict=True)
        return _from_holes([(upper & 0o77) << 6 | lower & 0o77 for upper, lower in pairs], path)
    sample = content[:4096]
    is_ebcdic = len(_EBCDIC_TEXT.findall(sample)) > 0.6 * len(sample) and not sample.isascii()
    if is_ebcdic and _EBCDIC_BLANK in sample and b" " not in sample:
        text = re.sub("\r?[\x85\n]", "\n", content.decode("cp037"))
        return _as_lines(text, is_sure=True) or text
    is_one_line = content.isascii() and content.rstrip(b"\r\n\x1a").decode().isprintable()
    return _as_lines(content.decode(), is_sure=False) if is_one_line else None


def _as_lines(text: str, is_sure: bool) -> str | None:
    """A line of 160 characters might be one card too long, unless it looks like several."""
    line = text.rstrip("\r\n\x1a")
    if len(line) <= COLUMNS or "\n" in line:
        return None
    records = [line[start : start + COLUMNS] for start in range(0, len(line), COLUMNS)]
    is_whole = line == text and len(line) % COLUMNS == 0
    if is_sure or is_whole or any(_LAST_CARD.fullmatch(record[:72]) for record in records[1:]):
        return "".join(record + "\n" for record in records)
    return None


def _is_column_binary(content: bytes) -> bool:
    """Each column is two bytes, the low one first, with the twelve rows in their high bits."""
    sample = content[: 40 * 2 * COLUMNS]
    # The rows of a blank column are all zero, which no UTF-16 text is in both bytes.
    has_blanks = any(sample[n : n + 2] == b"\0\0" for n in range(0, min(len(sample), 640), 2))
    is_punched = bool(sample.strip(b"\0")) and len(content) >= 2 * COLUMNS
    return has_blanks and is_punched and not any(low & 0x0F for low in sample[::2])


def _from_column_binary(content: bytes, path: str) -> str:
    if len(content) % (2 * COLUMNS):
        raise rejection(path, "this looks like column binary, but its last card is cut short")
    pairs = zip(content[::2], content[1::2], strict=True)
    return _from_holes([high << 4 | low >> 4 for low, high in pairs], path)


def _is_seven_track_binary(content: bytes) -> bool:
    """Six rows to a byte, with odd parity, and the top bit set where each card begins."""
    card, is_whole = content[: 2 * COLUMNS], content and len(content) % (2 * COLUMNS) == 0
    is_odd = all((frame & 0x7F).bit_count() % 2 for frame in card)
    return bool(is_whole) and is_odd and card[0] >= 0x80 > max(card[1:])


def _from_holes(columns: list[int], path: str) -> str:
    characters = [_CHARACTERS.get(holes) for holes in columns]
    if None in characters:
        card, column = divmod(characters.index(None), COLUMNS)
        message = "the holes in this column are no character; an object deck cannot be run"
        raise rejection(f"{path}:{card + 1}:{column + 1}", message)
    text = "".join(filter(None, characters))
    return "".join(text[n : n + COLUMNS].rstrip() + "\n" for n in range(0, len(text), COLUMNS))
