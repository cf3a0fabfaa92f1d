"""Branches that are alike in every figure can swap designs at no cost. One order is chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from pyport.design import Design
from pyport.network import Network


def larger_twin_first(design: Design) -> Design:
    """The same design with, of identical branches at a junction, the larger sizes in the earlier.

    Rounding would otherwise decide, and a sweep would take each swap for a change of size.
    """
    network = design.network
    kind = _kinds(network)
    inches = list(design.diameter_inches)  # to become each line's size plus all sizes upstream
    for index in network.upstream_first:
        inches[index] += sum(inches[feeder] for feeder in network.feeders[index])
    donor: dict[int, int] = {}  # the line whose design each line takes

    def deal(takers: Sequence[int], givers: Iterable[int]) -> None:
        ranked = sorted(givers, key=lambda at: (kind[at], -inches[at], -design.diameter_inches[at]))
        donor.update(zip(sorted(takers, key=kind.__getitem__), ranked, strict=True))

    outfalls = [index for index, outlet in enumerate(network.downstream) if outlet is None]
    deal(outfalls, outfalls)
    for index in reversed(network.upstream_first):
        deal(network.feeders[index], network.feeders[donor[index]])
    injected = dict(zip(network.sources, design.supply_concentration, strict=True))
    return replace(
        design,
        diameter_inches=tuple(design.diameter_inches[donor[index]] for index in sorted(donor)),
        supply_concentration=tuple(injected[donor[source]] for source in network.sources),
    )


def _kinds(network: Network) -> list[int]:
    """A number for each line, shared by those that differ only in names, as do all above them."""
    numbers: dict[tuple[object, ...], int] = {}
    kind = [0] * len(network.lines)
    for index in network.upstream_first:
        nameless = replace(network.lines[index], name="", to=None)
        above = sorted(kind[feeder] for feeder in network.feeders[index])
        kind[index] = numbers.setdefault((nameless, *above), len(numbers))
    return kind
