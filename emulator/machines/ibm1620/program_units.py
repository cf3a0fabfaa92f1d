"""What a 1620 program declares about the disk, beside all that any program declares."""

from emulator.cards import Place
from emulator.checker.program_units import Numbers, Unit
from emulator.syntax.nodes import DefineDisk, Name


class Unit1620(Unit):
    """A unit with its DEFINE DISK, and the programs that its CALL LINK statements name."""

    def __init__(self, numbers: Numbers, place: Place, options: set[str]) -> None:
        super().__init__(numbers, place, options)
        self.disk: DefineDisk | None = None
        self.links: list[Name] = []


def disk_definition(main: Unit) -> DefineDisk | None:
    """Return a main program's DEFINE DISK, if it has one."""
    return main.disk if isinstance(main, Unit1620) else None
