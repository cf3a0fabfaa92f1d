"""Reads an exercise: a folder with a model, a starter, and open and hidden data."""

import os
import re
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from emulator.diagnostics import rejection
from emulator.machines import machine_named
from emulator.marking.comparison import Leniency, tolerance_from
from emulator.marking.files import cards_at, entries
from emulator.marking.runs import DataFile
from emulator.marking.settings import (
    COURSE_FILE,
    COURSE_KEYS,
    EXERCISE_FILE,
    EXERCISE_KEYS,
    read_settings,
)
from emulator.session import Machine

MODEL_FILE = "model.f"
STARTER_FILE = "starter.f"
TASK_FILE = "task.md"
_DATA_FOLDERS = ("open", "hidden")


class Exercise(NamedTuple):
    """An exercise's data and settings. `data` has the open files first, then the hidden ones."""

    folder: Path
    machine: str
    data: list[DataFile]
    leniency: Leniency
    device: str | None
    switches: dict[int, int]

    @property
    def name(self) -> str:
        return os.path.basename(os.path.abspath(self.folder))

    @property
    def files(self) -> list[str]:
        """The path of every file that belongs to the exercise."""
        own = (self.folder / name for name in (MODEL_FILE, STARTER_FILE, TASK_FILE, EXERCISE_FILE))
        return [*(str(path) for path in own if path.is_file()), *(data.name for data in self.data)]


def read_exercise(folder: Path, machine: str) -> Exercise:
    """Read an exercise. It is for `machine`, unless its settings or its course's say otherwise."""
    if not (folder / MODEL_FILE).is_file():
        models = (*folder.glob(f"exercises/*/{MODEL_FILE}"), *folder.glob(f"*/{MODEL_FILE}"))
        inner = sorted(path.parent for path in models)
        fix = f"name one exercise, such as {inner[0]}" if inner else "add the model answer there"
        raise rejection(
            str(folder), f"this folder has no {MODEL_FILE}, so it is no exercise", fix=fix
        )
    for path in entries(folder):
        _check_entry(path)
    parent = Path(os.path.abspath(folder)).parent
    if parent.name == "exercises":
        machine = read_settings(parent.parent / COURSE_FILE, COURSE_KEYS).get("machine", machine)
    settings = read_settings(folder / EXERCISE_FILE, EXERCISE_KEYS)
    machine = settings.get("machine", machine)
    try:
        tolerance = tolerance_from(str(settings.get("tolerance", 0)))
        check_devices(machine_named(machine), settings.get("device"), settings.get("switches", []))
    except ValueError as refusal:
        raise rejection(str(folder / EXERCISE_FILE), str(refusal)) from None
    data = [
        DataFile(str(path), cards_at(path), is_hidden=kind == "hidden")
        for kind in _DATA_FOLDERS
        for path in entries(folder / kind)
    ]
    return Exercise(
        folder,
        machine,
        data,
        Leniency(tolerance, settings.get("ignore_spacing", False)),
        settings.get("device"),
        dict.fromkeys(settings.get("switches", []), 0),
    )


def _check_entry(path: Path) -> None:
    """Refuse a misnamed folder of data or file of settings, since marking would go on without it.

    The teacher may keep anything else in an exercise's folder.
    """
    name = path.name.casefold()
    for kind in _DATA_FOLDERS:
        is_alike = kind in re.findall("[a-z]+", name) or get_close_matches(name, [kind], cutoff=0.8)
        is_data = path.is_dir() or path.suffix.lower() in ("", ".txt", ".dat", ".cards")
        if is_alike and is_data and not (path.name == kind and path.is_dir()):
            fix = f"put the data files in a folder named {kind}"
            raise rejection(str(path), "this would not be read as data", fix=fix)
    if ".toml" in name and path.name != EXERCISE_FILE:
        fix = f"an exercise's settings go in {EXERCISE_FILE}"
        raise rejection(str(path), "this would not be read as settings", fix=fix)


def check_devices(machine: Machine, device: str | None, switches: Iterable[object]) -> None:
    """Raise ValueError if the machine lacks this device or one of these sense switches."""
    if device not in (None, *machine.outputs):
        raise ValueError(f"the {machine.name}'s devices are {', '.join(machine.outputs)}")
    if any(type(number) is not int or number not in machine.switches for number in switches):
        raise ValueError(f"the {machine.name}'s switches are 1 to {machine.switches[-1]}")
