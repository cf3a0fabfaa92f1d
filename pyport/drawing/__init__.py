"""A schematic of a design: every line with its size and flow, running to the plant."""

import warnings
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from pyport.common.metric import US, Units
from pyport.common.wording import abridged, figure_of
from pyport.design import Design
from pyport.drawing.line_figures import draw_line
from pyport.errors import InputError
from pyport.network import Network

__all__ = ["check_drawable", "draw_line", "draw_network"]

MOST_LINES_DRAWN = 500

_POINTS = 9  # the type size; the page grows with the network, so that this never shrinks
_NAME_CHARACTERS = 32
_MARGIN, _HEADER, _FOOTER, _PLANT_ROOM, _LEAST_WIDTH = 0.3, 0.75, 0.5, 0.55, 6.5  # inches
_NEW, _EXISTING = "#0072B2", "0.55"
_SUPPLY: dict[str, Any] = {"marker": "o", "markersize": 8, "color": "#D55E00", "linestyle": ""}
_JUNCTION: dict[str, Any] = {"marker": "o", "markersize": 5, "color": "black", "linestyle": ""}
_PLANT: dict[str, Any] = {"marker": "s", "markersize": 12, "color": "0.25", "linewidth": 13}


@dataclass(frozen=True)
class _Page:
    """Where the cells of the layout fall, in inches. Chips flow rightwards or, upright, down."""

    upright: bool
    line_length: float
    lane_spacing: float
    depths: int
    lanes: int

    @property
    def size(self) -> tuple[float, float]:
        along = self.depths * self.line_length + _PLANT_ROOM
        across = self.lanes * self.lane_spacing
        return (across, along) if self.upright else (along, across)

    def point(self, depth: float, lane: float) -> tuple[float, float]:
        """The point so many lines from the plant."""
        along = depth * self.line_length + _PLANT_ROOM
        if self.upright:
            return lane * self.lane_spacing, along
        return self.size[0] - along, (self.lanes - lane - 0.5) * self.lane_spacing


def check_drawable(network: Network) -> None:
    if len(network.lines) > MOST_LINES_DRAWN:
        count = f"{len(network.lines):,}"
        raise InputError(f"a drawing holds at most {MOST_LINES_DRAWN} lines, not {count}")


def draw_network(design: Design, title: str | None = None, units: Units = US) -> Figure:
    """The network as a figure, not to scale. A pipe's thickness shows its size."""
    network = design.network
    check_drawable(network)
    depth, lane = _lay_out(network)
    labels = [_label(design, index, units) for index in range(len(network.lines))]
    page = _smaller_page(labels, max(depth) + 1, max(lane) + 1)

    width = max(page.size[0] + 2 * _MARGIN, _LEAST_WIDTH)
    height = page.size[1] + _HEADER + _FOOTER
    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1))
    left = (width - page.size[0]) / 2
    axes.set(xlim=(-left, width - left), ylim=(-_FOOTER, height - _FOOTER))
    axes.set_axis_off()

    thickest = max(design.diameter_inches)
    for index, line in enumerate(network.lines):
        outlet = network.downstream[index]
        head = page.point(depth[index] + 1, lane[index])
        foot = page.point(depth[index], lane[index])
        junction = foot if outlet is None else page.point(depth[index], lane[outlet])
        colour = _NEW if line.diameter_inches is None else _EXISTING
        thickness = max(0.8, 5 * design.diameter_inches[index] / thickest)
        pipe = zip(head, foot, junction, strict=True)
        axes.plot(*pipe, color=colour, linewidth=thickness, solid_capstyle="butt")
        arrow = page.point(depth[index] + (0.35 if page.upright else 0.07), lane[index])
        axes.plot(*arrow, marker="v" if page.upright else ">", markersize=thickness + 5, c=colour)
        axes.plot(*head, zorder=3, **(_SUPPLY if line.supply_tpd else _JUNCTION))
        label_at = page.point(depth[index] + (0.48 if page.upright else 1), lane[index])
        _write_label(axes, labels[index], label_at, page.upright)
    _draw_plant(axes, page, max(lane[index] for index, own in enumerate(depth) if own == 0))
    _write_header_and_key(figure, design, title or network.title, units)
    return figure


