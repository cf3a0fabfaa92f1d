"""Presents a pipeline design as terminal text, as a web page, as spreadsheets and as JSON."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from emulator.ui.shell.terminal import show
from harness.reporting.assumptions import MODEL_ASSUMPTIONS, rates_table
from harness.reporting.design_sheets import design_sheets
from harness.reporting.documents import Block, Heading, Picture, StyledParagraph, show_table
from harness.reporting.remarks import show_sentences, show_warnings
from harness.reporting.sheet_files import Rows
from pyport.common.metric import Units
from pyport.common.unit_factors import DAYS_A_YEAR
from pyport.design import Design
from pyport.exact import DEFAULT_GAP

_CLOSE_ENOUGH = 1e-4  # A design within this share of its lower bound is called the cheapest.


@dataclass(frozen=True)
class Answer:
    """The design that `chipline optimize` reports, and the method that found it.

    If `method` is ``1967``, `exact` is the exact method's design for comparison, or None if that
    method refused the network.
    """

    method: str
    design: Design
    exact: Design | None = None
    warnings: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        """The design's heading, which says "cheapest" only if that was proved closely enough."""
        if self.method != "exact":
            return "The 1967 search's design"
        is_proved = self.design.gap <= _CLOSE_ENOUGH
        return "The cheapest design" if is_proved else "The best design found"

    @property
    def proved(self) -> list[Design]:
        """The exact method's design as a list of one, or an empty list if it found none."""
        return [self.design] if self.method == "exact" else [self.exact] if self.exact else []

    def saving(self) -> dict[str, float]:
        """Return how much cheaper the exact design is than the 1967 search's, under JSON's keys.

        The exact method stops within a tolerance, so its design can be slightly dearer. The saving
        is then zero, as it is if there is no exact design to compare.
        """
        cost = self.design.cost_per_ton_mile
        saved = max(0.0, cost - self.exact.cost_per_ton_mile) if self.exact else 0.0
        ton_miles = float(self.design.costs.duty.ton_miles_per_day.sum())
        return {
            "saving_per_ton_mile": saved,
            "saving_share": saved / cost if cost else 0.0,
            "saving_per_year": saved * ton_miles * DAYS_A_YEAR,
        }


def document(answer: Answer, units: Units) -> dict[str, Any]:
    """Return what `--json` prints."""
    design = answer.design
    network = design.network
    whole = {"method": answer.method, **design.summary()}
    whole |= {"lines": design.lines(), "notes": [*network.notes, *answer.warnings]}
    if answer.exact:
        whole["exact"] = answer.exact.summary() | answer.saving() | {"lines": answer.exact.lines()}
    return {
        **units.converted(whole),
        "rates": asdict(network.rates),  # They stay in the units that --rate takes.
        **units.converted({"sizes_inches": list(network.sizes_inches)}),
        "basis": design.basis(units),
        "title": network.title or None,
    }


def sheets(answer: Answer, units: Units) -> dict[str, Rows]:
    """Return what `--csv` and `--xlsx` save."""
    design = answer.design
    notes = (*design.network.notes, *design.basis(units), *answer.warnings)
    return design_sheets(design, design.summary(), notes, units)


def show_answer(answer: Answer, units: Units) -> None:
    """Write the report to standard output."""
    design = answer.design
    if design.network.title:
        show(f"{design.network.title}\n")
    conditions, *cost_tables = design.tables(units)
    show_table(conditions)
    for remark in _remarks_on_lines(design, units):
        show(remark)
    for table in cost_tables:
        show()
        show_table(table)
    show()
    show_sentences(design.basis(units))
    show()
    for sentence in _findings(answer, units):
        show(sentence)
    show_warnings(design.network.notes, answer.warnings)


def page_blocks(answer: Answer, picture: Picture | str, units: Units) -> Iterator[Block]:
    """Yield the blocks of the web page that `--report` saves.

    `picture` is the drawing of the network, or a sentence that says why there is none.
    """
    design = answer.design
    headline, *findings = _findings(answer, units)
    yield StyledParagraph(headline, "emphasis")
    yield " ".join(findings)
    totals = design.totals()
    yield (
        f"It takes ${totals['first_cost']:,.0f} to build and ${totals['annual_expense']:,.0f} a "
        f"year to run, and delivers {units.text('_tpd', design.delivered_tpd)}."
    )
    yield from warning_blocks(design, answer.warnings)
    yield picture
    yield Heading("The design")
    conditions, *cost_tables = design.tables(units)
    yield conditions
    yield from _remarks_on_lines(design, units)
    yield from cost_tables
    yield Heading("What was assumed")
    yield from design.basis(units)
    yield from MODEL_ASSUMPTIONS
    yield rates_table(design.network.rates)


def warning_blocks(design: Design, warnings: tuple[str, ...]) -> Iterator[Block]:
    """Yield the notes on how the network's file was read, and then the warnings."""
    yield from (StyledParagraph(note, "warning") for note in design.network.notes)
    yield from (StyledParagraph(f"Warning: {warning}", "warning") for warning in warnings)


def _remarks_on_lines(design: Design, units: Units) -> Iterator[str]:
    """Yield sentences on the supplies that join at junctions, and on pipes of a given size."""
    network = design.network
    for index, injected in zip(network.sources, design.supply_concentration, strict=True):
        if network.feeders[index]:
            line = network.lines[index]
            tons = units.text("_tpd", line.supply_tpd)
            yield f"{line.name}: {tons} join at its head, at {injected:.4f}"
    if existing := [line.name for line in network.lines if line.diameter_inches is not None]:
        yield f"Sizes given, not chosen: {', '.join(existing)}"


def _findings(answer: Answer, units: Units) -> Iterator[str]:
    """Yield sentences on the design's cost, its lower bound, and what the exact method saves."""
    design = answer.design
    cost = units.value("_per_ton_mile", design.cost_per_ton_mile)
    delivered = units.value("_per_ton_delivered", design.cost_per_ton_delivered)
    yield f"{answer.title} costs ${cost:.8f} a {units.label('_per_ton_mile')}."
    yield f"That is ${delivered:,.2f} a {units.label('_per_ton_delivered')} delivered, oven-dry."
    if answer.proved:
        # The bound is rounded down, since rounding up could make the sentence untrue.
        bound = math.floor(units.value("lower_bound", design.lower_bound) * 1e8) / 1e8
        yield f"No design costs less than ${bound:.8f} in these sizes: the gap is {design.gap:.1e}."
    if answer.exact:
        yield from _saving(answer, answer.exact, units)


def _saving(answer: Answer, exact: Design, units: Units) -> Iterator[str]:
    """Yield sentences on what the exact design saves, and on which pipe sizes it changes."""
    saving = answer.saving()
    if saving["saving_per_ton_mile"] < 0.5e-8:
        if exact.gap <= DEFAULT_GAP:
            yield "The exact method saves nothing on this network."
        else:
            yield "The exact method found nothing cheaper, but a smaller --gap might."
        return
    cost = units.value("_per_ton_mile", exact.cost_per_ton_mile)
    yield (
        f"The exact method costs ${cost:.8f} and saves "
        f"{100 * saving['saving_share']:.3g}%, or ${saving['saving_per_year']:,.0f} a year."
    )
    sizes = zip(answer.design.diameter_inches, exact.diameter_inches, strict=True)
    for line, (old, new) in zip(exact.network.lines, sizes, strict=True):
        if old != new:
            before = units.value("_inches", old)
            yield f"It makes {line.name} {units.text('_inches', new)}, not {before:.4g}."
