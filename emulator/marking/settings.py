"""Reads the small TOML files that a course and an exercise may have."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from emulator.diagnostics import rejection
from emulator.machines import MACHINE_NAMES
from emulator.marking.files import text_at

# Each key has the types that its value may have, and an example for the error message.
Keys = Mapping[str, tuple[tuple[type, ...], str]]

_MACHINE_KEY: Keys = {"machine": ((str, int), '"1620"')}
COURSE_FILE = "course.toml"
COURSE_KEYS: Keys = {
    **_MACHINE_KEY,
    "shipped_lessons": ((list, str), '["reading-a-card"] or "all"'),
}
EXERCISE_FILE = "exercise.toml"
EXERCISE_KEYS: Keys = {
    **_MACHINE_KEY,
    "tolerance": ((str, int, float), '2 or "0.1%"'),
    "ignore_spacing": ((bool,), "true"),
    "device": ((str,), '"printer"'),
    "switches": ((list,), "[1, 3]"),
}


def read_settings(path: Path, keys: Keys) -> dict[str, Any]:
    """Return the settings in a TOML file, or {} if there is no such file.

    A key that is not in `keys`, or a value of the wrong type, raises `DeckError`.
    """
    if not path.exists():
        return {}
    try:
        settings = tomllib.loads(text_at(path).removeprefix("\ufeff"))
    except (tomllib.TOMLDecodeError, RecursionError) as failure:
        raise rejection(str(path), f"this is not valid TOML: {failure}") from None
    for key, value in settings.items():
        if key not in keys:
            fix = f"the settings are {', '.join(keys)}"
            raise rejection(str(path), f"there is no setting {key}", fix=fix)
        kinds, example = keys[key]
        if type(value) not in kinds:
            raise rejection(str(path), f"{key} cannot be {value!r}", fix=f"write {key} = {example}")
    if "machine" in settings:
        settings["machine"] = str(settings["machine"])
        if settings["machine"] not in MACHINE_NAMES:
            fix = f"the machines are {' and '.join(MACHINE_NAMES)}"
            raise rejection(str(path), f"there is no machine {settings['machine']}", fix=fix)
    return settings
