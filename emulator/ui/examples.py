"""Finds the example programs, inside the installed package or at the top of a checkout."""

import os

from emulator.machines.description import DEFAULT_MACHINE, description_of

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_SUFFIX = ".deck"


def shipped_folder(*names: str) -> str:
    """Return the path of a folder that ships with the package, from its path in a checkout."""
    shipped = os.path.join(_PACKAGE, "shipped")
    root = shipped if os.path.isdir(shipped) else os.path.dirname(_PACKAGE)
    return os.path.join(root, *names)


def _folder(machine: str) -> str:
    return shipped_folder("cards", "examples", description_of(machine).examples_folder)


def example_names(machine: str = DEFAULT_MACHINE) -> list[str]:
    """Return the names of a machine's examples, in alphabetical order."""
    files = sorted(os.listdir(_folder(machine)))
    return [name.removesuffix(_SUFFIX) for name in files if name.endswith(_SUFFIX)]


def example_path(name: str, machine: str = DEFAULT_MACHINE) -> str:
    """Return the path of an example's deck."""
    return os.path.join(_folder(machine), name + _SUFFIX)


def example_title(name: str, machine: str = DEFAULT_MACHINE) -> str:
    """Return the text of an example's first comment card."""
    with open(example_path(name, machine), encoding="utf-8") as deck:
        return next(line for line in deck if line.startswith("C"))[1:72].strip()
