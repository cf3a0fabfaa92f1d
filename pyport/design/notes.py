"""What a reader has to be told of a design: what it rests on, and why to doubt it."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from pyport.common.metric import US, Units
from pyport.common.wording import figure_of, listed
from pyport.costs import Array, price
from pyport.network import Network, Rates, plugging, rate_warnings

if TYPE_CHECKING:
    from pyport.design import Design

_NOMINAL_INCHES = (2, 3, *range(4, 49, 2), 54, 60, 66, 72, 84, 96, 120)
_WORTH_TELLING = 1e-3  # of the line's own cost
_MOST_LINE_VISITS = 200_000  # beyond this, a size is tried only at the line's present concentration
# Generous bounds of our own, in feet a second, to catch a slip of units or an overloaded pipe.
_SLOWEST, _FASTEST = 1, 20


def terms(network: Network, units: Units = US) -> list[str]:
    """The sizes and rates that any design of a network rests on."""
    sentences = []
    if any(line.diameter_inches is None for line in network.lines):
        sentences.append(f"The sizes on offer were {_sizes_on_offer(network, units)}.")
    stated = asdict(Rates())
    own = [f"{k}={value:.12g}" for k, value in asdict(network.rates).items() if value != stated[k]]
    exceptions = f", except {', '.join(own)}" if own else ""
    return [*sentences, f"Rates are those of 1967 (Table VIII){exceptions}."]


def basis(design: Design, units: Units) -> list[str]:
    network, sentences = design.network, terms(design.network, units)
    if network.rates == Rates():
        sentences.append(
            "The thesis's own tables come out a little dearer, since they fit R7=7100 and "
            "HSA=1000, not Table VIII's 7000 and 1200."
        )
    if network.rates.pump_efficiency < 1 and (pumps := design.costs.pump_first_cost_1967.sum()):
        sentences.append(
            "Pump stations are priced by the power that they take in. The thesis's tables leave "
            f"out the pumps' efficiency, and would show ${pumps:,.0f}."
        )
    return sentences


def doubts(design: Design, units: Units) -> list[str]:
    strongest = int(np.argmax(design.concentration))
    name = design.network.lines[strongest].name
    return [
        *rate_warnings(design.network.rates),
        *plugging(design.concentration[strongest], f"line {name!r}"),
        *_odd_velocities(design, units),
        *_sizes_that_would_pay(design, units, larger=True),
        *_sizes_that_would_pay(design, units, larger=False),
    ]


def _sizes_on_offer(network: Network, units: Units) -> str:
    sizes = units.value("sizes_inches", sorted(set(network.sizes_inches)))
    return f"{listed(map('{:g}'.format, sizes), 100)} {units.label('sizes_inches')}"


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
        f"({_sizes_on_offer(network, units)}), and a {further} one would pay: at "
        f"{units.text('_inches', size)} the network would cost "
        f"{100 * saving / daily.sum():.2g}% less{others and f'; so would one for {others}'}. "
        "Offer more with --sizes or sizes_inches"
    ]


def _savings(design: Design, index: int, sizes: Array, redilute: bool) -> Array:
    """The dollars a day that each size would save, with one supply's water set afresh to suit."""
    network, costs = design.network, design.costs
    route, water = [index], np.zeros(1)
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
    now = daily(route, costs.diameter_inches[route])[:, -1].sum()  # the last adds no water
    saved: Array = now - np.nan_to_num(cost, nan=np.inf).min(axis=1)
    return saved
