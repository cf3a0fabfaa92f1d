"""Turns a file, however it was saved, into cards."""

import re
import string
from collections.abc import Iterable

from emulator import limits
from emulator.cards import MONITOR_MARK, RECORD_MARK, Card
from emulator.decks.media import card_images, fixed_records
from emulator.diagnostics import rejection

_ENCODINGS = (
    "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be",
    "cp1252",
)  # fmt: skip
_NOT_TEXT = "this is not a text file; save it as plain text"
_DOCUMENT_SIGNATURES = (b"%PDF-", b"{\\rtf")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x84\x86-\x9f]")
# A file converted from EBCDIC ends its lines with U+0085, and some editors end them with U+2028.
_LINE_ENDERS = "\n\r\x85\u2028"
LINE_END = re.compile(f"\r{{0,2}}\n|[{_LINE_ENDERS}]")
_INVISIBLE = str.maketrans("\xa0\u2007\u202f", "   ", "\ufeff\u200b")
# A keypunch had no small letters, and its commercial type bar printed the plus punch as &.
_AS_PUNCHED = str.maketrans(
    string.ascii_lowercase + "&‡\u2212", string.ascii_uppercase + "+" + RECORD_MARK + "-"
)
_COLD_START = re.compile(r"3400\d{28}")
_LISTED_MONITOR_CARD = re.compile(r"ZZ(ZZ|JOB|FOR|XEQ|DUP|PAUS|TYPE| [^=]*$|$)")


def decode(content: bytes, path: str) -> str:
    """Return the text of a deck's file, which may be card images, with one card to a line."""
    _check_size(content, path)
    if (images := card_images(content, path)) is not None:
        return images
    text = decode_text(content, path)
    return fixed_records(text) or text


def decode_text(content: bytes, path: str) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    _check_size(content, path)
    text = content.decode(encoding_of(content, path), errors="replace")
    sample = text[:4096].rstrip("\x1a\r\n")
    if (
        "\0" in text
        or len(_CONTROL_CHARACTER.findall(sample)) > 4 + len(sample) // 20
        or content.startswith(_DOCUMENT_SIGNATURES)
    ):
        raise rejection(path, _NOT_TEXT)
    return text


def _check_size(content: bytes, path: str) -> None:
    if len(content) > limits.FILE_BYTES:
        raise rejection(path, f"the file is larger than the limit of {limits.FILE_BYTES:,} bytes")


def encoding_of(content: bytes, path: str) -> str:
    """Return the name of the codec that reads a text file."""
    if content.isascii() and b"\0" not in content:
        return "utf-8"
    import chardet  # takes longer to start than most jobs take to run

    found = chardet.detect(
        content, max_bytes=len(content), compat_names=False, include_encodings=_ENCODINGS
    )
    if found["encoding"] is None:
        raise rejection(path, _NOT_TEXT)
    return found["encoding"]


def as_punched(typed: str) -> str:
    """Return a typed line in a keypunch's characters, such as capitals, column for column."""
    return _CONTROL_CHARACTER.sub("�", typed.translate(_AS_PUNCHED))


def without_closing_ctrl_z(text: str) -> str:
    """Remove the Ctrl-Z with which DOS and CP/M ended a file, and any line ends after it."""
    ctrl_z = text.find("\x1a", len(text.rstrip("\x1a\r\n")))
    return text if ctrl_z < 0 else text[:ctrl_z]


def read_cards(text: str, path: str) -> list[Card]:
    """Return one card for each line of the text."""
    if max(map(text.count, _LINE_ENDERS)) > limits.CARDS:
        raise rejection(path, f"the file has more than the limit of {limits.CARDS:,} cards")
    lines = LINE_END.split(without_closing_ctrl_z(text).translate(_INVISIBLE))
    if not lines[-1]:
        lines.pop()
    cards = []
    for number, line in enumerate(lines, 1):
        if line and not line.strip("\f"):
            continue  # a page break alone is not an empty card
        typed = line.replace("\f", "").rstrip()
        punched = as_punched(typed)
        cards.append(Card(path, number, typed if punched == typed else punched, typed))
    return cards


def is_cold_start(card: Card) -> bool:
    """Test for the card of machine instructions that called the Monitor in from disk."""
    return _COLD_START.match(card.text) is not None


def stack(decks: Iterable[list[Card]]) -> list[Card]:
    """Join several files' cards into one deck, and drop any cold-start card at the front.

    The printer had no record mark and listed it as Z, so a deck typed from a listing has ZZJOB. In
    such a deck, the Zs that begin a monitor card become record marks.
    """
    cards: list[Card] = []
    from_listing = False
    for deck in decks:
        opening = next((n for n, card in enumerate(deck) if not card.is_blank), None)
        if opening is not None and not cards and is_cold_start(deck[opening]):
            deck = deck[opening + 1 :]
        first = next((c.text for c in deck if not c.is_blank and not is_cold_start(c)), "")
        from_listing = from_listing or first.startswith(("ZZJOB", "ZZFOR"))
        cards += map(_with_record_marks, deck) if from_listing else deck
    return cards


def _with_record_marks(card: Card) -> Card:
    if not _LISTED_MONITOR_CARD.match(card.text):
        return card
    marks = MONITOR_MARK * 2 if card.text.startswith("ZZZZ") else MONITOR_MARK
    return card._replace(text=marks + card.text[len(marks) :])
