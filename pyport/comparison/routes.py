"""The ways by which rail and trucks bring the chips to the plant, in Table XII or elsewhere."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pyport.common.hand_arithmetic import as_written
from pyport.common.wording import figure_of, listed
from pyport.errors import InputError
from pyport.network import Network

_LEAST_SHARE_CARRIED = 0.99  # A user's tonnages may be rounded.


class Route(NamedTuple):
    """A stretch of railway, road or pipeline, with its length and the tons a day carried."""

    name: str
    miles: float
    tons_per_day: float


# These are Table XII's routes, by the name of the network that they are set against. Chips start
# at D (Libby), F (Bonners Ferry) and E (Sandpoint). The railway passes all three in that order.
THESIS_RAIL_ROUTES = {
    "table-ix": (Route("DCFEBA", 171.0, 403),),
    "table-x": (Route("DCFE", 86.2, 403), Route("EBA", 84.8, 1137)),
    "table-xi": (Route("DCF", 51.2, 403), Route("FE", 35.0, 1120), Route("EBA", 84.8, 1854)),
}
_FROM_LIBBY = Route("DCBA", 90.6, 403)
_FROM_SANDPOINT = Route("EBA", 84.8, 734)
THESIS_TRUCK_ROUTES = {
    "table-ix": (_FROM_LIBBY,),
    "table-x": (_FROM_LIBBY, _FROM_SANDPOINT),
    "table-xi": (_FROM_LIBBY, Route("FCBA", 110.4, 717), _FROM_SANDPOINT),
}
# These are the same railway's miles from each source to the plant, by the source's pipeline.
THESIS_RAIL_MILES = {
    "table-ix": {"DCBA": 171.0},
    "table-x": {"DCB": 171.0, "EB": 84.8},
    "table-xi": {"DC": 171.0, "FC": 119.8, "EB": 84.8},
}


def routes_from_sources(
    network: Network, miles: Mapping[str, float] | None = None
) -> tuple[Route, ...]:
    """Return a route for each source, which carries that source's chips alone to the plant.

    ``miles`` gives distances by the name of the source's line. A source that it leaves out goes
    the way that the pipeline does.
    """
    miles = miles or {}
    sources = [network.lines[index].name for index in network.sources]
    for name, distance in miles.items():
        if name not in sources:
            known = listed(map(repr, sources), 10)
            raise InputError(f"no chips start on a line named {name!r}; they start on {known}")
        check_positive(f"the distance from {name!r}", distance)
    to_plant: dict[int | None, float] = {None: 0.0}
    for index in reversed(network.upstream_first):
        onward = as_written(to_plant[network.downstream[index]])
        to_plant[index] = float(as_written(network.lines[index].length_miles) + onward)
    return tuple(
        Route(name, miles.get(name, to_plant[index]), network.lines[index].supply_tpd)
        for name, index in zip(sources, network.sources, strict=True)
    )


def check_routes(mode: str, routes: Sequence[Route], delivered_tpd: float) -> None:
    """Raise `InputError` unless a mode's routes could bring all the chips to the plant."""
    for route in routes:
        check_positive(f"the miles of route {route.name!r}", route.miles)
        check_positive(f"the tons a day of route {route.name!r}", route.tons_per_day)
    carried = sum(route.tons_per_day for route in routes)
    if carried < _LEAST_SHARE_CARRIED * delivered_tpd:
        raise InputError(
            f"the {mode} routes carry {figure_of(carried)} short tons a day in all, but the "
            f"pipeline delivers {figure_of(delivered_tpd)}",
            fix="give a route for the chips of every source",
        )


def check_positive(name: str, value: float) -> None:
    """Raise `InputError` unless a rate, a distance or a tonnage is a usable positive number."""
    if not 1e-9 <= value <= 1e12:
        raise InputError(f"{name} must be a number above zero and at most 1e12, not {value:g}")
