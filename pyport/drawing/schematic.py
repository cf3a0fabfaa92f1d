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
from pyport.drawing.style import BLUE, JUNCTION_MARK, PLANT_MARK, SUPPLY_MARK, NotebookFigure
from pyport.errors import InputError
from pyport.exact import optimize
from pyport.network import Network
from pyport.network_file import NetworkLike

MOST_LINES_DRAWN = 500

_FONT_SIZE = 9  # The page grows with the network, so that the type never has to shrink.
_NAME_CHARACTERS = 32
_NEW = BLUE
_EXISTING = "0.55"

# These lengths are in inches.
_MARGIN = 0.3
_HEADER = 0.75
_FOOTER = 0.5
_LABEL_HEIGHT = 0.56
_LEAST_WIDTH = 6.5


@dataclass(frozen=True)
class _Page:
    """The layout's grid, in inches. Chips flow to the right, or downwards if the page is upright.

    A line's depth is the number of lines between it and the plant. A lane is one row of pipes,
    parallel to the flow.
    """

    upright: bool
    line_length: float
    lane_spacing: float
    plant_space: float
    depths: int
    lanes: int

    @property
    def size(self) -> tuple[float, float]:
        along = self.depths * self.line_length + self.plant_space
        across = self.lanes * self.lane_spacing
        return (across, along) if self.upright else (along, across)

    def point(self, depth: float, lane: float) -> tuple[float, float]:
        """Return the position on the page of a depth and a lane."""
        along = depth * self.line_length + self.plant_space
        if self.upright:
            return lane * self.lane_spacing, along
        return self.size[0] - along, (self.lanes - lane - 0.5) * self.lane_spacing


def check_drawable(network: Network) -> None:
    """Raise `InputError` if the network has too many lines to draw."""
    if len(network.lines) > MOST_LINES_DRAWN:
        count = f"{len(network.lines):,}"
        raise InputError(f"a drawing holds at most {MOST_LINES_DRAWN} lines, not {count}")


def draw_network(
    design: Design | NetworkLike, title: str | None = None, units: Units = US
) -> Figure:
    """Draw a design as a schematic, not to scale. A pipe's thickness shows its size.

    In place of a design it takes a network, a path or a name, and draws the cheapest design.
    """
    if not isinstance(design, Design):
        design = optimize(design)
    network = design.network
    check_drawable(network)
    depth, lane = _lay_out(network)
    labels = [_label(design, index, units) for index in range(len(network.lines))]
    plant = abridged(network.plant or "plant", _NAME_CHARACTERS)
    page = _smaller_page(labels, plant, max(depth) + 1, max(lane) + 1)

    width = max(page.size[0] + 2 * _MARGIN, _LEAST_WIDTH)
    height = page.size[1] + _HEADER + _FOOTER
    figure = NotebookFigure(figsize=(width, height))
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
        axes.plot(*head, zorder=3, **(SUPPLY_MARK if line.supply_tpd else JUNCTION_MARK))
        label_at = page.point(depth[index] + (0.48 if page.upright else 1), lane[index])
        _write_label(axes, labels[index], label_at, page.upright)
    _draw_plant(axes, page, plant, max(lane[index] for index in network.outfalls))
    _write_header_and_key(figure, design, title or network.title, units)
    return figure


def _lay_out(network: Network) -> tuple[list[int], list[int]]:
    """Return each pipeline's depth (how many lie between it and the plant) and lane (its row).

    The longest branch above a junction keeps the lane of the pipeline that it feeds. Every other
    branch takes the nearest lane that is free for all its length, so that no two pipes cross.
    """
    reach = [1] * len(network.lines)  # the most lines from here to a source, this one included
    for index in network.upstream_first:
        reach[index] += max((reach[feeder] for feeder in network.feeders[index]), default=0)
    depth = [0] * len(reach)
    lane = [0] * len(reach)
    free = [0] * max(reach)  # at each depth, the first lane not yet taken

    def longest_first(lines: tuple[int, ...]) -> list[int]:
        return sorted(lines, key=lambda index: -reach[index])

    waiting = [(index, 0) for index in reversed(longest_first(network.outfalls))]
    while waiting:
        index, start = waiting.pop()
        end = start + reach[index]
        chosen = max(free[start:end])
        free[start:end] = [chosen + 1] * (end - start)
        if start:
            # The pipe that crosses the lanes to this branch's junction needs a clear path.
            free[start - 1] = max(free[start - 1], chosen + 1)
        for step in range(start, end):
            depth[index] = step
            lane[index] = chosen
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
    if line.from_place and line.from_place != line.name:
        name += f" from {abridged(line.from_place, _NAME_CHARACTERS)}"
    tons, inches, miles = ("tonnes", "mm", "km") if units.is_metric else ("tons", "in", "mi")
    flow = f"{figure('_tpd', network.throughput_tpd[index])} {tons}/day"
    if line.supply_tpd and network.feeders[index]:
        flow += f" (+{figure('_tpd', line.supply_tpd)})"
    diameter = units.value("_inches", design.diameter_inches[index])
    size = f"{diameter:.4g} {inches}, {figure('_miles', line.length_miles)} {miles}"
    return f"{name}: {size}", f"{flow}, C {design.concentration[index]:.3f}"


