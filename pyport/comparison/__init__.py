"""Chapter VI's comparison: what it costs a day to move the chips by rail, truck or pipeline."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pyport.common.display import Summarised, Table
from pyport.common.hand_arithmetic import as_written, nearest_whole
from pyport.comparison.dollars import RAIL_RATE as RAIL_RATE
from pyport.comparison.dollars import TRUCK_RATE as TRUCK_RATE
from pyport.comparison.dollars import MixedDollars, find_mixed_dollars
from pyport.comparison.routes import THESIS_RAIL_MILES as THESIS_RAIL_MILES
from pyport.comparison.routes import THESIS_RAIL_ROUTES as THESIS_RAIL_ROUTES
from pyport.comparison.routes import THESIS_TRUCK_ROUTES as THESIS_TRUCK_ROUTES
from pyport.comparison.routes import Route as Route
from pyport.comparison.routes import check_positive, check_routes
from pyport.comparison.routes import routes_from_sources as routes_from_sources
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.design import Design
    from pyport.network_file import NetworkLike


@dataclass(frozen=True)
class Haul:
    """One row of Table XII: a route and what it costs."""

    route: Route
    rate: float  # dollars a ton-mile
    cost_per_day: float


@dataclass(frozen=True)
class Mode:
    """One mode of transport (rail, truck or pipeline), with the hauls that bring all the chips."""

    name: str
    hauls: tuple[Haul, ...]

    @property
    def cost_per_day(self) -> float:
        """The dollars a day that all the hauls cost."""
        return sum(haul.cost_per_day for haul in self.hauls)

    @property
    def ton_miles_per_day(self) -> float:
        """The ton-miles a day of all the hauls."""
        return sum(haul.route.miles * haul.route.tons_per_day for haul in self.hauls)


@dataclass(frozen=True, repr=False)
class Comparison(Summarised):
    """The daily costs of moving the same chips by each of the three modes."""

    rail: Mode
    truck: Mode
    pipeline: Mode
    mixed_dollars: MixedDollars | None = None

    @property
    def modes(self) -> tuple[Mode, Mode, Mode]:
        """Rail, truck and pipeline, in that order."""
        return self.rail, self.truck, self.pipeline

    @property
    def ranked(self) -> list[Mode]:
        """The modes in rising order of their daily cost."""
        return sorted(self.modes, key=lambda mode: mode.cost_per_day)

    @property
    def cheapest(self) -> Mode | None:
        """The mode that costs least a day, or None if prices are in different years' dollars."""
        return None if self.mixed_dollars else self.ranked[0]

    def rival(self, mode: Mode) -> Mode:
        """Return the mode that `mode` is compared with in finding its break-even rate.

        For rail or truck that is the pipeline. For the pipeline it is the cheaper of rail and
        truck.
        """
        if mode is self.pipeline:
            return min(self.rail, self.truck, key=lambda rival: rival.cost_per_day)
        return self.pipeline

    def break_even_rate(self, mode: Mode) -> float:
        """Return the dollars a ton-mile at which a mode would cost as much a day as its `rival`."""
        return self.rival(mode).cost_per_day / mode.ton_miles_per_day

    def rows(self) -> list[dict[str, str | float]]:
        """Return a flat row for each haul, for a spreadsheet or a DataFrame."""
        return [
            {
                "mode": mode.name,
                "route": haul.route.name,
                "miles": haul.route.miles,
                "tons_per_day": haul.route.tons_per_day,
                "rate": haul.rate,
                "cost_per_day": haul.cost_per_day,
            }
            for mode in self.modes
            for haul in mode.hauls
        ]

    def totals_table(self) -> Table:
        """Lay out each mode's daily cost, with its break-even rate in words."""
        rows = [
            (
                mode.name,
                f"{mode.ton_miles_per_day:,.0f}",
                f"{mode.cost_per_day:,.0f}",
                f"costs the same as {self.rival(mode).name} at "
                f"${self.break_even_rate(mode):.4f} a ton-mile",
            )
            for mode in self.modes
        ]
        return Table(("mode", "ton-miles\na day", "total\n$/day", "break-even"), rows, "<>><")

    def land_rates_sentence(self) -> str:
        """Return a sentence giving the rail and truck prices a ton-mile, marking any from 1967."""
        rail, truck = (
            f"${mode.hauls[0].rate:g}{' (1967)' if mode.hauls[0].rate == of_1967 else ''}"
            for mode, of_1967 in ((self.rail, RAIL_RATE), (self.truck, TRUCK_RATE))
        )
        return f"A ton-mile costs {rail} by rail and {truck} by truck."

    def _summary(self) -> list[str | Table]:
        first = self.ranked[0]
        verdict = f"{first.name.capitalize()} is cheapest, at ${first.cost_per_day:,.0f} a day."
        if mixed := self.mixed_dollars:
            verdict = f"{mixed.cause.capitalize()}. {mixed.fix().capitalize()}."
        return [verdict, self.totals_table(), self.land_rates_sentence()]


