"""What a translated program yields, raises, and tells whoever watches it."""

from enum import Enum

from emulator.checker.linker import Program
from emulator.checker.program_units import Number
from emulator.checker.typed import Operation


class State(Enum):
    STOPPED = "stopped before a statement"
    BREAKPOINT = "stopped at a breakpoint"
    PAUSED = "halted at a PAUSE"
    WAITING = "waiting for a typed line"
    ENDED = "ended"


class Ending(Enum):
    """How a job ended."""

    EXIT = "CALL EXIT or END"
    STOP = "STOP"
    OUT_OF_CARDS = "out of cards"
    FAULT = "fault"


# A state to wait in or, under stepping, a line of the translation or one of its other signals.
Suspension = State | int


class Watcher:
    """Told what a stepping machine does. Override what you want to see.

    The calls may come under the machine's own decimal context, which cuts and traps.
    """

    sees_operations = False  # seeing each one makes arithmetic several times slower

    @property
    def sees_stores(self) -> bool:
        return type(self).stored is not Watcher.stored

    def stored(self, name: str, value: Number) -> None:
        """An assignment, a DO or an input list has set a variable or an element."""

    def testing_switch(self, number: int) -> None:
        """The program is about to look at a sense switch, which can still be flipped."""

    def reading_card(self) -> None:
        """The program is about to take a card, or to find that none is left."""

    def remarked(self, words: str) -> None:
        """The operation under way has gone wrong, and will give a stand-in."""

    def operated(self, operation: Operation, operands: tuple[Number, ...], result: Number) -> None:
        """An operator, a function or a conversion has given its result."""


class EndOfJob(Exception):
    def __init__(self, ending: Ending) -> None:
        self.ending = ending


class Link(Exception):
    def __init__(self, program: Program) -> None:
        self.program = program
