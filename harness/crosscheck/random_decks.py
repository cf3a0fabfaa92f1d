"""Seeded random problems of one, three and five lines, easy ones and awkward ones."""

import dataclasses
import random

from pyport.datacards import Deck, parse_deck, punch_problem
from pyport.network import Line, Network, Rates
from pyport.search import candidate_sizes

KINDS = ("ordinary", "rates", "small", "steep")
_OUTLETS = ((None,), ("3", "3", None), ("4", "4", "5", "5", None))


def random_deck(seed: int, number: int) -> tuple[Deck, int]:
    """A deck and the depth to run it at. Each twelve in turn hold every kind in every shape."""
    draw = random.Random(f"{seed}/{number}")
    kind = KINDS[number % len(KINDS)]
    outlets = _OUTLETS[number % len(_OUTLETS)]
    steep = set(draw.sample(range(len(outlets)), draw.randint(len(outlets) // 2 + 1, len(outlets))))

    lines = []
    for index, outlet in enumerate(outlets):
        name = str(index + 1)
        miles = round(draw.uniform(5, 100), 1)
        falls = kind == "steep" and index in steep
        grade = draw.uniform(-500, -200) if falls else draw.uniform(-10, 10)
        supply = draw.randint(20, 150) if kind == "small" else draw.randint(150, 1500)
        rise, supply = round(grade * miles), 0 if name in outlets else supply
        line = Line(name=name, to=outlet, length_miles=miles, rise_feet=rise, supply_tpd=supply)
        lines.append(line)
    network = Network(tuple(lines), _varied_rates(draw) if kind == "rates" else Rates())
    tolerance = draw.choice((0.001, 0.005, 0.01)) if kind == "rates" else 0.005
    deck = parse_deck("\n".join(punch_problem(network, tolerance)), f"random-{number}-{kind}")

    # Only the three-line insert goes three deep, and only if each line has a third size.
    third_sizes = candidate_sizes(deck.problems[0].network, 3)
    can_go_deep = len(lines) == 3 and all(len(sizes) == 3 for sizes in third_sizes)
    return deck, 3 if can_go_deep and draw.random() < 0.25 else 2


def _varied_rates(draw: random.Random) -> Rates:
    """Each price from half to twice Table VIII's, and each property within its likely range."""
    ranges = {name: (value / 2, value * 2) for name, value in dataclasses.asdict(Rates()).items()}
    ranges |= {
        "max_concentration": (0.2, 0.4),
        "pump_efficiency": (0.5, 0.85),
        "friction_factor": (0.012, 0.025),
        "moisture_content": (1.4, 2.2),
        "chip_specific_gravity": (0.33, 0.5),
    }
    del ranges["gravity_ft_per_s2"]  # it has no card
    return Rates(**{name: float(f"{draw.uniform(*ends):.3g}") for name, ends in ranges.items()})
