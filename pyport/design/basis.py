"""What a design assumes, in sentences for its reports."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

from pyport.common.metric import US, Units
from pyport.common.wording import listed
from pyport.network import Network, Rates
from pyport.network_file import SHIPPED_NETWORKS, shipped_network

if TYPE_CHECKING:
    from pyport.design import Design

_THESIS_LINE_COUNTS = (1, 3, 5)


def terms(network: Network, units: Units = US) -> list[str]:
    """Return sentences stating a network's pipe sizes on offer and, last, its rates."""
    sentences = []
    if any(line.diameter_inches is None for line in network.lines):
        sentences.append(f"The sizes on offer were {sizes_on_offer(network, units)}.")
    if any(line.diameter_inches is not None for line in network.lines):
        sentences.append("A pipe whose size is given is charged for like a new one.")
    stated = asdict(Rates())
    own = [f"{k}={value:.12g}" for k, value in asdict(network.rates).items() if value != stated[k]]
    exceptions = f", except {', '.join(own)}" if own else ""
    return [*sentences, f"Rates are those of 1967 (Table VIII){exceptions}."]


def basis_of(design: Design, units: Units) -> list[str]:
    """Return sentences stating the pipe sizes and rates that a design assumes.

    For one of the thesis's networks, they also explain why the thesis prints different costs.
    """
    network = design.network
    sentences = terms(network, units)
    if not _is_from_thesis(network):
        return sentences
    if network.rates == Rates():
        sentences.append(
            "The thesis's own tables come out a little dearer, since they fit R7=7100 and "
            "HSA=1000, not Table VIII's 7000 and 1200."
        )
    if network.rates.pump_efficiency < 1 and (pumps := design.costs.pump_first_cost_1967.sum()):
        sentences.append(
            "Pump stations are priced by the power that they take in. The thesis's tables leave "
            f"out the pumps' efficiency, and would show ${pumps:,.0f}."
        )
    return sentences


def sizes_on_offer(network: Network, units: Units) -> str:
    """List a network's sizes with their unit, as in ``6, 8 and 10 inches``."""
    sizes = units.value("sizes_inches", sorted(set(network.sizes_inches)))
    return f"{listed(map('{:g}'.format, sizes), 100)} {units.label('sizes_inches')}"


def _is_from_thesis(network: Network) -> bool:
    return len(network.lines) in _THESIS_LINE_COUNTS and any(
        network.lines == shipped_network(name).lines for name in SHIPPED_NETWORKS
    )
