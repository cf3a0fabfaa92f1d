"""What a translated program yields and raises, and what it tells a watcher."""

from enum import Enum

from emulator.checker.linker import Program
from emulator.checker.program_units import Number
from emulator.checker.typed import Operation
from emulator.decks.statements import SourceStatement


class State(Enum):
    """Why a run has stopped."""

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


# A program yields a state to wait in, a statement's origin by number, ROUND_AGAIN or CHECK_TIME.
Suspension = State | int


class Watcher:
    """Observes a run, statement by statement. A subclass overrides the methods that it needs.

    On the 1620 the methods run under the machine's own decimal context, which truncates results and
    raises on overflow.
    """

    sees_operations = False  # seeing each one makes arithmetic several times slower

    @property
    def sees_statements(self) -> bool:
        return type(self).starting is not Watcher.starting

    @property
    def sees_stores(self) -> bool:
        return type(self).stored is not Watcher.stored

    def starting(self, statement: SourceStatement) -> None:
        """Take note that a statement is about to run."""

    def stored(self, name: str, value: Number) -> None:
        """Take note that an assignment, a DO or an input list has set a variable or an element."""

    def testing_switch(self, number: int) -> None:
        """Take note that the program is about to test a switch, which can still be flipped."""

    def reading_card(self) -> None:
        """Take note that the program is about to take a card, or to find that none is left."""

    def remarked(self, words: str) -> None:
        """Take note that the current operation has failed, and gives a substitute result.

        `words` say why it failed.
        """

    def operated(self, operation: Operation, operands: tuple[Number, ...], result: Number) -> None:
        """Take note that an operator, a function or a conversion has given its result."""


class EndOfJob(Exception):
    """The job has ended normally: by STOP, CALL EXIT or END, or for want of data cards."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


class NextProgram(Exception):
    """The running program has asked for another to be loaded in its place, within the same job."""

    def __init__(self, program: Program) -> None:
        self.program = program
