"""A line's cost as the 1967 search sees it: Equation 8 and its derivatives (Appendix C).

1967 quirk: the cost model never lets total head go below zero, but the polynomial does. On a steep
fall the search therefore counts a saving that the final cost does not have.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, Protocol, Self

import numpy as np

from pyport.coefficients import Coefficients
from pyport.costs import Array, Costs, Duty, HeadLoss
from pyport.network import Rates

Value = Array | float


class Objective(Protocol):
    """The derivatives of pipelines' costs that the 1967 search needs. Indexing picks pipelines.

    `slope` and `curvature` are the first and second derivatives by concentration, and `size_slope`
    is the first by diameter.
    """

    def __getitem__(self, index: Any) -> Self: ...
    def slope(self, concentration: Value, diameter_inches: Value) -> Array: ...
    def curvature(self, concentration: Value, diameter_inches: Value) -> Array: ...
    def size_slope(self, concentration: Value, diameter_inches: Value) -> Array: ...


@dataclass(frozen=True, eq=False)
class Polynomial(Coefficients[Array]):
    """The thesis's Equation 8, cost in terms of concentration and diameter, for several pipelines.

    Each of `k1` to `k7` is an array with an entry for each pipeline.
    """

    @classmethod
    def of(cls, rates: Rates, duty: Duty) -> Polynomial:
        """Build each pipeline's Equation 8 from the rates and its throughput, length and rise."""
        return cls.of_line(
            rates,
            duty.throughput_tpd,
            duty.length_miles,
            duty.rise_feet,
            duty.water_per_million_gallons,
            duty.terminal_first_cost,
        )

    def __getitem__(self, index: Any) -> Polynomial:
        return Polynomial(*(getattr(self, k.name)[index] for k in fields(self)))

    def cost(self, concentration: Value, diameter_inches: Value) -> Array:
        """Return X, the cost in dollars a ton-mile (Equation C-1)."""
        c, d = _arrays(concentration, diameter_inches)
        friction = self.chip_term(c) * d**2.1 + self.water_term(c) / d**5
        return friction + self.k5 * d + self.k6 / c + self.k7

    def slope(self, concentration: Value, diameter_inches: Value) -> Array:
        """Return dX/dC, the derivative of the cost by concentration (Equation C-2)."""
        c, d = _arrays(concentration, diameter_inches)
        chips = 1.84 * self.k1 * c**0.84 + 0.84 * self.k2 / c**0.16
        water = 2 * self.k3 / c**3 + 3 * self.k4 / c**4
        return chips * d**2.1 - water / d**5 - self.k6 / c**2

    def curvature(self, concentration: Value, diameter_inches: Value) -> Array:
        """Return d2X/dC2, the cost's second derivative by concentration, as in Equation C-3."""
        c, d = _arrays(concentration, diameter_inches)
        # 1967 quirk: calculus gives 1.5456 and -.1344. It alters Newton's path, not the root.
        chips = 1.54 * self.k1 / c**0.16 + 0.134 * self.k2 / c**1.16
        water = 6 * self.k3 / c**4 + 12 * self.k4 / c**5
        return chips * d**2.1 + water / d**5 + 2 * self.k6 / c**3

    def size_slope(self, concentration: Value, diameter_inches: Value) -> Array:
        """Return dX/dD, the derivative of the cost by diameter (Equation C-4)."""
        return super().size_slope(*_arrays(concentration, diameter_inches))


@dataclass(frozen=True, eq=False)
class Differences:
    """The cost's derivatives by central differences, for a user's own law of head loss."""

    rates: Rates
    duty: Duty
    head_loss: HeadLoss

    # This relative step is near the fourth root of a float's precision, which suits `curvature`.
    _STEP = 1e-4

    def __getitem__(self, index: Any) -> Differences:
        return Differences(self.rates, self.duty[index], self.head_loss)

    def _cost(self, c: Array, d: Array) -> Array:
        friction = self.head_loss(self.rates, self.duty.throughput_tpd, d, c)
        unclamped = friction + self.duty.rise_feet / self.duty.length_miles
        return Costs(self.rates, self.duty, d, c, friction, unclamped).cost_per_ton_mile

    def slope(self, concentration: Value, diameter_inches: Value) -> Array:
        c, d = _arrays(concentration, diameter_inches)
        step = c * self._STEP
        return (self._cost(c + step, d) - self._cost(c - step, d)) / (2 * step)

    def curvature(self, concentration: Value, diameter_inches: Value) -> Array:
        c, d = _arrays(concentration, diameter_inches)
        step = c * self._STEP
        return (self._cost(c + step, d) - 2 * self._cost(c, d) + self._cost(c - step, d)) / step**2

    def size_slope(self, concentration: Value, diameter_inches: Value) -> Array:
        c, d = _arrays(concentration, diameter_inches)
        step = d * self._STEP
        return (self._cost(c, d + step) - self._cost(c, d - step)) / (2 * step)


def _arrays(concentration: Value, diameter_inches: Value) -> tuple[Array, Array]:
    return np.asarray(concentration, np.float64), np.asarray(diameter_inches, np.float64)
