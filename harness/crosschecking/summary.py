"""Sums up a cross-check, as an object, as a document for JSON and as tables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from emulator.diagnostics import plural
from emulator.ui.shell.terminal import show, show_table
from harness.crosschecking.check import Checked
from harness.crosschecking.judge import LONG_TOLERANCE, Findings, Verdict
from harness.crosschecking.pages import KINDS

_MOST_DECKS_LISTED = 24  # With more, only the decks that have something to explain are named.


def _total(decks: Sequence[Checked]) -> Findings:
    total = Findings()
    for checked in decks:
        total.add(checked.findings)
    return total


def _figure_counts(findings: Findings, kinds: Sequence[str] = KINDS) -> dict[str, int]:
    """Count the printed numbers of these kinds that got each verdict."""
    return {v.key: sum(findings.figures[kind, v] for kind in kinds) for v in Verdict}


def _kinds_seen(findings: Findings) -> list[str]:
    return [kind for kind in KINDS if any(_figure_counts(findings, [kind]).values())]


@dataclass(frozen=True, repr=False)
class Crosscheck:
    """The result of comparing the Python port with the emulated 1620 on some decks."""

    checked: tuple[Checked, ...]
    ran: Mapping[str, object]  # the program's folder, its edited files and the rates

    @property
    def passed(self) -> bool:
        """Whether the port agreed with the 1620 on every deck, apart from ties and collapses."""
        return not self.counts[Verdict.DIVERGING.key]

    @property
    def counts(self) -> dict[str, int]:
        """How many decks have each verdict."""
        verdicts = Counter(checked.findings.verdict for checked in self.checked)
        return {verdict.key: verdicts[verdict] for verdict in Verdict}

    @property
    def decks(self) -> list[dict[str, Any]]:
        """A row for each deck, with its name, its verdict and the reason for that."""
        return [
            {
                "name": checked.deck.path,
                "depth": checked.depth,
                "runs": checked.findings.runs,
                "verdict": checked.findings.verdict.key,
                "reason": checked.findings.reason,
                "figures": _figure_counts(checked.findings),
                "cards": list(checked.deck.cards),
            }
            for checked in self.checked
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return the whole result as the plain data that `chipline crosscheck --json` prints."""
        total = _total(self.checked)
        return {
            "passed": self.passed,
            "counts": self.counts,
            "figures": {
                kind: _figure_counts(total, [kind])
                | {"largest_difference": float(total.largest.get(kind, 0))}
                for kind in _kinds_seen(total)
            },
            "at_28_digits": {
                "values": total.values,
                "largest_relative_difference": total.largest_relative,
                "tolerance": LONG_TOLERANCE,
            },
            "decks": self.decks,
            "ran": dict(self.ran),
        }

    def __repr__(self) -> str:
        counts = ", ".join(f"{self.counts[verdict.key]} {verdict.words}" for verdict in Verdict)
        runs = _total(self.checked).runs
        return f"{plural(len(self.checked), 'deck')} in {runs:,} runs: {counts}."


def show_summary(result: Crosscheck) -> None:
    """Print a cross-check's results by deck and by kind of number, with reasons and totals."""
    total = _total(result.checked)
    if len(result.checked) <= _MOST_DECKS_LISTED:
        _show_decks(result.checked)
    _show_figures(total)
    show(
        f"At 28 digits: {total.values:,} values of variables, the largest relative difference "
        f"{total.largest_relative:.0e} (limit {LONG_TOLERANCE:.0e})."
    )
    for checked in result.checked:
        if (found := checked.findings).reason:
            show(f"{checked.deck.path}: {found.verdict.words}: {found.reason}")
    show(repr(result))


def _show_decks(decks: Sequence[Checked]) -> None:
    rows = []
    for checked in decks:
        found = checked.findings
        counts = _figure_counts(found)
        numbers = (found.runs, sum(counts.values()), counts["identical"])
        rows.append([checked.deck.path, *(f"{n:,}" for n in numbers), found.verdict.words])
    show_table(["deck", "runs", "figures", "identical", "verdict"], rows, "<>>><")
    show()


def _show_figures(total: Findings) -> None:
    rows = []
    for kind in _kinds_seen(total):
        identical, within, tie, collapsed, diverging = _figure_counts(total, [kind]).values()
        largest = total.largest.get(kind, 0)
        shown = f"{largest:f}" if largest else "0"
        counts = (identical, within, tie + collapsed, diverging)
        rows.append([kind, *(f"{count:,}" for count in counts), shown])
    verdicts = ["identical", "within\ntolerance", "tie or\ncollapse", "diverging"]
    show_table(["figure at 8 digits", *verdicts, "largest\ndifference"], rows, "<>>>>>")
    show()
