"""The thesis's cost model. Every argument broadcasts, as NumPy arrays do.

The constants are the 1967 program's, to its three or four figures, so that results match it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.coefficients import excess_density
from pyport.common.unit_factors import DAYS_A_YEAR
from pyport.network import Network, Rates

Array = NDArray[np.float64]

HeadLoss = Callable[[Rates, Array, Array, Array], Array]
"""(rates, throughput_tpd, diameter_inches, concentration) -> friction head in feet a mile."""

COST_GROUPS = ("energy", "pipe", "pump_stations", "terminals", "fixed_wages", "upkeep", "water")
"""The attributes of `Costs` that are the thesis's X1 to X7."""


def woodchip_head_loss(
    rates: Rates, throughput_tpd: Array, diameter_inches: Array, concentration: Array
) -> Array:
    """Return the friction in feet a mile by the thesis's law: the water's loss plus the chips'."""
    froude = froude_parameter(rates, throughput_tpd, diameter_inches, concentration)
    return 31680 * rates.friction_factor * (0.527 * concentration * froude**-0.42 + froude)


def froude_parameter(
    rates: Rates, throughput_tpd: Array, diameter_inches: Array, concentration: Array
) -> Array:
    """Return the thesis's lambda (Equation B-6), the velocity squared over g times the diameter."""
    mixture_flow = throughput_tpd / (rates.chip_specific_gravity * concentration)
    return mixture_flow**2 / (216 * rates.gravity_ft_per_s2 * diameter_inches**5)


@dataclass(frozen=True, eq=False)
class Duty:
    """Pipelines' fixed inputs to pricing: throughput, length, rise, and terminal and water costs.

    These do not depend on the pipe sizes or concentrations chosen. Each array has an entry for each
    pipeline. Indexing a `Duty` indexes every array: ``duty[3]`` is one pipeline, and ``duty[:,
    None]`` makes each array a column.
    """

    throughput_tpd: Array
    length_miles: Array
    rise_feet: Array
    terminal_first_cost: Array  # injectors and separators, in dollars
    water_per_million_gallons: Array

    @classmethod
    def of(cls, network: Network) -> Duty:
        """Collect each pipeline's throughput, length, rise, and terminal and water costs."""
        rates = network.rates
        rows = []
        for index, line in enumerate(network.lines):
            stated = network.stated_for(index)
            tons = stated.throughput_tpd
            # A line pays for at least one whole injector or separator, and in proportion beyond it.
            injected = tons if line.stated else line.supply_tpd
            injectors = max(1.0, injected / rates.unit_capacity_tpd)
            separators = max(1.0, tons / rates.unit_capacity_tpd)
            terminals = stated.injector_cost * injectors + stated.separator_cost * separators
            water = stated.water_per_million_gallons
            rows.append((tons, line.length_miles, line.rise_feet, terminals, water))
        return cls(*np.array(rows, dtype=np.float64).T.copy())

    def __getitem__(self, index: Any) -> Duty:
        return Duty(*(getattr(self, column.name)[index] for column in fields(self)))

    @property
    def ton_miles_per_day(self) -> Array:
        return self.throughput_tpd * self.length_miles


