"""Reads the 1967 program's source files, shipped or a user's, and joins them into one deck.

The program is the thesis's Appendix F. Its "general group" is the statements that every network
uses. An "insert" goes in the middle of those, and searches one shape of network.
"""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterator, Mapping, Sequence

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, rejection
from emulator.ui.shell.files import read_bytes
from harness.running.shipped_files import SOURCE_FOLDER
from pyport.datacards import HOFFMANS_SHAPES, MOST_LINES

GENERAL_GROUP = "general-group.f"
DEPTH_3_INSERT = "insert-3-line-depth-3.f"
TREE_INSERT = "insert-any-tree.f"


def insert_name(lines: int) -> str:
    """Return the file name of the insert that is written for a network of `lines` pipelines."""
    return f"insert-{lines}-line.f"


SHIPPED_INSERTS = (*map(insert_name, HOFFMANS_SHAPES), DEPTH_3_INSERT, TREE_INSERT)
_OTHER_LINE_COUNTS = [lines for lines in range(1, MOST_LINES + 1) if lines not in HOFFMANS_SHAPES]
_AFTER_INSERT = re.compile(r"C\s+CONTINUE\s+GENERAL\s+GROUP")


class AppendixF:
    """The source files of the 1967 program.

    `texts` holds each file's text by its name. `folder` is where a user keeps them, and is empty
    for the shipped files.
    """

    def __init__(self, texts: Mapping[str, str], folder: str = "") -> None:
        self.texts = dict(texts)
        self.folder = folder
        self._files: dict[str, list[Card]] = {}
        self._not_in_folder: set[str] = set()

    @classmethod
    def read(cls, folder: str) -> AppendixF:
        """Read the source files in a user's folder. Raises `DeckError` if it is not a folder.

        A missing file of Hoffman's is an error only later, when a job needs it. If the folder lacks
        our insert for any tree, which is no part of his program, the shipped one is used.
        """
        if not os.path.isdir(folder):
            cause = "this is not a folder" if os.path.exists(folder) else "there is no such folder"
            fix = "name a folder of source files, as `chipline program --copy FOLDER` makes"
            raise rejection(folder, cause, fix=fix)
        source = cls({}, folder)
        for name in (GENERAL_GROUP, *SHIPPED_INSERTS, *map(insert_name, _OTHER_LINE_COUNTS)):
            if os.path.exists(path := source.path(name)):
                source.texts[name] = decode(read_bytes(path), path)
        if TREE_INSERT not in source.texts and not source._misnamed(TREE_INSERT):
            source.texts[TREE_INSERT] = hoffmans_program().texts[TREE_INSERT]
            source._not_in_folder.add(TREE_INSERT)
        return source

    def __str__(self) -> str:
        if not self.folder:
            return "Appendix F, as the thesis prints it"
        edited = ", ".join(self.edited_files)
        return f"{self.folder}, " + (f"with edits in {edited}" if edited else "which has no edits")

    @property
    def description(self) -> dict[str, object]:
        """The folder and the edited files, for a JSON report."""
        return {"folder": self.folder or None, "edited_files": self.edited_files}

    @property
    def paths(self) -> list[str]:
        """Where the files are on disk, so that no output can overwrite one."""
        return [os.path.join(self._folder_of(name) or SOURCE_FOLDER, name) for name in self.texts]

    def path(self, name: str) -> str:
        """Return the path that messages show for a source file: only its name, if it is shipped."""
        return os.path.join(self._folder_of(name), name)

    @property
    def own_inserts(self) -> list[int]:
        """Each count of pipelines, other than 1, 3 and 5, for which the user wrote an insert."""
        return [lines for lines in _OTHER_LINE_COUNTS if insert_name(lines) in self.texts]

    def without_own_inserts(self) -> AppendixF:
        """Return a copy without the inserts that the user wrote for other counts of pipelines."""
        own = set(map(insert_name, self.own_inserts))
        source = AppendixF({n: text for n, text in self.texts.items() if n not in own}, self.folder)
        source._not_in_folder = self._not_in_folder
        return source

    def insert_for(self, lines: int, depth: int = 2, has_tree_cards: bool = False) -> str:
        """Return the file name of the insert for a problem with `lines` pipelines.

        `depth` is how many sizes to try for each. `has_tree_cards` says that the data includes the
        three cards that describe the network's shape.
        """
        if lines in HOFFMANS_SHAPES and not has_tree_cards:
            return DEPTH_3_INSERT if depth == 3 else insert_name(lines)
        if lines in self.own_inserts:
            return insert_name(lines)
        if lines in _OTHER_LINE_COUNTS and self._misnamed(insert_name(lines)):
            raise self._missing(insert_name(lines))
        return TREE_INSERT

    def cards(self, insert_file: str) -> list[Card]:
        """Return the whole program: the general group, with the named insert in its place.

        Each card keeps its own path and line number, for messages.
        """
        general = self.file(GENERAL_GROUP)
        insert = self.file(insert_file)
        for index, card in enumerate(general):
            if _AFTER_INSERT.match(card.text):
                return [*general[:index], *insert, *general[index:]]
        cause = "the comment that shows where the insert goes is missing"
        fix = "put back the card `C     CONTINUE GENERAL GROUP`, ahead of the costs"
        raise rejection(self.path(GENERAL_GROUP), cause, fix=fix)

    def edits(self, name: str) -> Iterator[tuple[str, Card]]:
        """Compare a source file with the shipped one, yielding each card that differs.

        A card that was removed is paired with "-", and one that was added with "+".
        """
        import difflib  # Only an edited program needs it.

        shipped = hoffmans_program()
        old = shipped.file(name) if name in shipped.texts else []
        new = self.file(name)
        matcher = difflib.SequenceMatcher(None, _texts(old), _texts(new), autojunk=False)
        for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            if change != "equal":
                yield from (("-", card) for card in old[old_start:old_end] if not card.is_blank)
                yield from (("+", card) for card in new[new_start:new_end] if not card.is_blank)

    @property
    def edited_files(self) -> list[str]:
        """The names of the files that differ from the shipped ones, or that a user has added."""
        shipped = hoffmans_program().texts
        changed = (name for name, text in self.texts.items() if text != shipped.get(name))
        return [name for name in changed if any(self.edits(name))]

    def file(self, name: str) -> list[Card]:
        """Return the cards of one source file. Raises `DeckError` if the folder lacks it."""
        if name not in self.texts:
            raise self._missing(name)
        if name not in self._files:
            self._files[name] = read_cards(self.texts[name], self.path(name))
        return self._files[name]

    def _folder_of(self, name: str) -> str:
        """Return the user's folder, or "" if the named file is a shipped one."""
        return "" if name in self._not_in_folder else self.folder

    def _misnamed(self, name: str) -> str | None:
        """Return a file in the folder whose name is `name` in other capitals or plus .txt.

        Notepad adds that ending. The result is None if there is no such file.
        """
        found = os.listdir(self.folder) if self.folder else []
        similar = (other for other in found if other.lower() in (name, f"{name}.txt"))
        return min((other for other in similar if other != name), default=None)

    def _missing(self, name: str) -> DeckError:
        """Return the error for a source file that the user's folder lacks."""
        fix = f"`chipline program --copy {self.folder}` adds it, and leaves your edits alone"
        if misnamed := self._misnamed(name):
            fix = f"rename {self.path(misnamed)}"
        return rejection(self.path(name), "there is no such file", fix=fix)


