"""Reads files of card images: 80-byte records, EBCDIC, and the simulators' binary formats.

Each kind is told from its bytes, and becomes text with one card to a line.
"""

import re
from collections.abc import Sequence

from emulator.cards import COLUMNS, Card
from emulator.decks.punches import PUNCHES, PUNCHES_029, ROWS
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import rejection

END_OF_FILE = "~"  # the line by which the simulators write an end-of-file card or a tape mark

_WIDEST_RECORD = 132  # of any device, so a longer line cannot be one record
_EBCDIC_BLANK = b"\x40"
_EBCDIC_TEXT = re.compile(  # the blank, the small letters, the capitals and the digits
    rb"[\x40\x81-\x89\x91-\x99\xa2-\xa9\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]"
)
_LAST_CARD = r"(?i) *(END\b[^=]*|\|\|\|\||ZZZZ) *"

# A seven-track frame has six bits of data and a parity bit. The eighth bit starts a record.
_SEVEN_TRACK_RECORD = rb"[\x80-\xff][\x00-\x7f]*"
_TAPE_MARK = b"\x8f"
_SIX_BITS = 0o77
# These are the characters of the 64 BCD codes, in order. No FORTRAN used those marked ?.
_BCD = " 1234567890='??? /STUVWXYZ|,(???-JKLMNOPQR!$*???+ABCDEFGHI?.)???"


def _holes(rows: Sequence[int]) -> int:
    """Return the punched rows of one card column as twelve bits, with row 12 highest."""
    return sum(0x800 >> ROWS.index(row) for row in rows)


def _by_holes(punches: dict[str, tuple[int, ...]]) -> dict[int, str]:
    return {_holes(rows): character for character, rows in reversed(punches.items())}


_FILE_MARK_PUNCHES = {_holes(rows) for rows in ((7, 8), (6, 7, 9), (6, 7, 8, 9))}


def is_end_of_file(card: Card) -> bool:
    """Test for a line by which a simulator's text file marks the end of a file of cards."""
    return re.fullmatch(f"{END_OF_FILE}(EO[FIR])? *", card.text[:LAST_COLUMN]) is not None


def card_images(content: bytes, path: str) -> str | None:
    """Return the text of a file of card images, or None for any other file."""
    if _is_column_binary(content):
        return _from_column_binary(content, path)
    if _is_seven_track(content):
        return _from_seven_track(content, path)
    sample = content[:4096]
    is_ebcdic = len(_EBCDIC_TEXT.findall(sample)) > 0.6 * len(sample) and not sample.isascii()
    if is_ebcdic and _EBCDIC_BLANK in sample and b" " not in sample:
        text = re.sub("\r?[\x85\n]", "\n", content.decode("cp037"))
        return fixed_records(text, is_sure=True) or text
    return None


def fixed_records(text: str, is_sure: bool = False) -> str | None:
    """Split text that is one run of 80-column records into lines. Return None for other text.

    An editor may have added a line end and trimmed the last record's blanks. A line that could
    be one long record is split only if `is_sure`, or if a later part of it is an END card.
    """
    line = text.lstrip("\ufeff").rstrip("\r\n\x1a")
    if len(line) <= COLUMNS or "\n" in line or "\r" in line:
        return None
    records = [line[start : start + COLUMNS] for start in range(0, len(line), COLUMNS)]
    is_exact = len(line) % COLUMNS == 0 and text.endswith(line)
    is_too_long = len(line) > _WIDEST_RECORD and bool(line[COLUMNS:].strip())
    has_end = any(re.fullmatch(_LAST_CARD, record[:LAST_COLUMN]) for record in records[1:])
    if is_sure or is_exact or is_too_long or has_end:
        return "".join(record + "\n" for record in records)
    return None


def _is_column_binary(content: bytes) -> bool:
    """Return whether a file is column binary: two bytes to a card column, the low byte first.

    The column's twelve rows are in the high bits.
    """
    sample = content[: 40 * 2 * COLUMNS]
    # A blank column is zero in both bytes, which no character of UTF-16 text is.
    has_blanks = any(sample[n : n + 2] == b"\0\0" for n in range(0, min(len(sample), 640), 2))
    is_punched = bool(sample.strip(b"\0")) and len(content) >= 2 * COLUMNS
    return has_blanks and is_punched and not any(low & 0x0F for low in sample[::2])


