"""Checks statement numbers and the nesting of DO loops."""

import re
from collections.abc import Callable
from typing import NamedTuple

from emulator import limits
from emulator.cards import Place
from emulator.checker.constants import LARGEST_COUNT
from emulator.decks.statements import MARGIN, SourceStatement
from emulator.diagnostics import Diagnostic, error, rejection, warning
from emulator.syntax import nodes
from emulator.syntax.forms import Form, form_of
from emulator.syntax.nodes import Label

_IMPROPER_NESTING = "IMPROPER DO NESTING"
_END_WITH_CONTINUE = "end the loop with a numbered CONTINUE"


class _Mention(NamedTuple):
    place: Place
    is_format: bool


class Flow:
    def __init__(self, report: Callable[[Diagnostic], None]) -> None:
        self.report = report
        self._defined: dict[int, _Mention] = {}
        self._awaited: dict[int, _Mention] = {}
        self._excused: set[int] = set()
        self._open_loops: list[Label] = []
        self._unreachable_after: Place | None = None

    def define(self, source: SourceStatement) -> None:
        number, place = source.number, source.number_place
        if number is None:
            return
        check_size(Label(place, number))
        if earlier := self._defined.get(number):
            message = f"statement number {number} is already used on line {earlier.place.card.line}"
            raise rejection(place, message, 6)
        self._defined[number] = _Mention(place, _is_format(source))
        awaited = self._awaited.pop(number, None)
        if awaited and awaited.is_format != _is_format(source):
            wanted = "a FORMAT" if awaited.is_format else "an executable statement"
            message = f"line {awaited.place.card.line} needs statement {number} to be {wanted}"
            raise rejection(place, message, 27)

    def refer(self, label: Label, *, to_format: bool) -> None:
        check_size(label)
        defined = self._defined.get(label.number)
        known = defined or self._awaited.setdefault(label.number, _Mention(label.place, to_format))
        if known.is_format != to_format:
            message = (
                f"by line {known.place.card.line}, statement {label.number} is"
                f" {'a FORMAT, which cannot be run' if known.is_format else 'not a FORMAT'}"
            )
            raise rejection(label.place, message, 27 if to_format else 7)

    def open_loop(self, last: Label) -> None:
        if earlier := self._defined.get(last.number):
            message = f"statement {last.number} is on line {earlier.place.card.line}, not after"
            raise rejection(last.place, f"{message} this DO", 24)
        self.refer(last, to_format=False)
        if len(self._open_loops) == limits.DO_DEPTH:
            raise rejection(last.place, f"DO loops nest past the limit of {limits.DO_DEPTH}")
        self._open_loops.append(last)

    def follow(self, source: SourceStatement, node: nodes.Node | None) -> None:
        """Check a statement against those before it. `node` is None if it was faulty."""
        self._close_loops(source, node)
        if isinstance(node, nodes.Declaration | nodes.StatementFunction):
            return
        if self._unreachable_after and node and source.number is None and not _is(node, "END"):
            line = self._unreachable_after.card.line
            message = f"nothing can reach this statement: it has no number, and line {line} leaves"
            self.report(error(source.place(), message, 52, "number it, or take it out"))
        # 1620: nothing is checked after STOP or RETURN.
        leaves = isinstance(node, nodes.Branch | nodes.Link) or _is(node, "CALL EXIT")
        self._unreachable_after = source.place() if leaves else None

    def _close_loops(self, source: SourceStatement, node: nodes.Node | None) -> None:
        loops, number = self._open_loops, source.number
        first = next((n for n, last in enumerate(loops) if last.number == number), None)
        if first is None:
            return
        ending = f"the DO on line {loops[first].place.card.line}"
        inner = [last for last in loops[first:] if last.number != number]
        loops[first:] = inner
        if isinstance(node, nodes.Branch):
            message = f"{ending} cannot end on a GO TO or an IF"
            self.report(error(source.place(), message, 51, _END_WITH_CONTINUE))
        elif isinstance(node, nodes.Do):
            message = f"{ending} cannot end on another DO"
            self.report(error(source.place(), message, _IMPROPER_NESTING, _END_WITH_CONTINUE))
        elif inner:
            message = f"{ending} ends inside the DO on line {inner[0].place.card.line}"
            fix = "an inner loop must end first, or on the same statement"
            self.report(error(source.number_place, message, _IMPROPER_NESTING, fix))
        elif _is(node, "END"):
            message = f"{ending} ends on END, so the job stops after one pass"
            self.report(warning(source.place(), message, fix=_END_WITH_CONTINUE))
        elif isinstance(node, nodes.Declaration) and not isinstance(node, nodes.Format):
            message = f"{ending} ends on a declaration, so it takes in the next statement too"
            self.report(warning(source.place(), message, fix=_END_WITH_CONTINUE))

    def excuse_numbers_on(self, faulty: SourceStatement) -> None:
        """A slip in the margin hides a statement's number, and that is not a second error."""
        for card in faulty.cards:
            if digits := re.search("[0-9]+", card.text[:MARGIN]):
                self._excused.add(int(digits[0]))

    def finish(self) -> None:
        for number, mention in self._awaited.items():
            if number in self._excused:
                continue
            what = "FORMAT" if mention.is_format else "statement"
            self.report(error(mention.place, f"no {what} has the number {number}", 59))


def _is_format(source: SourceStatement) -> bool:
    return form_of(source) is Form.FORMAT


def _is(node: nodes.Node | None, keyword: str) -> bool:
    return isinstance(node, nodes.Simple) and node.keyword == keyword


def check_size(label: Label) -> None:
    if label.number > LARGEST_COUNT:
        raise rejection(label.place, f"a statement number is at most {LARGEST_COUNT}", 56)