def montana_name(network: object) -> str | None:
    """Return the argument in lower case if it names a Montana network that Table XII compares.

    Those are ``table-ix``, ``table-x`` and ``table-xi``. Anything else, or a file of such a name,
    gives None.
    """
    is_name = isinstance(network, str) and not os.path.isfile(network)
    return name if is_name and (name := str(network).lower()) in THESIS_RAIL_ROUTES else None


def compare_modes(
    design: Design | NetworkLike,
    *,
    rates: Mapping[str, float | str] | None = None,
    rail_routes: Sequence[Route] | None = None,
    truck_routes: Sequence[Route] | None = None,
    rail_rate: float | None = None,
    truck_rate: float | None = None,
    rounded: bool = False,
) -> Comparison:
    """Set a pipeline design, or a network's cheapest design, against rail and trucks.

    Routes that are not given follow the pipeline, except that a name such as ``table-xi`` brings
    Table XII's routes with it. ``rounded`` does the sums as that table does: it rounds the
    pipeline's rates to three places first, and then each row to a whole dollar.

    A rail or truck rate that is not given is that of 1967. If the pipeline is then in a later
    year's dollars, the comparison names no mode as cheapest.
    """
    # These load NumPy, which a command that only wants the default rates can do without.
    from pyport.design import Design
    from pyport.exact import optimize

    given = {"rail": rail_rate, "truck": truck_rate}
    rail_rate = RAIL_RATE if rail_rate is None else rail_rate
    truck_rate = TRUCK_RATE if truck_rate is None else truck_rate
    check_positive("the rail rate", rail_rate)
    check_positive("the truck rate", truck_rate)
    if name := montana_name(design):
        rail_routes = rail_routes or THESIS_RAIL_ROUTES[name]
        truck_routes = truck_routes or THESIS_TRUCK_ROUTES[name]
    if not isinstance(design, Design):
        design = optimize(design, rates=rates)
    elif rates:
        raise InputError("a design is already priced", fix="give the rates to `optimize`")
    network = design.network
    rail_routes = rail_routes or routes_from_sources(network)
    truck_routes = truck_routes or routes_from_sources(network)
    check_routes("rail", rail_routes, design.delivered_tpd)
    check_routes("truck", truck_routes, design.delivered_tpd)

    def haul(route: Route, rate: float) -> Haul:
        cost = as_written(route.miles) * as_written(route.tons_per_day) * as_written(rate)
        return Haul(route, rate, nearest_whole(cost) if rounded else float(cost))

    costs = design.costs.cost_per_ton_mile.tolist()
    piped = (
        haul(Route(line.name, line.length_miles, tons), round(rate, 3) if rounded else rate)
        for line, tons, rate in zip(network.lines, network.throughput_tpd, costs, strict=True)
    )
    return Comparison(
        Mode("rail", tuple(haul(route, rail_rate) for route in rail_routes)),
        Mode("truck", tuple(haul(route, truck_rate) for route in truck_routes)),
        Mode("pipeline", tuple(piped)),
        find_mixed_dollars(network, given),
    )
