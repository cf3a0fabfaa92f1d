"""chipline optimize: finds the cheapest sizes and concentrations for any tree of pipelines."""

import os

import click

from harness.options.columns import column_options
from harness.options.common import json_option
from harness.options.networks import Sizes, altered_network, number, sizes_option
from harness.options.rates import RATES_HELP, rate_option
from harness.options.sweeps import SweepRange, sweep_option
from harness.options.units import units_option
from harness.reporting.documents import report_option
from harness.reporting.results import Destinations
from harness.reporting.sheet_files import SheetFiles, csv_option, xlsx_option
from pyport.common.metric import Units
from pyport.common.sheets.choices import ColumnChoices


def _gap(word: str) -> float:
    """Parse the value of --gap, which is a fraction of the cost from 0 up to but not 1."""
    if not 0 <= (gap := number(word)) < 1:  # Click's own FloatRange would let nan through.
        raise click.BadParameter(f"{gap:g} is not a share of the cost, at least 0 and less than 1")
    return gap


@click.command("optimize", epilog=RATES_HELP)
@click.argument("source", metavar="NETWORK")
@click.option(
    "--method",
    type=click.Choice(["exact", "1967"]),
    default="exact",
    show_default=True,
    help="1967 runs the thesis's search, and says what the exact method saves.",
)
@click.option(
    "--gap",
    type=_gap,
    metavar="FLOAT",
    default=1e-6,
    show_default=True,
    help="Stop once no design can be cheaper by this share of the cost.",
)
@rate_option
@sizes_option
@column_options
@sweep_option("and find where sizes change")
@units_option
@json_option
@csv_option
@xlsx_option
@click.option("--plot", metavar="FILE", help="Draw the network, or the sweep: .png, .svg or .pdf.")
@report_option
def command(
    source: str,
    method: str,
    gap: float,
    rates: dict[str, float],
    sizes: Sizes,
    columns: ColumnChoices,
    sweep_range: SweepRange | None,
    units: Units,
    as_json: bool,
    csv_path: str | None,
    xlsx_path: str | None,
    plot: str | None,
    report: str | None,
) -> None:
    """Find the cheapest design of any network, with a proof.

    NETWORK is a TOML, CSV or .xlsx file, - for standard input, or one of the thesis's: table-i,
    table-ii, table-iii, table-ix, table-x or table-xi. Each line is a [[line]] table or a row. One
    with no `to` reaches the plant, and only a pipe that exists has a diameter. Headings may be in
    your own words and units, such as `Length (km)`:

    \b
    name,to,length_miles,rise_feet,supply_tpd,diameter_inches
    north,trunk,15.7,-95,403,
    trunk,,40.4,260,700,10

    \b
    chipline optimize network.csv --rate energy_per_kwh=0.01
    chipline optimize table-xi --report design.html
    chipline optimize table-xi --sweep supply_tpd=1000:3000
    """
    from harness.optimizing.solving import solve, solve_sweep  # --help must not wait for NumPy.

    if sweep_range:
        if method != "exact":
            raise click.UsageError("--sweep uses the exact method; leave out --method 1967")
        sweep_range.refuse_if_also_set()
    destinations = Destinations(as_json, SheetFiles(csv_path, xlsx_path), plot, report)
    destinations.check([source])

    varied = sweep_range.quantity if sweep_range else None
    with altered_network(source, rates, sizes, varied, columns=columns) as network:
        if sweep_range:
            result = solve_sweep(network, sweep_range, gap, units)
        else:
            result = solve(network, method, gap, units, drawn=plot is not None)
    name = network.title or ("a network" if source == "-" else os.path.basename(source))
    destinations.deliver(result, f"Pipeline design for {name}")
