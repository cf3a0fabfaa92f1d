"""Finds the lessons, decks and exercises in a course's folder."""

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
    `others` are the files at the top of the folder that are no part of the course.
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
    files = [path for path in entries(folder) if not path.is_dir()]
    lessons = [
        path
        for path in files
        if path.suffix.lower() in LESSON_SUFFIXES and path.stem.lower() != "readme"
    ]
    course = Course(
        folder,
        settings.get("machine", machine),
        lessons,
        entries(folder / "decks"),
        [path for path in entries(folder / "exercises") if path.is_dir()],
        [wanted] if isinstance(wanted, str) else list(map(str, wanted)),
        [path for path in files if path not in lessons],
    )
    if not (course.lessons or course.decks or course.exercises or course.shipped_lessons):
        message = "this folder is no course: it has no lesson (*.md), no decks/ and no exercises/"
        raise rejection(str(folder), message, fix="the command `course` writes one to start from")
    return course


def course_files(folder: Path) -> dict[str, bytes]:
    """Return every file of one of our own courses, by its path in the course."""
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