@dataclass(frozen=True, eq=False)
class Costs:
    """The costs and hydraulics of pipelines at given sizes and concentrations, from `price`.

    The seven cost groups, `energy` to `water`, are in dollars a ton-mile. Each property is worked
    out when it is read, and has the shape of the arrays that it depends on.
    """

    rates: Rates
    duty: Duty
    diameter_inches: Array
    concentration: Array
    friction_head: Array  # feet a mile
    total_head: Array  # feet a mile: friction and rise, never below zero

    @property
    def mixture_specific_gravity(self) -> Array:
        return 1 + excess_density(self.rates) * self.concentration

    @property
    def _pump_work(self) -> Array:
        """Foot-tons a mile that the pumps take in, for each ton of dry chips."""
        chips = self.rates.chip_specific_gravity * self.concentration
        lift = self.mixture_specific_gravity * self.total_head
        return lift / (self.rates.pump_efficiency * chips)

    @property
    def _tons_per_year(self) -> Array:
        return DAYS_A_YEAR * self.duty.throughput_tpd

    @property
    def energy(self) -> Array:
        """The cost of electricity for the pumps, in dollars a ton-mile (X1)."""
        return 0.7535e-3 * self.rates.energy_per_kwh * self._pump_work

    @property
    def pipe(self) -> Array:
        """The yearly charge on the pipe's first cost, in dollars a ton-mile (X2)."""
        yearly = self.rates.pipe_per_inch_mile * self.rates.capital_recovery_factor
        return yearly * self.diameter_inches / self._tons_per_year

    @property
    def pump_stations(self) -> Array:
        """The yearly charge on the pump stations' first cost, in dollars a ton-mile (X3)."""
        yearly = self.rates.pumps_per_hp * self.rates.capital_recovery_factor
        return 0.115e-6 * yearly * self._pump_work

    @property
    def terminals(self) -> Array:
        """The yearly charge on the chip injectors and separators, in dollars a ton-mile (X4)."""
        yearly = self.rates.capital_recovery_factor * self.duty.terminal_first_cost
        return 0.2739e-2 * yearly / self.duty.ton_miles_per_day

    @property
    def fixed_wages(self) -> Array:
        """The wages paid once for each pipeline, in dollars a ton-mile (X5)."""
        return self.rates.fixed_wages_per_year / (self._tons_per_year * self.duty.length_miles)

    @property
    def upkeep(self) -> Array:
        """Wages at the pump stations and maintenance along the pipe, in dollars a ton-mile (X6)."""
        stations_per_mile = self.total_head / self.rates.station_head_feet
        wages = self.rates.station_wages_per_year * stations_per_mile
        return (wages + self.rates.upkeep_per_mile_year) / self._tons_per_year

    @property
    def water(self) -> Array:
        """The cost of the water that carries the chips, in dollars a ton-mile (X7)."""
        chips = self.rates.chip_specific_gravity * self.concentration
        gallons = 0.24e-3 * (1 - self.concentration) / chips  # millions, for each ton of chips
        return gallons * self.duty.water_per_million_gallons / self.duty.length_miles

    @property
    def cost_per_ton_mile(self) -> Array:
        """Each pipeline's total cost in dollars a ton-mile: the sum of the seven cost groups."""
        capital = self.pipe + self.pump_stations + self.terminals
        return capital + self._operating

    @property
    def _operating(self) -> Array:
        return self.energy + self.fixed_wages + self.upkeep + self.water

    @property
    def cost_per_day(self) -> Array:
        return self.cost_per_ton_mile * self.duty.ton_miles_per_day

    @property
    def network_cost_per_ton_mile(self) -> float:
        """The lines' costs, averaged by ton-miles. The arrays must have one entry for each line."""
        return float(self.cost_per_day.sum() / self.duty.ton_miles_per_day.sum())

    @property
    def velocity_fps(self) -> Array:
        chips = self.rates.chip_specific_gravity * self.concentration
        return self.duty.throughput_tpd / (14.7 * chips * self.diameter_inches**2)

    @property
    def water_gpm(self) -> Array:
        return 2.447 * (1 - self.concentration) * self.diameter_inches**2 * self.velocity_fps

    @property
    def hydraulic_hp_per_mile(self) -> Array:
        """Power given to the mixture. The 1967 report calls this the input power."""
        lift = self.mixture_specific_gravity * self.total_head
        return 6.18e-4 * self.diameter_inches**2 * self.velocity_fps * lift

    @property
    def installed_hp_per_mile(self) -> Array:
        """Power that the pumps take in, which is what has to be bought."""
        return self.hydraulic_hp_per_mile / self.rates.pump_efficiency

    @property
    def pipe_first_cost(self) -> Array:
        return self.rates.pipe_per_inch_mile * self.diameter_inches * self.duty.length_miles

    @property
    def pump_first_cost(self) -> Array:
        return self.rates.pumps_per_hp * self.installed_hp_per_mile * self.duty.length_miles

    @property
    def first_cost(self) -> Array:
        """The dollars to build each pipeline: pipe, pump stations, injectors and separators."""
        return self.pipe_first_cost + self.pump_first_cost + self.duty.terminal_first_cost

    @property
    def pump_first_cost_1967(self) -> Array:
        """The pump stations' cost in the 1967 report. 1967 quirk: it ignores their efficiency."""
        return self.rates.pumps_per_hp * self.hydraulic_hp_per_mile * self.duty.length_miles

    @property
    def first_cost_1967(self) -> Array:
        """The cost of building each pipeline in the 1967 report, which ignores pump efficiency."""
        return self.pipe_first_cost + self.pump_first_cost_1967 + self.duty.terminal_first_cost

    @property
    def annual_expense(self) -> Array:
        """Energy, wages, upkeep and water, in dollars a year."""
        return self._operating * self._tons_per_year * self.duty.length_miles


def price(
    rates: Rates,
    duty: Duty,
    diameter_inches: ArrayLike,
    concentration: ArrayLike,
    head_loss: HeadLoss = woodchip_head_loss,
) -> Costs:
    """Return the costs of the pipelines in `duty` at these diameters and chip concentrations."""
    diameter = np.asarray(diameter_inches, dtype=np.float64)
    strength = np.asarray(concentration, dtype=np.float64)
    friction = head_loss(rates, duty.throughput_tpd, diameter, strength)
    # Where the fall outweighs friction no pumping is needed, but nothing is earned either.
    total = np.maximum(friction + duty.rise_feet / duty.length_miles, 0.0)
    return Costs(rates, duty, diameter, strength, friction, total)
