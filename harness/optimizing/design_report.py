"""A design as tables for people and as a document for programs."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from emulator.ui.shell.terminal import show, show_table
from pyport.common.wording import figure_of
from pyport.costs import DAYS_A_YEAR
from pyport.design import Design
from pyport.exact import DEFAULT_GAP
from pyport.network import Rates

Column = tuple[str, str, Callable[[Any], str]]  # heading, key, and how to write the value

_CLOSE_ENOUGH = 1e-4  # a gap that hardly shows in the tables
# Generous bounds of our own, in feet a second, to catch a slip of units or an overloaded pipe.
_SLOWEST, _FASTEST = 1, 20

_DOLLARS = "{:,.0f}".format
_RATE = "{:.5f}".format
_CONCENTRATION = "{:.4f}".format

_CONDITIONS: tuple[Column, ...] = (
    ("miles", "length_miles", figure_of),
    ("rise\nfeet", "rise_feet", figure_of),
    ("tons\na day", "throughput_tpd", figure_of),
    ("size\ninches", "diameter_inches", "{:g}".format),
    ("concen-\ntration", "concentration", _CONCENTRATION),
    ("velocity\nft/s", "velocity_fps", "{:.2f}".format),
    ("water\ngpm", "water_gpm", "{:,.0f}".format),
    ("friction\nft/mile", "friction_head_feet_per_mile", "{:,.1f}".format),
    ("power\nhp", "installed_hp", "{:,.0f}".format),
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
        return (
            "The cheapest design" if self.design.gap <= _CLOSE_ENOUGH else "The best design found"
        )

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


def odd_velocities(design: Design) -> list[str]:
    """A warning, if the design is cheapest only because the cost model puts no limit on speed."""
    speeds = zip(design.network.lines, design.costs.velocity_fps.tolist(), strict=True)
    odd = [(line.name, speed) for line, speed in speeds if not _SLOWEST <= speed <= _FASTEST]
    if not odd:
        return []
    name, speed = max(odd, key=lambda found: max(_SLOWEST / found[1], found[1] / _FASTEST))
    others = f" ({len(odd):,} lines are outside {_SLOWEST} to {_FASTEST})" if len(odd) > 1 else ""
    return [
        f"line {name!r} runs at {figure_of(speed, 3)} ft/s{others}, and the cost model sets no "
        "limit on velocity; check the tons a day and the sizes"
    ]


def document(answer: Answer) -> dict[str, Any]:
    design = answer.design
    whole = {"method": answer.method, **summary(design)}
    whole |= {"lines": design.lines(), "notes": list(answer.notes)}
    if answer.exact:
        whole["exact"] = {**summary(answer.exact), **answer.saving(), "lines": answer.exact.lines()}
    network = design.network
    return whole | {"rates": asdict(network.rates), "sizes_inches": list(network.sizes_inches)}


def summary(design: Design) -> dict[str, float]:
    proof = {"lower_bound": design.lower_bound, "gap": design.gap}
    return {"cost_per_ton_mile": design.cost_per_ton_mile, **proof, **design.totals()}


def show_answer(answer: Answer) -> None:
    design = answer.design
    lines: Sequence[Mapping[str, Any]] = design.lines()
    total = [{"name": "all", **design.totals()}] if len(lines) > 1 else []
    _show_lines("Sizes and flows", _CONDITIONS, lines)
    _show_remarks(design)
    show()
    _show_lines("Dollars a ton-mile", _GROUPS, [*lines, *total])
    show()
    _show_lines("Dollars", _MONEY, [*lines, *total])
    show()
    _show_rates(design.network.rates)
    show(f"{answer.title} costs ${design.cost_per_ton_mile:.8f} a ton-mile.")
    if answer.proved:
        bound = math.floor(design.lower_bound * 1e8) / 1e8  # rounding up would make it untrue
        show(f"No design costs less than ${bound:.8f}: the gap is {design.gap:.1e}.")
    if answer.exact:
        _show_saving(answer, answer.exact)


def _show_lines(title: str, columns: Sequence[Column], lines: Sequence[Mapping[str, Any]]) -> None:
    show(title)
    rows = [[line["name"], *(write(line[key]) for _, key, write in columns)] for line in lines]
    show_table(["line", *(column[0] for column in columns)], rows, "<" + ">" * len(columns))


def _show_remarks(design: Design) -> None:
    network = design.network
    for index, injected in zip(network.sources, design.supply_concentration, strict=True):
        if network.feeders[index]:
            line = network.lines[index]
            tons = figure_of(line.supply_tpd)
            show(f"{line.name}: {tons} tons a day join at its head, at {_CONCENTRATION(injected)}")
    if existing := [line.name for line in network.lines if line.diameter_inches is not None]:
        show(f"Sizes given, not chosen: {', '.join(existing)}")


def _show_rates(rates: Rates) -> None:
    """The defaults are prices of 1967, which a reader of the dollars has to know."""
    stated = asdict(Rates())
    own = [f"{key}={value:.12g}" for key, value in asdict(rates).items() if value != stated[key]]
    exceptions = f", except {', '.join(own)}" if own else ""
    show(textwrap.fill(f"Rates are those of 1967 (Table VIII){exceptions}.", 80))


def _show_saving(answer: Answer, exact: Design) -> None:
    saving = answer.saving()
    if saving["saving_per_ton_mile"] < 0.5e-8:
        if exact.gap <= DEFAULT_GAP:
            show("The exact method saves nothing on this network.")
        else:
            show("The exact method found nothing cheaper, but a smaller --gap might.")
        return
    show(
        f"The exact method costs ${exact.cost_per_ton_mile:.8f} and saves "
        f"{100 * saving['saving_share']:.3g}%, or ${saving['saving_per_year']:,.0f} a year."
    )
    sizes = zip(answer.design.diameter_inches, exact.diameter_inches, strict=True)
    for line, (old, new) in zip(exact.network.lines, sizes, strict=True):
        if old != new:
            show(f"It makes {line.name} {new:g} inches, not {old:g}.")
