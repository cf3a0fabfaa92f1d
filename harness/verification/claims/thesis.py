"""The networks and sample pipelines on which the claims are tested, each solved only once."""

import itertools
from collections.abc import Mapping, Sequence
from functools import cached_property

from harness.verification.claims.single_lines import SingleLines
from pyport.design import Design
from pyport.exact import optimize, with_rates
from pyport.network_file import SHIPPED_NETWORKS, shipped_network


class Thesis:
    """The thesis's six networks and some sample pipelines, on which its claims are tested.

    They use the rates that reproduce the thesis's tables, with `rates` in place of any of those.
    """

    def __init__(self, rates: Mapping[str, float]) -> None:
        self.networks = {n: with_rates(shipped_network(n), rates) for n in SHIPPED_NETWORKS}
        self.rates = self.networks["table-i"].rates

    @cached_property
    def designs(self) -> dict[str, Design]:
        """The exact optimum of each network."""
        return {name: optimize(network) for name, network in self.networks.items()}

    @cached_property
    def own_lines(self) -> SingleLines:
        """Every pipeline of the thesis's six networks, each treated as if it stood alone."""
        figures = [
            (tons, line.length_miles, line.rise_feet)
            for network in self.networks.values()
            for line, tons in zip(network.lines, network.throughput_tpd, strict=True)
        ]
        return SingleLines(self.rates, figures)

    @cached_property
    def other_lines(self) -> dict[str, SingleLines]:
        """Sample pipelines that are not in the thesis: ordinary, small and steeply falling."""
        usual_tons = (150, 250, 400, 600, 1000, 1500, 2500, 4000)
        # Each of these is a length in miles and a rise in feet. Friction takes some 290 feet a
        # mile, and the steep falls lie on both sides of that.
        gentle = [(miles, miles * slope) for miles in (5, 25, 100) for slope in (-20, 0, 20)]
        steep = list(itertools.product((5, 10, 15, 25), (-2500, -5000)))
        return {
            "ordinary": self._family(usual_tons, gentle),
            "small": self._family((20, 40, 80, 120), gentle),
            "steep": self._family(usual_tons, steep),
        }

    def _family(self, tons: Sequence[float], ground: Sequence[tuple[int, int]]) -> SingleLines:
        """Make a pipeline for each daily tonnage on each (miles, feet of rise) in `ground`."""
        return SingleLines(self.rates, [(w, miles, rise) for w in tons for miles, rise in ground])


def table_numeral(name: str) -> str:
    """Turn a network's name, such as ``table-xi``, into ``XI``."""
    return name.removeprefix("table-").upper()


def table_title(name: str) -> str:
    """Turn a network's name, such as ``table-xi``, into ``Table XI``."""
    return f"Table {table_numeral(name)}"


def sizes_text(sizes: Sequence[float]) -> str:
    """Write pipe diameters with blanks between them, for one cell of a table."""
    return " ".join(f"{size:g}" for size in sizes)
