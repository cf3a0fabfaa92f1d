"""Looks into a running or stopped program: where it is, and what its variables hold.

The program keeps no record of where it is, which would cost time at every statement. Its Python
frames tell, through the origin of each line of the translation.
"""

import sys
from collections.abc import Iterable, Iterator
from types import FrameType, TracebackType
from typing import Any, NamedTuple

from emulator.checker.units import Kind, Number, Numbers, Symbol, Unit
from emulator.decks.statements import SourceStatement
from emulator.runtime.core import Core
from emulator.runtime.processor import Processor
from emulator.translator.code import dummy_name


class Frame(NamedTuple):
    """A unit that is running, the statement it has reached, and its arguments' addresses."""

    unit: Unit
    statement: SourceStatement
    arguments: dict[str, int]


class Variable(NamedTuple):
    """A live view of a variable or array. None stands for a value that was never set."""

    symbol: Symbol
    core: Core
    start: int

    @property
    def numbers(self) -> Numbers:
        return self.core.numbers

    def element(self, index: int) -> Number | None:
        """The value so many places past the first, in storage order."""
        address = self.start + index * self.numbers.size(self.symbol.real)
        in_core = 0 <= address < len(self.core.reals)
        return self.core.value(address, self.symbol.real) if in_core else None

    @property
    def value(self) -> Number | list[Number | None] | None:
        if self.symbol.kind is Kind.ARRAY:
            return [self.element(index) for index in range(self.symbol.length)]
        return self.element(0)


def program_frames(processor: Processor, frames: Iterable[tuple[FrameType, int]]) -> list[Frame]:
    """Those of these Python frames that are the program's, in the same order."""
    found = []
    for frame, line in frames:
        if frame.f_globals is processor.namespace and (origin := processor.origins[line or 0]):
            arguments = {
                dummy.name: frame.f_locals[dummy_name(n)]
                for n, dummy in enumerate(origin.unit.dummies)
                if dummy_name(n) in frame.f_locals
            }
            found.append(Frame(origin.unit, origin.source, arguments))
    return found


def callers() -> Iterator[tuple[FrameType, int]]:
    frame: FrameType | None = sys._getframe(1)
    while frame:
        yield frame, frame.f_lineno
        frame = frame.f_back


def delegates(generator: Any) -> Iterator[tuple[FrameType, int]]:
    while frame := getattr(generator, "gi_frame", None):
        yield frame, frame.f_lineno
        generator = generator.gi_yieldfrom


def unwound(traceback: TracebackType | None) -> Iterator[tuple[FrameType, int]]:
    while traceback:
        yield traceback.tb_frame, traceback.tb_lineno
        traceback = traceback.tb_next


def variables(core: Core, unit: Unit, arguments: dict[str, int]) -> dict[str, Variable]:
    starts = {name: core.areas[s].start for name, s in unit.symbols.items() if s.has_storage}
    starts |= arguments
    return {
        name: Variable(symbol, core, starts[name])
        for name, symbol in unit.symbols.items()
        if name in starts
    }