def _smaller_page(labels: list[tuple[str, str]], plant: str, depths: int, lanes: int) -> _Page:
    """Choose a page on which chips flow rightwards, unless an upright one is much smaller."""
    longest = sorted({text for label in labels for text in label}, key=len)[-20:]
    label_width = max(map(_text_width, longest)) + 0.4
    plant_width = 1.1 * _text_width(plant) + 0.2
    across = _Page(False, label_width, _LABEL_HEIGHT, plant_width, depths, lanes)
    lane_width = max(label_width, plant_width)
    upright = _Page(True, _LABEL_HEIGHT, lane_width, _LABEL_HEIGHT, depths, lanes)
    return upright if max(across.size) > max(10, 1.3 * max(upright.size)) else across


def _text_width(text: str) -> float:
    """Return how many inches a text takes in bold type."""
    bold = FontProperties(size=_FONT_SIZE, weight="bold")
    with warnings.catch_warnings(action="ignore"):  # Saving reports any missing glyph.
        return text_to_path.get_text_width_height_descent(text, bold, False)[0] / 72


def _write_label(
    axes: Axes, label: tuple[str, str], anchor: tuple[float, float], upright: bool
) -> None:
    clearance = 0 if upright else 4
    style: dict[str, Any] = {"textcoords": "offset points", "va": "center", "size": _FONT_SIZE}
    for text, side, weight in zip(label, (1, -1), ("bold", "normal"), strict=True):
        offset = 9, side * (clearance + 6) - 0.5
        axes.annotate(text, anchor, offset, weight=weight, parse_math=False, **style)


def _draw_plant(axes: Axes, page: _Page, name: str, last_lane: int) -> None:
    """Draw the plant as a bar, so that the lines that reach it do not seem to join each other."""
    ends = zip(page.point(0, 0), page.point(0, last_lane), strict=True)
    axes.plot(*ends, zorder=4, linewidth=13, **PLANT_MARK)
    plant = page.point(0, last_lane / 2)
    offset, side = ((-6, -16), "left") if page.upright else ((10, 0), "left")
    style: dict[str, Any] = {"textcoords": "offset points", "va": "center", "parse_math": False}
    axes.annotate(name, plant, offset, ha=side, size=_FONT_SIZE + 1, **style)


def _write_header_and_key(figure: Figure, design: Design, title: str, units: Units) -> None:
    width, height = figure.get_size_inches()
    count = len(design.network.lines)
    title = title or f"Network of {count} line{'s' if count > 1 else ''}"
    title = abridged(title, int(9 * width))
    rate = units.value("_per_ton_mile", design.cost_per_ton_mile)
    tons = "Tonnes are oven-dry" if units.is_metric else "Tons are oven-dry short tons"
    per = units.label("_per_ton_mile")
    cost = f"${rate:.5f} a {per}. {tons}. C is chips by volume. Not to scale."
    for text, drop, size in ((title, 0.28, _FONT_SIZE + 3), (cost, 0.5, _FONT_SIZE)):
        figure.text(0.5, 1 - drop / height, text, ha="center", size=size, parse_math=False)
    joining = any(design.network.feeders[source] for source in design.network.sources)
    supply = "chips injected (+ at a junction)" if joining else "chips injected"
    key = [Line2D([], [], label=supply, **SUPPLY_MARK)]
    for existing, name, colour in ((False, "new pipe", _NEW), (True, "existing pipe", _EXISTING)):
        if any((line.diameter_inches is not None) == existing for line in design.network.lines):
            key.append(Line2D([], [], color=colour, linewidth=3, label=name))
    figure.legend(handles=key, loc="lower center", ncols=3, frameon=False, fontsize=_FONT_SIZE)
