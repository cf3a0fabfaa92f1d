"""The machines. Each has a folder of its own, which holds all that is particular to it."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from emulator.machines.machine import Machine

MACHINE_NAMES = ("1620", "7090")


def machine_named(name: str) -> "Machine":
    """Return a machine by its name, and load none of the others."""
    if name not in MACHINE_NAMES:
        raise ValueError(f"the machines are {' and '.join(map(repr, MACHINE_NAMES))}, not {name!r}")
    machine: Machine = importlib.import_module(f"{__name__}.ibm{name}.machine").MACHINE
    return machine
