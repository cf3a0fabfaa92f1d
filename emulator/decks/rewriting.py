"""Replaces the last cards of a saved file, and leaves every byte of the others as it was."""

import codecs
from collections.abc import Sequence
from itertools import islice

from emulator.cards import COLUMNS
from emulator.decks.media import card_images, fixed_records
from emulator.decks.reading import (
    LINE_END,
    decode_text,
    encoding_of,
    read_cards,
    without_closing_ctrl_z,
)
from emulator.diagnostics import rejection

_FIXED_RECORD_ENCODINGS = ("cp1252", "utf-8", "cp037")


def with_last_cards_replaced(content: bytes, path: str, kept: int, lines: Sequence[str]) -> bytes:
    """Return a file's bytes with all but its first `kept` cards replaced by `lines`.

    The new lines take the file's own encoding and line ends.
    """
    images = card_images(content, path) or fixed_records(decode_text(content, path))
    if images is not None:
        return _with_images_replaced(content, images, path, kept, lines)
    encoding = _unmarked_encoding(content, path)
    text = without_closing_ctrl_z(content.decode(encoding, errors="replace"))
    first_line_end = LINE_END.search(text)
    line_end = first_line_end[0] if first_line_end else "\n"
    added = "".join(line + line_end for line in lines)

    if not kept:
        end = int(text.startswith("\ufeff"))
    elif found := next(islice(LINE_END.finditer(text), _lines_before(text, kept), None), None):
        end = found.end()
    else:  # the last card that is kept ends the file, with no line end
        end = len(text)
        added = line_end + added if added else ""
    kept_bytes = len(text[:end].encode(encoding, errors="replace"))
    return content[:kept_bytes] + added.encode(encoding, errors="replace")


def _lines_before(text: str, card_number: int) -> int:
    """Count the lines before a card. A line that holds only a page break is no card."""
    return read_cards(text, "")[card_number - 1].line - 1


def _unmarked_encoding(content: bytes, path: str) -> str:
    """Return a file's codec, in the form that neither strips nor adds a byte-order mark."""
    encoding = encoding_of(content, path).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if content.startswith(codecs.BOM_UTF16_LE) else "-be")
    return encoding


def _with_images_replaced(
    content: bytes, images: str, path: str, kept: int, lines: Sequence[str]
) -> bytes:
    """Replace all but the first `kept` records of a file of 80-byte records with `lines`.

    `images` is the file as text. Any other kind of card image is replaced whole by text, or refused
    if some of its cards must be kept.
    """
    records = images.replace("\n", "")
    for encoding in _FIXED_RECORD_ENCODINGS:
        is_right_encoding = content.startswith(records.encode(encoding, errors="replace"))
        if is_right_encoding and all(len(line) <= COLUMNS for line in lines):
            old = records[: kept * COLUMNS].ljust(kept * COLUMNS)
            new = "".join(line.ljust(COLUMNS) for line in lines)
            return (old + new).encode(encoding, errors="replace")
    if kept:
        message = "the new records cannot be added to these card images, which are left unchanged"
        raise rejection(path, message, fix="give the records as text, one to a line")
    return "".join(line + "\n" for line in lines).encode()
