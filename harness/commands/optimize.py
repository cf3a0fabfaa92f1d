"""chipline optimize: the cheapest sizes and concentrations for any tree of pipelines."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import click

from emulator.ui.shell.outputs import check_output, save
from emulator.ui.shell.terminal import say, show_json
from emulator.ui.spreadsheet import as_csv
from harness.optimizing.options import (
    altered_network,
    as_usage_error,
    number,
    sizes_option,
)
from harness.optimizing.progress import progress_bar
from harness.pictures import picture_format, save_picture
from harness.rates import RATES_HELP, rate_option
from pyport.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from harness.optimizing.design_report import Answer
    from pyport.design import Design
    from pyport.network import Network

_SWEEP_POINTS, _MOST_SWEEP_POINTS = 11, 1001
_FINEST_GAP = 1e-11  # any less is rounding


@dataclass(frozen=True)
class _Range:
    quantity: str
    values: tuple[float, ...]


@dataclass(frozen=True)
class _Result:
    """Each form that a result can take, made only when it is asked for."""

    show: Callable[[], None]
    document: Callable[[], object]
    rows: Callable[[], Sequence[Mapping[str, object]]]
    figure: Callable[[], Figure]


def _range(_: click.Context, __: click.Parameter, word: str | None) -> _Range | None:
    if word is None:
        return None
    quantity, _equals, span = word.rpartition("=")
    parts = span.split(":")
    if not quantity or len(parts) not in (2, 3):
        raise click.BadParameter(f"{word!r} should be like energy_per_kwh=0.005:0.02")
    start, end, count = map(number, [*parts, str(_SWEEP_POINTS)][:3])
    if start == end or not math.isfinite(end - start):
        raise click.BadParameter("FROM and TO must be finite, and differ")
    if not (count.is_integer() and 2 <= count <= _MOST_SWEEP_POINTS):
        raise click.BadParameter(f"POINTS must be a whole number from 2 to {_MOST_SWEEP_POINTS}")
    values = (start + (end - start) * step / (count - 1) for step in range(1, int(count) - 1))
    return _Range(quantity.strip(), (start, *(float(f"{value:.12g}") for value in values), end))


def _gap(_: click.Context, __: click.Parameter, gap: float) -> float:
    if not 0 <= gap < 1:  # click's FloatRange lets nan through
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
    default=1e-6,
    show_default=True,
    callback=_gap,
    help="Stop once no design can be cheaper by this share of the cost.",
)
@rate_option
@sizes_option
@click.option(
    "--sweep",
    callback=_range,
    metavar="KEY=FROM:TO[:POINTS]",
    help="Vary a rate, the total supply_tpd or one line's NAME.supply_tpd, "
    f"and find where sizes change. {_SWEEP_POINTS} points unless told.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")
@click.option("--csv", "csv_path", metavar="FILE", help="Save the figures as CSV; - prints them.")
@click.option("--plot", metavar="FILE", help="Draw the network, or the sweep: .png, .svg or .pdf.")
def command(
    source: str,
    method: str,
    gap: float,
    rates: dict[str, float],
    sizes: tuple[float, ...],
    sweep: _Range | None,
    as_json: bool,
    csv_path: str | None,
    plot: str | None,
) -> None:
    """Find the cheapest design of any network, with a proof.

    NETWORK is a TOML or CSV file, - for standard input, or one of the thesis's: table-i, table-ii,
    table-iii, table-ix, table-x or table-xi. Each line is a [[line]] table or a row. One with no
    `to` reaches the plant, and only a pipe that exists has a diameter:

    \b
    name,to,length_miles,rise_feet,supply_tpd,diameter_inches
    north,trunk,15.7,-95,403,
    trunk,,40.4,260,700,10

    \b
    chipline optimize network.csv --rate energy_per_kwh=0.01
    chipline optimize table-xi --plot network.png
    chipline optimize table-xi --sweep supply_tpd=1000:3000
    """
    if sweep and method != "exact":
        raise click.UsageError("--sweep uses the exact method; leave out --method 1967")
    if sweep and sweep.quantity in rates:
        raise click.UsageError(f"{sweep.quantity} is both set by --rate and varied by --sweep")
    if as_json and csv_path == "-":
        raise click.UsageError("--json and --csv - would both print; give --csv a file")
    if plot is not None:
        picture_format(plot)
        if csv_path and os.path.realpath(csv_path) == os.path.realpath(plot):
            raise click.UsageError("--csv and --plot name the same file")
    check_output(csv_path, source)
    check_output(plot, source)

    with altered_network(source, rates, sizes, varied=sweep.quantity if sweep else None) as network:
        if sweep:
            result = _sweep(network, sweep, gap)
        else:
            result = _solve(network, method, gap, drawn=plot is not None)
    if plot is not None:
        save_picture(result.figure, plot)
    if csv_path is not None:
        save(csv_path, as_csv(result.rows()))
    if as_json:
        show_json(result.document())
    elif csv_path != "-":
        result.show()


def _solve(network: Network, method: str, gap: float, *, drawn: bool) -> _Result:
    from harness.optimizing import design_report

    if drawn:
        from pyport.drawing import check_drawable

        check_drawable(network)
    if method == "1967":
        answer = _search_1967(network, gap)
    else:
        answer = design_report.Answer(method, _exact(network, gap))
    doubts = [*design_report.odd_velocities(answer.design), *_shortfall(answer.proved, gap)]
    answer = replace(answer, notes=(*answer.notes, *doubts))
    for note in answer.notes:
        say(f"chipline: warning: {note}")

    def figure() -> Figure:
        from pyport.drawing import draw_network

        return draw_network(answer.design, answer.title)

    return _Result(
        show=lambda: design_report.show_answer(answer),
        document=lambda: design_report.document(answer),
        rows=answer.design.lines,
        figure=figure,
    )


def _shortfall(designs: list[Design], gap: float) -> list[str]:
    reached = max((design.gap for design in designs), default=0.0)
    if reached <= max(gap, _FINEST_GAP):
        return []
    return [f"the search reached its limits at a gap of {reached:.1e}, short of {gap:g}"]


def _exact(network: Network, gap: float) -> Design:
    from pyport.exact import optimize

    with progress_bar("Optimising") as advance:

        def report(reached: float) -> None:
            # The gap closes by a steady factor each round, so its logarithm measures the way.
            share = math.log(max(reached, _FINEST_GAP)) / math.log(max(gap, _FINEST_GAP))
            advance(min(share, 1), f"gap {reached:.0e}")

        return optimize(network, gap=gap, progress=report)


def _search_1967(network: Network, gap: float) -> Answer:
    from harness.optimizing.design_report import Answer
    from pyport.design import Design
    from pyport.search import count_combinations, search_1967

    combinations, tried = count_combinations(network), itertools.count(1)
    with progress_bar("1967 search") as advance:

        def carry_on() -> bool:
            advance(next(tried) / combinations, f"of {combinations:,} combinations")
            return False

        search = search_1967(network, stop=carry_on)
    if search.best is None:
        raise InputError("; ".join([*search.notes, "use the exact method"]))
    design = Design(network, search.best.diameter_inches, search.best.supply_concentration)
    try:
        exact = _exact(network, gap)
    except InputError as refusal:
        return Answer("1967", design, notes=(*search.notes, f"no exact answer: {refusal}"))
    return Answer("1967", replace(design, lower_bound=exact.lower_bound), exact, search.notes)


def _sweep(network: Network, span: _Range, gap: float) -> _Result:
    from harness.optimizing import sweep_report
    from pyport.sensitivity import sweep, varying

    with as_usage_error("--sweep"):
        vary = varying(network, span.quantity)
        for value in span.values:
            vary(value)
    with progress_bar("Sweeping") as advance:
        swept = sweep(
            network, span.quantity, span.values, gap=gap, progress=lambda done: advance(done, "")
        )
    for note in _shortfall([point.design for point in swept.points], gap):
        say(f"chipline: warning: {note}")

    def figure() -> Figure:
        from pyport.sweep_figure import draw_sweep

        return draw_sweep(swept)

    return _Result(
        show=lambda: sweep_report.show_sweep(swept),
        document=lambda: sweep_report.document(swept),
        rows=lambda: sweep_report.rows(swept),
        figure=figure,
    )
