"""A design as tables for people and as a document for programs."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from emulator.ui.shell.terminal import show, show_table
from harness.reporting.remarks import show_sentences, show_warnings
from harness.reporting.sheet_files import Rows
from pyport.common.metric import Units
from pyport.common.wording import figure_of, stacked
from pyport.costs import DAYS_A_YEAR
from pyport.design import Design
from pyport.exact import DEFAULT_GAP
from pyport.network import RATE_TERMS

Column = tuple[str, str, Callable[[Any], str]]  # heading, key, and how to write the value

_CLOSE_ENOUGH = 1e-4  # a gap that hardly shows in the tables

_DOLLARS = "{:,.0f}".format
_RATE = "{:.5f}".format
_CONCENTRATION = "{:.4f}".format

# A heading's {} takes the unit.
_CONDITIONS: tuple[Column, ...] = (
    ("{}", "length_miles", figure_of),
    ("rise\n{}", "rise_feet", figure_of),
    ("{}", "throughput_tpd", figure_of),
    ("size\n{}", "diameter_inches", "{:.4g}".format),
    ("concen-\ntration", "concentration", _CONCENTRATION),
    ("velocity\n{}", "velocity_fps", "{:.2f}".format),
    ("water\n{}", "water_gpm", "{:,.0f}".format),
    ("friction\n{}", "friction_head_feet_per_mile", "{:,.1f}".format),
    ("power\n{}", "installed_hp", "{:,.0f}".format),
)
_GROUPS: tuple[Column, ...] = (
    ("energy", "energy_per_ton_mile", _RATE),
    ("pipe", "pipe_per_ton_mile", _RATE),
    ("pump\nstations", "pump_stations_per_ton_mile", _RATE),
    ("inject,\nseparate", "terminals_per_ton_mile", _RATE),
    ("fixed\nwages", "fixed_wages_per_ton_mile", _RATE),
    ("wages,\nupkeep", "upkeep_per_ton_mile", _RATE),
    ("water", "water_per_ton_mile", _RATE),
    ("total", "cost_per_ton_mile", _RATE),
)
_MONEY: tuple[Column, ...] = (
    ("pipe", "pipe_first_cost", _DOLLARS),
    ("pump\nstations", "pump_first_cost", _DOLLARS),
    ("inject,\nseparate", "terminal_first_cost", _DOLLARS),
    ("first\ncost", "first_cost", _DOLLARS),
    ("annual\nexpense", "annual_expense", _DOLLARS),
)


@dataclass(frozen=True)
class Answer:
    """The design to report and, if it is the 1967 search's, the exact one to set beside it."""

    method: str
    design: Design
    exact: Design | None = None
    notes: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        if self.method != "exact":
            return "The 1967 search's design"
        is_proved = self.design.gap <= _CLOSE_ENOUGH
        return "The cheapest design" if is_proved else "The best design found"

    @property
    def proved(self) -> list[Design]:
        """The exact method's design, unless it refused the network."""
        return [self.design] if self.method == "exact" else [self.exact] if self.exact else []

    def saving(self) -> dict[str, float]:
        """What the exact design saves. It may be dearer within its gap, and then saves nothing."""
        cost = self.design.cost_per_ton_mile
        saved = max(0.0, cost - self.exact.cost_per_ton_mile) if self.exact else 0.0
        ton_miles = float(self.design.costs.duty.ton_miles_per_day.sum())
        return {
            "saving_per_ton_mile": saved,
            "saving_share": saved / cost if cost else 0.0,
            "saving_per_year": saved * ton_miles * DAYS_A_YEAR,
        }


def document(answer: Answer, units: Units) -> dict[str, Any]:
    design, network = answer.design, answer.design.network
    whole = {"method": answer.method, **summary(design)}
    whole |= {"lines": design.lines(), "notes": [*network.notes, *answer.notes]}
    if answer.exact:
        whole["exact"] = {**summary(answer.exact), **answer.saving(), "lines": answer.exact.lines()}
    return {
        **units.converted(whole),
        "rates": asdict(network.rates),  # as --rate takes them, whatever the report's units
        **units.converted({"sizes_inches": list(network.sizes_inches)}),
        "basis": design.basis(units),
        "title": network.title or None,
    }


