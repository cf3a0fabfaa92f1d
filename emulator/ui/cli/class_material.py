"""Reads the decks and courses that are named to `console` and `site`."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from emulator.cards import Card
from emulator.courses.folder import LESSON_SUFFIXES, Course, read_course
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, error, rejection
from emulator.marking.file_kinds import FileKind, file_kind
from emulator.marking.files import entries
from emulator.session import load
from emulator.ui.cli.files import deck_path, read_once
from emulator.ui.console.catalogue import Catalogue, CatalogueDeck, DeckPreparer
from emulator.ui.console.classroom import Classroom
from emulator.ui.console.content import PageContent, page_content
from emulator.ui.console.dispatcher import Dispatcher
from emulator.ui.console.stacking import source_first
from emulator.ui.shell.files import read_bytes, shown_name
from emulator.ui.shell.terminal import say

_CLASS_GROUP = "For this class"


class _File(NamedTuple):
    """A file or an example that the teacher has named, as cards.

    `deck` is set if it is a whole deck already: an example, or one that was made from a network
    file.
    """

    name: str
    cards: list[Card]
    deck: CatalogueDeck | None = None


class ClassMaterial:
    """The files and folders given to `console` or `site`. A folder is a course; the rest, decks."""

    def __init__(self, names: Sequence[str], catalogue: Catalogue, preparer: DeckPreparer) -> None:
        read_once(names)
        self._catalogue = catalogue
        self._preparer = preparer
        self._machine = catalogue.offered[0].machine
        self.courses = [read_course(Path(n), self._machine) for n in names if os.path.isdir(n)]
        self.deck_names = [name for name in names if not os.path.isdir(name)]

    def for_console(self) -> PageContent:
        """Return the page's content. The named files make one deck, which may have errors."""
        files = list(map(self._file, self.deck_names))
        if not files:
            return self._content([])
        deck = self._joined(files, [file.cards for file in files], self._machine)
        if deck not in self._catalogue.offered:
            return self._content([deck])
        content = self._content([])
        return content._replace(decks=[deck, *(it for it in content.decks if it != deck)])

    def for_site(self) -> PageContent:
        """Return the page's content, with a checked deck for each named program and its data."""
        files = [self._file(name) for name in dict.fromkeys(self.deck_names)]
        groups = self._grouped(files, self._machine, by_order=True)
        return self._content([self._checked_deck(group, self._machine) for group in groups])

    def _content(self, named: list[CatalogueDeck]) -> PageContent:
        own = [*named, *(deck for course in self.courses for deck in self._course_decks(course))]
        return page_content(own, self.courses, self._catalogue, lambda each: say(str(each)))

    def _course_decks(self, course: Course) -> list[CatalogueDeck]:
        """Return the decks in a course's decks/: one for each folder or name before the dot."""
        loose = [self._file(str(path)) for path in course.decks if not path.is_dir()]
        groups = self._grouped(loose, course.machine, by_order=False)
        decks = [self._checked_deck(group, course.machine) for group in groups]
        for folder in filter(Path.is_dir, course.decks):
            if files := [self._file(str(path)) for path in entries(folder)]:
                decks.append(self._checked_deck(files, course.machine)._replace(name=folder.name))
        return decks

    def _file(self, name: str) -> _File:
        listed = next((deck for deck in self._catalogue.offered if deck.name == name), None)
        if listed and not os.path.isfile(name):
            return _File(name, read_cards(listed.text, name), listed)
        content = read_bytes(deck_path(name))
        name = shown_name(name)
        if name.lower().endswith(LESSON_SUFFIXES):
            fix = "put it in a folder, and give that folder as a course"
            raise rejection(name, "this is a lesson, and no deck", fix=fix)
        if converted := self._preparer.converted(content, name):
            return _File(name, read_cards(converted.text, name), converted)
        return _File(name, read_cards(decode(content, name), name))

    def _grouped(self, files: list[_File], machine: str, by_order: bool) -> list[list[_File]]:
        """Group each file of subprograms or data with the main program that it belongs to.

        That is the program of the same name before the dot. With `by_order`, it is otherwise the
        nearest program before the file, or else the first one.
        """
        mains = [file for file in files if file_kind(file.cards, machine) is FileKind.MAIN]
        groups: dict[str, list[_File]] = {}
        nearest = next(iter(mains), None)
        for file in files:
            owner = next((it for it in mains if Path(it.name).stem == Path(file.name).stem), None)
            if file in mains:
                owner = nearest = file
            elif not owner and by_order and not self._stands_alone(file, machine):
                owner = nearest
            group = groups.setdefault((owner or file).name, [])
            group.insert(0 if file is owner else len(group), file)
        return list(groups.values())

    def _stands_alone(self, file: _File, machine: str) -> bool:
        """Say whether the file makes a runnable deck by itself, as the thesis's data cards do."""
        try:
            self._checked_deck([file], machine)
        except DeckError:
            return False
        return True

    def _joined(self, files: list[_File], parts: list[list[Card]], machine: str) -> CatalogueDeck:
        only = files[0].deck if len(files) == 1 else None
        deck = only or self._preparer.opened(parts, files[0].name, machine)
        return deck._replace(name=os.path.basename(deck.name))

    def _checked_deck(self, files: list[_File], machine: str) -> CatalogueDeck:
        """Join files into a deck, with source before data. Raise `DeckError` if it cannot run."""
        name = files[0].name
        parts = [file.cards for file in files]
        if len(files) > 1:
            parts = source_first(parts, machine)
        deck = self._joined(files, parts, machine)
        has_main = any(file_kind(file.cards, machine) is FileKind.MAIN for file in files)
        compiled = load(parts if has_main else deck.text, machine=deck.machine, name=name)
        if not (has_main or compiled.jobs):
            fix = "give data or subprograms their program's name, as in lab.f and lab.dat"
            raise rejection(name, "this holds no main program", fix=fix)
        checked = self._preparer.checked(deck.text).diagnostics
        if errors := [*compiled.errors, *(each for each in checked if each.severity == "error")]:
            fix = "mend it; a deck that students are to mend can be an exercise's starter"
            summary = error(name, f"this deck has errors on the {deck.machine}", fix=fix)
            raise DeckError(summary, *errors)
        return deck._replace(group=_CLASS_GROUP)


def console_dispatcher(
    names: Sequence[str], catalogue: Catalogue, preparer: DeckPreparer
) -> Dispatcher:
    """Return the Dispatcher that `console` serves, for its arguments `names`."""
    material = ClassMaterial(names, catalogue, preparer)
    decks, course = material.for_console()
    requests = Classroom(course).requests
    return Dispatcher(decks, decks[0], preparer, requests, bool(material.deck_names))
