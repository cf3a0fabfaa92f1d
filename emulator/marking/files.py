"""Reads the files and folders that a teacher gives."""

import os
import re
from pathlib import Path

from emulator import limits
from emulator.cards import Card
from emulator.decks.reading import decode, decode_text, read_cards
from emulator.diagnostics import DeckError, rejection

# Operating systems, archivers and editors leave such files in a folder unasked.
_NOT_THE_USERS = re.compile(r"\..*|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*|.*~|#.*#", re.IGNORECASE)


def text_at(path: str | Path) -> str:
    """Return the text of a file that is not a deck, however it was saved, or raise `DeckError`."""
    return decode_text(_bytes_at(path), str(path))


def cards_at(path: str | Path) -> list[Card]:
    """Return a card for each line of a file, or raise `DeckError`."""
    return read_cards(decode(_bytes_at(path), str(path)), str(path))


def _bytes_at(path: str | Path) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as failure:
        raise _unreadable(path, failure) from None


def _unreadable(path: str | Path, failure: OSError) -> DeckError:
    return rejection(str(path), f"cannot read it: {str(failure.strerror).lower()}")


def entries(folder: Path) -> list[Path]:
    """Return the paths in a folder in order of name, with 2 before 10.

    Hidden files and editors' backups are left out. A folder that does not exist has no entries.
    """
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        return []
    except OSError as failure:
        raise _unreadable(folder, failure) from None
    wanted = (name for name in names if not _NOT_THE_USERS.fullmatch(name))
    return [folder / name for name in sorted(wanted, key=_natural_order)]


def _natural_order(name: str) -> tuple[list[str | int], str]:
    parts = re.split("([0-9]+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
