"""Draws a sweep: the cost above, and below it the size of each pipeline whose size changes."""

from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pyport.common.metric import US, Units
from pyport.common.wording import abridged
from pyport.drawing.style import BLUE, RED, NotebookFigure
from pyport.sensitivity import Sweep

_MOST_ROWS = 60
_LEAST_LABELLED_SHARE = 0.03  # A band that spans less of the axis is too narrow for its label.

# These lengths are in inches.
_WIDTH = 7.5
_COST_HEIGHT = 3.6
_ROW_HEIGHT = 0.24


def draw_sweep(sweep: Sweep, units: Units = US) -> Figure:
    """Draw the least cost against the swept quantity, over bars showing where pipe sizes change."""
    changing = {change.line for change in sweep.changes}
    lines = sweep.points[0].design.network.lines
    rows = [index for index, line in enumerate(lines) if line.name in changing]
    bands_height = _ROW_HEIGHT * min(len(rows), _MOST_ROWS)
    figure = NotebookFigure(
        figsize=(_WIDTH, _COST_HEIGHT + bands_height + 1.6), layout="constrained"
    )
    if rows:
        ratios = (_COST_HEIGHT, bands_height)
        upper, lower = figure.subplots(2, 1, sharex=True, height_ratios=ratios)
        _draw_sizes(lower, sweep, rows, units)
    else:
        upper = lower = figure.subplots()
    _draw_cost(upper, sweep, units)
    lower.set_xlabel(f"{abridged(sweep.quantity, 60)} ({sweep.unit})", parse_math=False)
    return figure


def _draw_cost(axes: Axes, sweep: Sweep, units: Units) -> None:
    scale = units.value("_per_ton_mile", 1.0)
    swept = [(point.value, scale * point.design.cost_per_ton_mile) for point in sweep.points]
    changes = sorted({(change.value, scale * change.cost_per_ton_mile) for change in sweep.changes})
    axes.plot(*zip(*sorted(swept + changes), strict=True), color=BLUE, label="least cost")
    axes.plot(*zip(*swept, strict=True), ".", color=BLUE, label="values tried")
    if changes:
        marks = zip(*changes, strict=True)
        axes.plot(*marks, "o", color=RED, markerfacecolor="white", label="sizes change")
    axes.legend(frameon=False)
    axes.set_title("Cost of the cheapest design" + ("" if changes else ": no size changes"))
    axes.set_ylabel(
        f"dollars per {'' if units.is_metric else 'short '}{units.label('_per_ton_mile')}"
    )
    axes.ticklabel_format(useOffset=False)
    axes.margins(x=0)
    axes.grid(color="0.9")


def _draw_sizes(axes: Axes, sweep: Sweep, rows: list[int], units: Units) -> None:
    design = sweep.points[0].design
    start = sweep.points[0].value
    end = sweep.points[-1].value
    sizes = sorted(set(design.network.sizes_inches))
    shown = rows[:_MOST_ROWS]
    names = [design.network.lines[index].name for index in shown]
    fills = {}
    for row, (index, name) in enumerate(zip(shown, names, strict=True)):
        own = [change for change in sweep.changes if change.line == name]
        edges = [start, *(change.value for change in own), end]
        held = [design.diameter_inches[index], *(change.to_inches for change in own)]
        for left, right, size in zip(edges, edges[1:], held, strict=False):
            shade = 0.12 + 0.8 * sizes.index(size) / (len(sizes) - 1)
            fill = fills[size] = colormaps["Blues"](shade)
            axes.barh(row, right - left, 0.9, left, color=fill, edgecolor="black", linewidth=0.5)
            if right - left > _LEAST_LABELLED_SHARE * (end - start):
                ink = "white" if shade > 0.6 else "black"
                label = f"{units.value('_inches', size):.4g}"
                axes.text((left + right) / 2, row, label, ha="center", va="center", size=8, c=ink)
    axes.set_yticks(range(len(names)), [abridged(name, 24) for name in names], parse_math=False)
    axes.set(xlim=(start, end), ylim=(len(names) - 0.5, -0.5))
    left_out = f" (the first {len(shown)} of {len(rows)})" if len(rows) > len(shown) else ""
    axes.set_title(f"Pipe size in {units.label('_inches')}, where it changes{left_out}", size=10)
    key = [
        Patch(facecolor=fill, edgecolor="black", linewidth=0.5, label=units.text("_inches", size))
        for size, fill in sorted(fills.items())
    ]
    tight: dict[str, Any] = {"fontsize": 8, "columnspacing": 1, "handlelength": 1.2}
    axes.figure.legend(handles=key, loc="outside lower center", ncols=8, frameon=False, **tight)
