"""The machines, each in a room of its own."""

from typing import NamedTuple


class Machine(NamedTuple):
    name: str
    command: str
    switches: range
    lights: range
    outputs: tuple[str, ...]


MACHINE_NAMES = ("1620",)


def machine_named(name: str) -> Machine:
    if name not in MACHINE_NAMES:
        raise ValueError(f"the machines are {' and '.join(map(repr, MACHINE_NAMES))}, not {name!r}")
    return Machine(name, "fortran1620", range(1, 5), range(0), ("printer", "punch", "console"))
