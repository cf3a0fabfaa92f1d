"""Proposes what a scanned statement may have said, whether it is a FORMAT or not."""

import math
from functools import cached_property

from emulator.checker.language import Language
from emulator.restoring.clock import Clock
from emulator.restoring.context import Context, Fact
from emulator.restoring.edits import look_alikes_at
from emulator.restoring.formats import Rules, format_readings, is_format
from emulator.restoring.judge import objections_to
from emulator.restoring.parsing import Compiler, split_number
from emulator.restoring.readings import Objection, Reading, Verdict
from emulator.restoring.search import best_readings
from emulator.restoring.unlikely.labels import own_label

_RARE_EDIT = 3.5


class Reader:
    """Proposes and judges readings of the statements of one scan, for one machine."""

    def __init__(self, language: Language, clock: Clock) -> None:
        self.clock = clock
        self.compiler = Compiler(language)
        self._formats: dict[tuple[str, Rules], list[Reading]] = {}
        self._alone: dict[tuple[str, str], list[Reading]] = {}

    def readings(
        self, text: str, column_one: str = "", context: Context | None = None
    ) -> list[Reading]:
        """Return what the scanned `text` may have said, the likeliest first. The list is not empty.

        `column_one` is the 7090's B or F from column 1, or empty. With no `context`, the rest of
        the program is ignored. Once time has run out, only the text as scanned is returned.
        """
        if self.clock.is_out():
            return [Reading(text, (), self.objections(text, column_one))]
        if is_format(text):
            return self._format_readings(text, context)
        if context:
            return best_readings(text, lambda each: self.objections(each, column_one, context))
        if (text, column_one) not in self._alone:
            self._alone[text, column_one] = best_readings(
                text, lambda each: self.objections(each, column_one)
            )
        return self._alone[text, column_one]

    def objections(
        self, text: str, column_one: str = "", context: Context | None = None
    ) -> tuple[Objection, ...]:
        """Return the reasons to doubt that a statement said `text`. See `judge.objections_to`."""
        if not is_format(text):
            return objections_to(text, column_one, self.compiler, context)
        digits, start = split_number(text)
        if not (context and digits):
            return ()
        return tuple(own_label(text, int(digits), start, context, is_format=True))

    @cached_property
    def _has_octal(self) -> bool:
        return self.compiler.parse("1 FORMAT(O12)").tree is not None

    def _format_readings(self, text: str, context: Context | None) -> list[Reading]:
        readings = self._fields(text, Rules(self._has_octal))
        is_far_fetched = not readings or any(edit.cost >= _RARE_EDIT for edit in readings[0].edits)
        if is_far_fetched and self.compiler.parse(text).tree:
            return [Reading(text), *readings]  # It is unusual, but the compiler takes it.
        if not readings:
            objection = Objection(
                math.inf, "no reading of this FORMAT holds", 0, 0, verdict=Verdict.FAILS_PARSER
            )
            return [Reading(text, (), (objection,))]
        if not context:
            return readings
        renumbered = self._renumbered(readings[0], context)
        number = split_number(renumbered.text)[0]
        if context.times(Fact.PRINTED_BY, int(number)):
            readings = self._fields(text, Rules(self._has_octal, controls_carriage=True))
        edits = renumbered.edits
        return [
            each._replace(
                text=f"{number} {each.text.partition(' ')[2]}",
                edits=each.edits + edits,
                objections=renumbered.objections,
            )
            for each in readings
        ]

    def _fields(self, text: str, rules: Rules) -> list[Reading]:
        if (text, rules) not in self._formats:
            self._formats[text, rules] = format_readings(text, rules)
        return self._formats[text, rules]

    def _renumbered(self, reading: Reading, context: Context) -> Reading:
        """Return a FORMAT with its likeliest statement number, and only the edit to that number."""
        text = reading.text
        choices = [Reading(text, (), self.objections(text, context=context))]
        for index in range(text.index(" ")) if choices[0].objections else ():
            for edit in look_alikes_at(text, index):
                other = edit.applied_to(text)
                if edit.changes_digit and context.times(
                    Fact.NAMED_AS_FORMAT, int(other.split()[0])
                ):
                    choices.append(Reading(other, (edit,), self.objections(other, context=context)))
        return min(choices, key=lambda choice: choice.cost)
