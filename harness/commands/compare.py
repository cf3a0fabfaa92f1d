"""chipline compare: rail, truck and pipeline, as in the thesis's Table XII."""

import os
from dataclasses import dataclass
from functools import partial

import click

from emulator.ui.shell.terminal import show, show_json, show_table
from harness.options.common import json_option
from harness.options.networks import Sizes, altered_network, sizes_option
from harness.options.rates import rate_option
from harness.reporting.remarks import show_sentences, show_warnings, warn
from pyport.comparison import RAIL_RATE, THESIS_RAIL_ROUTES, TRUCK_RATE, Comparison, compare_modes

_HEADINGS = ("mode", "route", "miles", "short\ntons\na day", "rate\n$/ton-mile", "$/day")
_TOTAL_HEADINGS = ("total\n$/day", "break-even\n$/ton-mile")


@dataclass(frozen=True)
class _Compared:
    name: str
    reading_notes: tuple[str, ...]
    comparison: Comparison
    rounded: bool
    assumed: list[str]
    doubts: list[str]


def _distances(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> dict[str, float]:
    distances = {}
    for word in words:
        name, equals, miles = word.rpartition("=")
        if name in distances:
            raise click.BadParameter(f"{name!r} is given twice")
        try:
            distances[name] = float(miles if equals else "")
        except ValueError:
            raise click.BadParameter(f"{word!r} should be like north=51.2") from None
    return distances


_miles_option = partial(click.option, multiple=True, callback=_distances, metavar="LINE=MILES")


@click.command("compare")
@click.argument("networks", nargs=-1, metavar="[NETWORK]...")
@click.option("--rail-rate", default=RAIL_RATE, show_default=True, help="Dollars a ton-mile.")
@click.option("--truck-rate", default=TRUCK_RATE, show_default=True, help="Dollars a ton-mile.")
@_miles_option("--rail-miles", help="How far by rail from LINE's head to the plant. Repeatable.")
@_miles_option("--truck-miles", help="The same by road.")
@click.option(
    "--rounded/--unrounded",
    default=None,
    help="Round the pipeline's rates to three places and each row to a dollar, as Table XII does. "
    "That is the default for its three networks only.",
)
@rate_option
@sizes_option
@json_option
def command(
    networks: tuple[str, ...],
    rail_rate: float,
    truck_rate: float,
    rail_miles: dict[str, float],
    truck_miles: dict[str, float],
    rounded: bool | None,
    rates: dict[str, float],
    sizes: Sizes,
    as_json: bool,
) -> None:
    """Compare rail, truck and pipeline by the day (Table XII).

    NETWORK is a network file or a name such as table-xi; the pipeline's rates are its optimum.
    Without one, the thesis's three Montana networks are compared over the thesis's routes.
    Where no other distance is known, rail and trucks go the way that the pipeline does.
    """
    # These bring NumPy, as --help must not.
    from harness.reporting.assumptions import (
        distances_assumed,
        land_routes,
        mixed_dollars,
        rates_of_1967,
    )
    from pyport.exact import optimize

    if (rail_miles or truck_miles) and len(networks) != 1:
        raise click.UsageError("--rail-miles and --truck-miles need exactly one NETWORK")
    results = []
    for name in networks or THESIS_RAIL_ROUTES:
        with altered_network(name, rates, sizes) as network:
            design = optimize(network)
        shipped = "" if os.path.isfile(name) else name.lower()
        rail, truck = land_routes(network, shipped, rail_miles, truck_miles)
        by_hand = shipped in THESIS_RAIL_ROUTES if rounded is None else rounded
        comparison = compare_modes(
            design,
            rail_routes=rail,
            truck_routes=truck,
            rail_rate=rail_rate,
            truck_rate=truck_rate,
            rounded=by_hand,
        )
        assumed = [
            *rates_of_1967(network, rail_rate, truck_rate),
            *distances_assumed(network, shipped, rail_miles, truck_miles),
        ]
        doubts = [*design.doubts(), *mixed_dollars(network, rail_rate, truck_rate)]
        results.append(_Compared(name, network.notes, comparison, by_hand, assumed, doubts))
        warn(network.notes, doubts, in_report=not as_json)

    if as_json:
        show_json({"networks": [_as_json(result) for result in results]})
        return
    for result in results:
        _show(result)
        show()
    show("At its break-even rate, rail or truck costs as much a day as the pipeline, and the")
    show("pipeline as much as the cheaper of those two.")
    if any(result.rounded for result in results):
        show("The pipeline's rates are rounded first, as in Table XII; --unrounded keeps them.")


def _as_json(result: _Compared) -> dict[str, object]:
    comparison = result.comparison
    return {
        "network": result.name,
        "rounded": result.rounded,
        "basis": result.assumed,
        "notes": [*result.reading_notes, *result.doubts],
        "cheapest": comparison.cheapest.name,
        **{
            mode.name: {
                "cost_per_day": mode.cost_per_day,
                "ton_miles_per_day": mode.ton_miles_per_day,
                "break_even_rate": comparison.break_even_rate(mode),
                "routes": [
                    {**haul.route._asdict(), "rate": haul.rate, "cost_per_day": haul.cost_per_day}
                    for haul in mode.hauls
                ],
            }
            for mode in comparison.modes
        },
    }


def _show(result: _Compared) -> None:
    name, comparison, rounded = result.name, result.comparison, result.rounded
    rows = []
    for mode in comparison.modes:
        summary = f"{mode.cost_per_day:,.0f}", f"{comparison.break_even_rate(mode):.4f}"
        for number, haul in enumerate(mode.hauls):
            places = 3 if rounded and haul.rate == round(haul.rate, 3) else 5
            route = haul.route.name, f"{haul.route.miles:,.1f}", f"{haul.route.tons_per_day:,.8g}"
            cells = *route, f"{haul.rate:.{places}f}", f"{haul.cost_per_day:,.0f}"
            rows.append(("", *cells, "", "") if number else (mode.name, *cells, *summary))
    cheapest = comparison.cheapest
    show(f"{name}: {cheapest.name} is cheapest, at ${cheapest.cost_per_day:,.0f} a day\n")
    show_table((*_HEADINGS, *_TOTAL_HEADINGS), rows, "<<>>>>>>")
    show()
    show_sentences(result.assumed)
    show_warnings(result.reading_notes, result.doubts)
