"""A reconstruction of the thesis's Figure 6, the map of the Montana network.

The scan has lost the map. The four towns are drawn where they are, and the two junctions are placed
from the lengths in Table VII.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pyport.design import Design
from pyport.drawing.style import BLUE, JUNCTION_MARK, PLANT_MARK, SUPPLY_MARK, NotebookFigure
from pyport.network import Network


class Town(NamedTuple):
    """A town and its approximate position, in degrees."""

    name: str
    north: float
    west: float


# Table VII names each line by the letters of its two ends, so that DC runs from D to C.
TOWNS = {
    "A": Town("Thompson Falls", 47.60, 115.34),
    "D": Town("Libby", 48.39, 115.56),
    "E": Town("Sandpoint", 48.28, 116.55),
    "F": Town("Bonners Ferry", 48.69, 116.32),
}
_PLANT = "A"
_MILES_A_DEGREE_NORTH = 69.09
_MILES_A_DEGREE_WEST = _MILES_A_DEGREE_NORTH * math.cos(math.radians(48.15))
_FITTING_ROUNDS = 300
_SCALE_BAR_MILES = 10
_LABEL: dict[str, Any] = {"textcoords": "offset points", "size": 9}


def place_points(network: Network) -> tuple[dict[str, complex], float]:
    """Return the map position of each lettered town and junction, and a winding factor.

    A position is a complex number of miles east and north. The factor is a pipeline's real length
    over the straight distance between its ends. The junctions go where, by least squares, that
    factor is most nearly the same for every pipeline.
    """
    points = {
        letter: complex(-town.west * _MILES_A_DEGREE_WEST, town.north * _MILES_A_DEGREE_NORTH)
        for letter, town in TOWNS.items()
    }
    miles = {line.name: line.length_miles for line in network.lines}
    junctions = sorted(set("".join(miles)) - set(TOWNS))
    centre = sum(points.values()) / len(points)
    points |= dict.fromkeys(junctions, centre)
    shrinkage = 0.0
    for _ in range(_FITTING_ROUNDS):
        for junction in junctions:
            # Each pipeline implies a position, at the right distance from its other end.
            ends = {name: points[name.replace(junction, "")] for name in miles if junction in name}
            asked = [
                end + shrinkage * miles[name] * np.exp(1j * np.angle(points[junction] - end))
                for name, end in ends.items()
            ]
            points[junction] = complex(np.average(asked, weights=[miles[n] ** -2 for n in ends]))
        shares = [abs(points[name[0]] - points[name[1]]) / miles[name] for name in miles]
        shrinkage = sum(shares) / len(shares)
    return points, 1 / shrinkage


def draw_montana(design: Design) -> Figure:
    """Draw Figure 6 with the sizes of a design of Table XI's five-line network."""
    network = design.network
    points, winding = place_points(network)
    figure = NotebookFigure(figsize=(6.5, 7.2), layout="constrained")
    axes = figure.subplots()
    for line, inches in zip(network.lines, design.diameter_inches, strict=True):
        start, end = (points[letter] for letter in line.name)
        thickness = 5 * inches / max(design.diameter_inches)
        axes.plot(*zip(_degrees(start), _degrees(end), strict=True), c=BLUE, linewidth=thickness)
        label = f"{line.name}: {line.length_miles:g} miles\n{inches:g}-inch pipe"
        _label_line(axes, label, start, end)
    supplies = {line.name[0]: line.supply_tpd for line in network.lines}
    for letter, point in points.items():
        _draw_point(axes, letter, point, supplies.get(letter, 0))
    _draw_frame(axes)
    figure.suptitle("The Montana network: a reconstruction of Figure 6", size=12)
    figure.supxlabel(
        "The scan of the thesis has lost its map. The towns are where they really are.\n"
        "Junctions B and C are inferred from Table VII, by taking every line to be\n"
        f"about {winding:.2f} times as long as the straight stretch drawn for it.",
        size=9,
    )
    return figure


def _degrees(point: complex) -> tuple[float, float]:
    """Return a position as degrees west and degrees north."""
    return -point.real / _MILES_A_DEGREE_WEST, point.imag / _MILES_A_DEGREE_NORTH


def _label_line(axes: Axes, label: str, start: complex, end: complex) -> None:
    """Label a pipeline at its middle: on its west side in the south of the map, else its east."""
    middle = (start + end) / 2
    aside = 1j * (end - start) / abs(end - start)
    is_southern = middle.imag < TOWNS["E"].north * _MILES_A_DEGREE_NORTH - 5
    if (aside.real < 0) != is_southern:
        aside = -aside
    axes.annotate(
        label,
        _degrees(middle),
        (6 * aside.real, 6 * aside.imag),
        ha="left" if aside.real > 0 else "right",
        va="bottom" if aside.imag > 0 else "top",
        color=BLUE,
        **_LABEL,
    )


def _draw_point(axes: Axes, letter: str, point: complex, supply_tpd: float) -> None:
    place = _degrees(point)
    if letter not in TOWNS:
        axes.plot(*place, **JUNCTION_MARK)
        axes.annotate(letter, place, (-7, -3), ha="right", va="top", weight="bold", **_LABEL)
        return
    is_plant = letter == _PLANT
    axes.plot(*place, **(PLANT_MARK if is_plant else SUPPLY_MARK))
    role = "the plant" if is_plant else f"{supply_tpd:,g} tons a day"
    label = f"{TOWNS[letter].name} ({letter})\n{role}"
    if is_plant:
        axes.annotate(label, place, (0, -11), ha="center", va="top", weight="bold", **_LABEL)
    else:
        axes.annotate(label, place, (0, 9), ha="center", va="bottom", weight="bold", **_LABEL)


def _draw_frame(axes: Axes) -> None:
    """Set the map's extent and proportions, and draw its grid and scale."""
    axes.set(xlim=(116.85, 114.85), ylim=(47.45, 48.85))
    axes.set_aspect(_MILES_A_DEGREE_NORTH / _MILES_A_DEGREE_WEST)
    axes.locator_params(nbins=5)
    axes.xaxis.set_major_formatter("{x:.1f}° W")
    axes.yaxis.set_major_formatter("{x:.1f}° N")
    axes.grid(color="0.9")
    west, north = 116.7, 47.53
    east = west - _SCALE_BAR_MILES / _MILES_A_DEGREE_WEST
    axes.plot((west, east), (north, north), color="black", marker="|")
    middle = (west + east) / 2, north
    axes.annotate(f"{_SCALE_BAR_MILES} miles", middle, (0, 5), ha="center", **_LABEL)
