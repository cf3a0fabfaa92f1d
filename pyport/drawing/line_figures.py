"""Draws the thesis's Figures 1 to 3 for any pipeline, in styles that print in black and white."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pyport.costs import Array
from pyport.drawing.style import RING_MARK, NotebookFigure, curve_style
from pyport.errors import printable
from pyport.line_study import LineStudy, Point
from pyport.network import Network

_CONCENTRATION = "Concentration C (chips by volume)"
_COST = "Cost X (dollars per ton-mile)"

_OPTIMUM: dict[str, Any] = {"marker": "*", "markersize": 13, "color": "black", "linestyle": ""}


def draw_line(number: int, network: Network, index: int = 0) -> Figure:
    """Draw the thesis's Figure 1, 2 or 3 for the line at `index` in a network."""
    draw = {1: draw_derivatives, 2: draw_surface, 3: draw_cost_curves}[number]
    return draw(LineStudy(network, index))


def draw_derivatives(study: LineStudy) -> Figure:
    """Draw Figure 1: the cost's slopes by concentration and by diameter, against concentration."""
    figure = _titled_figure(study, "Slopes of the cost, by pipe size", height=6.2)
    upper, lower = figure.subplots(2, 1, sharex=True)
    sizes = _sizes_shown(study)
    concentration = _concentrations(study, sizes, beyond=1.5)
    by_concentration, by_size = study.slopes(np.array(sizes)[:, None], concentration)
    at_limit = np.searchsorted(concentration, study.max_concentration) - 1
    for number, size in enumerate(sizes):
        style = curve_style(number)
        upper.plot(concentration, by_concentration[number], label=_size_label(study, size), **style)
        lower.plot(concentration, by_size[number], **style)
        for level in np.flatnonzero(np.diff(np.sign(by_concentration[number])) > 0):
            upper.plot(concentration[level], 0, color=style["color"], **RING_MARK)
            lower.plot(
                concentration[level], by_size[number, level], color=style["color"], **RING_MARK
            )
    upper.plot([], [], color="black", label="where ∂X/∂C = 0", **RING_MARK)
    for axes, slopes in ((upper, by_concentration), (lower, by_size)):
        # The slopes plunge as C falls, so the scale is chosen to show where they cross zero.
        reach = 1.15 * max(slopes.max(), 2 * np.abs(slopes[:, at_limit]).min(), 1e-9)
        axes.set_ylim(-reach, reach)
        axes.axhline(0, color="black", linewidth=0.8)
        _shade_beyond_cmax(axes, study, concentration)
    upper.set_ylabel("∂X/∂C\n(dollars per ton-mile)")
    lower.set_ylabel("∂X/∂D\n(dollars per ton-mile per inch)")
    lower.set_xlabel(_CONCENTRATION)
    _legend(figure, upper, columns=3)
    return figure


def draw_surface(study: LineStudy) -> Figure:
    """Draw Figure 2: a 3-D surface of one pipeline's cost over diameter and concentration.

    Planes cut it at the maximum concentration, and at the sizes on either side of the ideal
    diameter.
    """
    figure = _titled_figure(study, "Response surface with intersecting planes", height=5.8)
    # matplotlib's own sorting by depth would hide the cuts behind the surface, so it is off.
    axes: Any = figure.add_subplot(projection="3d", computed_zorder=False)
    limit = study.max_concentration
    lowest = study.theoretical
    below, above = study.sizes_around(1)
    cuts = sorted({*below, *above, study.optimum.diameter_inches})
    spanned = [*cuts, lowest.diameter_inches]
    diameter = np.linspace(0.93 * min(spanned), 1.2 * max(spanned), 41)
    least = min(study.cheapest_in(size).concentration for size in cuts)
    concentration = np.linspace(0.75 * least, limit, 31)
    cost = study.cost(diameter[:, None], concentration)
    depth = cost.max() - cost.min()
    floor = max(0.0, cost.min() - 0.3 * depth)
    top = cost.max()

    def plane(across: Array, along: Array, colour: str) -> None:
        """Draw a vertical plane from the floor up to the surface."""
        across, along = np.broadcast_arrays(across, along)
        curve = study.cost(across, along)
        heights = np.array([np.full_like(curve, floor), curve])
        grids = np.array([across, across]), np.array([along, along])
        axes.plot_surface(
            *grids, heights, color=colour, alpha=0.2, shade=False, rcount=1, ccount=1, linewidth=0
        )

    handles: list[Line2D | Patch] = []
    for size in cuts:
        plane(np.array(size), concentration, curve_style(_sizes_shown(study).index(size))["color"])
    plane(diameter, np.array(limit), "0.4")
    mesh = np.meshgrid(diameter, concentration, indexing="ij")
    axes.plot_surface(
        *mesh, cost, rstride=2, cstride=2, color="0.96", edgecolor="0.55", linewidth=0.3,
        alpha=0.75, shade=False,
    )  # fmt: skip
    for size in cuts:
        style = curve_style(_sizes_shown(study).index(size))
        curve = study.cost(size, concentration)
        label = f"plane D = {_size_label(study, size)}"
        handles += axes.plot(np.full_like(curve, size), concentration, curve, label=label, **style)
    edge = diameter, np.full_like(diameter, limit), cost[:, -1]
    handles += axes.plot(*edge, color="black", label=f"plane C = Cmax = {limit:g}")
    label = f"Dt = {lowest.diameter_inches:.2f} in, lowest at Cmax"
    handles += axes.plot(*lowest, color="black", label=label, **RING_MARK)
    handles += axes.plot(*study.optimum, label=_optimum_label(study.optimum), **_OPTIMUM)

    axes.set(xlim=diameter[[0, -1]], ylim=concentration[[0, -1]], zlim=(floor, top + 1e-12))
    axes.set_xlabel("Diameter D (inches)", labelpad=6)
    axes.set_ylabel(_CONCENTRATION.replace(" (", "\n("), labelpad=12)
    axes.set_zlabel(_COST, labelpad=12)
    axes.tick_params(axis="z", pad=6)
    axes.locator_params(nbins=5)
    axes.view_init(elev=24, azim=62)
    axes.invert_xaxis()
    axes.set_box_aspect((1.3, 1, 0.85), zoom=0.88)
    figure.legend(handles=handles, loc="outside lower center", ncols=2, frameon=False, fontsize=9)
    return figure


