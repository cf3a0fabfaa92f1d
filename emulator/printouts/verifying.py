"""Checks a deck's run against a printout, number by number."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.diagnostics import DeckError, Diagnostic, error, rejection
from emulator.loading import cards_of
from emulator.printouts.accepted import Accepted, difference_key, read_accepted
from emulator.printouts.causes import likely_cause
from emulator.printouts.figures import Row, read_rows
from emulator.printouts.other_runs import OtherRun, better_run
from emulator.printouts.pairing import Pair
from emulator.printouts.placing import Output, Placement, count_matching, place_rows
from emulator.printouts.runs import Setup, run_deck
from emulator.session import CompiledDeck, Digits, Source, Sources, load

MOST_LINES = 20_000
LONGEST_LINE = 5_000
MOST_FIGURES_IN_A_LINE = 150
DEFAULT_SECONDS = 60


class Difference(NamedTuple):
    """A number in the printout that the run does not give.

    `line` is in the printout. `computed` is the run's figure in the same place, and `found_at` says
    where that is; both are None if the row could not be placed. `reason` is the user's own, if the
    difference is an accepted one.
    """

    line: int
    printed: str
    computed: str | None
    likely_cause: str | None
    found_at: str | None = None
    reason: str | None = None


class Label(NamedTuple):
    """A number that was taken for part of a heading or a name, and so was not compared."""

    line: int
    printed: str


class Verification(NamedTuple):
    """The result of checking a run against a printout.

    `stale` has an error for each accepted difference that is no longer there. `diagnostics` holds
    the warnings about the deck and its run, and the error that ended the run early, if one did.
    """

    figures: int
    matching: int
    differences: list[Difference]
    labels: list[Label]
    stale: list[Diagnostic]
    diagnostics: list[Diagnostic]

    @property
    def passed(self) -> bool:
        """Return whether the run had no error, and the differences are just the accepted ones."""
        has_fault = any(each.severity == "error" for each in self.diagnostics)
        return not (has_fault or self.stale) and all(each.reason for each in self.differences)


def verify(
    deck: Sources | CompiledDeck,
    printed: Source,
    data: Source | None = None,
    *,
    accept: Source | None = None,
    machine: str = "1620",
    switches: Mapping[int, int] | None = None,
    typed: Source = "",
    digits: Digits | None = None,
    mounted: Mapping[str, object] | None = None,
    max_statements: int | None = None,
    max_seconds: float = DEFAULT_SECONDS,
) -> Verification:
    """Run a deck, and find each number of a printout in its output.

    `printed` and `accept` are text, bytes or a path. The other arguments are those of `Session`.
    Raises `DeckError` if the deck does not compile, or if either file cannot be used.
    """
    rows = read_printout(cards_of(printed, "printed", is_deck=False))
    entries = [] if accept is None else read_accepted(cards_of(accept, "accept", is_deck=False))
    if not isinstance(deck, CompiledDeck):
        deck = load(deck, data, machine=machine, digits=digits)
    elif data is not None and deck.jobs:
        deck = deck.with_data(cards_of(data, "data"))
    if deck.errors:
        raise DeckError(*deck.errors)

    setup = Setup(switches, typed, mounted)
    outcome = run_deck(deck, setup, max_statements, max_seconds)
    placements = place_rows(rows, outcome.output)
    matching, figures = count_matching(placements)
    if not figures:
        raise _no_figures(rows[0].source)

    reasons = {entry.key: entry.reason for entry in entries}
    differences = list(_differences(placements, outcome.output, reasons))
    is_unexplained = not all(difference.reason for difference in differences)
    if is_unexplained and (other := better_run(deck, setup, rows, matching, outcome.statements)):
        differences = [_with_cause_from(other, each) for each in differences]
    stale = list(_stale(entries, differences))
    labels = [
        Label(placement.row.line, pair.printed.text)
        for placement in placements
        for pair in placement.pairs
        if pair.is_label
    ]
    return Verification(figures, matching, differences, labels, stale, outcome.diagnostics)


def read_printout(lines: list[Card]) -> list[Row]:
    """Return a printout's rows. Raises `DeckError` if it is too large, or has no figures."""
    name = lines[0].path if lines else "<printed>"
    if len(lines) > MOST_LINES:
        raise rejection(name, f"the printout has more than the limit of {MOST_LINES:,} lines")
    for line in lines:
        if len(line.typed) > LONGEST_LINE:
            message = f"this line has more than the limit of {LONGEST_LINE:,} characters"
            raise rejection(Place(line), message)
    rows = read_rows(lines)
    for row in rows:
        if len(row.figures) > MOST_FIGURES_IN_A_LINE:
            line = next(line for line in lines if line.line == row.line)
            message = f"this line has more than the limit of {MOST_FIGURES_IN_A_LINE} figures"
            raise rejection(Place(line), message, fix="put each row on a line of its own")
    if not any(row.figures for row in rows):
        raise _no_figures(name)
    return rows


def _no_figures(name: str) -> DeckError:
    return rejection(name, "the printout has no figures to compare")


def _differences(
    placements: list[Placement], output: Output, reasons: Mapping[tuple[int, str, str], str]
) -> Iterator[Difference]:
    for placement in placements:
        row = placement.row
        span = placement.span
        source = span and output.rows[span.first]
        found_at = f"{source.source} line {source.line}" if source else None
        for pair in placement.pairs:
            if not (pair.matches or pair.is_label):
                printed = pair.printed.text
                computed = pair.computed and pair.computed.text
                reason = reasons.get(difference_key(row.line, printed, computed))
                cause = _cause(placement, pair)
                yield Difference(row.line, printed, computed, cause, found_at, reason)


def _cause(placement: Placement, pair: Pair) -> str | None:
    if pair.computed:
        return likely_cause(pair.printed, pair.computed)
    if placement.span:
        return "the run's row has no figure in this place"
    return placement.obstacle or "the run has no row like this one here"


def _with_cause_from(other: OtherRun, difference: Difference) -> Difference:
    """Return a difference with `other` named as its likely cause, if that run gives the number."""
    if (difference.line, difference.printed) not in other.matches:
        return difference
    return difference._replace(likely_cause=f"it matches {other.words}")


def _stale(entries: list[Accepted], differences: list[Difference]) -> Iterator[Diagnostic]:
    """Yield an error for each --accept entry that matches none of the differences."""
    present = {difference_key(*difference[:3]) for difference in differences}
    for entry in entries:
        if entry.key not in present:
            message = (
                f"this entry is stale: line {entry.line} of the printout has no {entry.printed}"
                f" for which the run gives {entry.computed}"
            )
            yield error(entry.place, message, fix="correct the entry, or take it out")
