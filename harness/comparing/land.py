"""The rail and truck rates and distances that a comparison uses, and sentences that state them."""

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
from pyport.comparison.dollars import (
    LATER_DOLLARS,
    MixedDollars,
    find_mixed_dollars,
    pipe_price_multiple,
)
from pyport.design import terms
from pyport.network import Network
from pyport.network_file import shipped_network
from pyport.sensitivity import LENGTH

_RATES_OF_1967 = {"rail": RAIL_RATE, "truck": TRUCK_RATE}
RATE_OPTION = "--{}-rate"


@dataclass(frozen=True)
class LandTransport:
    """The rates and distances for rail and trucks that the user gave, with defaults for the rest.

    A "mode" of transport is ``rail`` or ``truck``, and both mappings are keyed by it.
    """

    given_rates: Mapping[str, float | None]  # None for a mode whose rate was not given
    given_miles: Mapping[str, Mapping[str, float]]  # from each named pipeline's head to the plant
    montana: str | None  # the network's name, if it is one of Table XII's
    swept: str | None = None  # the quantity that --sweep varies

    def rate(self, mode: str) -> float:
        """Return the dollars a ton-mile for rail or truck: the user's rate, or else 1967's."""
        given = self.given_rates[mode]
        return _RATES_OF_1967[mode] if given is None else given

    def routes(self, mode: str, network: Network) -> tuple[Route, ...]:
        """Return the routes by which rail or trucks would carry a network's chips.

        Where the user gave no distance, one of Table XII's networks takes that table's, and any
        other network takes the distance along its pipelines.
        """
        given = self.given_miles[mode]
        if self.montana and not given:
            return (THESIS_RAIL_ROUTES if mode == "rail" else THESIS_TRUCK_ROUTES)[self.montana]
        railway = THESIS_RAIL_MILES[self.montana] if self.montana and mode == "rail" else {}
        return routes_from_sources(network, {**railway, **given})

    def mixed_dollars(self, network: Network) -> MixedDollars | None:
        """Return why the pipeline's prices seem to be of a later year than the land rates.

        The result is None if the prices can fairly be compared.
        """
        return find_mixed_dollars(network, dict.fromkeys(self._modes_at_1967_rates()))

    def warnings(self, network: Network) -> Iterator[str]:
        """Yield a warning if pipeline and land prices seem to be in different years' dollars."""
        if mixed := self.mixed_dollars(network):
            yield f"{mixed.cause}; {mixed.fix(RATE_OPTION)}"
        dearest = max(self.rate(mode) / rate for mode, rate in _RATES_OF_1967.items())
        if pipe_price_multiple(network) == 1 and dearest > LATER_DOLLARS:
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
        """Return those of ``rail`` and ``truck`` whose rate is neither given nor swept."""
        not_given = (mode for mode, rate in self.given_rates.items() if rate is None)
        return [mode for mode in not_given if self.swept != f"{mode}_rate"]

    def _distances_assumed(self, mode: str, network: Network) -> Iterator[str]:
        """Yield sentences that say which distances were assumed for rail or for trucks."""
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


def _advice_on_thesis_railway(network: Network) -> Iterator[str]:
    """If a user's network is a copy of one in Table XII, say how to get that table's rail miles."""
    for name, railway in THESIS_RAIL_MILES.items():
        if network.lines == shipped_network(name).lines:
            options = " ".join(f"--rail-miles {line}={miles:g}" for line, miles in railway.items())
            yield (
                f"These are the lines of {name}, whose railway went the long way round, so the "
                f"verdict may differ from Table XII's. For that railway, add {options}"
            )
