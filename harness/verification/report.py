"""Presents the results of `chipline verify` as text for a terminal and as JSON."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby

from emulator.ui.shell.terminal import show
from harness.options.rates import rates_text
from harness.reporting.documents import show_blocks
from harness.reporting.remarks import show_sentences
from harness.verification.claims import Claim
from harness.verification.figures import Counts, Figure, Move, TableCheck
from harness.verification.program_tables import LATE_CARD
from harness.verification.verifying import Verification
from pyport.common.display import Table

BY_PROGRAM = "Printed by the 1620, and run again on the emulator"
BY_HAND = "Worked by hand, and recomputed by the port"

_INDENT = "    "


def as_document(found: Verification) -> dict[str, object]:
    """Return what `--json` prints."""
    return {
        "passed": found.passed,
        "ran": found.source.description | {"rates": dict(found.rates)},
        "program": _part(found.by_program),
        "by_hand": _part(found.by_hand),
        "claims": list(map(_claim, found.claims)),
        "matching_without_sm_card": found.matching_without_late_card,
        "moved": [
            asdict(move) | {"change": None if move.change is None else float(move.change)}
            for move in found.moves or ()
        ],
    }


def _part(tables: list[TableCheck]) -> dict[str, object]:
    return {**Counts.of(tables)._asdict(), "tables": list(map(_table, tables))}


def _table(table: TableCheck) -> dict[str, object]:
    differences = [
        asdict(each) | {"reason": each.reason or None, "likely_cause": each.likely_cause}
        for each in table.differences
    ]
    named = {"table": table.table, "title": table.title}
    return {**named, **Counts.of([table])._asdict(), "differences": differences}


def _claim(claim: Claim) -> dict[str, object]:
    return {
        "claim": claim.claim,
        "where": claim.where,
        "verdict": claim.verdict,
        "evidence": claim.evidence,
        "tables": [
            {"title": table.title or None, "headings": table.flat_headings, "rows": table.rows}
            for table in claim.tables
        ],
    }


def edits(found: Verification) -> Iterator[str]:
    """Yield a line of text for each card that the user removed (-) or added (+), with its place."""
    for name in found.source.edited_files:
        for sign, card in found.source.edits(name):
            place = card.where if sign == "+" else f"Hoffman's {name}:{card.line}"
            yield f"{sign} {card.typed.strip()}   ({place})"


def rates_sentence(found: Verification) -> str:
    """Return the sentences that say at which rates the thesis's tables were recomputed."""
    others = f"{rates_text(found.rates)}, and otherwise " if found.rates else ""
    return (
        f"Rates: {others}the shipped decks'. The thesis prints no data cards, so these are "
        "reconstructed: R7 / HSA is 7.1, not Table VIII's 5.83, and CDEV is .005."
    )


def claims_heading(found: Verification) -> str:
    """Return the heading of the report's section on the thesis's claims."""
    unaffected = ", which edits to the program do not affect" if found.source.edited_files else ""
    return f"The thesis's claims, judged by the port{unaffected}"


def counts_table(tables: Sequence[TableCheck]) -> Table:
    """Tabulate how many entries of each table match the thesis, with a last row of totals."""
    rows = [(table.table, table.title, *map(str, Counts.of([table]))) for table in tables]
    rows.append(("all", "", *map(str, Counts.of(tables))))
    explained = "errata" if tables[0].by_hand else "explained"
    return Table(("table", "", "figures", "match", explained, "unexplained"), rows, "<<>>>>")


def moves_blocks(moves: Sequence[Move]) -> list[str | Table]:
    """Return a sentence and a table of the entries that an edited program or a rate changed.

    If none changed, there is only the sentence.
    """
    count = {0: "No figure", 1: "1 figure"}.get(len(moves), f"{len(moves)} figures")
    sentence = f"{count} moved from what Hoffman's program gives at the shipped rates"
    if not moves:
        return [f"{sentence}."]
    rows = [
        (
            *(move.table, move.row, move.column, move.printed),
            *(move.before or "nothing", move.after or "nothing"),
            "" if move.change is None else f"{move.change:+,f}",
            "" if move.share is None else f"{move.share:+.2%}",
        )
        for move in moves
    ]
    headings = ("table", "row", "column", "printed", "before", "now", "change", "")
    return [sentence, Table(headings, rows, "<<<>>>>>")]


def conclusions(found: Verification) -> list[str]:
    """Return the sentences with which the report ends."""
    sentences = found.tallies()
    if found.matching_without_late_card == found.figures:
        sentences.append(
            f"Without one statement of the program, all {found.figures} printed figures match. "
            f"That statement, {LATE_CARD.strip()}, was probably added after the figures that "
            "differ were printed. We keep it, since the thesis's listing has it."
        )
    if found.passed:
        outcome = "Every difference is explained."
    elif found.moves:
        outcome = (
            f"FAILED: {found.unexplained} of the thesis's figures are not reproduced by this run."
        )
    else:
        outcome = f"FAILED: no reason is known for {found.unexplained} of the differences."
    return [*sentences, outcome]


def show_verification(found: Verification) -> None:
    """Write the report to standard output."""
    show(f"Program: {found.source}")
    for edit in edits(found):
        show(f"  {edit}")
    show_blocks([rates_sentence(found), claims_heading(found)])
    for claim in found.claims:
        _show_claim(claim)

    for heading, tables in ((BY_PROGRAM, found.by_program), (BY_HAND, found.by_hand)):
        show_blocks([heading, counts_table(tables)])
        for table in tables:
            _show_differences(table, found.unmoved_differences(table))
    if found.moves is not None:
        show_blocks(moves_blocks(found.moves))
    show_sentences(conclusions(found))


def _show_claim(claim: Claim) -> None:
    show(f"== {claim.where}: {claim.verdict.upper()}")
    show_sentences([claim.claim])
    show(_indented(claim.evidence))
    show()
    show_blocks(claim.tables)


def _show_differences(table: TableCheck, differences: Sequence[Figure]) -> None:
    """Print entries that differ from the thesis, each group followed by its explanation."""
    for explanation, figures in groupby(differences, key=lambda figure: figure.explanation):
        for figure in figures:
            both = f"printed {figure.printed}, recomputed {figure.computed or 'nothing'}"
            show(f"Table {table.table}, {figure.row}, {figure.column}: {both}")
        label = "Erratum: " if table.by_hand and figure.reason else ""
        show(_indented(label + explanation))
    if differences:
        show()


def _indented(text: str) -> str:
    return textwrap.fill(
        text, 80, initial_indent=_INDENT, subsequent_indent=_INDENT, break_on_hyphens=False
    )
