"""The example programs: inside the installed package, or at the top of a checkout."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_SUFFIX = ".deck"


def shipped_folder(*names: str) -> str:
    shipped = os.path.join(_PACKAGE, "shipped")
    root = shipped if os.path.isdir(shipped) else os.path.dirname(_PACKAGE)
    return os.path.join(root, *names)


def _folder(machine: str) -> str:
    return shipped_folder("cards", "examples", "" if machine == "1620" else machine)


def example_names(machine: str = "1620") -> list[str]:
    files = sorted(os.listdir(_folder(machine)))
    return [name.removesuffix(_SUFFIX) for name in files if name.endswith(_SUFFIX)]


def example_path(name: str, machine: str = "1620") -> str:
    return os.path.join(_folder(machine), name + _SUFFIX)


def example_title(name: str, machine: str = "1620") -> str:
    """What the example's first comment card says of it."""
    with open(example_path(name, machine), encoding="utf-8") as deck:
        return next(line for line in deck if line.startswith("C"))[1:72].strip()
