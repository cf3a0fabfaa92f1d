"""Runs a student's deck on each data file, and compares its output with the model's."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic, error, plural, warning, without_repeats
from emulator.marking.comparison import Difference, Leniency, first_difference
from emulator.marking.files import cards_at
from emulator.marking.hand_in import Label, label_of
from emulator.marking.models import ANY_DEVICE, Expectation, Model
from emulator.marking.pages import PrintedLine, printed_lines, without_closing_line
from emulator.marking.runs import Conditions, DataFile, Outcome, RunLimits
from emulator.marking.submissions import Submission
from emulator.session import CompiledDeck


class Finding(NamedTuple):
    """The result of running a submission on one data file, or of failing to compile it.

    `device` and `difference` are set if the output differs, and `errors` if there was an error.
    """

    result: Literal["pass", "differs", "error"]
    data: DataFile | None = None
    message: str = ""
    device: str | None = None
    difference: Difference | None = None
    errors: Sequence[Diagnostic] = ()
    warnings: Sequence[Diagnostic] = ()

    @property
    def is_hidden(self) -> bool:
        return self.data is not None and self.data.is_hidden


class Mark(NamedTuple):
    """The result of marking one submission.

    `findings` has one for each run, or just one if the deck did not compile. `student` is the name
    in a deck that was handed in from the page.
    """

    file: str
    findings: list[Finding]
    deck_warnings: Sequence[Diagnostic] = ()
    student: str | None = None

    @property
    def runs_passed(self) -> int:
        return sum(finding.result == "pass" for finding in self.findings)

    @property
    def passed(self) -> bool:
        return self.runs_passed == len(self.findings)

    @property
    def chief_finding(self) -> Finding:
        """The first failed run's finding or, if all passed, the first that has a message."""
        return max(self.findings, key=lambda f: (f.result != "pass", bool(f.message)))

    @property
    def message(self) -> str:
        """The first difference or error, in one line."""
        return self.chief_finding.message

    @property
    def warnings(self) -> list[Diagnostic]:
        """The warnings from compiling and from every run, each once."""
        from_runs = (each for finding in self.findings for each in finding.warnings)
        return list(dict.fromkeys([*self.deck_warnings, *from_runs]))


