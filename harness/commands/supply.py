"""chipline supply: estimates the chips that forests and sawmills yield, as Tables IV to VI do."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace

import click
from click.core import ParameterSource

from emulator.ui.shell.terminal import show, show_json, show_table
from harness.options.columns import column_options
from harness.options.common import Quantity, json_option
from harness.options.rates import Command
from harness.options.units import units_option
from harness.reporting.remarks import show_warnings, warn
from harness.reporting.sheet_files import Rows, SheetFiles, csv_option, xlsx_option
from pyport.common.metric import Units
from pyport.common.sheets.choices import ColumnChoices
from pyport.supply import (
    THESIS_AREAS,
    THESIS_DEMAND_TPD,
    YIELD_HEADINGS,
    AreasFile,
    Supply,
    Yields,
    chip_supply,
    open_areas,
)

_INJECTION_POINTS = ("at the plant", "E", "F", "D")  # for each of THESIS_AREAS, in order
_FOREST = {
    "timber_mcf": "timber",
    "growth_mcf_per_year": "growth",
    "harvest_mcf_per_year": "harvest",
    "chips_tons_per_year": "chips",
    "chips_tpd": "chips",
}
_MILLS = {
    "lumber_mbf_per_year": "lumber",
    "mill_chips_tons_per_year": "chips",
    "mill_chips_tpd": "chips",
}


def _yield_option(field: str, words: str) -> Callable[[Command], Command]:
    """Make the option that sets one field of `Yields`. `words` is its help text."""
    flag = f"--{field.replace('_', '-')}"
    return click.option(flag, default=getattr(Yields, field), show_default=True, help=words)


@click.command("supply")
@click.argument("areas", required=False, metavar="[AREAS]")
@_yield_option("growth", "Net growth a year, as a fraction of the standing timber.")
@_yield_option("harvest", "The fraction of that growth which is cut.")
@_yield_option("tons_per_mcf", "Short tons of oven-dry chips from 1,000 cubic feet of logs.")
@_yield_option("tons_per_mbf", "Short tons of oven-dry chips from sawing 1,000 board feet.")
@click.option(
    "--demand",
    type=Quantity(1e-9, 1e12, "above zero and at most 1e12 tons"),
    metavar="TONS",
    help="The short tons that the plant needs a day. For the thesis's areas it is 2,500.",
)
@column_options
@units_option
@json_option
@csv_option
@xlsx_option
def command(
    areas: str | None,
    demand: float | None,
    columns: ColumnChoices,
    units: Units,
    as_json: bool,
    csv_path: str | None,
    xlsx_path: str | None,
    **yields: float,
) -> None:
    """Work out the supply of chips (Tables IV to VI).

    AREAS is a CSV or .xlsx file with a row for each area, under the headings name, timber_mcf
    (standing timber, in thousands of cubic feet) and lumber_mbf_per_year (what its mills saw, in
    thousands of board feet), or your own words and units for those. Either figure may be left out.
    Without a file, the thesis's four areas are used.
    """
    files = SheetFiles(csv_path, xlsx_path)
    files.check(areas, as_json)
    if areas is None and columns:
        raise click.UsageError("--column, --ignore and --sheet apply to AREAS: name a file")
    file = AreasFile(THESIS_AREAS, Yields()) if areas is None else open_areas(areas, columns)
    source_of = click.get_current_context().get_parameter_source
    typed = {key: v for key, v in yields.items() if source_of(key) is not ParameterSource.DEFAULT}
    supply = chip_supply(file.areas, replace(file.yields, **typed))
    notes = file.notes
    if areas is None:
        demand = demand or THESIS_DEMAND_TPD
    in_report = not as_json and csv_path != "-"
    warn(notes, in_report=in_report)
    rows = units.converted([asdict(area) for area in supply.areas])
    files.save(
        {"areas": _sheet_rows(file, supply, units), "notes": [{"note": note} for note in notes]}
    )
    if as_json:
        figures = {"total": asdict(supply.total), "demand_tpd": demand}
        figures["harvest_for_demand"] = None if demand is None else supply.harvest_for(demand)
        yields = asdict(supply.yields)
        show_json({"areas": rows, "yields": yields, **units.converted(figures), "notes": notes})
    elif in_report:
        _show(supply, demand, units, of_thesis=areas is None)
        show_warnings(notes)


def _sheet_rows(file: AreasFile, supply: Supply, units: Units) -> Rows:
    """Return the rows that --csv and --xlsx save, one for each area.

    The rows keep the inputs unrounded and include any yields that are not the defaults, so that the
    saved file gives the same result when it is read back.
    """
    defaults = asdict(Yields())
    yields = {YIELD_HEADINGS[k]: v for k, v in asdict(supply.yields).items() if v != defaults[k]}
    rows = []
    for area, result in zip(file.areas, supply.areas, strict=True):
        unrounded = {k: v for k, v in asdict(area).items() if v != getattr(result, k)}
        rows.append(units.converted(asdict(result) | unrounded) | yields)
    return rows


def _show(supply: Supply, demand: float | None, units: Units, of_thesis: bool) -> None:
    """Print the equivalents of Tables IV to VI, and what it would take to meet any `demand`.

    `of_thesis` says that the areas are the thesis's own, whose injection points are known.
    """
    areas = [asdict(area) for area in (*supply.areas, supply.total)]

    def cells(keys: Iterable[str]) -> list[list[str]]:
        return [[a["name"], *(f"{units.value(key, a[key]):,.0f}" for key in keys)] for a in areas]

    for title, columns in (
        ("Chips that the forests could sustain (as Table IV)\n", _FOREST),
        ("\nChips from the sawmills' residue today (as Table V)\n", _MILLS),
    ):
        show(title)
        headings = (
            f"{what}\n{units.label(key)}".replace(" a ", "\na ") for key, what in columns.items()
        )
        show_table(("area", *headings), cells(columns), "<" + ">" * len(columns))
    show("\nDesign throughput (as Table VI)\n")
    if of_thesis:
        rows = zip(cells(["chips_tpd"]), (*_INJECTION_POINTS, ""), strict=True)
        table = ((name, point, tons) for (name, tons), point in rows)
        show_table(("area", "injection point", units.label("_tpd")), table, "<<>")
    else:
        show_table(("area", units.label("_tpd")), cells(["chips_tpd"]), "<>")
    if demand is not None:
        show(f"\nTo give a plant {units.text('_tpd', demand, 6)}:")
        if (harvest := supply.harvest_for(demand)) is None:
            show("there is no growth to harvest;")
        else:
            beyond = ", more than the forests can sustain" if harvest > 1 else ""
            show(f"the harvest must be {harvest:.1%} of the growth{beyond};")
        if today := supply.total.mill_chips_tpd:
            show(f"the mills must saw {demand / today:.1f} times what they do today.")
        else:
            show("the mills yield no chips today.")
