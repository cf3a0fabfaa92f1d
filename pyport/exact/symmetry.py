"""Identical branches can swap designs at no cost. This module picks one order for them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from pyport.design import Design
from pyport.network import Network


def order_identical_branches(design: Design) -> Design:
    """Swap designs among identical branches at each junction, to put the larger sizes first.

    Otherwise rounding would decide the order, and a sweep would report each swap as a change.
    """
    network = design.network
    kind = _kinds(network)
    # Branches are ranked by the sum of the sizes of all their lines.
    inches = list(design.diameter_inches)
    for index in network.upstream_first:
        inches[index] += sum(inches[feeder] for feeder in network.feeders[index])
    donor: dict[int, int] = {}  # the line whose design each line takes

    def assign(takers: Sequence[int], givers: Iterable[int]) -> None:
        ranked = sorted(givers, key=lambda at: (kind[at], -inches[at], -design.diameter_inches[at]))
        donor.update(zip(sorted(takers, key=kind.__getitem__), ranked, strict=True))

    assign(network.outfalls, network.outfalls)
    for index in reversed(network.upstream_first):
        assign(network.feeders[index], network.feeders[donor[index]])
    injected = dict(zip(network.sources, design.supply_concentration, strict=True))
    return replace(
        design,
        diameter_inches=tuple(design.diameter_inches[donor[index]] for index in sorted(donor)),
        supply_concentration=tuple(injected[donor[source]] for source in network.sources),
    )


def _kinds(network: Network) -> list[int]:
    """Return a number for each pipeline, equal for two whose subtrees differ only in names."""
    numbers: dict[tuple[object, ...], int] = {}
    kind = [0] * len(network.lines)
    for index in network.upstream_first:
        nameless = replace(network.lines[index], name="", to=None)
        above = sorted(kind[feeder] for feeder in network.feeders[index])
        kind[index] = numbers.setdefault((nameless, *above), len(numbers))
    return kind