class Marker(NamedTuple):
    """Marks submissions against one model. `exercise` names the model's exercise, if any."""

    model: Model
    conditions: Conditions
    limits: RunLimits
    leniency: Leniency
    exercise: str | None = None

    def mark(self, submission: Submission, read: Callable[[str], list[Card]] = cards_at) -> Mark:
        """Compile and run a submission, and return its `Mark`.

        `read` returns the cards of a file. An error in the submission goes into the `Mark`, and is
        never raised.
        """
        name = submission.name
        label = None
        warnings = [warning(path, "this file is not used") for path in submission.unused]
        try:
            files = list(map(read, submission.sources))
            label = label_of(card for cards in files for card in cards)
            warnings += self._label_warnings(name, label)
            deck = self.conditions.compile(files, name)
            warnings += deck.diagnostics
            if submission.data and deck.jobs and not _has_data(deck):
                deck = deck.with_data(read(submission.data))
            findings = [self._judged(name, deck, wanted) for wanted in self.model.expectations]
        except DeckError as refusal:
            findings = [_failure(name, [d for d in refusal.diagnostics if d.severity == "error"])]
            warnings += [d for d in refusal.diagnostics if d.severity != "error"]
        except Exception as failure:  # The rest of the class is marked even if memory runs out.
            findings = [_failure(name, [error(name, f"it could not be run: {failure!r}")])]
        return Mark(name, findings, warnings, label.student if label else None)

    def _label_warnings(self, name: str, label: Label | None) -> list[Diagnostic]:
        """Warn if the deck `name` was handed in for another exercise or machine."""
        messages = []
        if label and self.exercise and label.exercise.casefold() != self.exercise.casefold():
            messages.append(f"it was handed in for {label.exercise}, not for {self.exercise}")
        if label and label.machine != (machine := self.conditions.machine):
            messages.append(f"it was written for the {label.machine}, but ran on the {machine}")
        return [warning(name, message) for message in messages]

    def _judged(self, name: str, deck: CompiledDeck, wanted: Expectation) -> Finding:
        """Run the deck on one data file, and return the result with the run's new warnings."""
        outcome = self.conditions.run(deck, wanted.data, self.limits)
        finding = (
            _failure(name, [outcome.fault]) if outcome.fault else self._compared(wanted, outcome)
        )
        warnings: list[Diagnostic] = []
        report = without_repeats(warnings.append, [*deck.diagnostics, *finding.errors])
        for each in outcome.warnings:
            if not (outcome.fault and each.message == outcome.fault.message):
                report(each)
        return finding._replace(data=wanted.data, warnings=warnings)

    def _compared(self, wanted: Expectation, outcome: Outcome) -> Finding:
        """Compare a run that ended without a fault with the expected output of each device."""
        remarks = []
        for device, expected in wanted.outputs.items():
            if device == ANY_DEVICE:
                device = self._closest_device(expected, outcome)
                if device != "printer":
                    remarks.append(f"by its output on the {device}")
            if difference := self._difference(expected, outcome, device):
                message = self._described(difference, device, expected, outcome)
                return Finding("differs", None, message, device, difference)
        if not self.model.page and (others := outcome.outputs.keys() - wanted.outputs.keys()):
            remarks.append(f"its output on the {' and '.join(sorted(others))} is not compared")
        return Finding("pass", None, "; ".join(remarks))

    def _difference(
        self, expected: list[PrintedLine], outcome: Outcome, device: str
    ) -> Difference | None:
        return first_difference(expected, outcome.outputs.get(device, []), self.leniency)

    def _closest_device(self, expected: list[PrintedLine], outcome: Outcome) -> str:
        """Return the device whose output matches the most lines at the start of `expected`."""

        def lines_alike(device: str) -> float:
            if difference := self._difference(expected, outcome, device):
                return sum(line.number < difference.line for line in outcome.outputs[device])
            return float("inf")

        return max(outcome.outputs, key=lines_alike, default="printer")

    def _described(
        self, difference: Difference, device: str, expected: list[PrintedLine], outcome: Outcome
    ) -> str:
        """Put a difference into words, with its likely cause if one is known."""
        if device in outcome.outputs:
            words = f"{device} line {difference.line}: {difference.words}"
        else:
            words = f"nothing on the {device}"
        closest = self._closest_device(expected, outcome)
        if not self._difference(expected, outcome, closest):
            return f"{words}; the right output is on the {closest}"
        if self.model.page:
            as_controlled = without_closing_line(
                printed_lines(self.model.page, carriage_control=True)
            )
            if as_controlled and not self._difference(as_controlled, outcome, device):
                return f"{words}; if the page's column 1 was never printed, add --carriage-control"
            if difference.column == 1 and difference.expected == expected[0].text and expected[1:]:
                return f"{words}; for a scanned or partial printout, use the command verify"
        if outcome.ran_out_of_cards and difference.found is None:
            return f"{words}; a READ ran out of cards"
        return words


def _has_data(deck: CompiledDeck) -> bool:
    return not all(card.is_blank for card in deck.jobs[-1].data)


def _failure(name: str, errors: Sequence[Diagnostic]) -> Finding:
    more = f" (and {plural(len(errors) - 1, 'more error')})" if errors[1:] else ""
    return Finding("error", message=in_one_line(errors[0], name) + more, errors=errors)


def in_one_line(diagnostic: Diagnostic, name: str) -> str:
    """Return a diagnostic as one line, giving its file only if that is not the file `name`."""
    place = [] if diagnostic.path == name else [diagnostic.path]
    if diagnostic.line is not None:
        place.append(f"line {diagnostic.line}")
    words = diagnostic.message + (f" (IBM {diagnostic.ibm})" if diagnostic.ibm else "")
    return f"{' '.join(place)}: {words}" if place else words
