"""The rates and distances by land that a comparison uses, and the sentences that state them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pyport.common.wording import listed
from pyport.comparison import (
    RAIL_RATE,
    THESIS_RAIL_MILES,
    THESIS_RAIL_ROUTES,
    THESIS_TRUCK_ROUTES,
    TRUCK_RATE,
    Route,
    routes_from_sources,
)
from pyport.design import terms
from pyport.network import Network, Rates
from pyport.network_file import shipped_network
from pyport.sensitivity import LENGTH

_RATES_OF_1967 = {"rail": RAIL_RATE, "truck": TRUCK_RATE}
_OTHER_DOLLARS = 2  # A price this many times that of 1967 is taken to be in another year's dollars.


@dataclass(frozen=True)
class LandTransport:
    """What the user said of rail and trucks. Both mappings are keyed by ``rail`` and ``truck``."""

    given_rates: Mapping[str, float]  # It holds only the modes whose rate was given.
    given_miles: Mapping[str, Mapping[str, float]]
    montana: str | None  # the network's name, if it is one of Table XII's
    swept: str | None = None

    def rate(self, mode: str) -> float:
        """Return a mode's dollars a ton-mile, which are those of 1967 unless they were given."""
        return self.given_rates.get(mode, _RATES_OF_1967[mode])

    def routes(self, mode: str, network: Network) -> tuple[Route, ...]:
        """Return a mode's routes. For a network of Table XII they are that table's by default."""
        given = self.given_miles[mode]
        if self.montana and not given:
            return (THESIS_RAIL_ROUTES if mode == "rail" else THESIS_TRUCK_ROUTES)[self.montana]
        railway = THESIS_RAIL_MILES[self.montana] if self.montana and mode == "rail" else {}
        return routes_from_sources(network, {**railway, **given})

    def why_no_verdict(self, network: Network) -> str | None:
        """Give the reason, if any, why the three modes are not priced in one year's dollars.

        Pipe is most of a pipeline's first cost, so its price tells the year of the dollars.
        """
        times = _pipe_price_multiple(network)
        if times <= _OTHER_DOLLARS or not (old := self._modes_at_1967_rates()):
            return None
        options = listed(f"--{mode}-rate" for mode in old)
        return (
            f"pipe is at {times:.3g} times its price of 1967, against {listed(old)} at 1967 rates, "
            f"so no mode is named as cheapest; give {options} in the same dollars as the pipeline"
        )

    def warnings(self, network: Network) -> Iterator[str]:
        """Yield a warning if the prices seem to be in different years' dollars."""
        if reason := self.why_no_verdict(network):
            yield reason
        dearest = max(self.rate(mode) / rate for mode, rate in _RATES_OF_1967.items())
        if _pipe_price_multiple(network) == 1 and dearest > _OTHER_DOLLARS:
            yield (
                "the pipeline is at 1967 prices, against far higher rates by land, so this verdict "
                "may not be fair; give its prices in the same dollars with --rate or --rates"
            )

    def basis(self, network: Network) -> Iterator[str]:
        """Yield a sentence for each rate and distance that was assumed."""
        old = [f"{m} at ${self.rate(m)} (--{m}-rate)" for m in self._modes_at_1967_rates()]
        if old:
            yield f"At 1967 rates a ton-mile: {listed(old)}."
        *others, rates = terms(network)
        yield rates.replace("Rates", "The pipeline's rates", 1)
        yield from others
        for mode in _RATES_OF_1967:
            yield from self._distances_assumed(mode, network)
        if not self.montana and not self.given_miles["rail"]:
            yield from _advice_on_thesis_railway(network)

    def _modes_at_1967_rates(self) -> list[str]:
        set_by_user = (*self.given_rates, (self.swept or "").removesuffix("_rate"))
        return [mode for mode in _RATES_OF_1967 if mode not in set_by_user]

    def _distances_assumed(self, mode: str, network: Network) -> Iterator[str]:
        given = self.given_miles[mode]
        routes = [route for route in routes_from_sources(network) if route.name not in given]
        varies_length = (self.swept or "").endswith(LENGTH)
        if given and varies_length:
            yield f"The miles given for {mode} stay fixed while the pipeline's length varies."
        if not routes:
            return
        if mode == "rail" and self.montana:
            scaled = ", in proportion to the pipeline's length" if self.swept == LENGTH else ""
            yield f"{'Other rail' if given else 'Rail'} distances are the thesis's{scaled}."
        elif varies_length:
            yield f"Miles by {mode} are assumed to vary with the pipeline's (--{mode}-miles)."
        else:
            miles = listed(f"{route.name} {route.miles:,.1f}" for route in routes)
            yield f"Miles by {mode} are assumed to be the pipeline's: {miles} (--{mode}-miles)."


def _pipe_price_multiple(network: Network) -> float:
    return network.rates.pipe_per_inch_mile / Rates().pipe_per_inch_mile


def _advice_on_thesis_railway(network: Network) -> Iterator[str]:
    """Say how to get Table XII's railway, for a file that is a copy of one of its networks."""
    for name, railway in THESIS_RAIL_MILES.items():
        if network.lines == shipped_network(name).lines:
            options = " ".join(f"--rail-miles {line}={miles:g}" for line, miles in railway.items())
            yield (
                f"These are the lines of {name}, whose railway went the long way round, so the "
                f"verdict may differ from Table XII's. For that railway, add {options}"
            )
