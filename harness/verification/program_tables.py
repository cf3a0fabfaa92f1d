"""Reruns Hoffman's program on the emulator, and compares its output with the thesis's tables."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from emulator.printouts.figures import read_row
from harness.running.appendix_f import GENERAL_GROUP, AppendixF, hoffmans_program
from harness.running.engines import Outputs
from harness.running.jobs import ThesisJob, thesis_job
from harness.running.on_1620 import run_on_1620
from harness.running.shipped_files import THESIS_DECKS
from harness.verification.figures import Figure, TableCheck
from harness.verification.printed_figures import TablePlace, printed_figures

_DOLLARS = ("PIPE", "PUMP", "INJSEP", "FIRST", "ANNUAL", "COST")
# For each section of the punched output, this gives the start of its heading, our name for it, and
# the names of the figures in one of its rows.
_SECTIONS = {
    "COSTS FOR EACH": ("combination", ("D", "C", "COST")),
    "OPTIMUM CONDITIONS": ("conditions", ("L", "W", "ZT", "D", "C", "V", "QW", "HF", "HPPM")),
    "FIRST COSTS": ("costs", _DOLLARS),
    "TOTAL COST FOR THE": ("total", _DOLLARS),
}

# This statement of the listing recomputes SM, the mixture's specific gravity, for the best design.
LATE_CARD = "      SM=COP(N)*((CM+1.)*SODC-1.)+1.\n"
_LATE_CARD_REASON = (
    "With the statement {card} taken out, all {count} figures of this table match. The horsepower "
    "then uses the specific gravity SM of the last combination tried, not of the best. So the "
    "statement was probably added after this table was printed."
)


def _ignore(text: str) -> None:
    pass


def check_program_tables(
    source: AppendixF,
    rates: Mapping[str, float] | None = None,
    warn: Callable[[str], None] = _ignore,
) -> list[TableCheck]:
    """Run each of the thesis's decks, and pair every number in its tables with the one computed.

    `source` is the program, `rates` replace those on the cards, and `warn` receives any warnings.
    """
    printed = printed_figures()
    checks = {}
    for name, deck in THESIS_DECKS.items():
        job = thesis_job(name, source, rates)
        for warning in job.diagnostics:
            warn(str(warning))
        computed = _punched_figures(job, warn)
        for table, title in deck.tables.items():
            figures = tuple(_figures(printed[table], computed))
            checks[table] = TableCheck(table, title, False, figures)
    return [checks[table] for table in printed]


def without_late_card() -> AppendixF:
    """Return Hoffman's program without `LATE_CARD`, which he seems to have added after Table I."""
    texts = hoffmans_program().texts
    return AppendixF({**texts, GENERAL_GROUP: texts[GENERAL_GROUP].replace(LATE_CARD, "")})


def explained_by_late_card(tables: list[TableCheck], without: list[TableCheck]) -> list[TableCheck]:
    """Return `tables`, with the statement `LATE_CARD` as the reason for differences it causes.

    `without` holds the same tables from a run without that statement. A table's differences get the
    reason only if it matches the thesis entirely in that run.
    """
    explained = []
    for table, other in zip(tables, without, strict=True):
        reason = _LATE_CARD_REASON.format(card=LATE_CARD.strip(), count=len(table.figures))
        figures = tuple(f if f.matches else replace(f, reason=reason) for f in table.figures)
        explained.append(table if other.differences else replace(table, figures=figures))
    return explained


def _figures(printed: dict[TablePlace, str], computed: dict[TablePlace, str]) -> Iterator[Figure]:
    for (section, line, column), text in printed.items():
        row = f"{section}, line {line}" if line else section
        yield Figure(row, column, text, computed.get((section, line, column), ""))


def _punched_figures(job: ThesisJob, warn: Callable[[str], None]) -> dict[TablePlace, str]:
    """Run a job, and return the numbers on the cards that it punches, by place in the table.

    The thesis's tables were listed from those cards, which hold more than the printer's page does.
    """
    cards: list[str] = []
    run_on_1620(job, lambda: False, Outputs(_ignore, cards.append, _ignore, warn))

    figures: dict[TablePlace, str] = {}
    section = ""
    line = ""
    combinations = 0
    columns: tuple[str, ...] = ()
    for number, card in enumerate(map(str.strip, cards), start=1):
        for heading, layout in _SECTIONS.items():
            if card.startswith(heading):
                section, columns = layout
        row = read_row("punch", number, card)
        if not section or row.letters or not row.figures:
            continue
        label = f"combination {combinations + 1}" if section == "combination" else section
        words = [figure.text for figure in row.figures]
        # The network's cost is overprinted on the combination's last line.
        if card.startswith("+"):
            figures[label, line, "NETWORK"] = words[-1]
            combinations += 1
            continue
        line = "" if section == "total" else words.pop(0)
        figures |= {(label, line, key): word for key, word in zip(columns, words, strict=False)}
    return figures