def sheets(answer: Answer, units: Units) -> dict[str, Rows]:
    design = answer.design
    figures = units.converted(summary(design)).items()
    notes = (*design.network.notes, *design.basis(units), *answer.notes)
    return {
        "lines": units.converted(design.lines()),
        "network": [{"figure": key, "value": value} for key, value in figures],
        "rates": [
            {"rate": key, "value": value, "unit": RATE_TERMS[key].unit}
            for key, value in asdict(design.network.rates).items()
        ],
        "notes": [{"note": note} for note in notes],
    }


def summary(design: Design) -> dict[str, float]:
    proof = {"lower_bound": design.lower_bound, "gap": design.gap}
    return {"cost_per_ton_mile": design.cost_per_ton_mile, **proof, **design.totals()}


def show_answer(answer: Answer, units: Units) -> None:
    design = answer.design
    lines: Sequence[Mapping[str, Any]] = design.lines()
    total = [{"name": "all", **design.totals()}] if len(lines) > 1 else []
    ton_mile = units.label("_per_ton_mile")
    if design.network.title:
        show(f"{design.network.title}\n")
    _show_lines("Sizes and flows", _CONDITIONS, lines, units)
    _show_remarks(design, units)
    show()
    _show_lines(f"Dollars a {ton_mile}", _GROUPS, [*lines, *total], units)
    show()
    _show_lines("Dollars", _MONEY, [*lines, *total], units)
    show()
    show_sentences(design.basis(units))
    show()
    cost = units.value("_per_ton_mile", design.cost_per_ton_mile)
    delivered = units.value("_per_ton_delivered", design.cost_per_ton_delivered)
    show(f"{answer.title} costs ${cost:.8f} a {ton_mile}.")
    show(f"That is ${delivered:,.2f} a {units.label('_per_ton_delivered')} delivered, oven-dry.")
    if answer.proved:
        # Rounding up would make it untrue.
        bound = math.floor(units.value("lower_bound", design.lower_bound) * 1e8) / 1e8
        show(f"No design costs less than ${bound:.8f} in these sizes: the gap is {design.gap:.1e}.")
    if answer.exact:
        _show_saving(answer, answer.exact, units)
    show_warnings(design.network.notes, answer.notes)


def _show_lines(
    title: str, columns: Sequence[Column], lines: Sequence[Mapping[str, Any]], units: Units
) -> None:
    show(title)
    headings = [
        heading.format(stacked(units.label(key))) if "{}" in heading else heading
        for heading, key, _ in columns
    ]
    rows = [
        [line["name"], *(write(units.value(key, line[key])) for _, key, write in columns)]
        for line in lines
    ]
    show_table(["line", *headings], rows, "<" + ">" * len(columns))


def _show_remarks(design: Design, units: Units) -> None:
    network = design.network
    for index, injected in zip(network.sources, design.supply_concentration, strict=True):
        if network.feeders[index]:
            line = network.lines[index]
            tons = units.text("_tpd", line.supply_tpd)
            show(f"{line.name}: {tons} join at its head, at {_CONCENTRATION(injected)}")
    if existing := [line.name for line in network.lines if line.diameter_inches is not None]:
        show(f"Sizes given, not chosen: {', '.join(existing)}")


def _show_saving(answer: Answer, exact: Design, units: Units) -> None:
    saving = answer.saving()
    if saving["saving_per_ton_mile"] < 0.5e-8:
        if exact.gap <= DEFAULT_GAP:
            show("The exact method saves nothing on this network.")
        else:
            show("The exact method found nothing cheaper, but a smaller --gap might.")
        return
    cost = units.value("_per_ton_mile", exact.cost_per_ton_mile)
    show(
        f"The exact method costs ${cost:.8f} and saves "
        f"{100 * saving['saving_share']:.3g}%, or ${saving['saving_per_year']:,.0f} a year."
    )
    sizes = zip(answer.design.diameter_inches, exact.diameter_inches, strict=True)
    for line, (old, new) in zip(exact.network.lines, sizes, strict=True):
        if old != new:
            before = units.value("_inches", old)
            show(f"It makes {line.name} {units.text('_inches', new)}, not {before:.4g}.")
