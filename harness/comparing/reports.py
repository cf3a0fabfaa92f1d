"""Builds the result of `chipline compare`: some networks' daily costs, or a sweep of one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from emulator.ui.shell.terminal import show
from harness.comparing.land import RATE_OPTION, LandTransport
from harness.optimizing.sweep_report import warnings_over
from harness.options.networks import as_usage_error
from harness.options.sweeps import SweepRange
from harness.reporting.documents import show_blocks
from harness.reporting.progress import progress_bar
from harness.reporting.remarks import show_sentences, show_warnings
from harness.reporting.results import Result
from harness.reporting.sheet_files import Rows
from pyport.common.display import Table
from pyport.common.metric import US
from pyport.common.wording import figure_of
from pyport.comparison import Comparison, compare_modes
from pyport.comparison.sweeps import LAND_RATES, compare_sweep
from pyport.design import Design
from pyport.errors import InputError
from pyport.network import Network
from pyport.sensitivity import check_sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class ComparedNetwork:
    """One network's costs by rail, truck and pipeline, with the assumptions and warnings."""

    name: str
    network: Network
    comparison: Comparison
    is_rounded: bool
    basis: tuple[str, ...]  # sentences that state the rates and distances assumed
    warnings: tuple[str, ...]


def compare_design(
    name: str, design: Design, land: LandTransport, rounded: bool | None
) -> ComparedNetwork:
    """Compare the daily cost of a pipeline design with that of rail and of trucks.

    `rounded` says whether to round rates and dollars as Table XII does. If it is None, only that
    table's own networks are rounded, and only if the order of the three costs stays the same.
    """
    network = design.network

    def compare(is_rounded: bool) -> Comparison:
        return compare_modes(
            design,
            rail_routes=land.routes("rail", network),
            truck_routes=land.routes("truck", network),
            rail_rate=land.given_rates["rail"],
            truck_rate=land.given_rates["truck"],
            rounded=is_rounded,
        )

    if rounded is None:
        rounded = bool(land.montana) and _ranking(compare(True)) == _ranking(compare(False))
    return ComparedNetwork(
        name,
        network,
        compare(rounded),
        is_rounded=rounded,
        basis=tuple(land.basis(network)),
        warnings=(*design.doubts(), *land.warnings(network)),
    )


def _ranking(comparison: Comparison) -> list[str]:
    return [mode.name for mode in comparison.ranked]


def report_networks(networks: Sequence[ComparedNetwork]) -> Result:
    """Return a `Result` that can print, save or draw the comparisons of some networks."""

    def show_all() -> None:
        for number, compared in enumerate(networks):
            if number:
                show()
            _show(compared)

    def sheets() -> dict[str, Rows]:
        return {
            "routes": [
                {"network": compared.name, **row}
                for compared in networks
                for row in compared.comparison.rows()
            ],
            "totals": [
                {"network": compared.name, "mode": mode.name, **_totals(compared, mode.name)}
                for compared in networks
                for mode in compared.comparison.modes
            ],
            "notes": [
                {"network": compared.name, "note": note}
                for compared in networks
                for note in (*compared.network.notes, *compared.basis, *compared.warnings)
            ],
        }

    def figure() -> Figure:
        from pyport.drawing import draw_comparisons  # It loads matplotlib.

        return draw_comparisons({compared.name: compared.comparison for compared in networks})

    return Result(
        reading_notes=[note for compared in networks for note in compared.network.notes],
        warnings=[warning for compared in networks for warning in compared.warnings],
        show=show_all,
        document=lambda: {"networks": list(map(_document, networks))},
        sheets=sheets,
        figure=figure,
    )


def _totals(compared: ComparedNetwork, name: str) -> dict[str, object]:
    """Return the totals and the break-even rate of the mode of transport called `name`."""
    comparison = compared.comparison
    mode = getattr(comparison, name)
    return {
        "cost_per_day": mode.cost_per_day,
        "ton_miles_per_day": mode.ton_miles_per_day,
        "break_even_rate": comparison.break_even_rate(mode),
        "break_even_with": comparison.rival(mode).name,
    }


