"""What `chipline compare` took for granted, in words, since its verdict turns on that."""

from pyport import comparison
from pyport.common.wording import listed
from pyport.comparison import RAIL_RATE, THESIS_RAIL_MILES, TRUCK_RATE, Route, routes_from_sources
from pyport.design import terms
from pyport.network import Network, Rates
from pyport.network_file import load_network


def rates_of_1967(network: Network, rail_rate: float, truck_rate: float) -> list[str]:
    rail = f"rail at ${RAIL_RATE} (--rail-rate)" if rail_rate == RAIL_RATE else ""
    truck = f"truck at ${TRUCK_RATE} (--truck-rate)" if truck_rate == TRUCK_RATE else ""
    old = listed(filter(None, [rail, truck]))
    *sizes, rates = terms(network)
    pipeline = rates.replace("Rates", "The pipeline's rates", 1)
    return [*([f"At 1967 rates a ton-mile: {old}."] if old else []), pipeline, *sizes]


def mixed_dollars(network: Network, rail_rate: float, truck_rate: float) -> list[str]:
    """Pipe is most of a pipeline's cost, so its price tells which age the dollars are of."""
    rise = network.rates.pipe_per_inch_mile / Rates().pipe_per_inch_mile
    rises = {"rail": rail_rate / RAIL_RATE, "truck": truck_rate / TRUCK_RATE}
    if rise > 2 and (old := listed(mode for mode in rises if rises[mode] == 1)):
        return [
            f"pipe is at {rise:.3g} times its price of 1967, against {old} at 1967 rates, so "
            "this verdict is not fair; give --rail-rate and --truck-rate in the same dollars"
        ]
    if rise == 1 and max(rises.values()) > 2:
        return [
            "the pipeline is at 1967 prices, against far higher rates by land, so this verdict "
            "may not be fair; give its prices in the same dollars with --rate"
        ]
    return []


def land_routes(
    network: Network, shipped: str, rail_miles: dict[str, float], truck_miles: dict[str, float]
) -> tuple[tuple[Route, ...] | None, tuple[Route, ...] | None]:
    """By rail and by truck. The thesis's trucks go the pipeline's way, but its railway does not."""
    rail = comparison.THESIS_RAIL_ROUTES.get(shipped)
    truck = comparison.THESIS_TRUCK_ROUTES.get(shipped)
    if rail_miles:
        rail = routes_from_sources(network, THESIS_RAIL_MILES.get(shipped, {}) | rail_miles)
    return rail, routes_from_sources(network, truck_miles) if truck_miles else truck


def distances_assumed(
    network: Network, shipped: str, rail_miles: dict[str, float], truck_miles: dict[str, float]
) -> list[str]:
    sentences = []
    for mode, given in (("rail", rail_miles), ("truck", truck_miles)):
        routes = [route for route in routes_from_sources(network) if route.name not in given]
        if routes and mode == "rail" and shipped in THESIS_RAIL_MILES:
            sentences.append(f"{'Other rail' if given else 'Rail'} distances are the thesis's.")
        elif routes:
            miles = listed(f"{route.name} {route.miles:,.1f}" for route in routes)
            sentences.append(
                f"Miles by {mode} are assumed to be the pipeline's: {miles} (--{mode}-miles)."
            )
    for name, railway in THESIS_RAIL_MILES.items():
        if name != shipped and not rail_miles and network.lines == load_network(name).lines:
            options = " ".join(f"--rail-miles {line}={miles:g}" for line, miles in railway.items())
            sentences.append(
                f"These are the lines of {name}, whose railway went the long way round, so the "
                f"verdict may differ from Table XII's. For that railway, add {options}"
            )
    return sentences
