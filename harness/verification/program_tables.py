"""The tables that the 1620 printed, run again on the emulator."""

import csv
import re
from collections import defaultdict
from dataclasses import replace

from harness.appendix_f import GENERAL_GROUP, AppendixF, hoffmans_program
from harness.engines import Outputs
from harness.jobs import thesis_job
from harness.on_1620 import run_on_1620
from harness.shipped_files import PRINTED_FIGURES, THESIS_DECKS
from harness.verification.figures import Figure, TableCheck

_RUNS = {
    table: (name, title)
    for name, deck in THESIS_DECKS.items()
    for table, title in deck.tables.items()
}

# Each part of the punched deck: how its heading starts, and the figures in one of its rows.
_DOLLARS = ("PIPE", "PUMP", "INJSEP", "FIRST", "ANNUAL", "COST")
_SECTIONS = {
    "COSTS FOR EACH": ("combination", ("D", "C", "COST")),
    "OPTIMUM CONDITIONS": ("conditions", ("L", "W", "ZT", "D", "C", "V", "QW", "HF", "HPPM")),
    "FIRST COSTS": ("costs", _DOLLARS),
    "TOTAL COST FOR THE": ("total", _DOLLARS),
}
_ROW_OF_FIGURES = re.compile(r"\+?[-. 0-9]*[0-9.]")

_LATE_CARD = "      SM=COP(N)*((CM+1.)*SODC-1.)+1.\n"
_LATE_CARD_REASON = (
    "With the card {card} taken out, all {count} figures of this table match. Without it the "
    "horsepower uses whatever SM the final combination left behind, so the card is probably "
    "later than the table."
)

_Place = tuple[str, str, str]  # section, line, column


def check_program_tables() -> list[TableCheck]:
    printed: dict[str, dict[_Place, str]] = defaultdict(dict)
    with PRINTED_FIGURES.open(encoding="ascii", newline="") as file:
        for row in csv.DictReader(file):
            printed[row["table"]][row["section"], row["line"], row["column"]] = row["printed"]
    tables = {table: _check(table, figures) for table, figures in printed.items()}
    if tables["I"].differences:
        tables["I"] = _explained_by_late_card(tables["I"], printed["I"])
    return list(tables.values())


def _check(table: str, printed: dict[_Place, str], program: AppendixF | None = None) -> TableCheck:
    deck, title = _RUNS[table]
    computed = _punched_figures(deck, program)
    figures = tuple(
        Figure(
            row=f"{section}, line {line}" if line else section,
            column=column,
            printed=text,
            computed=computed.get((section, line, column), ""),
        )
        for (section, line, column), text in printed.items()
    )
    return TableCheck(table, title, False, figures)


def _explained_by_late_card(check: TableCheck, printed: dict[_Place, str]) -> TableCheck:
    """The card is the reason only if taking it out makes the whole table match."""
    texts = hoffmans_program().texts
    without = AppendixF({**texts, GENERAL_GROUP: texts[GENERAL_GROUP].replace(_LATE_CARD, "")})
    if _check(check.table, printed, without).differences:
        return check
    reason = _LATE_CARD_REASON.format(card=_LATE_CARD.strip(), count=len(printed))
    figures = (f if f.matches else replace(f, reason=reason) for f in check.figures)
    return replace(check, figures=tuple(figures))


def _punched_figures(name: str, program: AppendixF | None) -> dict[_Place, str]:
    """The thesis was typed from the punched cards, which hold more than the printed page does."""
    cards: list[str] = []
    outputs = Outputs(_ignore, cards.append, _ignore, _ignore)
    run_on_1620(thesis_job(name, program), lambda: False, outputs)

    figures: dict[_Place, str] = {}
    section, line, combinations = "", "", 0
    columns: tuple[str, ...] = ()
    for card in map(str.strip, cards):
        for heading, layout in _SECTIONS.items():
            if card.startswith(heading):
                section, columns = layout
        if not section or not _ROW_OF_FIGURES.fullmatch(card):
            continue
        label = f"combination {combinations + 1}" if section == "combination" else section
        words = card.split()
        if words[0] == "+":  # overprinted on the combination's last line
            figures[label, line, "NETWORK"] = words[-1]
            combinations += 1
            continue
        line = "" if section == "total" else words.pop(0)
        figures |= {(label, line, key): word for key, word in zip(columns, words, strict=False)}
    return figures


def _ignore(text: str) -> None:
    pass
