"""What `chipline verify` found, as tables and as a document for JSON."""

import textwrap
from dataclasses import asdict
from itertools import groupby

from emulator.ui.shell.terminal import show, show_table
from harness.options.rates import worded
from harness.verification.figures import Move, TableCheck
from harness.verification.program_tables import LATE_CARD
from harness.verification.verifying import Verification

_RECONSTRUCTED = (
    "The thesis prints no data cards, so these are reconstructed: R7 / HSA is 7.1, not "
    "Table VIII's 5.83, and CDEV is .005."
)


def _counts(tables: list[TableCheck]) -> dict[str, int]:
    unexplained = sum(table.unexplained for table in tables)
    return {
        "figures": sum(len(table.figures) for table in tables),
        "matching": sum(table.matching for table in tables),
        "explained": sum(len(table.differences) for table in tables) - unexplained,
        "unexplained": unexplained,
    }


def as_document(found: Verification) -> dict[str, object]:
    return {
        "passed": not found.unexplained,
        "ran": found.source.description | {"rates": dict(found.rates)},
        "program": _part(found.by_program),
        "by_hand": _part(found.by_hand),
        "matching_without_sm_card": found.matching_without_late_card,
        "moved": [
            asdict(move) | {"change": None if move.change is None else float(move.change)}
            for move in found.moves or ()
        ],
    }


def _part(tables: list[TableCheck]) -> dict[str, object]:
    return {**_counts(tables), "tables": list(map(_table, tables))}


def _table(table: TableCheck) -> dict[str, object]:
    differences = [asdict(each) | {"reason": each.reason or None} for each in table.differences]
    named = {"table": table.table, "title": table.title}
    return {**named, **_counts([table]), "differences": differences}


def show_verification(found: Verification) -> None:
    show(f"Program: {found.source}")
    for name in found.source.edited_files:
        for sign, card in found.source.edits(name):
            place = card.where if sign == "+" else f"Hoffman's {name}:{card.line}"
            show(f"  {sign} {card.typed.strip()}   ({place})")
    others = f"{worded(found.rates)}, and otherwise " if found.rates else ""
    show(textwrap.fill(f"Rates: {others}the shipped decks'. {_RECONSTRUCTED}", 80) + "\n")

    moved = {(move.table, move.row, move.column) for move in found.moves or ()}
    show("Printed by the 1620, and run again on the emulator\n")
    _show_part(found.by_program, "explained", moved)
    show("Worked by hand, and recomputed by the port\n")
    _show_part(found.by_hand, "errata", moved)
    if found.moves is not None:
        _show_moves(found.moves)
    _show_verdict(found)


def _show_part(
    tables: list[TableCheck], word_for_explained: str, moved: set[tuple[str, str, str]]
) -> None:
    rows = [(table.table, table.title, *map(str, _counts([table]).values())) for table in tables]
    rows.append(("all", "", *map(str, _counts(tables).values())))
    show_table(("table", "", "figures", "match", word_for_explained, "unexplained"), rows, "<<>>>>")
    show()
    for table in tables:
        unmoved = [f for f in table.differences if (table.table, f.row, f.column) not in moved]
        for reason, figures in groupby(unmoved, key=lambda figure: figure.reason):
            for figure in figures:
                both = f"printed {figure.printed}, recomputed {figure.computed or 'nothing'}"
                show(f"Table {table.table}, {figure.row}, {figure.column}: {both}")
            label = "Erratum: " if table.by_hand else ""
            words = label + reason if reason else "UNEXPLAINED"
            show(textwrap.fill(words, 80, initial_indent="    ", subsequent_indent="    "))
        if unmoved:
            show()


def _show_moves(moves: list[Move]) -> None:
    if not moves:
        show("No figure moved from what Hoffman's program gives at the shipped rates.\n")
        return
    count = "1 figure" if len(moves) == 1 else f"{len(moves)} figures"
    show(f"{count} moved from what Hoffman's program gives at the shipped rates\n")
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
    show_table(headings, rows, "<<<>>>>>")
    show()


def _show_verdict(found: Verification) -> None:
    printed, by_hand = _counts(found.by_program), _counts(found.by_hand)
    for counts, what in ((printed, "printed figures"), (by_hand, "entries worked by hand")):
        show(f"{counts['matching']} of {counts['figures']} {what} match character for character.")
    if found.matching_without_late_card == printed["figures"]:
        show(
            f"Without the card {LATE_CARD.strip()} all {printed['figures']} printed figures "
            "match.\nThe card stays, since the thesis prints it."
        )
    if not found.unexplained:
        show("Every difference is explained.")
    elif found.moves:
        show(f"FAILED: {found.unexplained} of the thesis's figures are not reproduced by this run.")
    else:
        show(f"FAILED: no reason is known for {found.unexplained} of the differences.")
