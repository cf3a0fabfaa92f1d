"""Builds the web page that `chipline verify --report` saves."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from harness.reporting.assumptions import MODEL_ASSUMPTIONS, rates_table
from harness.reporting.documents import Block, Heading, StyledParagraph, as_page
from harness.verification import report
from harness.verification.claims import Claim
from harness.verification.claims.pictures import network_figure
from harness.verification.figures import Figure, TableCheck
from harness.verification.verifying import Verification
from pyport.common.display import Table
from pyport.comparison import RAIL_RATE, TRUCK_RATE
from pyport.design import terms

_SCHEMATICS = {"II": (4, "table-ii"), "III": (5, "table-iii")}
_COLUMN_KEY = (
    "In the program's tables, L is in miles, W in tons a day, the rise ZT in feet and the diameter "
    "D in inches. C is the concentration, V the velocity in feet a second, QW the water in gallons "
    "a minute, HF the friction in feet a mile and HPPM the horsepower a mile. PIPE, PUMP and "
    "INJSEP (injection and separation) are in dollars and add up to the FIRST cost. ANNUAL is the "
    "yearly expense, and COST is in dollars a ton-mile."
)


def verification_page(found: Verification) -> str:
    """Return the whole report of `chipline verify` as one HTML page."""
    return as_page("Hoffman's woodchip pipeline thesis, checked", _blocks(found))


def _blocks(found: Verification) -> Iterator[Block]:
    claims_tally, *on_tables = report.conclusions(found)
    yield StyledParagraph(claims_tally, "emphasis")
    yield " ".join(on_tables)
    yield from (StyledParagraph(warning, "warning") for warning in found.warnings)
    yield found.verdicts_table()

    yield Heading(report.claims_heading(found))
    yield (
        "Each claim is restated in our words, and its verdict is worked out from the figures "
        "shown. The restatements and the choice of tests are an AI model's, and no person has "
        "checked them."
    )
    for claim in found.claims:
        yield from _claim_blocks(claim)

    parts = (report.BY_PROGRAM, found.by_program), (report.BY_HAND, found.by_hand)
    for heading, tables in parts:
        yield Heading(f"The tables: {heading[0].lower()}{heading[1:]}")
        yield report.counts_table(tables)
        yield from _differences(tables, found)
    if found.moves is not None:
        yield Heading("What moved")
        yield from report.moves_blocks(found.moves)

    yield Heading("What was assumed")
    yield f"Program: {found.source}."
    yield from report.edits(found)
    yield report.rates_sentence(found)
    sizes, _rates = terms(found.thesis.networks["table-i"])
    yield f"{sizes} The thesis shows only those from 6 to 14, so the two ends are our guess."
    yield (
        f"Rail costs ${RAIL_RATE} a ton-mile and trucks ${TRUCK_RATE}, as in Chapter VI. The "
        "thesis was read from the text of a scan, without its page images, so a misprint may be "
        "the scan's and not the author's."
    )
    yield from MODEL_ASSUMPTIONS
    yield rates_table(found.thesis.rates)

    yield Heading("The thesis's tables, as recomputed")
    yield "Where the thesis prints another figure, that follows in brackets."
    yield _COLUMN_KEY
    for table in (*found.by_program, *found.by_hand):
        if not table.table.startswith("E-"):  # Appendix E's trials would fill three pages.
            yield Heading(f"Table {table.table}: {table.title}", level=3)
            yield from _recomputed(table)
        if table.table in _SCHEMATICS:
            yield network_figure(*_SCHEMATICS[table.table], found.thesis)


def _claim_blocks(claim: Claim) -> Iterator[Block]:
    yield Heading(f"{claim.where}: {claim.verdict}", level=3)
    yield StyledParagraph(claim.claim, "claim")
    yield claim.evidence
    yield from claim.tables
    yield from claim.pictures


def _differences(tables: Sequence[TableCheck], found: Verification) -> Iterator[Block]:
    """Yield a table of the entries that differ from the thesis, with reasons, if there are any.

    Entries that an edited program or a rate changed are left to the page's section on those.
    """
    rows = []
    for table in tables:
        for reason, figures in groupby(found.unmoved_differences(table), lambda f: f.reason):
            for number, figure in enumerate(figures):
                place = f"{table.table}, {figure.row}, {figure.column}"
                why = "As above." if number and reason else figure.explanation
                rows.append((place, figure.printed, figure.computed or "nothing", why))
    if rows:
        yield Table(("place", "printed", "recomputed", "reason"), rows, "<>><", "Differences")


def _recomputed(table: TableCheck) -> Iterator[Table]:
    """Rebuild a thesis table from its entries, as one `Table` for each set of column headings."""
    by_row: dict[str, dict[str, str]] = {}
    for figure in table.figures:
        by_row.setdefault(figure.row, {})[figure.column] = _cell(figure)
    by_columns: dict[tuple[str, ...], list[list[str]]] = {}
    for row, cells in by_row.items():
        by_columns.setdefault(tuple(cells), []).append([row, *cells.values()])
    for columns, rows in by_columns.items():
        headings = ["", *(column.replace("_", " ") for column in columns)]
        yield Table(headings, rows, "<" + ">" * len(columns))


def _cell(figure: Figure) -> str:
    """Return the computed entry, followed in brackets by the printed one if that differs."""
    computed = figure.computed or "nothing"
    return computed if figure.matches else f"{computed} [{figure.printed}]"
