"""The warnings about a design: odd rates, odd velocities, and better sizes not on offer."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pyport.common.metric import Units
from pyport.common.wording import figure_of, listed
from pyport.costs import Array, price
from pyport.design.basis import sizes_on_offer
from pyport.network import plugging, rate_warnings

if TYPE_CHECKING:
    from pyport.design import Design

_NOMINAL_INCHES = (2, 3, *range(4, 49, 2), 54, 60, 66, 72, 84, 96, 120)
_WORTH_TELLING = 1e-3  # A size is mentioned if it saves this share of the line's own cost.
# After this much work, a size is tried only at the line's present concentration.
_MOST_LINE_VISITS = 200_000
# These bounds, in feet a second, are our own. They catch wrong units or an overloaded pipe.
_SLOWEST = 1
_FASTEST = 20


def warnings_about(design: Design, units: Units) -> list[str]:
    """Return each reason not to trust a design, as a clause to follow the word "warning"."""
    strongest = int(np.argmax(design.concentration))
    name = design.network.lines[strongest].name
    return [
        *rate_warnings(design.network.rates),
        *plugging(design.concentration[strongest], f"line {name!r}"),
        *_odd_velocities(design, units),
        *_sizes_that_would_pay(design, units, larger=True),
        *_sizes_that_would_pay(design, units, larger=False),
    ]


def _odd_velocities(design: Design, units: Units) -> list[str]:
    speeds = zip(design.network.lines, design.costs.velocity_fps.tolist(), strict=True)
    odd = [(line.name, speed) for line, speed in speeds if not _SLOWEST <= speed <= _FASTEST]
    if not odd:
        return []
    name, speed = max(odd, key=lambda found: max(_SLOWEST / found[1], found[1] / _FASTEST))
    bounds = " to ".join(figure_of(units.value("_fps", end), 2) for end in (_SLOWEST, _FASTEST))
    others = f" ({len(odd):,} lines are outside {bounds})" if len(odd) > 1 else ""
    return [
        f"line {name!r} runs at {units.text('_fps', speed, 3)}{others}, and the cost model sets no "
        "limit on velocity; check the tons a day and the sizes"
    ]


def _sizes_that_would_pay(design: Design, units: Units, larger: bool) -> list[str]:
    """Warn if a size larger, or smaller, than any on offer would make the network cheaper."""
    network = design.network
    end = max(network.sizes_inches) if larger else min(network.sizes_inches)
    beyond = np.array([s for s in _NOMINAL_INCHES if (s > end if larger else s < end)], dtype=float)
    at_end = [
        index
        for index, line in enumerate(network.lines)
        if line.diameter_inches is None and design.diameter_inches[index] == end and len(beyond)
    ]
    daily = design.costs.cost_per_day
    gains = []
    for count, index in enumerate(at_end):
        with np.errstate(all="ignore"):
            savings = _savings(
                design, index, beyond, redilute=count * len(daily) < _MOST_LINE_VISITS
            )
        if savings.max() > _WORTH_TELLING * daily[index]:
            gains.append((float(savings.max()), index, float(beyond[savings.argmax()])))
    if not gains:
        return []
    saving, index, size = max(gains)
    extreme, further = ("largest", "larger") if larger else ("smallest", "smaller")
    others = listed(repr(network.lines[other].name) for _, other, _ in gains if other != index)
    return [
        f"line {network.lines[index].name!r} takes the {extreme} size on offer "
        f"({sizes_on_offer(network, units)}), and a {further} one would pay: at "
        f"{units.text('_inches', size)} the network would cost "
        f"{100 * saving / daily.sum():.2g}% less{others and f'; so would one for {others}'}. "
        "Offer more with --sizes or sizes_inches"
    ]


def _savings(design: Design, index: int, sizes: Array, redilute: bool) -> Array:
    """Return the dollars a day saved by giving the pipeline at `index` each of `sizes`.

    With `redilute`, one supply upstream of the pipeline may change its concentration to suit the
    size.
    """
    network = design.network
    costs = design.costs
    route = [index]
    water = np.zeros(1)
    if redilute:
        while not network.lines[route[0]].supply_tpd:
            route.insert(0, network.feeders[route[0]][0])
        while (outlet := network.downstream[route[-1]]) is not None:
            route.append(outlet)
        injected = design.supply_concentration[network.sources.index(route[0])]
        strengths = np.append(network.rates.max_concentration * np.linspace(0.4, 1, 25), injected)
        water = network.lines[route[0]].supply_tpd * (1 / strengths - 1 / injected)

    def daily(lines: list[int], diameters: Array) -> Array:
        duty = costs.duty[lines, None]
        volume = duty.throughput_tpd / costs.concentration[lines, None] + water
        mixed = duty.throughput_tpd / volume
        return price(network.rates, duty, diameters[:, None], mixed, design.head_loss).cost_per_day

    others = [line for line in route if line != index]
    cost = daily([index], sizes) + daily(others, costs.diameter_inches[others]).sum(axis=0)
    now = daily(route, costs.diameter_inches[route])[:, -1].sum()  # The last column adds no water.
    saved: Array = now - np.nan_to_num(cost, nan=np.inf).min(axis=1)
    return saved
