"""Chapter VI's comparison: what it costs a day to move the chips by rail, truck or pipeline."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from pyport.common.hand_arithmetic import as_written, nearest_whole
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.design import Design
    from pyport.network import Network

# Dollars a ton-mile in 1967: the highest posted rail tariff, and a 1961 trucking cost updated.
RAIL_RATE = 0.031
TRUCK_RATE = 0.053


class Route(NamedTuple):
    """A stretch over which one load of chips is carried."""

    name: str
    miles: float
    tons_per_day: float


# Table XII's routes, by the network that they are set against. Chips start at D (Libby),
# F (Bonners Ferry) and E (Sandpoint). The railway goes round by all three, gathering as it goes.
THESIS_RAIL_ROUTES = {
    "table-ix": (Route("DCFEBA", 171.0, 403),),
    "table-x": (Route("DCFE", 86.2, 403), Route("EBA", 84.8, 1137)),
    "table-xi": (Route("DCF", 51.2, 403), Route("FE", 35.0, 1120), Route("EBA", 84.8, 1854)),
}
# The same railway from each source to the plant, by the name of the pipeline that starts there.
THESIS_RAIL_MILES = {
    "table-ix": {"DCBA": 171.0},
    "table-x": {"DCB": 171.0, "EB": 84.8},
    "table-xi": {"DC": 171.0, "FC": 119.8, "EB": 84.8},
}
_FROM_LIBBY, _FROM_SANDPOINT = Route("DCBA", 90.6, 403), Route("EBA", 84.8, 734)
THESIS_TRUCK_ROUTES = {
    "table-ix": (_FROM_LIBBY,),
    "table-x": (_FROM_LIBBY, _FROM_SANDPOINT),
    "table-xi": (_FROM_LIBBY, Route("FCBA", 110.4, 717), _FROM_SANDPOINT),
}


@dataclass(frozen=True)
class Haul:
    """One row of Table XII."""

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


@dataclass(frozen=True)
class Comparison:
    rail: Mode
    truck: Mode
    pipeline: Mode

    @property
    def modes(self) -> tuple[Mode, Mode, Mode]:
        return self.rail, self.truck, self.pipeline

    @property
    def cheapest(self) -> Mode:
        return min(self.modes, key=lambda mode: mode.cost_per_day)

    def break_even_rate(self, mode: Mode) -> float:
        """The rate, over its own routes, at which a mode would cost as much a day as its rival.

        Rail's and the trucks' rival is the pipeline; the pipeline's is the cheaper of those two.
        """
        rivals = (self.rail, self.truck) if mode is self.pipeline else (self.pipeline,)
        return min(rival.cost_per_day for rival in rivals) / mode.ton_miles_per_day


def routes_from_sources(
    network: Network, miles: Mapping[str, float] | None = None
) -> tuple[Route, ...]:
    """Each source's chips taken to the plant by themselves.

    ``miles`` gives distances by the name of the source's line. A source that it leaves out goes
    the way that the pipeline does.
    """
    miles = miles or {}
    sources = [network.lines[index].name for index in network.sources]
    for name, distance in miles.items():
        if name not in sources:
            known = ", ".join(map(repr, sources[:10])) + (", ..." if sources[10:] else "")
            raise InputError(f"no chips start on a line named {name!r}; they start on {known}")
        _check_positive(f"the distance from {name!r}", distance)
    to_plant: dict[int | None, float] = {None: 0.0}
    for index in reversed(network.upstream_first):
        onward = as_written(to_plant[network.downstream[index]])
        to_plant[index] = float(as_written(network.lines[index].length_miles) + onward)
    return tuple(
        Route(name, miles.get(name, to_plant[index]), network.lines[index].supply_tpd)
        for name, index in zip(sources, network.sources, strict=True)
    )


def compare_modes(
    design: Design,
    *,
    rail_routes: Sequence[Route] | None = None,
    truck_routes: Sequence[Route] | None = None,
    rail_rate: float = RAIL_RATE,
    truck_rate: float = TRUCK_RATE,
    rounded: bool = False,
) -> Comparison:
    """Set a pipeline design against rail and trucks. Routes not given follow the pipeline.

    ``rounded`` does the sums as Table XII does: the pipeline's rates to three places first, then
    each row to a whole dollar.
    """
    _check_positive("the rail rate", rail_rate)
    _check_positive("the truck rate", truck_rate)
    for route in (*(rail_routes or ()), *(truck_routes or ())):
        _check_positive(f"the miles of route {route.name!r}", route.miles)
        _check_positive(f"the tons a day of route {route.name!r}", route.tons_per_day)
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


def _check_positive(name: str, value: float) -> None:
    if not 1e-9 <= value <= 1e12:
        raise InputError(f"{name} must be a number above zero and at most 1e12, not {value:g}")
