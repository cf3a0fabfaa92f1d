"""A network with a size for every line and a concentration for every supply, priced."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyport.common.display import Summarised, Table
from pyport.common.metric import US, Units
from pyport.costs import COST_GROUPS, Costs, Duty, HeadLoss, price, woodchip_head_loss
from pyport.design.basis import basis_of
from pyport.design.basis import terms as terms
from pyport.design.tables import report_tables, short_table
from pyport.design.warnings import warnings_about
from pyport.network import Network

_PLACE_KEYS = ("from", "to_place")


@dataclass(frozen=True, eq=False, repr=False)
class Design(Summarised):
    """The pipe sizes and injected concentrations for a network, and the costs that follow."""

    network: Network
    diameter_inches: tuple[float, ...]  # for each of network.lines
    supply_concentration: tuple[float, ...]  # for each of network.sources
    lower_bound: float = 0.0  # dollars a ton-mile: no design of this network costs less
    head_loss: HeadLoss = woodchip_head_loss

    @cached_property
    def concentration(self) -> tuple[float, ...]:
        """Chips by volume in each line. At a junction both chips and mixture add."""
        network = self.network
        strongest = network.rates.max_concentration
        # Counting only the water beyond CMAX keeps an undiluted line at exactly CMAX.
        dilution = [0.0] * len(network.lines)
        for source, injected in zip(network.sources, self.supply_concentration, strict=True):
            dilution[source] = network.lines[source].supply_tpd * (strongest / injected - 1)
        for index in network.upstream_first:
            dilution[index] += sum(dilution[feeder] for feeder in network.feeders[index])
        return tuple(
            strongest / (1 + water / tons)
            for water, tons in zip(dilution, network.throughput_tpd, strict=True)
        )

    @cached_property
    def costs(self) -> Costs:
        """The design's costs and hydraulics, as arrays with an entry for each pipeline."""
        rates = self.network.rates
        duty = Duty.of(self.network)
        return price(rates, duty, self.diameter_inches, self.concentration, self.head_loss)

    @property
    def cost_per_ton_mile(self) -> float:
        return self.costs.network_cost_per_ton_mile

    @property
    def cost_per_ton_delivered(self) -> float:
        """Dollars for each oven-dry short ton that reaches the plant."""
        return float(self.costs.cost_per_day.sum()) / self.delivered_tpd

    @property
    def delivered_tpd(self) -> float:
        """The oven-dry short tons a day that reach the plant."""
        return sum(self.network.throughput_tpd[index] for index in self.network.outfalls)

    @property
    def notes(self) -> tuple[str, ...]:
        """The user's messages: how the file was read, the assumptions, and the warnings."""
        return (*self.network.notes, *self.basis(), *self.doubts())

    def basis(self, units: Units = US) -> list[str]:
        """Say in sentences what the design assumes, such as its sizes and rates."""
        return basis_of(self, units)

    def doubts(self, units: Units = US) -> list[str]:
        """Return the warnings about the design. A sound design has none."""
        return warnings_about(self, units)

    @property
    def gap(self) -> float:
        """The largest fraction of this design's cost that a better design could possibly save."""
        cost = self.cost_per_ton_mile
        return max(0.0, 1 - self.lower_bound / cost) if cost else 0.0

    def totals(self) -> dict[str, float]:
        """Return the whole network's costs and installed power, keyed as in the JSON report."""
        costs = self.costs
        ton_miles = costs.duty.ton_miles_per_day
        return {
            "cost_per_ton_mile": self.cost_per_ton_mile,
            **{
                f"{group}_per_ton_mile": float(np.average(getattr(costs, group), weights=ton_miles))
                for group in COST_GROUPS
            },
            **{name: float(np.sum(column)) for name, column in self._additive().items()},
            "cost_per_ton_delivered": self.cost_per_ton_delivered,
        }

    def summary(self) -> dict[str, float]:
        """Return the network's `totals`, with the proved `lower_bound` on cost and the `gap`."""
        proof = {"lower_bound": self.lower_bound, "gap": self.gap}
        return {"cost_per_ton_mile": self.cost_per_ton_mile, **proof, **self.totals()}

    def lines(self) -> list[dict[str, str | float | bool | None]]:
        """Return a dict of inputs and results for each pipeline, keyed as in the JSON report."""
        costs = self.costs
        network = self.network
        injected = dict(zip(network.sources, self.supply_concentration, strict=True))
        # A user's own head-loss law may return one constant for all lines.
        friction = np.broadcast_to(costs.friction_head, len(network.lines))
        has_places = network.has_places
        columns = {
            "velocity_fps": costs.velocity_fps.tolist(),
            "water_gpm": costs.water_gpm.tolist(),
            "friction_head_feet_per_mile": friction.tolist(),
            "total_head_feet_per_mile": costs.total_head.tolist(),
            "installed_hp_per_mile": costs.installed_hp_per_mile.tolist(),
            "cost_per_ton_mile": costs.cost_per_ton_mile.tolist(),
            **{f"{group}_per_ton_mile": getattr(costs, group).tolist() for group in COST_GROUPS},
            **self._additive(),
        }
        return [
            {
                "name": line.name,
                "to": line.to,
                **(
                    dict(zip(_PLACE_KEYS, network.places[index], strict=True)) if has_places else {}
                ),
                "length_miles": float(line.length_miles),
                "rise_feet": float(line.rise_feet),
                "supply_tpd": float(line.supply_tpd),
                "throughput_tpd": network.throughput_tpd[index],
                "existing": line.diameter_inches is not None,
                "diameter_inches": float(self.diameter_inches[index]),
                "concentration": self.concentration[index],
                "supply_concentration": injected.get(index),
                **{name: column[index] for name, column in columns.items()},
            }
            for index, line in enumerate(network.lines)
        ]

    def tables(self, units: Units = US) -> tuple[Table, Table, Table]:
        """Lay out the sizes and flows, the seven cost groups, and the first and annual costs."""
        return report_tables(self, units)

    def _summary(self) -> list[str | Table]:
        cost = (
            f"The design costs ${self.cost_per_ton_mile:.5f} a ton-mile, or "
            f"${self.cost_per_ton_delivered:,.2f} a short ton delivered."
        )
        warnings = (f"Warning: {warning}" for warning in self.doubts())
        return [cost, short_table(self), *self.network.notes, *warnings]

    def _additive(self) -> dict[str, Sequence[float]]:
        """Return each pipeline's power and dollar costs, by key. They sum to the network's."""
        costs = self.costs
        return {
            "installed_hp": (costs.installed_hp_per_mile * costs.duty.length_miles).tolist(),
            "pipe_first_cost": costs.pipe_first_cost.tolist(),
            "pump_first_cost": costs.pump_first_cost.tolist(),
            "terminal_first_cost": costs.duty.terminal_first_cost.tolist(),
            "first_cost": costs.first_cost.tolist(),
            "annual_expense": costs.annual_expense.tolist(),
            "cost_per_day": costs.cost_per_day.tolist(),
        }
