"""The program's source files, Hoffman's or a user's copies, and how they make one deck."""

from __future__ import annotations

import difflib
import functools
import os
import re
from collections.abc import Iterator, Mapping, Sequence

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, rejection
from emulator.ui.shell.files import read_bytes
from harness.running.shipped_files import SOURCE_FOLDER

GENERAL_GROUP = "general-group.f"
INSERTS = {  # by lines, and sizes tried for each
    (1, 2): "insert-1-line.f",
    (3, 2): "insert-3-line.f",
    (3, 3): "insert-3-line-depth-3.f",
    (5, 2): "insert-5-line.f",
}
SOURCE_FILES = (GENERAL_GROUP, *INSERTS.values())

_AFTER_INSERT = re.compile(r"C\s+CONTINUE\s+GENERAL\s+GROUP")


class AppendixF:
    """`texts` holds each source file's text by its name. `folder` is where a user keeps them."""

    def __init__(self, texts: Mapping[str, str], folder: str = "") -> None:
        self.texts, self.folder = dict(texts), folder
        self._files = {name: read_cards(text, self.path(name)) for name, text in texts.items()}

    @classmethod
    def read(cls, folder: str) -> AppendixF:
        """A file that is missing is refused only when it is needed."""
        if not os.path.isdir(folder):
            cause = "this is not a folder" if os.path.exists(folder) else "there is no such folder"
            fix = "name a folder of source files, as `chipline program --copy FOLDER` makes"
            raise rejection(folder, cause, fix=fix)
        texts = {}
        for name in SOURCE_FILES:
            if os.path.exists(path := os.path.join(folder, name)):
                texts[name] = decode(read_bytes(path), path)
        return cls(texts, folder)

    def __str__(self) -> str:
        if not self.folder:
            return "Appendix F, as the thesis prints it"
        edited = ", ".join(self.edited_files)
        return f"{self.folder}, " + (f"with edits in {edited}" if edited else "which has no edits")

    @property
    def description(self) -> dict[str, object]:
        """The same, for JSON."""
        return {"folder": self.folder or None, "edited_files": self.edited_files}

    @property
    def paths(self) -> list[str]:
        return [os.path.join(self.folder or SOURCE_FOLDER, name) for name in self.texts]

    def path(self, name: str) -> str:
        return os.path.join(self.folder, name)

    def cards(self, lines: int, depth: int = 2) -> list[Card]:
        """The general group with an insert in it. Each card keeps its own file and line."""
        general, insert = self.file(GENERAL_GROUP), self.file(INSERTS[lines, depth])
        for index, card in enumerate(general):
            if _AFTER_INSERT.match(card.text):
                return [*general[:index], *insert, *general[index:]]
        cause = "the comment that shows where the insert goes is missing"
        fix = "put back the card `C     CONTINUE GENERAL GROUP`, ahead of the costs"
        raise rejection(self.path(GENERAL_GROUP), cause, fix=fix)

    def edits(self, name: str) -> Iterator[tuple[str, Card]]:
        """Each card of Hoffman's that a file has lost, with "-", and each new one, with "+"."""
        old, new = hoffmans_program().file(name), self.file(name)
        matcher = difflib.SequenceMatcher(None, _punched(old), _punched(new), autojunk=False)
        for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            if change != "equal":
                yield from (("-", card) for card in old[old_start:old_end] if not card.is_blank)
                yield from (("+", card) for card in new[new_start:new_end] if not card.is_blank)

    @property
    def edited_files(self) -> list[str]:
        return [name for name in self.texts if any(self.edits(name))]

    def file(self, name: str) -> list[Card]:
        if name not in self._files:
            raise self._missing(name)
        return self._files[name]

    def _missing(self, name: str) -> DeckError:
        # Notepad adds .txt to a name, and DOS put it in capitals.
        twins = [twin for twin in os.listdir(self.folder or ".") if twin.lower().startswith(name)]
        fix = f"`chipline program --copy {self.folder}` adds it, and leaves your edits alone"
        if twins:
            fix = f"rename {self.path(min(twins))}; or {fix}"
        return rejection(self.path(name), "there is no such file", fix=fix)


@functools.cache
def hoffmans_program() -> AppendixF:
    return AppendixF({name: (SOURCE_FOLDER / name).read_text("ascii") for name in SOURCE_FILES})


def same_cards(some: Sequence[Card], others: Sequence[Card]) -> bool:
    return [*filter(None, _punched(some))] == [*filter(None, _punched(others))]


def data_layout(cards: Sequence[Card]) -> list[str]:
    """A program's READ statements and their FORMAT, whatever its variables are called."""
    statements = _statements(cards)
    reads = [re.sub(r"[A-Z]\w*", "V", read) for read in re.findall(r"(?m)^\d*READ(.*)", statements)]
    return [*reads, *re.findall(r"(?m)^2FORMAT.*", statements)]


def search_outline(cards: Sequence[Card]) -> list[str]:
    """What steers a program's search, and the arrays in which it keeps its sizes."""
    steering = r"(?m)^\d*(?:IF\(|DO\d|GOTO|STOP|CALLEXIT).*"
    return re.findall(rf"{steering}|DIA\(10,10\)|DOP\(20\)", _statements(cards))


def _statements(cards: Sequence[Card]) -> str:
    """A line for each statement, without its blanks."""
    return re.sub(r"\n {5}[^ 0\n]|[ \t]", "", "\n".join(card.text[:72] for card in cards))


def _punched(cards: Sequence[Card]) -> list[str]:
    return [card.text for card in cards]
