"""Punches the data cards for a network, and punches new rates into cards that exist."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from pyport.datacards import layout
from pyport.datacards.cardtext import FIELD_COLUMNS, punch_field
from pyport.datacards.deck import Problem
from pyport.datacards.layout import FOR_EACH_LINE, LINE_RATES, MOST_LINES, MOST_SIZES, RATES
from pyport.errors import InputError
from pyport.network import Network, Rates

if TYPE_CHECKING:
    from pyport.network_file import NetworkLike

DEFAULT_TOLERANCE = 0.005


def card_order(network: Network) -> tuple[int, ...]:
    """Return the indices of a network's pipelines, in the order that its data cards list them.

    Hoffman's FORTRAN fixes the numbering for his three shapes. Any other tree keeps its own order.
    """
    return _hoffmans_order(network) or tuple(range(len(network.lines)))


def punch_problem(network: "NetworkLike", tolerance: float = DEFAULT_TOLERANCE) -> list[str]:
    """Return the 1967 data cards for a network of up to nine pipelines. Raises `InputError`.

    `tolerance` is punched as CDEV. A network that has none of Hoffman's three shapes also gets the
    cards NEXT, WS and DFIX, which describe its tree.
    """
    from pyport.network_file import as_network  # Reading cards must not wait for this import.

    network = as_network(network)
    _check_limits(network)
    order = card_order(network)
    sizes = sorted(network.sizes_inches)

    values = {name: getattr(network.rates, field) for name, field in RATES.items()}
    values |= {"LINES": len(order), "NDIA": len(sizes), "CDEV": tolerance}
    values |= {f"DIAM({number})": size for number, size in enumerate(sizes, start=1)}
    for number, index in enumerate(order, start=1):
        outlet = network.downstream[index]
        own = _line_values(network, index)
        own["NEXT"] = 0 if outlet is None else order.index(outlet) + 1
        values |= {f"{name}({number})": value for name, value in own.items()}

    cards = layout.card_names(len(order), len(sizes), _hoffmans_order(network) is None)
    return ["".join(_punched(name, values[name]) for name in names) for names in cards]


def repunch_problem(
    problem: Problem, rates: Mapping[str, float], tolerance: float | None = None
) -> list[str]:
    """Return a problem's cards with new rates in their fields, and all else as it was typed.

    ``rates`` is keyed by the fields of `Rates`. ``tolerance``, if given, replaces CDEV. Raises
    `InputError`.
    """
    network = replace(
        problem.network,
        lines=tuple(replace(line, stated=None) for line in problem.network.lines),
        rates=replace(problem.network.rates, **rates),
    )
    _check_limits(network)
    values = {name: rates[field] for name, field in RATES.items() if field in rates}
    if tolerance is not None:
        values["CDEV"] = tolerance
    for name, field in LINE_RATES.items():
        for index in range(problem.line_count) if field in rates else ():
            # Where the shape is unknown, only the cards tell which lines have a terminal.
            if problem.is_shape_known or getattr(problem.network.stated_for(index), field):
                values[f"{name}({index + 1})"] = _line_values(network, index)[name]
    cards = []
    for card, names in zip(problem.typed_cards, problem.field_names, strict=True):
        fields = (
            _punched(name, values[name]) if name in values else card.field(position)
            for position, name in enumerate(names)
        )
        cards.append(("".join(fields) + card.text[len(names) * FIELD_COLUMNS :]).rstrip())
    return cards


def _hoffmans_order(network: Network) -> tuple[int, ...] | None:
    """Return the pipelines' indices in the order that makes one of Hoffman's three network shapes.

    Return None if no order does, or if the network has an existing pipe or a supply at a junction.
    """
    wanted = layout.HOFFMANS_SHAPES.get(len(network.lines))
    if wanted is None:
        return None
    for line, feeders in zip(network.lines, network.feeders, strict=True):
        if line.diameter_inches is not None or (line.supply_tpd and feeders):
            return None
    for order in itertools.permutations(range(len(wanted))):
        outlets = [network.downstream[index] for index in order]
        if wanted == tuple(None if to is None else order.index(to) + 1 for to in outlets):
            return order
    return None


def _check_limits(network: Network) -> None:
    """Refuse a network that the 1967 program's arrays or cards cannot hold."""
    if (lines := len(network.lines)) > MOST_LINES:
        cause = f"the network has {lines:,} lines, and the 1967 program takes at most {MOST_LINES}"
        raise InputError(cause, field="lines", fix=layout.USE_OPTIMIZE)
    if network.rates.gravity_ft_per_s2 != Rates().gravity_ft_per_s2:
        cause = "gravity_ft_per_s2 is written into the 1967 program as 32.2, and has no card"
        raise InputError(cause, field="gravity_ft_per_s2")
    if network.rates.max_concentration <= layout.LEAST_CMAX:
        cause = f"max_concentration must be more than {layout.LEAST_CMAX} for the 1967 program"
        raise InputError(cause, field="max_concentration")
    if (sizes := len(network.sizes_inches)) > MOST_SIZES:
        cause = f"the 1967 program takes at most {MOST_SIZES} pipe sizes, not {sizes}"
        raise InputError(cause, field="sizes_inches")


def _line_values(network: Network, index: int) -> dict[str, float]:
    """Return the values that the cards hold for one pipeline, by FORTRAN name, except for NEXT."""
    line = network.lines[index]
    stated = network.stated_for(index)
    own = vars(line) | vars(stated)
    values = {name: own[field] for name, field in FOR_EACH_LINE.items()}
    values["WS"] = line.supply_tpd
    values["DFIX"] = line.diameter_inches or 0
    if not line.stated:
        # The program buys injectors for all that a line carries, but at a junction they handle
        # only the line's own supply. U1 is scaled down so that the program charges for that.
        capacity = network.rates.unit_capacity_tpd
        values["U1"] *= max(capacity, line.supply_tpd) / max(capacity, stated.throughput_tpd)
    return values


def _punched(name: str, value: float) -> str:
    text = punch_field(value)
    if text is None:
        raise InputError(f"{name} is {value:g}, which does not fit a card's 8 columns")
    return text
