"""chipline compare: compares the daily costs of rail, truck and pipeline, as Table XII does."""

from dataclasses import replace
from functools import partial

import click

from harness.options.columns import column_options
from harness.options.common import json_option
from harness.options.networks import Sizes, altered_network, sizes_option
from harness.options.rates import rate_option
from harness.options.sweeps import SweepRange, sweep_option
from harness.reporting.results import Destinations
from harness.reporting.sheet_files import SheetFiles, csv_option, xlsx_option
from pyport.common.sheets.choices import ColumnChoices
from pyport.comparison import RAIL_RATE, THESIS_RAIL_ROUTES, TRUCK_RATE, montana_name


def _distances(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> dict[str, float]:
    """Parse the LINE=MILES values of an option into miles by the name of the pipeline."""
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
@click.option("--rail-rate", type=float, help=f"Dollars a ton-mile.  [default: {RAIL_RATE}]")
@click.option("--truck-rate", type=float, help=f"Dollars a ton-mile.  [default: {TRUCK_RATE}]")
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
@column_options
@sweep_option("or rail_rate or truck_rate, and find where the modes break even")
@json_option
@csv_option
@xlsx_option
@click.option("--plot", metavar="FILE", help="Draw the costs, or the sweep: .png, .svg or .pdf.")
def command(
    networks: tuple[str, ...],
    rail_rate: float | None,
    truck_rate: float | None,
    rail_miles: dict[str, float],
    truck_miles: dict[str, float],
    rounded: bool | None,
    rates: dict[str, float],
    sizes: Sizes,
    columns: ColumnChoices,
    sweep_range: SweepRange | None,
    as_json: bool,
    csv_path: str | None,
    xlsx_path: str | None,
    plot: str | None,
) -> None:
    """Compare rail, truck and pipeline by the day (Table XII).

    NETWORK is a network file or a name such as table-xi, and is priced at its cheapest design.
    Without one, the thesis's three Montana networks are compared over the thesis's routes.
    Where no other distance is known, rail and trucks go the way that the pipeline does.

    \b
    chipline compare network.csv --rail-rate 0.04 --rail-miles north=120
    chipline compare table-ix --sweep supply_tpd=200:2000 --plot break-even.png
    """
    # These imports load NumPy, which --help must not wait for.
    from harness.comparing.land import LandTransport
    from harness.comparing.reports import compare_design, report_networks, report_sweep
    from pyport.exact import optimize

    given_rates = {"rail": rail_rate, "truck": truck_rate}
    given_miles = {"rail": rail_miles, "truck": truck_miles}
    if (rail_miles or truck_miles) and len(networks) != 1:
        raise click.UsageError("--rail-miles and --truck-miles need exactly one NETWORK")
    if sweep_range:
        _check_sweep(sweep_range, networks, given_rates, rounded)
    destinations = Destinations(as_json, SheetFiles(csv_path, xlsx_path), plot)
    destinations.check(networks)

    if sweep_range:
        (name,) = networks
        land = LandTransport(given_rates, given_miles, montana_name(name), sweep_range.quantity)
        with altered_network(name, rates, sizes, sweep_range.quantity, columns=columns) as network:
            result = report_sweep(network, land, sweep_range)
    else:
        # With several networks, a heading that --column or --ignore names may be in only some.
        columns = replace(columns, must_match=len(networks) <= 1)
        compared = []
        for name in networks or THESIS_RAIL_ROUTES:
            land = LandTransport(given_rates, given_miles, montana_name(name))
            with altered_network(name, rates, sizes, columns=columns) as network:
                compared.append(compare_design(name, optimize(network), land, rounded))
        result = report_networks(compared)
    destinations.deliver(result)


def _check_sweep(
    sweep_range: SweepRange,
    networks: tuple[str, ...],
    given_rates: dict[str, float | None],
    rounded: bool | None,
) -> None:
    """Raise a usage error if the other arguments conflict with --sweep."""
    if len(networks) != 1:
        raise click.UsageError("--sweep needs exactly one NETWORK, such as table-xi")
    if rounded:
        raise click.UsageError("a sweep is never rounded; leave out --rounded")
    sweep_range.refuse_if_also_set()
    for mode, rate in given_rates.items():
        if rate is not None and sweep_range.quantity == f"{mode}_rate":
            raise click.UsageError(
                f"{mode}_rate is both set by --{mode}-rate and varied by --sweep"
            )
