"""Gives one submission its mark."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic, error, plural
from emulator.marking.comparison import Difference, Leniency, first_difference
from emulator.marking.models import ANY_DEVICE, Expectation, Model
from emulator.marking.pages import PrintedLine, printed_lines
from emulator.marking.runs import Conditions, Outcome, RunLimits


class Finding(NamedTuple):
    """How one run went."""

    result: Literal["pass", "differs", "error"]
    data: str | None = None
    message: str = ""
    device: str | None = None
    difference: Difference | None = None


class Mark(NamedTuple):
    file: str
    findings: list[Finding]  # one for each run; or just one, if the file could not be run

    @property
    def runs_passed(self) -> int:
        return sum(finding.result == "pass" for finding in self.findings)

    @property
    def passed(self) -> bool:
        return self.runs_passed == len(self.findings)

    @property
    def chief_finding(self) -> Finding:
        """The first failure, or else the first remark."""
        return max(self.findings, key=lambda f: (f.result != "pass", bool(f.message)))


class Marker(NamedTuple):
    model: Model
    conditions: Conditions
    limits: RunLimits
    leniency: Leniency

    def mark(self, name: str, read: Callable[[str], list[Card]]) -> Mark:
        """Whatever is wrong with the file is in its mark, and is never raised."""
        try:
            deck = self.conditions.compile(read(name), name)
            findings = [
                self._judged(name, wanted, self.conditions.run(deck, wanted.data, self.limits))
                for wanted in self.model.expectations
            ]
            return Mark(name, findings)
        except DeckError as refusal:
            errors = [d for d in refusal.diagnostics if d.severity == "error"]
        except Exception as failure:  # out of memory, or our own fault: the class is still marked
            errors = [error(name, f"it could not be run: {failure!r}")]
        more = f" (and {plural(len(errors) - 1, 'more error')})" if errors[1:] else ""
        return Mark(name, [Finding("error", None, _in_one_line(errors[0], name) + more)])

    def _judged(self, name: str, wanted: Expectation, outcome: Outcome) -> Finding:
        data = wanted.data and wanted.data.name
        if outcome.fault:
            return Finding("error", data, _in_one_line(outcome.fault, name))
        remarks = []
        for device, expected in wanted.outputs.items():
            if device == ANY_DEVICE:
                device = self._closest_device(expected, outcome)
                remarks += [f"by its output on the {device}"] * (device != "printer")
            if difference := self._difference(expected, outcome, device):
                message = self._described(difference, device, expected, outcome)
                return Finding("differs", data, message, device, difference)
        if not self.model.page and (others := outcome.outputs.keys() - wanted.outputs.keys()):
            remarks.append(f"its output on the {' and '.join(sorted(others))} is not compared")
        return Finding("pass", data, "; ".join(remarks))

    def _difference(
        self, expected: list[PrintedLine], outcome: Outcome, device: str
    ) -> Difference | None:
        return first_difference(expected, outcome.outputs.get(device, []), self.leniency)

    def _closest_device(self, expected: list[PrintedLine], outcome: Outcome) -> str:
        def lines_alike(device: str) -> float:
            if difference := self._difference(expected, outcome, device):
                return sum(line.number < difference.line for line in outcome.outputs[device])
            return float("inf")

        return max(outcome.outputs, key=lines_alike, default="printer")

    def _described(
        self, difference: Difference, device: str, expected: list[PrintedLine], outcome: Outcome
    ) -> str:
        if device in outcome.outputs:
            words = f"{device} line {difference.line}: {difference.words}"
        else:
            words = f"nothing on the {device}"
        closest = self._closest_device(expected, outcome)
        if not self._difference(expected, outcome, closest):
            return f"{words}; the right output is on the {closest}"
        if self.model.page:
            as_controlled = printed_lines(self.model.page, carriage_control=True)
            if as_controlled and not self._difference(as_controlled, outcome, device):
                return f"{words}; if the page's column 1 was never printed, add --carriage-control"
        if outcome.ran_out_of_cards and difference.found is None:
            return f"{words}; a READ ran out of cards"
        return words


def _in_one_line(diagnostic: Diagnostic, name: str) -> str:
    place = "" if diagnostic.line is None else f"line {diagnostic.line}: "
    if diagnostic.line is not None and diagnostic.path != name:
        place = f"{diagnostic.path} {place}"
    return place + diagnostic.message + (f" (IBM {diagnostic.ibm})" if diagnostic.ibm else "")
