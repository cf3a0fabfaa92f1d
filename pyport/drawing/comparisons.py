"""Rail, truck and pipeline side by side: as bars for each network, or as curves over a sweep."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from pyport.common.wording import abridged, figure_of
from pyport.comparison import Comparison
from pyport.comparison.sweeps import ComparisonSweep
from pyport.drawing.style import RING_MARK, NotebookFigure, curve_style

# The pipeline comes first, so that it has the colour that it has in the other drawings.
_MODES = ("pipeline", "truck", "rail")
_HATCHES = ("", "//", "..")
_WIDTH_INCHES = 6.5


def draw_comparisons(comparisons: Mapping[str, Comparison]) -> Figure:
    """Draw the daily cost of each mode as a bar, in a group for each named comparison."""
    size = _WIDTH_INCHES, 1.4 + 0.85 * len(comparisons)
    figure = NotebookFigure(figsize=size, layout="constrained")
    axes = figure.subplots()
    for number, mode in enumerate(_MODES):
        costs = [getattr(comparison, mode).cost_per_day for comparison in comparisons.values()]
        rows = [row + 0.27 * (number - 1) for row in range(len(costs))]
        colour = curve_style(number)["color"]
        bars = axes.barh(
            rows, costs, 0.25, label=mode, color=colour, hatch=_HATCHES[number], edgecolor="white"
        )
        axes.bar_label(bars, [f"{cost:,.0f}" for cost in costs], padding=3, size=9)
    names = [abridged(name, 24) for name in comparisons]
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.invert_yaxis()
    axes.margins(x=0.15)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    label = "dollars a day"
    if any(comparison.mixed_dollars for comparison in comparisons.values()):
        label += "\nThese are different years' dollars, so the bars cannot be compared."
    axes.set(title="Cost of bringing the chips to the plant", xlabel=label)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def draw_comparison_sweep(sweep: ComparisonSweep) -> Figure:
    """Draw each mode's cost against the swept quantity, and mark where two cost the same.

    The cost is shown for each ton delivered. The daily costs all grow with the throughput, which
    would hide the differences between them.
    """
    figure = NotebookFigure(figsize=(_WIDTH_INCHES, 4.2), layout="constrained")
    axes = figure.subplots()
    values = [point.value for point in sweep.points]
    tons = [point.design.delivered_tpd for point in sweep.points]
    crossings = [
        (crossing.value, crossing.cost_per_day / np.interp(crossing.value, values, tons))
        for crossing in sweep.crossings
    ]
    for number, mode in enumerate(_MODES):
        curve = [
            (point.value, point.cost_per_day(mode) / point.design.delivered_tpd)
            for point in sweep.points
        ]
        # The curve goes through its own crossings, so that it meets the other at the mark.
        for crossing, place in zip(sweep.crossings, crossings, strict=True):
            if mode in (crossing.cheaper_below, crossing.cheaper_above):
                curve.append(place)
        axes.plot(*zip(*sorted(curve), strict=True), label=mode, **curve_style(number))
    if crossings:
        axes.plot(*zip(*crossings, strict=True), color="black", label="break-even", **RING_MARK)
    for place in crossings:
        axes.annotate(figure_of(place[0]), place, (4, 7), textcoords="offset points", size=9)
    axes.set_xlabel(f"{abridged(sweep.quantity, 60)} ({sweep.unit})", parse_math=False)
    axes.set(title="Rail, truck and pipeline", ylabel="dollars a short ton delivered")
    axes.ticklabel_format(useOffset=False)
    axes.margins(x=0)
    axes.grid(color="0.9")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, handlelength=3)
    return figure
