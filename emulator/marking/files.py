"""Reads the files and folders that a teacher gives."""

import os
import re
from pathlib import Path

from emulator import limits
from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import rejection

# Operating systems, archivers and editors leave such files in a folder unasked.
_NOT_THE_USERS = re.compile(r"\..*|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*|.*~|#.*#", re.IGNORECASE)


def text_at(path: str | Path) -> str:
    """Return the text of a file, however it was saved, or raise `DeckError`."""
    try:
        with open(path, "rb") as file:
            return decode(file.read(limits.FILE_BYTES + 1), str(path))
    except OSError as failure:
        raise rejection(str(path), f"cannot read it: {str(failure.strerror).lower()}") from None


def cards_at(path: str | Path) -> list[Card]:
    """Return a card for each line of a file, or raise `DeckError`."""
    return read_cards(text_at(path), str(path))


def entries(folder: Path) -> list[Path]:
    """Return what the user put in a folder, in order of name, with 2 before 10.

    A folder that does not exist has no entries.
    """
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        return []
    except OSError as failure:
        raise rejection(str(folder), f"cannot read it: {str(failure.strerror).lower()}") from None
    wanted = (name for name in names if not _NOT_THE_USERS.fullmatch(name))
    return [folder / name for name in sorted(wanted, key=_natural_order)]


def _natural_order(name: str) -> tuple[list[str | int], str]:
    parts = re.split("([0-9]+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
