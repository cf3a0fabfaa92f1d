"""The coefficients of Equation 8, in plain arithmetic that takes floats or NumPy arrays alike.

The reader of data cards needs them in a browser, where there is no NumPy, so this module must not
import it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, Self, TypeVar

from pyport.common.unit_factors import DAYS_A_YEAR
from pyport.network import Network, Rates

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Number = TypeVar("Number", float, "NDArray[np.float64]")


def excess_density(rates: Rates) -> float:
    """Return a soaked chip's specific gravity minus water's, which is 1 (B5)."""
    return (rates.moisture_content + 1) * rates.chip_specific_gravity - 1


@dataclass(frozen=True, eq=False)
class Coefficients(Generic[Number]):
    """X = (K1 C^1.84 + K2 C^.84) D^2.1 + (K3 / C^2 + K4 / C^3) / D^5 + K5 D + K6 / C + K7.

    X is a line's cost in dollars a ton-mile, C is its concentration and D is its diameter.
    """

    k1: Number
    k2: Number
    k3: Number
    k4: Number
    k5: Number
    k6: Number
    k7: Number

    @classmethod
    def of_line(
        cls,
        rates: Rates,
        tons: Number,
        miles: Number,
        rise_feet: Number,
        water_price: Number,
        terminal_first_cost: Number,
    ) -> Self:
        """Work out the coefficients for a line that carries so many tons a day (Appendix C)."""
        recovery = rates.capital_recovery_factor
        gravity = rates.chip_specific_gravity
        tons_a_year = DAYS_A_YEAR * tons

        # A foot of head a mile costs (pumping / C + head) a ton-mile.
        # 1967 quirk: the search has .000753 here, while the cost of energy has .0007535.
        pumping = 0.000753 * rates.energy_per_kwh + 0.115e-6 * rates.pumps_per_hp * recovery
        pumping /= rates.pump_efficiency * gravity
        station_wages = rates.station_wages_per_year / (rates.station_head_feet * tons_a_year)
        head = pumping * excess_density(rates) + station_wages

        # Friction head is chip_friction C^1.84 D^2.1 + water_friction / (C^2 D^5).
        froude = (tons / gravity) ** 2 / (216 * rates.gravity_ft_per_s2)
        chip_friction = 31680 * rates.friction_factor * 0.527 * froude**-0.42
        water_friction = 31680 * rates.friction_factor * froude

        grade = rise_feet / miles
        water = 0.24e-3 * water_price / (gravity * miles)
        terminals = 0.2739e-2 * recovery * terminal_first_cost / (tons * miles)
        wages = (rates.fixed_wages_per_year / miles + rates.upkeep_per_mile_year) / tons_a_year
        return cls(
            k1=head * chip_friction,
            k2=pumping * chip_friction,
            k3=head * water_friction,
            k4=pumping * water_friction,
            k5=rates.pipe_per_inch_mile * recovery / tons_a_year,
            k6=pumping * grade + water,
            k7=head * grade + terminals + wages - water,
        )

    def chip_term(self, c: Number) -> Number:
        """Return the cost's factor of D^2.1 at concentration `c`, due to the chips' friction."""
        term: Number = self.k1 * c**1.84 + self.k2 * c**0.84
        return term

    def water_term(self, c: Number) -> Number:
        """Return the cost's factor of 1 / D^5 at concentration `c`, due to the water's friction."""
        return self.k3 / c**2 + self.k4 / c**3

    def size_slope(self, concentration: Number, diameter_inches: Number) -> Number:
        """Return dX/dD, the derivative of the cost by diameter (Equation C-4)."""
        c, d = concentration, diameter_inches
        slope: Number = 2.1 * self.chip_term(c) * d**1.1 - 5 * self.water_term(c) / d**6 + self.k5
        return slope


def lines_past_the_largest_size(network: Network) -> list[int]:
    """Return the indices of the new pipelines whose ideal diameter exceeds every size on offer.

    The ideal diameter is the cheapest one at the maximum concentration.
    """
    limit = network.rates.max_concentration
    found = []
    for index, (line, tons) in enumerate(zip(network.lines, network.throughput_tpd, strict=True)):
        # The slope with diameter does not depend on the rise, the water or the terminals.
        cost = Coefficients.of_line(network.rates, tons, line.length_miles, 0.0, 0.0, 0.0)
        is_falling = all(cost.size_slope(limit, size) < 0 for size in network.sizes_inches)
        if is_falling and line.diameter_inches is None:
            found.append(index)
    return found