def _lay_out(network: Network) -> tuple[list[int], list[int]]:
    """Each line's count of lines from the plant, and its lane.

    The longest way up from a junction runs straight on. Each other branch takes the nearest lane
    that is free for all its length, so that no two pipes cross.
    """
    reach = [1] * len(network.lines)  # the most lines from here to a source, this one included
    for index in network.upstream_first:
        reach[index] += max((reach[feeder] for feeder in network.feeders[index]), default=0)
    depth, lane = [0] * len(reach), [0] * len(reach)
    free = [0] * max(reach)  # at each depth, the first lane not yet taken

    def longest_first(lines: tuple[int, ...]) -> list[int]:
        return sorted(lines, key=lambda index: -reach[index])

    waiting = [(index, 0) for index in reversed(longest_first(network.outfalls))]
    while waiting:
        index, start = waiting.pop()
        end = start + reach[index]
        chosen = max(free[start:end])
        free[start:end] = [chosen + 1] * (end - start)
        if start:  # nothing may lie against the pipe that takes this branch to its junction
            free[start - 1] = max(free[start - 1], chosen + 1)
        for step in range(start, end):
            depth[index], lane[index] = step, chosen
            feeders = longest_first(network.feeders[index])
            waiting += [(feeder, step + 1) for feeder in reversed(feeders[1:])]
            index = feeders[0] if feeders else index
    return depth, lane


def _label(design: Design, index: int, units: Units) -> tuple[str, str]:
    def figure(key: str, value: float) -> str:
        return figure_of(units.value(key, value), 3)

    network = design.network
    line = network.lines[index]
    name = abridged(line.name, _NAME_CHARACTERS)
    tons, inches, miles = ("tonnes", "mm", "km") if units.is_metric else ("tons", "in", "mi")
    flow = f"{figure('_tpd', network.throughput_tpd[index])} {tons}/day"
    if line.supply_tpd and network.feeders[index]:
        flow += f" (+{figure('_tpd', line.supply_tpd)})"
    diameter = units.value("_inches", design.diameter_inches[index])
    size = f"{diameter:.4g} {inches}, {figure('_miles', line.length_miles)} {miles}"
    return f"{name}: {size}", f"{flow}, C {design.concentration[index]:.3f}"


def _smaller_page(labels: list[tuple[str, str]], depths: int, lanes: int) -> _Page:
    """Across the page, unless the network is so long that upright is much the more compact."""
    bold = FontProperties(size=_POINTS, weight="bold")
    longest = sorted({text for label in labels for text in label}, key=len)[-20:]
    with warnings.catch_warnings(action="ignore"):  # a missing glyph is reported on saving
        sizes = [text_to_path.get_text_width_height_descent(text, bold, False) for text in longest]
    room = max(size[0] for size in sizes) / 72 + 0.4
    across = _Page(False, room, 0.56, depths, lanes)
    upright = _Page(True, 0.56, room, depths, lanes)
    return upright if max(across.size) > max(10, 1.3 * max(upright.size)) else across


def _write_label(
    axes: Axes, label: tuple[str, str], anchor: tuple[float, float], upright: bool
) -> None:
    clearance = 0 if upright else 4
    style: dict[str, Any] = {"textcoords": "offset points", "va": "center", "size": _POINTS}
    for text, side, weight in zip(label, (1, -1), ("bold", "normal"), strict=True):
        offset = 9, side * (clearance + 6) - 0.5
        axes.annotate(text, anchor, offset, weight=weight, parse_math=False, **style)


def _draw_plant(axes: Axes, page: _Page, last_lane: int) -> None:
    """A bar that each last line reaches by itself, so that none seems to join another."""
    axes.plot(*zip(page.point(0, 0), page.point(0, last_lane), strict=True), zorder=4, **_PLANT)
    plant = page.point(0, last_lane / 2)
    offset, side = ((0, -16), "center") if page.upright else ((10, 0), "left")
    axes.annotate(
        "plant", plant, offset, textcoords="offset points", ha=side, va="center", size=_POINTS + 1
    )


def _write_header_and_key(figure: Figure, design: Design, title: str, units: Units) -> None:
    width, height = figure.get_size_inches()
    count = len(design.network.lines)
    title = title or f"Network of {count} line{'s' if count > 1 else ''}"
    title = abridged(title, int(9 * width))
    rate = units.value("_per_ton_mile", design.cost_per_ton_mile)
    tons = "Tonnes are oven-dry" if units.is_metric else "Tons are oven-dry short tons"
    per = units.label("_per_ton_mile")
    cost = f"${rate:.5f} a {per}. {tons}. C is chips by volume. Not to scale."
    for text, drop, size in ((title, 0.28, _POINTS + 3), (cost, 0.5, _POINTS)):
        figure.text(0.5, 1 - drop / height, text, ha="center", size=size, parse_math=False)
    joining = any(design.network.feeders[source] for source in design.network.sources)
    supply = "chips injected (+ at a junction)" if joining else "chips injected"
    key = [Line2D([], [], label=supply, **_SUPPLY)]
    for existing, name, colour in ((False, "new pipe", _NEW), (True, "existing pipe", _EXISTING)):
        if any((line.diameter_inches is not None) == existing for line in design.network.lines):
            key.append(Line2D([], [], color=colour, linewidth=3, label=name))
    figure.legend(handles=key, loc="lower center", ncols=3, frameon=False, fontsize=_POINTS)