def draw_cost_curves(study: LineStudy) -> Figure:
    """Draw Figure 3: cost against concentration, for the pipe sizes near the ideal diameter."""
    figure = _titled_figure(study, "Cost against concentration, by pipe size", height=5.0)
    axes = figure.subplots()
    sizes = _sizes_shown(study)
    concentration = _concentrations(study, sizes, beyond=1.3)
    cheapest = [study.cheapest_in(size) for size in sizes]
    for number, (size, least_at, cost) in enumerate(cheapest):
        style = curve_style(number)
        curve = study.cost(size, concentration)
        axes.plot(concentration, curve, label=_size_label(study, size), **style)
        axes.plot(least_at, cost, color=style["color"], zorder=3, **RING_MARK)
    axes.plot([], [], color="black", label="least for the size", **RING_MARK)
    axes.plot(*study.optimum[1:], label=_optimum_label(study.optimum), zorder=4, **_OPTIMUM)
    costs = [point.cost_per_ton_mile for point in cheapest]
    margin = max(max(costs) - min(costs), min(costs) / len(costs) ** 2, 1e-9)
    axes.set_ylim(max(0.0, min(costs) - 0.2 * margin), max(costs) + 0.35 * margin)
    axes.set(xlabel=_CONCENTRATION, ylabel=_COST)
    _shade_beyond_cmax(axes, study, concentration)
    _legend(figure, axes, columns=2)
    return figure


def _titled_figure(study: LineStudy, title: str, height: float) -> Figure:
    """Make an empty page-wide drawing, titled with the pipeline's flow and length."""
    duty = study.duty
    network = study.network
    given = (
        f"W = {duty.throughput_tpd:,g} short tons a day, L = {duty.length_miles:,g} miles, "
        f"rise = {duty.rise_feet:,g} feet"
    )
    if len(network.lines) > 1:
        name = textwrap.fill(printable(network.lines[study.index].name), 50)
        given = f"Line {name}, taken by itself\n{given}"
    figure = NotebookFigure(figsize=(6.5, height), layout="constrained")
    figure.suptitle(f"{title}\n{given}", fontsize=11, linespacing=1.5, parse_math=False)
    return figure


def _sizes_shown(study: LineStudy) -> list[float]:
    """Return the sizes to plot: one below the ideal diameter, three above it, and the optimum.

    A still smaller size would cost so much as to be far off the scale.
    """
    below, above = study.sizes_around(3)
    return sorted({*below[-1:], *above, study.optimum.diameter_inches})


def _concentrations(study: LineStudy, sizes: list[float], beyond: float) -> Array:
    least = min(study.cheapest_in(size).concentration for size in sizes)
    return np.linspace(0.6 * least, min(1.0, beyond * study.max_concentration), 400)


def _size_label(study: LineStudy, size: float) -> str:
    below, above = study.sizes_around(1)
    return f"{size:g} in" + (" (D2)" if size in below else " (D3)" if size in above else "")


def _optimum_label(point: Point) -> str:
    size, concentration, cost = point
    return f"optimum: {size:g} in, C = {concentration:.3f}, X = {cost:.5f}"


def _shade_beyond_cmax(axes: Axes, study: LineStudy, concentration: Array) -> None:
    axes.set_xlim(concentration[0], concentration[-1])
    label = f"beyond Cmax = {study.max_concentration:g}"
    axes.axvspan(study.max_concentration, concentration[-1], color="0.9", zorder=0, label=label)
    axes.grid(color="0.8", linewidth=0.4)


def _legend(figure: Figure, axes: Axes, columns: int) -> None:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(
        handles, labels, loc="outside lower center", ncols=columns, frameon=False, handlelength=3,
        fontsize=9,
    )  # fmt: skip
