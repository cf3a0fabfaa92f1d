"""Adds DEFINE DISK and CALL LINK to the record of a checked program or subprogram."""

from emulator.cards import Place
from emulator.checker.program_units import Numbers, Unit
from emulator.syntax.nodes import DefineDisk, Name


class Unit1620(Unit):
    """A program or subprogram, with its DEFINE DISK and the names in its CALL LINK statements."""

    def __init__(self, numbers: Numbers, place: Place, options: set[str]) -> None:
        super().__init__(numbers, place, options)
        self.disk: DefineDisk | None = None
        self.links: list[Name] = []


def disk_definition(main: Unit) -> DefineDisk | None:
    """Return a main program's DEFINE DISK, if it has one."""
    return main.disk if isinstance(main, Unit1620) else None