def _document(compared: ComparedNetwork) -> dict[str, object]:
    """Return one network's entry in what `--json` prints."""
    cheapest = compared.comparison.cheapest
    document: dict[str, object] = {
        "network": compared.name,
        "rounded": compared.is_rounded,
        "basis": compared.basis,
        "notes": [*compared.network.notes, *compared.warnings],
        "cheapest": cheapest.name if cheapest else None,
    }
    for mode in compared.comparison.modes:
        routes = [
            {**haul.route._asdict(), "rate": haul.rate, "cost_per_day": haul.cost_per_day}
            for haul in mode.hauls
        ]
        document[mode.name] = {**_totals(compared, mode.name), "routes": routes}
    return document


def _show(compared: ComparedNetwork) -> None:
    comparison = compared.comparison
    if cheapest := comparison.cheapest:
        show(
            f"{compared.name}: {cheapest.name} is cheapest, at ${cheapest.cost_per_day:,.0f} a day"
        )
    else:
        show(f"{compared.name}: no verdict, since the prices are in different years' dollars")
    show()
    show_blocks([_routes_table(compared), comparison.totals_table()])
    show_sentences(compared.basis)
    if compared.is_rounded:
        show("The pipeline's rates are rounded first, as in Table XII; --unrounded keeps them.")
    show_warnings(compared.network.notes, compared.warnings)


def _routes_table(compared: ComparedNetwork) -> Table:
    # A route is named after a pipeline, whose name may be a bare number, so its start is added.
    labels = {
        line.name: f"{line.name} from {line.from_place}"
        for line in compared.network.lines
        if line.from_place not in (None, line.name)
    }
    rows = []
    for mode in compared.comparison.modes:
        for number, haul in enumerate(mode.hauls):
            places = 3 if compared.is_rounded and haul.rate == round(haul.rate, 3) else 5
            label = labels.get(haul.route.name, haul.route.name)
            route = label, f"{haul.route.miles:,.1f}", figure_of(haul.route.tons_per_day, 5)
            cost = f"{haul.rate:.{places}f}", f"{haul.cost_per_day:,.0f}"
            rows.append(("" if number else mode.name, *route, *cost))
    headings = ("mode", "route", "miles", "short\ntons\na day", "rate\n$/ton-mile", "$/day")
    return Table(headings, rows, "<<>>>>")


def report_sweep(network: Network, land: LandTransport, sweep_range: SweepRange) -> Result:
    """Compare rail, truck and pipeline at each value of --sweep, and return the `Result`.

    Raises `InputError` if the prices seem to be in different years' dollars.
    """
    with as_usage_error("--sweep"):
        if sweep_range.quantity not in LAND_RATES:
            check_sweep(network, sweep_range.quantity, sweep_range.values, LAND_RATES)
    if mixed := land.mixed_dollars(network):
        # `compare_sweep` would refuse this too, but would name its arguments and not the options.
        raise InputError(mixed.cause, fix=mixed.fix(RATE_OPTION))
    with progress_bar("Sweeping") as advance:
        swept = compare_sweep(
            network,
            sweep_range.quantity,
            sweep_range.values,
            rail_miles=land.given_miles["rail"],
            truck_miles=land.given_miles["truck"],
            rail_rate=land.given_rates["rail"],
            truck_rate=land.given_rates["truck"],
            railway_of=land.montana,
            progress=lambda done: advance(done, ""),
        )
    designs = [(point.value, point.design) for point in swept.points]
    warnings = [*warnings_over(swept.quantity, designs, US), *land.warnings(network)]
    basis = [*land.basis(network), f"Only {swept.quantity} is varied from that."]
    crossings = [asdict(crossing) for crossing in swept.crossings]

    def show_sweep() -> None:
        show_blocks([swept.table()])
        show_sentences(swept.findings())
        show()
        show_sentences(basis)
        show_warnings(network.notes, warnings)

    def document() -> dict[str, object]:
        points = [{"value": row.pop(swept.quantity), **row} for row in swept.rows()]
        return {
            "quantity": swept.quantity,
            "unit": swept.unit,
            "points": points,
            "crossings": crossings,
            "notes": [*network.notes, *warnings],
            "basis": basis,
        }

    def sheets() -> dict[str, Rows]:
        notes = [{"note": note} for note in (*network.notes, *basis, *warnings)]
        return {"sweep": swept.rows(), "crossings": crossings, "notes": notes}

    def figure() -> Figure:
        from pyport.drawing import draw_comparison_sweep  # It loads matplotlib.

        return draw_comparison_sweep(swept)

    return Result(network.notes, warnings, show_sweep, document, sheets, figure)