@functools.cache
def hoffmans_program() -> AppendixF:
    """Return the shipped source files: the thesis's Appendix F, and our insert for any tree."""
    texts = {}
    for name in (GENERAL_GROUP, *SHIPPED_INSERTS):
        with open(os.path.join(SOURCE_FOLDER, name), encoding="ascii") as file:
            texts[name] = file.read()
    return AppendixF(texts)


def same_cards(some: Sequence[Card], others: Sequence[Card]) -> bool:
    """Say whether two decks have the same text, apart from blank cards."""
    return [*filter(None, _texts(some))] == [*filter(None, _texts(others))]


def data_layout(cards: Sequence[Card]) -> list[str]:
    """Return a program's READ statements and its FORMAT number 2, with variables' names masked.

    Two programs that give equal results are taken to read their data cards in the same way.
    """
    statements = _statements(cards)
    reads = [re.sub(r"[A-Z]\w*", "V", read) for read in re.findall(r"(?m)^\d*READ(.*)", statements)]
    return [*reads, *re.findall(r"(?m)^2FORMAT.*", statements)]


def search_outline(cards: Sequence[Card]) -> list[str]:
    """Return a program's IF, DO, GO TO and stopping statements, and two arrays' dimensions.

    The arrays are DIA and DOP, which hold pipe sizes. An edited program whose outline is unchanged
    is taken to search as the shipped one does, so that `SearchMonitor` can follow it.
    """
    steering = r"(?m)^\d*(?:IF\(|DO\d|GOTO|STOP|CALLEXIT).*"
    return re.findall(rf"{steering}|DIA\(10,10\)|DOP\(20\)", _statements(cards))


def _statements(cards: Sequence[Card]) -> str:
    """Return a program as text, with each statement on one line and without its blanks."""
    return re.sub(r"\n {5}[^ 0\n]|[ \t]", "", "\n".join(card.text[:72] for card in cards))


def _texts(cards: Sequence[Card]) -> list[str]:
    return [card.text for card in cards]
