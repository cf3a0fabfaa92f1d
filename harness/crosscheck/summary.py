"""What a cross-check found, as a document for JSON and as tables."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from emulator.ui.shell.terminal import show, show_table
from harness.crosscheck.check import Checked
from harness.crosscheck.judge import LONG_TOLERANCE, Findings, Verdict
from harness.crosscheck.pages import KINDS

_MOST_DECKS_LISTED = 24  # beyond this, only those that have something to explain


def _total(decks: Sequence[Checked]) -> Findings:
    total = Findings()
    for checked in decks:
        total.add(checked.findings)
    return total


def _figure_counts(findings: Findings, kinds: Sequence[str] = KINDS) -> dict[str, int]:
    return {v.key: sum(findings.figures[kind, v] for kind in kinds) for v in Verdict}


def _kinds_seen(findings: Findings) -> list[str]:
    return [kind for kind in KINDS if any(_figure_counts(findings, [kind]).values())]


def passed(decks: Sequence[Checked]) -> bool:
    return all(checked.findings.verdict is not Verdict.DIVERGING for checked in decks)


def as_document(decks: Sequence[Checked]) -> dict[str, Any]:
    total = _total(decks)
    verdicts = Counter(checked.findings.verdict for checked in decks)
    return {
        "passed": passed(decks),
        "counts": {verdict.key: verdicts[verdict] for verdict in Verdict},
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
        "decks": [
            {
                "name": checked.deck.path,
                "depth": checked.depth,
                "runs": checked.findings.runs,
                "verdict": checked.findings.verdict.key,
                "reason": checked.findings.reason,
                "figures": _figure_counts(checked.findings),
                "cards": list(checked.deck.cards),
            }
            for checked in decks
        ],
    }


def show_summary(decks: Sequence[Checked]) -> None:
    total = _total(decks)
    if len(decks) <= _MOST_DECKS_LISTED:
        _show_decks(decks)
    _show_figures(total)
    show(
        f"At 28 digits: {total.values:,} values of variables, the largest relative difference "
        f"{total.largest_relative:.0e} (limit {LONG_TOLERANCE:.0e})."
    )
    for checked in decks:
        if (found := checked.findings).reason:
            show(f"{checked.deck.path}: {found.verdict.words}: {found.reason}")
    verdicts = Counter(checked.findings.verdict for checked in decks)
    counts = ", ".join(f"{verdicts[verdict]} {verdict.words}" for verdict in Verdict)
    show(f"{len(decks)} deck{'s' * (len(decks) != 1)} in {total.runs:,} runs: {counts}.")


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
