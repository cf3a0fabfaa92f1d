"""Seeded random networks, for the benchmark and for the comparison with brute force."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from pyport.network import STANDARD_SIZES_INCHES, Line, Network, Rates

KINDS = ("random", "scaled", "steep", "trunk")
_SCALED_TOTAL_TPD = 5000


def large_tree(kind: str, line_count: int, seed: int) -> Network:
    """Make a tree of nearly level pipelines, 5 to 100 miles long, with a supply on every leaf.

    The kinds are these.
    random: each line feeds any earlier one, and sources are 150 to 1,500 tons a day.
    scaled: like random, with the sources scaled down to at most 5,000 tons a day in all.
    steep:  like scaled, but a fifth of the lines fall 200 to 500 feet a mile.
    trunk:  like scaled, but with one long trunk that has a side branch at every junction.
    """
    random = Random(seed)
    outlets = [
        (index - 1) // 2 * 2 if kind == "trunk" else random.randrange(index)
        for index in range(1, line_count)
    ]
    fed = set(outlets)
    supplies = [0.0 if index in fed else random.uniform(150, 1500) for index in range(line_count)]
    scale = 1 if kind == "random" else min(1, _SCALED_TOTAL_TPD / sum(supplies))
    return Network(
        tuple(
            _line(random, index, outlet, scale * supply, 0.2 if kind == "steep" else 0)
            for index, (outlet, supply) in enumerate(zip([None, *outlets], supplies, strict=True))
        )
    )


def small_tree(seed: int) -> Network:
    """Make a network small enough for brute force: one to five pipelines, and four pipe sizes.

    Over many seeds there are small sources, steep falls, supplies at junctions, existing
    pipes, several lines into the plant and rates other than Table VIII's.
    """
    random = Random(seed)
    outlets = [
        random.randrange(index) if index and random.random() > 0.05 else None
        for index in range(random.choice((1, 2, 3, 3, 4, 4, 5, 5, 5)))
    ]
    tons = random.choice(((150, 1500), (150, 1500), (20, 150), (20, 1500)))
    steep_share = random.choice((0, 0, 0.5))
    lines = []
    for index, outlet in enumerate(outlets):
        supplied = index not in outlets or random.random() < 0.3
        line = _line(random, index, outlet, random.uniform(*tons) if supplied else 0, steep_share)
        if random.random() < 0.15:
            line = replace(line, diameter_inches=random.choice((5, 8, 11, 16)))
        lines.append(line)
    rates = Rates()
    if random.random() < 0.5:
        rates = Rates(
            max_concentration=random.uniform(0.15, 0.45),
            energy_per_kwh=random.uniform(0.002, 0.05),
            pipe_per_inch_mile=random.uniform(500, 6000),
            water_per_million_gallons=random.choice((0, 80, 1000)),
            moisture_content=random.uniform(0.5, 2.5),
        )
    return Network(tuple(lines), rates, tuple(sorted(random.sample(STANDARD_SIZES_INCHES[:7], 4))))


def _line(random: Random, index: int, outlet: int | None, tons: float, steep_share: float) -> Line:
    """Make a pipeline of random length, which falls steeply with probability `steep_share`."""
    miles = random.uniform(5, 100)
    slope = random.uniform(-500, -200) if random.random() < steep_share else random.uniform(-10, 10)
    return Line(
        name=f"L{index}",
        to=None if outlet is None else f"L{outlet}",
        length_miles=miles,
        rise_feet=slope * miles,
        supply_tpd=tons,
    )
