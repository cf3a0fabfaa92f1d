"""The pictures on the page that `verify` saves. matplotlib is loaded only to draw one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from harness.reporting.documents import Picture
from harness.verification.claims.thesis import Thesis, table_title
from pyport.comparison import Comparison
from pyport.comparison.sweeps import compare_sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUBJECTS = {
    1: "the two slopes of the cost",
    2: "the cost surface",
    3: "the cost in each size",
}


def line_figure(number: int, thesis: Thesis) -> Picture:
    """Return the thesis's Figure 1, 2 or 3, redrawn for the pipeline of Table I."""

    def draw() -> Figure:
        from pyport.drawing import draw_line

        return draw_line(number, thesis.networks["table-i"])

    caption = f"Figure {number}, {_SUBJECTS[number]}, redrawn for Table I's line."
    return Picture(draw, f"{caption} The thesis does not say which line it drew.")


def network_figure(number: int, name: str, thesis: Thesis) -> Picture:
    """Return the thesis's Figure 4 or 5, which is a schematic of the network of this name."""

    def draw() -> Figure:
        from pyport.drawing import draw_network

        return draw_network(thesis.designs[name])

    return Picture(draw, f"Figure {number}, redrawn with the optimum of {table_title(name)}.")


def montana_map(thesis: Thesis) -> Picture:
    """Return our reconstruction of the thesis's Figure 6, the map of the Montana network."""

    def draw() -> Figure:
        from pyport.drawing import draw_montana

        return draw_montana(thesis.designs["table-xi"])

    return Picture(draw, "The five-line network of Table XI.")


def daily_costs(comparisons: Mapping[str, Comparison]) -> Picture:
    """Return a bar chart of Table XII's daily costs by rail, truck and pipeline."""

    def draw() -> Figure:
        from pyport.drawing import draw_comparisons

        return draw_comparisons({table_title(name): each for name, each in comparisons.items()})

    return Picture(draw, "Table XII's totals, recomputed.")


def break_even(thesis: Thesis) -> Picture:
    """Return a chart of the rail, truck and pipeline costs from Libby as the tonnage varies."""

    def draw() -> Figure:
        from pyport.drawing import draw_comparison_sweep

        libby = thesis.networks["table-ix"]
        swept = compare_sweep(libby, "supply_tpd", range(250, 2501, 125), railway_of="table-ix")
        return draw_comparison_sweep(swept)

    caption = "Libby to Thompson Falls at other throughputs, with rail on Table XII's longer route."
    return Picture(draw, caption)
