"""chipline supply: the chips that forests and sawmills can yield, as in Tables IV to VI."""

from __future__ import annotations

from dataclasses import asdict, astuple

import click

from emulator.ui.shell.terminal import show, show_json, show_table
from harness.options import Quantity
from pyport.supply import (
    THESIS_AREAS,
    THESIS_DEMAND_TPD,
    THESIS_INJECTION_POINTS,
    Supply,
    Yields,
    chip_supply,
    load_areas,
)

_FOREST_HEADINGS = (
    "area",
    "timber\nM cu ft",
    "growth\nM cu ft/yr",
    "harvest\nM cu ft/yr",
    "chips\ntons/yr",
    "chips\ntons/day",
)
_MILL_HEADINGS = ("area", "lumber\nMBF/yr", "chips\ntons/yr", "chips\ntons/day")


@click.command("supply")
@click.argument("areas", required=False, metavar="[AREAS.csv]")
@click.option(
    "--growth",
    default=Yields.growth,
    show_default=True,
    help="Net growth a year, as a fraction of the standing timber.",
)
@click.option(
    "--harvest",
    default=Yields.harvest,
    show_default=True,
    help="The fraction of that growth which is cut.",
)
@click.option(
    "--tons-per-mcf",
    default=Yields.tons_per_mcf,
    show_default=True,
    help="Oven-dry chips from 1,000 cubic feet of logs.",
)
@click.option(
    "--tons-per-mbf",
    default=Yields.tons_per_mbf,
    show_default=True,
    help="Oven-dry chips from sawing 1,000 board feet.",
)
@click.option(
    "--demand",
    type=Quantity(1e-9, 1e12, "above zero and at most 1e12 tons"),
    metavar="TONS",
    help="What the plant needs a day. For the thesis's areas it is 2,500.",
)
@click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")
def command(areas: str | None, demand: float | None, as_json: bool, **yields: float) -> None:
    """Work out the supply of chips (Tables IV to VI).

    AREAS.csv has a row for each area, under the headings name, timber_mcf (standing timber, in
    thousands of cubic feet) and lumber_mbf_per_year (what its mills saw, in thousands of board
    feet). Either figure may be left out. Without a file, the thesis's four areas are used.
    """
    if areas is None:
        supply = chip_supply(THESIS_AREAS, Yields(**yields))
        demand = demand or THESIS_DEMAND_TPD
    else:
        supply = chip_supply(load_areas(areas), Yields(**yields))
    if as_json:
        needed = None if demand is None else supply.harvest_for(demand)
        show_json(
            {
                **asdict(supply),
                "total": asdict(supply.total),
                "demand_tpd": demand,
                "harvest_for_demand": needed,
            }
        )
    else:
        _show(supply, demand, of_thesis=areas is None)


def _show(supply: Supply, demand: float | None, of_thesis: bool) -> None:
    rows = [
        (row.name, *(f"{figure:,}" for figure in astuple(row)[1:]))
        for row in (*supply.areas, supply.total)
    ]
    show("Chips that the forests could sustain (as Table IV)\n")
    show_table(_FOREST_HEADINGS, (row[:6] for row in rows), "<>>>>>")
    show("\nChips from the sawmills' residue today (as Table V)\n")
    show_table(_MILL_HEADINGS, ((row[0], *row[6:]) for row in rows), "<>>>")
    show("\nDesign throughput (as Table VI)\n")
    if of_thesis:
        points = (*THESIS_INJECTION_POINTS, "")
        table = ((row[0], point, row[5]) for row, point in zip(rows, points, strict=True))
        show_table(("area", "injection point", "tons/day"), table, "<<>")
    else:
        show_table(("area", "tons/day"), ((row[0], row[5]) for row in rows), "<>")
    if demand is not None:
        show(f"\nTo give a plant {demand:,.8g} tons a day:")
        if (harvest := supply.harvest_for(demand)) is None:
            show("there is no growth to harvest;")
        else:
            beyond = ", more than the forests can sustain" if harvest > 1 else ""
            show(f"the harvest must be {harvest:.1%} of the growth{beyond};")
        if today := supply.total.mill_chips_tpd:
            show(f"the mills must saw {demand / today:.1f} times what they do today.")
        else:
            show("the mills yield no chips today.")
