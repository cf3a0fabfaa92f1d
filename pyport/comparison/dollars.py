"""Tells whether a pipeline is priced in the same year's dollars as rail and trucks."""

from collections.abc import Mapping
from typing import NamedTuple

from pyport.common.wording import listed
from pyport.network import Network, Rates

# These are in dollars a ton-mile of 1967. The thesis takes the highest posted rail tariff, and a
# trucking cost of 1961 that it brings up to date.
RAIL_RATE = 0.031
TRUCK_RATE = 0.053

LATER_DOLLARS = 2
"""A price that is over this many times that of 1967 is taken to be in a later year's dollars."""


class MixedDollars(NamedTuple):
    """Records that the pipeline is priced in later dollars, but rail or truck in 1967's."""

    pipe_price_multiple: float
    modes_of_1967: tuple[str, ...]

    @property
    def cause(self) -> str:
        """A clause saying that no mode is named cheapest, as prices are from different years."""
        return (
            f"pipe is at {self.pipe_price_multiple:.3g} times its price of 1967, against "
            f"{listed(self.modes_of_1967)} at 1967 rates, so no mode is named as cheapest"
        )

    def fix(self, spelling: str = "{}_rate") -> str:
        """Return advice to give rail or truck rates in the same year's dollars as the pipeline.

        `spelling` is a format that turns a mode's name into the name of its argument or option.
        """
        missing = listed(map(spelling.format, self.modes_of_1967))
        return f"give {missing} in the same dollars as the pipeline"


def pipe_price_multiple(network: Network) -> float:
    """Return a network's price of pipe as a multiple of that of 1967."""
    return network.rates.pipe_per_inch_mile / Rates().pipe_per_inch_mile


def find_mixed_dollars(
    network: Network, land_rates: Mapping[str, float | None]
) -> MixedDollars | None:
    """Return a `MixedDollars` if pipe is at later prices but a rail or truck rate is 1967's.

    Otherwise return None. `land_rates` maps each mode to the user's rate, or to None if the 1967
    default applies. Pipe is most of a pipeline's first cost, so its price tells the year of the
    dollars.
    """
    multiple = pipe_price_multiple(network)
    not_given = tuple(mode for mode, rate in land_rates.items() if rate is None)
    return MixedDollars(multiple, not_given) if not_given and multiple > LATER_DOLLARS else None
