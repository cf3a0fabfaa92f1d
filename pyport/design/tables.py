"""Lays out a design's sizes, flows and costs as tables for people to read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from pyport.common.display import Table
from pyport.common.metric import US, Units
from pyport.common.wording import figure_of, stacked

if TYPE_CHECKING:
    from pyport.design import Design


class _Column(NamedTuple):
    heading: str  # Any {} in it is replaced by the unit.
    key: str  # as in `Design.lines`
    write: Callable[[Any], str]


_DOLLARS = "{:,.0f}".format
_RATE = "{:.5f}".format

_MILES = _Column("{}", "length_miles", figure_of)
_TONS = _Column("{}", "throughput_tpd", figure_of)
_SIZE = _Column("size\n{}", "diameter_inches", "{:.4g}".format)
_CONCENTRATION = _Column("concen-\ntration", "concentration", "{:.4f}".format)
_FIRST_COST = _Column("first\ncost", "first_cost", _DOLLARS)

_CONDITIONS = (
    _MILES,
    _Column("rise\n{}", "rise_feet", figure_of),
    _TONS,
    _SIZE,
    _CONCENTRATION,
    _Column("velocity\n{}", "velocity_fps", "{:.2f}".format),
    _Column("water\n{}", "water_gpm", "{:,.0f}".format),
    _Column("friction\n{}", "friction_head_feet_per_mile", "{:,.1f}".format),
    _Column("power\n{}", "installed_hp", "{:,.0f}".format),
)
_GROUPS = (
    _Column("energy", "energy_per_ton_mile", _RATE),
    _Column("pipe", "pipe_per_ton_mile", _RATE),
    _Column("pump\nstations", "pump_stations_per_ton_mile", _RATE),
    _Column("inject,\nseparate", "terminals_per_ton_mile", _RATE),
    _Column("fixed\nwages", "fixed_wages_per_ton_mile", _RATE),
    _Column("wages,\nupkeep", "upkeep_per_ton_mile", _RATE),
    _Column("water", "water_per_ton_mile", _RATE),
    _Column("total", "cost_per_ton_mile", _RATE),
)
_MONEY = (
    _Column("pipe", "pipe_first_cost", _DOLLARS),
    _Column("pump\nstations", "pump_first_cost", _DOLLARS),
    _Column("inject,\nseparate", "terminal_first_cost", _DOLLARS),
    _FIRST_COST,
    _Column("annual\nexpense", "annual_expense", _DOLLARS),
)
_SHORT = (
    _MILES,
    _TONS,
    _SIZE,
    _CONCENTRATION,
    _Column("dollars a\n{}", "cost_per_ton_mile", _RATE),
    _FIRST_COST,
)


def report_tables(design: Design, units: Units) -> tuple[Table, Table, Table]:
    """Lay out the sizes and flows, the seven cost groups, and the first and annual costs."""
    lines: Sequence[Mapping[str, Any]] = design.lines()
    with_total = [*lines, {"name": "all", **design.totals()}] if len(lines) > 1 else lines
    return (
        _table("Sizes and flows", _CONDITIONS, lines, units, _place_headings(design)),
        _table(f"Dollars a {units.label('_per_ton_mile')}", _GROUPS, with_total, units, {}),
        _table("Dollars", _MONEY, with_total, units, {}),
    )


def short_table(design: Design) -> Table:
    """Lay out the brief table that a notebook shows, with each pipeline's size and main costs."""
    return _table("", _SHORT, design.lines(), US, _place_headings(design))


def _place_headings(design: Design) -> dict[str, str]:
    """Return the heading of each column of places' names, by its key in `Design.lines`."""
    network = design.network
    if not network.has_places:
        return {}
    if all(line.from_place in (line.name, None) for line in network.lines):
        return {"to_place": "to"}  # The lines' names already say where they start.
    return {"from": "from", "to_place": "to"}


def _table(
    title: str,
    columns: Sequence[_Column],
    lines: Sequence[Mapping[str, Any]],
    units: Units,
    place_headings: Mapping[str, str],
) -> Table:
    headings = [
        heading.format(stacked(units.label(key))) if "{}" in heading else heading
        for heading, key, _ in columns
    ]
    rows = [
        [
            line["name"],
            *(line[key] or "" for key in place_headings),
            *(write(units.value(key, line[key])) for _, key, write in columns),
        ]
        for line in lines
    ]
    names = ["line", *place_headings.values()]
    return Table([*names, *headings], rows, "<" * len(names) + ">" * len(columns), title)
