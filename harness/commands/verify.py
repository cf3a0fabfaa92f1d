"""chipline verify: every table of the thesis, against what we get for it."""

from __future__ import annotations

import textwrap
from dataclasses import asdict
from itertools import groupby

import click

from emulator.ui.shell.terminal import show, show_json, show_table
from harness.verification.figures import TableCheck

_PROGRAM_HEADING = """\
Printed by the 1620, and run again on the emulator. The thesis prints no data cards, so
these are reconstructed: R7 / HSA is 7.1, not Table VIII's 5.83, and CDEV is .005."""


@click.command("verify")
@click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")
def command(as_json: bool) -> None:
    """Check every table of the thesis, figure by figure.

    The tables that the 1620 printed are run again on the emulator, and those worked by hand are
    recomputed. Each difference is shown with its reason. The exit status is 1 if any has none.
    """
    from harness.verification.hand_tables import check_hand_tables
    from harness.verification.program_tables import check_program_tables

    by_program, by_hand = check_program_tables(), check_hand_tables()
    unexplained = sum(table.unexplained for table in (*by_program, *by_hand))
    if as_json:
        show_json(
            {
                "passed": not unexplained,
                "program": _as_json(by_program),
                "by_hand": _as_json(by_hand),
            }
        )
    else:
        _show(_PROGRAM_HEADING, by_program, "explained")
        _show("Worked by hand, and recomputed", by_hand, "errata")
        for tables, what in ((by_program, "printed figures"), (by_hand, "entries worked by hand")):
            counts = _counts(tables)
            show(
                f"{counts['matching']} of {counts['figures']} {what} match character for character."
            )
        show(
            f"FAILED: no reason is known for {unexplained} of the differences."
            if unexplained
            else "Every difference is explained."
        )
    if unexplained:
        raise SystemExit(1)


def _counts(tables: list[TableCheck]) -> dict[str, int]:
    unexplained = sum(table.unexplained for table in tables)
    return {
        "figures": sum(len(table.figures) for table in tables),
        "matching": sum(table.matching for table in tables),
        "explained": sum(len(table.differences) for table in tables) - unexplained,
        "unexplained": unexplained,
    }


def _as_json(tables: list[TableCheck]) -> dict[str, object]:
    return {
        **_counts(tables),
        "tables": [
            {
                "table": table.table,
                "title": table.title,
                **_counts([table]),
                "differences": [
                    {**asdict(figure), "reason": figure.reason or None}
                    for figure in table.differences
                ],
            }
            for table in tables
        ],
    }


def _show(heading: str, tables: list[TableCheck], word_for_explained: str) -> None:
    show(f"{heading}\n")
    rows = [(table.table, table.title, *map(str, _counts([table]).values())) for table in tables]
    rows.append(("all", "", *map(str, _counts(tables).values())))
    show_table(("table", "", "figures", "match", word_for_explained, "unexplained"), rows, "<<>>>>")
    show()
    for table in tables:
        for reason, figures in groupby(table.differences, key=lambda figure: figure.reason):
            for figure in figures:
                show(
                    f"Table {table.table}, {figure.row}, {figure.column}: "
                    f"printed {figure.printed}, recomputed {figure.computed or 'nothing'}"
                )
            label = "Erratum: " if table.by_hand else ""
            words = label + reason if reason else "UNEXPLAINED"
            show(textwrap.fill(words, 80, initial_indent="    ", subsequent_indent="    "))
    if any(table.differences for table in tables):
        show()
