"""The machines, each in a room of its own."""

import importlib

from emulator.runtime.machine import Machine

__all__ = ["MACHINE_NAMES", "Machine", "machine_named"]

MACHINE_NAMES = ("1620", "7090")


def machine_named(name: str) -> Machine:
    """Only the room that is asked for is loaded."""
    if name not in MACHINE_NAMES:
        raise ValueError(f"the machines are {' and '.join(map(repr, MACHINE_NAMES))}, not {name!r}")
    machine: Machine = importlib.import_module(f"{__name__}.ibm{name}.machine").MACHINE
    return machine
