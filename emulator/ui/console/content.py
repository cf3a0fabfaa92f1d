"""Gathers the decks, lessons and exercises that `console` serves and `site` publishes.

Everything that a teacher gives is checked here, so that a fault shows as the command starts and
not in front of a class.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from emulator.courses.folder import Course, is_lesson, read_course
from emulator.courses.lessons import Lesson, read_lesson
from emulator.courses.open_checks import open_check
from emulator.courses.starters import starter_files
from emulator.courses.steps import Deck, Step, check_setup, set_up
from emulator.diagnostics import DeckError, Report, rejection, warning
from emulator.machines.description import DEFAULT_MACHINE
from emulator.marking.exercises import TASK_FILE, Exercise, read_exercise
from emulator.marking.file_kinds import is_program
from emulator.marking.files import cards_at
from emulator.marking.settings import COURSE_FILE
from emulator.ui.console.catalogue import Catalogue, CatalogueDeck
from emulator.ui.console.stacking import stacked
from emulator.ui.examples import shipped_folder
from emulator.ui.explain.explanation import explain

SHIPPED_COURSE = Path(shipped_folder("docs", "lessons"))

_EXERCISES_GROUP = "Exercises"


class PageContent(NamedTuple):
    """What a page offers. It opens with the first deck, and `course` is JSON for `Classroom`."""

    decks: list[CatalogueDeck]
    course: dict[str, Any]


def page_content(
    own_decks: Sequence[CatalogueDeck],
    courses: Sequence[Course],
    catalogue: Catalogue,
    report: Report,
) -> PageContent:
    """Check and gather the decks, lessons and exercises that a page is to offer.

    The teacher's decks and exercises come before the catalogue's. With no `courses`, chipline's own
    lessons are offered. Warnings go to `report`.
    """
    builder = _Builder(report)
    own = list(own_decks)
    for deck in own:
        builder.claim_name(deck.name, deck.name)
    for course in courses:
        _warn_of_files_left_out(course, report)
        for folder in course.exercises:
            own.append(builder.add_exercise(read_exercise(folder, course.machine), is_ours=False))
    taken = {deck.name for deck in own}
    offered = [deck for deck in catalogue.offered if deck.name not in taken]

    shipped = read_course(SHIPPED_COURSE, DEFAULT_MACHINE)
    our_lessons = _wanted_lessons(shipped, courses, catalogue.unchanged)
    used = {step.get("exercise") for lesson in our_lessons for step in lesson.steps}
    our_starters = [
        builder.add_exercise(read_exercise(folder, shipped.machine), is_ours=True)
        for folder in shipped.exercises
        if folder.name in used
    ]
    our_decks = [*catalogue.unchanged, *our_starters]
    for lesson in our_lessons:
        builder.add_lesson(lesson, our_decks, shipped.machine, is_ours=True)

    decks = [*own, *offered, *our_starters]
    names = {lesson.name for lesson in our_lessons}
    names |= {path.stem for course in courses for path in course.lessons}
    for course in courses:
        for path in course.lessons:
            lesson = read_lesson(path, course.folder, names)
            builder.add_lesson(lesson, decks, course.machine, is_ours=False)

    plan = {
        "lessons": builder.lessons,
        "exercises": builder.exercises,
        "opensLessons": any(course.lessons for course in courses),
    }
    return PageContent(decks, plan)


def _wanted_lessons(
    shipped: Course, courses: Sequence[Course], decks: Sequence[CatalogueDeck]
) -> list[Lesson]:
    """Return those of chipline's own lessons that `courses` ask for, or all if there is no course.

    A lesson that loads a deck that is not in `decks` is left out, or refused if it was asked for by
    name.
    """
    ours = [read_lesson(path, shipped.folder) for path in shipped.lessons]
    names = {deck.name for deck in decks}
    usable = [
        lesson
        for lesson in ours
        if all(step.get("deck") in {"", *names, *lesson.files} for step in lesson.steps)
    ]
    wanted = [] if courses else usable
    for course in courses:
        place = str(course.folder / COURSE_FILE)
        for word in course.shipped_lessons:
            named = [it for it in ours if word in (it.name, *it.name.split("-", 1))]
            if not named and word != "all":
                fix = "the lessons are " + ", ".join(it.name.split("-", 1)[1] for it in ours)
                raise rejection(place, f"chipline has no lesson {word}", fix=fix)
            if named and named[0] not in usable:
                message = f"the lesson {word} needs the thesis's decks"
                raise rejection(place, message, fix="use `chipline site` or `chipline console`")
            wanted = [*wanted, *(named or usable)]
    return [lesson for lesson in ours if lesson in wanted]


def _warn_of_files_left_out(course: Course, report: Report) -> None:
    """Warn of lessons and programs that are not where a course keeps them.

    Such a file is not published, since it may hold an answer.
    """
    told: set[Path] = set()  # One warning will do for a folder, which may hold a class's work.
    for path in course.others:
        if path.parent not in told and (message := _why_left_out(path)):
            report(warning(str(path), message))
            told |= {path.parent} - {course.folder}


def _why_left_out(path: Path) -> str | None:
    """Return the warning for a misplaced lesson or program, or None for any other file."""
    if is_lesson(path):
        return "this lesson is left out, since it is not at the top of the course's folder"
    with suppress(DeckError):  # A file that is not text, such as a picture, is no program.
        if is_program(cards_at(path)):
            return "this program is left out, since it is not in the course's decks/"
    return None


class _Builder:
    """Turns lessons and exercises into JSON for the page.

    `is_ours` marks one that ships with chipline. Its steps' decks are not compiled here, since that
    is slow and the tests do it.
    """

    def __init__(self, report: Report) -> None:
        self._report = report
        self._deck_names: dict[str, str] = {}  # Each name in small letters maps to its source.
        self._step_decks: dict[str, str] = {}  # Each name that a step uses maps to its text.
        self.lessons: list[dict[str, Any]] = []
        self.exercises: dict[str, dict[str, Any]] = {}

    def claim_name(self, name: str, source: str) -> None:
        """Record that the path `source` makes a deck `name`, and refuse a name used twice."""
        if (earlier := self._deck_names.get(name.casefold())) is not None:
            other = "another deck" if earlier == source else earlier
            raise rejection(source, f"{other} is named {name} too", fix="rename one of them")
        self._deck_names[name.casefold()] = source

    def add_exercise(self, exercise: Exercise, is_ours: bool) -> CatalogueDeck:
        """Check an exercise, add it to `exercises`, and return its starter as a deck."""
        name = exercise.name
        self.claim_name(name, "an exercise of our lessons" if is_ours else str(exercise.folder))
        check = open_check(exercise, self._report)
        task_path = exercise.folder / TASK_FILE
        task = read_lesson(task_path, exercise.folder) if task_path.exists() else None
        if task and task.steps:
            raise rejection(task.steps[0].place, "a task has no steps; put this one in a lesson")
        for each in task.warnings if task else []:
            self._report(each)
        title = task.title if task and task.title != task.name else ""
        self.exercises[name] = {"title": title or name, "html": task and task.html, "check": check}
        text = stacked(starter_files(exercise, self._report), name, exercise.machine)
        return CatalogueDeck(name, text, _EXERCISES_GROUP, title, "", exercise.machine, name)

    def add_lesson(
        self, lesson: Lesson, decks: Iterable[CatalogueDeck], machine: str, is_ours: bool
    ) -> None:
        """Check a lesson, and add it to `lessons`.

        Its steps may load `decks`, or its own code blocks, which run on `machine`.
        """
        if any(other["name"] == lesson.name for other in self.lessons):
            raise rejection(str(lesson.path), "another lesson has this name", fix="rename it")
        for each in lesson.warnings:
            self._report(each)
        known = {it.name: Deck(it.name, it.text, it.machine, it.exercise) for it in decks}
        for name, text in lesson.files.items():
            if name in known and not is_ours:
                message = f"a block of this lesson is named {name}, and so is another deck"
                raise rejection(str(lesson.path), message, fix="rename one of them")
            known[name] = Deck(name, text, machine)
        number = re.match("[0-9]*", lesson.name)
        self.lessons.append(
            {
                "name": lesson.name,
                "number": number and number[0],
                "title": lesson.title,
                "html": lesson.html,
                "steps": [self._step(step, known, machine, is_ours) for step in lesson.steps],
            }
        )

    def _step(
        self, step: Step, decks: dict[str, Deck], machine: str, is_ours: bool
    ) -> dict[str, Any]:
        """Return a step as the JSON that lessons.js carries out."""
        fields: dict[str, Any] = {"label": step.label}
        if setup := set_up(step, decks):
            deck = setup.deck
            machine = deck.machine
            if not is_ours:
                check_setup(step, setup)
                self._check_name(step, deck, decks)
            speed = step.get("speed", "full")
            fields |= {
                "deck": deck._asdict() | {"watch": step.get("watch")},
                "breakpoints": setup.breakpoints,
                "card": setup.card,
                "switches": setup.switches,
                "speed": int(speed) if speed.isdigit() else speed,
                "show": step.get("show"),
            }
        if expression := step.get("explain"):
            machine = step.get("machine", machine)
            if not is_ours:
                _check_expression(step, machine)
            fields["explain"] = {
                "expression": expression,
                "givens": step.get("givens"),
                "digits": step.get("digits"),
                "machine": machine,
            }
        return fields

    def _check_name(self, step: Step, deck: Deck, decks: dict[str, Deck]) -> None:
        """Refuse a step's deck if a different deck, in `decks` or an earlier step, has its name."""
        texts = {self._step_decks.setdefault(deck.name, deck.text), decks.get(deck.name, deck).text}
        if texts != {deck.text}:
            message = f"another deck, with other cards, is named {deck.name} too"
            raise rejection(step.place, message, fix="give this step name=ANOTHER")


def _check_expression(step: Step, machine: str) -> None:
    digits = int(step.get("digits")) if step.get("digits") else None
    try:
        explain(step.get("explain"), step.get("givens").split(), digits, machine)
    except (DeckError, ValueError) as refusal:
        cause = refusal.diagnostics[0].message if isinstance(refusal, DeckError) else str(refusal)
        raise rejection(step.place, f"this cannot be explained: {cause}") from None
