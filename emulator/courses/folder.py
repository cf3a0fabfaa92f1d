"""Finds the lessons, decks and exercises in a course's folder."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from emulator.diagnostics import rejection
from emulator.marking.files import entries
from emulator.marking.settings import COURSE_FILE, COURSE_KEYS, read_settings

LESSON_SUFFIXES = (".md", ".markdown")
TEMPLATE = Path(__file__).with_name("template")


class Course(NamedTuple):
    """The parts of a course, each in order of name.

    `shipped_lessons` names those of our own lessons that the teacher wants, or is ["all"].
    `others` are the files that are no part of the course, down to one folder below its own.
    """

    folder: Path
    machine: str
    lessons: list[Path]
    decks: list[Path]
    exercises: list[Path]
    shipped_lessons: list[str]
    others: list[Path]


def read_course(folder: Path, machine: str) -> Course:
    """List a course's parts. It is for `machine`, unless its settings name another."""
    settings = read_settings(folder / COURSE_FILE, COURSE_KEYS)
    wanted = settings.get("shipped_lessons", [])
    lessons = list(filter(is_lesson, entries(folder)))
    course = Course(
        folder,
        settings.get("machine", machine),
        lessons,
        entries(folder / "decks"),
        [path for path in entries(folder / "exercises") if path.is_dir()],
        [wanted] if isinstance(wanted, str) else list(map(str, wanted)),
        [path for path in _loose_files(folder) if path not in lessons],
    )
    if not (course.lessons or course.decks or course.exercises or course.shipped_lessons):
        message = "this folder is no course: it has no lesson (*.md), no decks/ and no exercises/"
        raise rejection(str(folder), message, fix="the command `course` writes one to start from")
    return course


def is_lesson(path: Path) -> bool:
    """Say whether the path is a Markdown file other than a README."""
    is_markdown = path.suffix.lower() in LESSON_SUFFIXES and not path.is_dir()
    return is_markdown and path.stem.lower() != "readme"


def _loose_files(folder: Path) -> Iterator[Path]:
    """Yield the files in the folder and in the folders directly inside it, except decks/."""
    for path in entries(folder):
        if not path.is_dir():
            yield path
        elif path.name != "decks":
            yield from filter(Path.is_file, entries(path))


def course_files(folder: Path) -> dict[str, bytes]:
    """Return the content of every file under a course's folder, by its path in that folder."""
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
