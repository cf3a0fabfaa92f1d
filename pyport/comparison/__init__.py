"""Chapter VI's comparison: what it costs a day to move the chips by rail, truck or pipeline."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pyport.common.display import Summarised, Table
from pyport.common.hand_arithmetic import as_written, nearest_whole
from pyport.comparison.routes import THESIS_RAIL_MILES as THESIS_RAIL_MILES
from pyport.comparison.routes import THESIS_RAIL_ROUTES as THESIS_RAIL_ROUTES
from pyport.comparison.routes import THESIS_TRUCK_ROUTES as THESIS_TRUCK_ROUTES
from pyport.comparison.routes import Route as Route
from pyport.comparison.routes import check_positive
from pyport.comparison.routes import routes_from_sources as routes_from_sources

if TYPE_CHECKING:
    from pyport.design import Design
    from pyport.network_file import NetworkLike

# These are in dollars a ton-mile of 1967. The thesis takes the highest posted rail tariff, and a
# trucking cost of 1961 that it brings up to date.
RAIL_RATE = 0.031
TRUCK_RATE = 0.053


@dataclass(frozen=True)
class Haul:
    """One row of Table XII: a route and what it costs."""

    route: Route
    rate: float  # dollars a ton-mile
    cost_per_day: float


@dataclass(frozen=True)
class Mode:
    """One way to bring all the chips to the plant."""

    name: str
    hauls: tuple[Haul, ...]

    @property
    def cost_per_day(self) -> float:
        return sum(haul.cost_per_day for haul in self.hauls)

    @property
    def ton_miles_per_day(self) -> float:
        return sum(haul.route.miles * haul.route.tons_per_day for haul in self.hauls)


@dataclass(frozen=True, repr=False)
class Comparison(Summarised):
    """The daily costs of moving the same chips by each of the three modes."""

    rail: Mode
    truck: Mode
    pipeline: Mode

    @property
    def modes(self) -> tuple[Mode, Mode, Mode]:
        return self.rail, self.truck, self.pipeline

    @property
    def cheapest(self) -> Mode:
        return min(self.modes, key=lambda mode: mode.cost_per_day)

    def rival(self, mode: Mode) -> Mode:
        """Return the pipeline for rail or truck, and the cheaper of those two for the pipeline."""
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
        """State the rail and truck rates, and mark any that is still that of 1967."""
        rail, truck = (
            f"${mode.hauls[0].rate:g}{' (1967)' if mode.hauls[0].rate == of_1967 else ''}"
            for mode, of_1967 in ((self.rail, RAIL_RATE), (self.truck, TRUCK_RATE))
        )
        return f"A ton-mile costs {rail} by rail and {truck} by truck."

    def _summary(self) -> list[str | Table]:
        cheapest = self.cheapest
        verdict = (
            f"{cheapest.name.capitalize()} is cheapest, at ${cheapest.cost_per_day:,.0f} a day."
        )
        return [verdict, self.totals_table(), self.land_rates_sentence()]


def montana_name(network: object) -> str | None:
    """Return the name of the Table XII network that an argument such as ``table-xi`` stands for."""
    is_name = isinstance(network, str) and not os.path.isfile(network)
    return name if is_name and (name := str(network).lower()) in THESIS_RAIL_ROUTES else None


def compare_modes(
    design: Design | NetworkLike,
    *,
    rail_routes: Sequence[Route] | None = None,
    truck_routes: Sequence[Route] | None = None,
    rail_rate: float = RAIL_RATE,
    truck_rate: float = TRUCK_RATE,
    rounded: bool = False,
) -> Comparison:
    """Set a pipeline design, or a network's cheapest design, against rail and trucks.

    Routes that are not given follow the pipeline, except that a name such as ``table-xi`` brings
    Table XII's routes with it. ``rounded`` does the sums as that table does: it rounds the
    pipeline's rates to three places first, and then each row to a whole dollar.
    """
    # These load NumPy, which a command that only wants the default rates can do without.
    from pyport.design import Design
    from pyport.exact import optimize

    check_positive("the rail rate", rail_rate)
    check_positive("the truck rate", truck_rate)
    for route in (*(rail_routes or ()), *(truck_routes or ())):
        check_positive(f"the miles of route {route.name!r}", route.miles)
        check_positive(f"the tons a day of route {route.name!r}", route.tons_per_day)
    if name := montana_name(design):
        rail_routes = rail_routes or THESIS_RAIL_ROUTES[name]
        truck_routes = truck_routes or THESIS_TRUCK_ROUTES[name]
    if not isinstance(design, Design):
        design = optimize(design)
    network = design.network
    alongside = routes_from_sources(network)

    def haul(route: Route, rate: float) -> Haul:
        cost = as_written(route.miles) * as_written(route.tons_per_day) * as_written(rate)
        return Haul(route, rate, nearest_whole(cost) if rounded else float(cost))

    rates = design.costs.cost_per_ton_mile.tolist()
    piped = (
        haul(Route(line.name, line.length_miles, tons), round(rate, 3) if rounded else rate)
        for line, tons, rate in zip(network.lines, network.throughput_tpd, rates, strict=True)
    )
    return Comparison(
        Mode("rail", tuple(haul(route, rail_rate) for route in rail_routes or alongside)),
        Mode("truck", tuple(haul(route, truck_rate) for route in truck_routes or alongside)),
        Mode("pipeline", tuple(piped)),
    )
