"""Generates seeded random problems, both easy and awkward, for the cross-check."""

import dataclasses
from collections.abc import Sequence
from random import Random

from pyport.datacards import (
    DEFAULT_TOLERANCE,
    HOFFMANS_SHAPES,
    MOST_LINES,
    Deck,
    parse_deck,
    punch_problem,
)
from pyport.network import STANDARD_SIZES_INCHES, Line, Network, Rates
from pyport.search import candidate_sizes

KINDS = ("ordinary", "rates", "small", "steep")
"""The kinds of random problem: usual values, random rates, small supplies and steep falls."""

_CHANCE_OF_SECOND_OUTFALL = 0.08
_CHANCE_OF_JUNCTION_SUPPLY = 0.3
_CHANCE_OF_BUILT_PIPE = 0.15


def random_deck(seed: int, number: int) -> tuple[Deck, int]:
    """Return a random data deck in one of Hoffman's three shapes, and its search depth.

    The depth is how many sizes to try for each pipeline. Any twelve consecutive values of `number`
    give each of `KINDS` in each shape.
    """
    draw = Random(f"{seed}/{number}")
    kind = KINDS[number % len(KINDS)]
    shapes = list(HOFFMANS_SHAPES.values())
    lines = _lines(draw, kind, shapes[number % len(shapes)])
    deck = _deck(draw, kind, lines, f"random-{number}-{kind}")

    # Only the three-line insert goes three deep, and only if each line has a third size.
    third_sizes = candidate_sizes(deck.problems[0].network, 3)
    can_go_deep = len(lines) == 3 and all(len(sizes) == 3 for sizes in third_sizes)
    return deck, 3 if can_go_deep and draw.random() < 0.25 else 2


def random_tree(seed: int, number: int) -> tuple[Deck, int]:
    """Return a random data deck for a tree of two to nine pipelines, and its search depth of 2.

    The tree may have pipelines in series, many at one junction, several that reach the plant,
    supplies at junctions and pipes whose size is fixed. Any 32 consecutive values of `number` give
    each of `KINDS` at each size of tree.
    """
    draw = Random(f"tree {seed}/{number}")
    sizes_of_tree = MOST_LINES - 1
    count = 2 + (number - 1) % sizes_of_tree
    kind = KINDS[(number + (number - 1) // sizes_of_tree) % len(KINDS)]

    from_the_plant = draw.sample(range(1, count + 1), count)
    outlets: list[int | None] = [None] * count
    for position, line_number in enumerate(from_the_plant):
        if position and draw.random() >= _CHANCE_OF_SECOND_OUTFALL:
            outlets[line_number - 1] = draw.choice(from_the_plant[:position])

    lines = []
    for line in _lines(draw, kind, outlets):
        if not line.supply_tpd and draw.random() < _CHANCE_OF_JUNCTION_SUPPLY:
            line = dataclasses.replace(line, supply_tpd=_supply(draw, kind))
        if draw.random() < _CHANCE_OF_BUILT_PIPE:
            line = dataclasses.replace(line, diameter_inches=draw.choice(STANDARD_SIZES_INCHES[1:]))
        lines.append(line)
    return _deck(draw, kind, lines, f"random-tree-{number}-{kind}"), 2


def _lines(draw: Random, kind: str, outlets: Sequence[int | None]) -> list[Line]:
    """Make random pipelines, with a supply of chips on each that no other feeds.

    `outlets` gives the number, from 1, of the pipeline that each one feeds, or None for the plant.
    """
    count = len(outlets)
    steep = set(draw.sample(range(count), draw.randint(count // 2 + 1, count)))
    lines = []
    for index, outlet in enumerate(outlets):
        miles = round(draw.uniform(5, 100), 1)
        falls = kind == "steep" and index in steep
        grade = draw.uniform(-500, -200) if falls else draw.uniform(-10, 10)
        supply = _supply(draw, kind)
        line = Line(
            name=str(index + 1),
            to=None if outlet is None else str(outlet),
            length_miles=miles,
            rise_feet=round(grade * miles),
            supply_tpd=0 if index + 1 in outlets else supply,
        )
        lines.append(line)
    return lines


def _supply(draw: Random, kind: str) -> int:
    return draw.randint(20, 150) if kind == "small" else draw.randint(150, 1500)


def _deck(draw: Random, kind: str, lines: Sequence[Line], name: str) -> Deck:
    network = Network(tuple(lines), _varied_rates(draw) if kind == "rates" else Rates())
    tolerance = draw.choice((0.001, 0.005, 0.01)) if kind == "rates" else DEFAULT_TOLERANCE
    return parse_deck("\n".join(punch_problem(network, tolerance)), name)


def _varied_rates(draw: Random) -> Rates:
    """Draw each price from half to twice Table VIII's, and each property from its likely range."""
    ranges = {name: (value / 2, value * 2) for name, value in dataclasses.asdict(Rates()).items()}
    ranges |= {
        "max_concentration": (0.2, 0.4),
        "pump_efficiency": (0.5, 0.85),
        "friction_factor": (0.012, 0.025),
        "moisture_content": (1.4, 2.2),
        "chip_specific_gravity": (0.33, 0.5),
    }
    del ranges["gravity_ft_per_s2"]  # The cards have no field for it.
    return Rates(**{name: float(f"{draw.uniform(*ends):.3g}") for name, ends in ranges.items()})
