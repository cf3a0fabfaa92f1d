"""Finds the submissions among the files and folders that a teacher names."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from emulator.diagnostics import DeckError, rejection
from emulator.marking.file_kinds import FileKind, file_kind
from emulator.marking.files import cards_at, entries


class Submission(NamedTuple):
    """One student's work: a file, or a folder with one main program.

    `sources` are in the order to stack them. `data` is the folder's one file of data cards, and
    `unused` has its other files.
    """

    name: str
    sources: tuple[str, ...]
    data: str | None = None
    unused: tuple[str, ...] = ()

    @property
    def files(self) -> list[str]:
        return [*self.sources, *filter(None, [self.data]), *self.unused]


def find_submissions(
    names: Sequence[str], machine: str, is_passed_over: Callable[[Path], bool]
) -> list[Submission]:
    """Return a submission for each file that is named, and those that each folder holds.

    `is_passed_over` picks out the files in a folder that are the teacher's, such as the model.
    """
    found = []
    for name in names:
        if not os.path.isdir(name):
            found.append(Submission(name, (name,)))
            continue
        files = [path for path in _files_under(Path(name)) if not is_passed_over(path)]
        if not files:
            raise rejection(name, "this folder has no submissions in it")
        found += _grouped(Path(name), {path: _kind(path, machine) for path in files})
    return found


def _files_under(folder: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """Yield every file at any depth. `above` has the folders already entered, to stop a cycle."""
    above |= {folder.resolve()}
    for path in entries(folder):
        if path.is_file():
            yield path
        elif path.is_dir() and path.resolve() not in above:
            yield from _files_under(path, above)


def _kind(path: Path, machine: str) -> FileKind:
    try:
        return file_kind(cards_at(path), machine)
    except DeckError:
        return FileKind.OTHER  # If it is marked, its row will say why it cannot be read.


def _grouped(folder: Path, kinds: dict[Path, FileKind]) -> Iterator[Submission]:
    """Yield the submissions in a folder. `kinds` has the kind of each file under it."""
    if whole := _as_one_submission(folder, kinds):
        yield whole
        return
    by_entry: dict[Path, dict[Path, FileKind]] = {}
    for path, kind in kinds.items():
        by_entry.setdefault(folder / path.relative_to(folder).parts[0], {})[path] = kind
    for entry, held in by_entry.items():
        if entry in held:
            yield Submission(str(entry), (str(entry),))
        else:
            yield from _grouped(entry, held)


def _as_one_submission(folder: Path, kinds: dict[Path, FileKind]) -> Submission | None:
    """Return the folder as one submission, or None if it is not one.

    It is one if it has a single main program, with subprograms or data. A main program is not
    joined with unrecognised files alone, since those may be other students' work.
    """

    def paths(wanted: FileKind) -> list[str]:
        return [str(path) for path, kind in kinds.items() if kind is wanted]

    mains = paths(FileKind.MAIN)
    subprograms = paths(FileKind.SUBPROGRAMS)
    numbers = paths(FileKind.NUMBERS)
    others = paths(FileKind.OTHER)
    if len(mains) != 1 or Path(mains[0]).parent != folder:
        return None
    if not subprograms and (others or not numbers):
        return None
    data = numbers.pop() if len(numbers) == 1 else None
    # The main program goes last, because its file may end with data cards.
    return Submission(str(folder), (*subprograms, *mains), data, (*numbers, *others))
