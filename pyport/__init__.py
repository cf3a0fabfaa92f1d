"""Hoffman's 1967 method for woodchip pipelines, in Python and NumPy.

The names in ``__all__`` are the documented API. Each is imported when it is first used, so that
reading cards does not wait for NumPy, nor a search for matplotlib.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyport.comparison import Comparison, Route, compare_modes
    from pyport.comparison.sweeps import ComparisonSweep, compare_sweep
    from pyport.costs import Costs, Duty, HeadLoss, price, woodchip_head_loss
    from pyport.datacards import Deck, Problem, parse_deck, punch_problem, read_deck
    from pyport.design import Design
    from pyport.drawing import draw_comparison_sweep, draw_network, draw_sweep
    from pyport.errors import InputError
    from pyport.exact import optimize
    from pyport.network import Line, Network, Rates
    from pyport.network_file import load_network, load_rates, network_from_rows, parse_network
    from pyport.objective import Polynomial
    from pyport.report import Output, run_deck
    from pyport.search import Search, Trial, search_1967
    from pyport.sensitivity import Sweep, sweep
    from pyport.supply import Area, Supply, Yields, chip_supply, load_areas


_MODULES = {
    "comparison": ("Comparison", "Route", "compare_modes"),
    "comparison.sweeps": ("ComparisonSweep", "compare_sweep"),
    "costs": ("Costs", "Duty", "HeadLoss", "price", "woodchip_head_loss"),
    "datacards": ("Deck", "Problem", "parse_deck", "punch_problem", "read_deck"),
    "design": ("Design",),
    "drawing": ("draw_comparison_sweep", "draw_network", "draw_sweep"),
    "errors": ("InputError",),
    "exact": ("optimize",),
    "network": ("Line", "Network", "Rates"),
    "network_file": ("load_network", "load_rates", "network_from_rows", "parse_network"),
    "objective": ("Polynomial",),
    "report": ("Output", "run_deck"),
    "search": ("Search", "Trial", "search_1967"),
    "sensitivity": ("Sweep", "sweep"),
    "supply": ("Area", "Supply", "Yields", "chip_supply", "load_areas"),
}
__all__ = [
    "Area", "Comparison", "ComparisonSweep", "Costs", "Deck", "Design", "Duty", "HeadLoss",
    "InputError", "Line", "Network", "Output", "Polynomial", "Problem", "Rates", "Route", "Search",
    "Supply", "Sweep", "Trial", "Yields", "chip_supply", "compare_modes", "compare_sweep",
    "draw_comparison_sweep", "draw_network", "draw_sweep", "load_areas", "load_network",
    "load_rates", "network_from_rows", "optimize", "parse_deck", "parse_network", "price",
    "punch_problem", "read_deck", "run_deck", "search_1967", "sweep", "woodchip_head_loss",
]  # fmt: skip


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
