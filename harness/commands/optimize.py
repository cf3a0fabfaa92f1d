"""chipline optimize: the cheapest sizes and concentrations for any tree of pipelines."""

import math
from dataclasses import dataclass

import click

from emulator.ui.shell.terminal import show_json
from harness.options.common import json_option, units_option
from harness.options.networks import Sizes, altered_network, as_usage_error, number, sizes_option
from harness.options.rates import RATES_HELP, rate_option
from harness.reporting.pictures import picture_format, save_picture
from harness.reporting.remarks import warn
from harness.reporting.sheet_files import SheetFiles, csv_option, xlsx_option
from pyport.common.metric import Units
from pyport.network import rate_key, read_rate

_SWEEP_POINTS, _MOST_SWEEP_POINTS = 11, 1001


@dataclass(frozen=True)
class _Range:
    quantity: str
    values: tuple[float, ...]


def _range(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> _Range | None:
    if not words:
        return None
    word, *others = words
    if others:
        raise click.BadParameter("one quantity is swept at a time; fix the other with --rate")
    quantity, _equals, span = word.rpartition("=")
    parts = span.split(":")
    if not quantity or len(parts) not in (2, 3):
        raise click.BadParameter(f"{word!r} should be like energy_per_kwh=0.005:0.02")
    key = rate_key(quantity)
    with as_usage_error():
        start, end = (read_rate(key, part)[1] if key else number(part) for part in parts[:2])
    count = number(parts[2]) if parts[2:] else float(_SWEEP_POINTS)
    if start == end or not math.isfinite(end - start):
        raise click.BadParameter("FROM and TO must be finite, and differ")
    if not (count.is_integer() and 2 <= count <= _MOST_SWEEP_POINTS):
        raise click.BadParameter(f"POINTS must be a whole number from 2 to {_MOST_SWEEP_POINTS}")
    values = (start + (end - start) * step / (count - 1) for step in range(1, int(count) - 1))
    between = (float(f"{value:.12g}") for value in values)
    return _Range(key or quantity.strip(), (start, *between, end))


def _gap(word: str) -> float:
    if not 0 <= (gap := number(word)) < 1:  # click's FloatRange lets nan through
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
@click.option(
    "--sweep",
    "span",
    multiple=True,
    callback=_range,
    metavar="KEY=FROM:TO[:POINTS]",
    help="Vary a rate, the total supply_tpd or one line's NAME.supply_tpd, "
    f"and find where sizes change. {_SWEEP_POINTS} points unless told.",
)
@units_option
@json_option
@csv_option
@xlsx_option
@click.option("--plot", metavar="FILE", help="Draw the network, or the sweep: .png, .svg or .pdf.")
def command(
    source: str,
    method: str,
    gap: float,
    rates: dict[str, float],
    sizes: Sizes,
    span: _Range | None,
    units: Units,
    as_json: bool,
    csv_path: str | None,
    xlsx_path: str | None,
    plot: str | None,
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
    chipline optimize table-xi --plot network.png
    chipline optimize table-xi --sweep supply_tpd=1000:3000
    """
    from harness.optimizing.solving import solve, solve_sweep  # brings NumPy, as --help must not

    if span and method != "exact":
        raise click.UsageError("--sweep uses the exact method; leave out --method 1967")
    if span and span.quantity in rates:
        raise click.UsageError(f"{span.quantity} is both set by --rate and varied by --sweep")
    if plot is not None:
        picture_format(plot)
    files = SheetFiles(csv_path, xlsx_path)
    files.check(source, as_json, plot)

    with altered_network(source, rates, sizes, varied=span.quantity if span else None) as network:
        if span:
            result = solve_sweep(network, span.quantity, span.values, gap, units)
        else:
            result = solve(network, method, gap, units, drawn=plot is not None)
    in_report = not as_json and csv_path != "-"
    warn(network.notes, result.doubts, in_report=in_report)
    if plot is not None:
        save_picture(result.figure, plot)
    if files.are_wanted:
        files.save(result.sheets())
    if as_json:
        show_json(result.document())
    elif in_report:
        result.show()
