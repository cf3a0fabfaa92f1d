"""Sets marking up from a teacher's files, for the command and for Python callers."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from emulator.diagnostics import rejection
from emulator.machines import machine_named
from emulator.marking.comparison import Leniency, Tolerance, tolerance_from
from emulator.marking.exercises import MODEL_FILE, Exercise, check_devices, read_exercise
from emulator.marking.feedback import is_note
from emulator.marking.file_kinds import is_program
from emulator.marking.files import cards_at, text_at
from emulator.marking.marker import Mark, Marker
from emulator.marking.models import MODEL_LIMITS, model_from_deck, model_from_page
from emulator.marking.report import is_sheet_of_marks
from emulator.marking.runs import Conditions, DataFile, larger_limits
from emulator.marking.submissions import Submission, find_submissions
from emulator.session import Digits

AnyPath = str | os.PathLike[str]


class OnePageOnly(ValueError):
    """The model is a page of output, which cannot answer more than one data file."""


class Options(NamedTuple):
    """The options of the command `mark`. Each that is given overrides the exercise's setting."""

    data: Sequence[str] = ()
    tolerance: Tolerance | None = None
    ignore_spacing: bool = False
    device: str | None = None
    page: bool = False
    carriage_control: bool = False
    switches: Mapping[int, int] | None = None
    typed: str | None = None
    digits: Digits | None = None
    max_statements: int | None = None
    max_seconds: float | None = None
    max_lines: int | None = None


class Assignment(NamedTuple):
    """What the teacher has asked students to match, and how strictly.

    `model` is the path of the model deck or page. `exercise` is set if that is a course's exercise.
    """

    model: str
    machine: str
    options: Options
    exercise: Exercise | None = None

    @property
    def files(self) -> list[str]:
        """The path of each of the teacher's own files."""
        given = [self.model, *self.options.data, *filter(None, [self.options.typed])]
        return given + (self.exercise.files if self.exercise else [])

    def submissions(self, names: Sequence[str]) -> list[Submission]:
        """Return the submissions in the named files and folders.

        In a folder, the teacher's own files, and marks and notes from an earlier run, are skipped.
        """
        own = set(map(os.path.realpath, self.files))
        return find_submissions(
            names,
            self.machine,
            lambda path: os.path.realpath(path) in own or is_sheet_of_marks(path) or is_note(path),
        )

    def marker(self) -> Marker:
        """Run the model and return a `Marker` for it. Raise `DeckError` if the model is refused."""
        options = self.options
        typed = cards_at(options.typed) if options.typed else []
        conditions = Conditions(self.machine, options.digits, options.switches or {}, typed)
        data = list(self.exercise.data) if self.exercise else []
        data += [DataFile(path, cards_at(path)) for path in options.data]
        asked = options.max_statements, options.max_seconds, options.max_lines
        cards = cards_at(self.model)
        if options.page or options.carriage_control or not (self.exercise or is_program(cards)):
            if len(data) > 1:
                raise OnePageOnly(f"{self.model} is a page, so it answers only one --data")
            only = next(iter(data), None)
            text = text_at(self.model)
            model = model_from_page(
                self.model, text, only, options.device, options.carriage_control
            )
        else:
            generous = larger_limits(MODEL_LIMITS, MODEL_LIMITS.overridden(*asked))
            model = model_from_deck(self.model, cards, data, options.device, conditions, generous)
        leniency = Leniency(options.tolerance, options.ignore_spacing, model.page is not None)
        name = self.exercise.name if self.exercise else None
        return Marker(model, conditions, model.limits.overridden(*asked), leniency, name)


def assignment_at(path: str, machine: str, options: Options) -> Assignment:
    """Return the `Assignment` for a path, which is a model's file or an exercise's folder."""
    if os.path.isdir(path):
        return assignment_of(read_exercise(Path(path), machine), options)
    return Assignment(path, machine, options)


def assignment_of(exercise: Exercise, options: Options) -> Assignment:
    """Return an exercise's `Assignment`. Each of `options` overrides the exercise's own setting."""
    machine = machine_named(exercise.machine)
    try:
        machine.checked_lengths(options.digits)
        check_devices(machine, options.device, options.switches or ())
    except ValueError as refusal:
        message = f"this exercise is for the {machine.name}, and {refusal}"
        raise rejection(str(exercise.folder), message) from None
    options = options._replace(
        tolerance=options.tolerance or exercise.leniency.tolerance,
        ignore_spacing=options.ignore_spacing or exercise.leniency.ignores_spacing,
        device=options.device or exercise.device,
        switches=options.switches or exercise.switches,
    )
    return Assignment(str(exercise.folder / MODEL_FILE), exercise.machine, options, exercise)


def mark(
    model: AnyPath,
    submissions: AnyPath | Iterable[AnyPath],
    data: AnyPath | Iterable[AnyPath] = (),
    *,
    machine: str = "1620",
    tolerance: int | float | str = 0,
    ignore_spacing: bool = False,
) -> list[Mark]:
    """Mark submissions as the command `mark` does, and return a `Mark` for each.

    `model` is the path of a deck, a page of output or an exercise's folder. `submissions` are files
    or folders, and `data` are files. A model that cannot be used raises `DeckError`.
    """
    options = Options(_paths(data), tolerance_from(str(tolerance)), ignore_spacing)
    assignment = assignment_at(os.fspath(model), machine_named(machine).name, options)
    found = assignment.submissions(_paths(submissions))
    return list(map(assignment.marker().mark, found))


def _paths(given: AnyPath | Iterable[AnyPath]) -> list[str]:
    if isinstance(given, str | os.PathLike):
        return [os.fspath(given)]
    return [os.fspath(path) for path in given]
