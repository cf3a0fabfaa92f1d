"""Checks statement numbers and the nesting of DO loops."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from emulator import limits
from emulator.cards import Place
from emulator.checker.names import Names
from emulator.decks.statements import MARGIN, SourceStatement
from emulator.diagnostics import Report, error, rejection
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import Label

END_WITH_CONTINUE = "end the loop with a numbered CONTINUE"


class _Mention(NamedTuple):
    """Where a statement number was defined or first used, and whether it numbers a FORMAT."""

    place: Place
    is_format: bool


class Flow(ABC):
    """Tracks the statement numbers and open DO loops of one program or subprogram."""

    def __init__(self, names: Names, report: Report) -> None:
        self.names = names
        self.report = report
        self._defined: dict[int, _Mention] = {}
        self._awaited: dict[int, _Mention] = {}  # numbers that are used and not yet defined
        self._excused: set[int] = set()
        self.open_loops: list[Label] = []

    def define(self, source: SourceStatement, is_format: bool) -> None:
        """Record a statement's own number, if it has one.

        Raise `DeckError` if the number is taken, or was used earlier for the other kind of
        statement: FORMAT or executable.
        """
        number = source.number
        place = source.number_place
        if number is None:
            return
        self.names.check_label(Label(place, number))
        if earlier := self._defined.get(number):
            message = f"statement number {number} is already used on line {earlier.place.card.line}"
            raise rejection(place, message, Cause.NUMBER_USED_TWICE)
        self._defined[number] = _Mention(place, is_format)
        awaited = self._awaited.pop(number, None)
        if awaited and awaited.is_format != is_format:
            wanted = "a FORMAT" if awaited.is_format else "an executable statement"
            message = f"line {awaited.place.card.line} needs statement {number} to be {wanted}"
            raise rejection(place, message, Cause.FORMAT_OR_STATEMENT)

    def refer(self, label: Label, *, to_format: bool) -> None:
        """Record a use of a statement number, by a jump or as the FORMAT of input or output.

        Raise `DeckError` if the number is already known as the other kind.
        """
        self.names.check_label(label)
        defined = self._defined.get(label.number)
        known = defined or self._awaited.setdefault(label.number, _Mention(label.place, to_format))
        if known.is_format != to_format:
            what = "a FORMAT, which cannot be run" if known.is_format else "not a FORMAT"
            message = f"by line {known.place.card.line}, statement {label.number} is {what}"
            cause = Cause.FORMAT_OR_STATEMENT if to_format else Cause.JUMP_TO_FORMAT
            raise rejection(label.place, message, cause)

    def open_loop(self, last: Label) -> None:
        """Record the start of a DO loop that ends at the statement number `last`."""
        if earlier := self._defined.get(last.number):
            message = f"statement {last.number} is on line {earlier.place.card.line}, not after"
            raise rejection(last.place, f"{message} this DO", Cause.DO_ENDS_EARLIER)
        self.refer(last, to_format=False)
        if len(self.open_loops) == limits.DO_DEPTH:
            raise rejection(last.place, f"DO loops nest past the limit of {limits.DO_DEPTH}")
        self.open_loops.append(last)

    @abstractmethod
    def follow(self, source: SourceStatement, node: nodes.Node | None) -> None:
        """Check a statement's place in the flow of control, and close any loops that end on it.

        `node` is the statement's parse tree, or None if the statement had an error.
        """

    def close_loops(self, source: SourceStatement, node: nodes.Node | None) -> str | None:
        """Close the DO loops that end on this statement, and report any that cannot end there.

        Return words for the outermost, such as "the DO on line 4". Return None if no loop ends
        here, or if an error was reported.
        """
        loops = self.open_loops
        number = source.number
        first = next((n for n, last in enumerate(loops) if last.number == number), None)
        if first is None:
            return None
        ending = f"the DO on line {loops[first].place.card.line}"
        inner = loops[first:] = [last for last in loops[first:] if last.number != number]
        if isinstance(node, nodes.Branch):
            message = f"{ending} cannot end on a GO TO or an IF"
            self.report(error(source.place(), message, Cause.DO_ENDS_ON_JUMP, END_WITH_CONTINUE))
        elif isinstance(node, nodes.Do):
            message = f"{ending} cannot end on another DO"
            self.report(error(source.place(), message, Cause.BAD_NESTING, END_WITH_CONTINUE))
        elif inner:
            message = f"{ending} ends inside the DO on line {inner[0].place.card.line}"
            fix = "an inner loop must end first, or on the same statement"
            self.report(error(source.number_place, message, Cause.BAD_NESTING, fix))
        else:
            return ending
        return None

    def excuse_numbers_on(self, faulty: SourceStatement) -> None:
        """Never report as missing a number that stands at the start of a faulty statement's card.

        The mistake may have hidden the number, and one mistake should give one error.
        """
        for card in faulty.cards:
            if digits := re.search("[0-9]+", card.text[:MARGIN]):
                self._excused.add(int(digits[0]))
            if indented := re.match(" +([0-9]{1,5}) ", card.text):
                self._excused.add(int(indented[1]))

    def finish(self) -> None:
        """Report each statement number that was used and never defined."""
        for number, (place, is_format) in self._awaited.items():
            if number not in self._excused:
                message = f"no {'FORMAT' if is_format else 'statement'} has the number {number}"
                self.report(error(place, message, Cause.NO_SUCH_NUMBER))