def _from_column_binary(content: bytes, path: str) -> str:
    if len(content) % (2 * COLUMNS):
        raise rejection(path, "this looks like column binary, but its last card is cut short")
    pairs = zip(content[::2], content[1::2], strict=True)
    columns = [high << 4 | low >> 4 for low, high in pairs]
    return _from_holes([columns[n : n + COLUMNS] for n in range(0, len(columns), COLUMNS)], path)


def _is_seven_track(content: bytes) -> bool:
    """Return whether a file is an image of a seven-track tape.

    Its frames then all have odd parity (binary), or all have even parity (BCD).
    """
    if not content or content[0] < 0x80:
        return False
    records = [
        each for each in re.findall(_SEVEN_TRACK_RECORD, content[:4096]) if each != _TAPE_MARK
    ]
    parities = {_parity(frame) for record in records for frame in record}
    # A few characters of text could pass by chance, but they end in no tape mark.
    is_long_enough = sum(map(len, records)) >= COLUMNS // 2 or content.endswith(_TAPE_MARK)
    return len(parities) == 1 and is_long_enough


def _parity(frame: int) -> int:
    return (frame & 0x7F).bit_count() % 2


def _from_seven_track(content: bytes, path: str) -> str:
    records = re.findall(_SEVEN_TRACK_RECORD, content)
    is_binary = _parity(next(record for record in records if record != _TAPE_MARK)[0])
    if not is_binary:
        return _joined([_from_bcd(record, f"{path}:{n}") for n, record in enumerate(records, 1)])
    cards = []
    for number, record in enumerate(records, 1):
        if record == _TAPE_MARK:
            cards.append([min(_FILE_MARK_PUNCHES)])
        elif len(record) % 2:
            raise rejection(f"{path}:{number}", "this card of column binary is cut short")
        else:
            pairs = zip(record[::2], record[1::2], strict=True)
            cards.append([(upper & _SIX_BITS) << 6 | lower & _SIX_BITS for upper, lower in pairs])
    return _from_holes(cards, path)


def _from_bcd(record: bytes, where: str) -> str:
    if record == _TAPE_MARK:
        return END_OF_FILE
    if any(map(_parity, record)):
        raise rejection(where, "this record of a BCD file is binary or damaged, and cannot be read")
    text = "".join(_BCD[frame & _SIX_BITS] for frame in record).rstrip()
    # On tape a card was filled out to 14 words, and several might be blocked as one record.
    if len(record) > 84 and len(record) % 84 == 0:
        return "\n".join(text[n : n + 84].rstrip() for n in range(0, len(record), 84))
    return text


def _from_holes(cards: list[list[int]], path: str) -> str:
    characters = _keypunch_of(cards)
    lines = []
    for number, columns in enumerate(cards, 1):
        if columns[0] in _FILE_MARK_PUNCHES and not any(columns[1:]):
            lines.append(END_OF_FILE)
            continue
        for column, holes in enumerate(columns, 1):
            if holes not in characters:
                message = "the holes in this column are no character; an object deck cannot be run"
                raise rejection(f"{path}:{number}:{column}", message)
        lines.append("".join(characters[holes] for holes in columns).rstrip())
    return _joined(lines)


def _keypunch_of(cards: list[list[int]]) -> dict[int, str]:
    """Return the character for each pattern of holes, in the code of the deck's own keypunch.

    The 026 and the later 029 punched = ( ) differently, so those show which one made a deck.
    """
    codes = []
    for punches in (PUNCHES, PUNCHES_029):
        signs = [_holes(punches[sign]) for sign in "=()"]
        codes.append((sum(card.count(holes) for card in cards for holes in signs), punches))
    (_, chosen), (_, other) = sorted(codes, key=lambda code: -code[0])
    return _by_holes(other) | _by_holes(chosen)


def _joined(lines: list[str]) -> str:
    """Join lines into one text, leaving out any end-of-file marks at its end."""
    while lines and lines[-1] == END_OF_FILE:
        lines.pop()
    return "".join(line + "\n" for line in lines)
