"""The unit of each column of figures, and the questions that arise where it is uncertain."""

from collections.abc import Iterable
from dataclasses import replace

from pyport.common.sheets.choices import column_option
from pyport.common.sheets.form import Form
from pyport.common.sheets.grids import Row, facts_of
from pyport.common.sheets.layout import Layout
from pyport.common.sheets.numbers import is_figure, is_none, split_unit
from pyport.common.sheets.stated_units import StatedUnits
from pyport.common.sheets.table import Table
from pyport.common.sheets.units import HEIGHT, Measure, Unit, is_mt, is_wet
from pyport.common.wording import listed
from pyport.errors import InputError


class ColumnUnits:
    """Takes each figure's unit from its cell, from its heading, or else from the lengths' unit."""

    def __init__(self, table: Table, layout: Layout, form: Form) -> None:
        self._table = table
        self._layout = layout
        self._form = form
        self._measures = layout.measures
        self._rows_by_unit = {position: self._units_in(position) for position in self._measures}
        leading = {
            is_metric
            for position in self._measures
            if layout.headings[position].column.key == form.leading_key
            for is_metric in self._systems_stated(position)
        }
        self._is_metric = leading == {True}
        self._is_settled = len(leading) == 1
        self._used: dict[int, dict[Unit, None]] = {position: {} for position in self._measures}

    def of_figure(self, row: Row, position: int, number: float) -> Unit:
        """Return the unit of the `number` in a cell, or raise the fault that leaves it unknown."""
        key, measure = self._layout.headings[position].column.key, self._measures[position]
        cell, written = row[position], self._written_unit(row, position)
        unit = self._unit(position, written)
        if unit is None:
            raise _unfit_unit(key, split_unit(cell)[0], written, measure)
        self._check_assumed_unit(cell, measure.convert(number, unit), unit, position)
        self._check_format(cell, unit, position)
        self._used[position][unit] = None
        return unit

    def _written_unit(self, row: Row, position: int) -> str:
        beside = self._layout.unit_columns.get(position)
        in_column = "" if beside is None or is_none(row[beside]) else row[beside]
        return f"{split_unit(row[position])[1]} {in_column}".strip()

    def _units_in(self, position: int) -> dict[str, Row]:
        """Return the first row for each unit that a column's cells name. A zero needs none."""
        rows: dict[str, Row] = {}
        for row in self._table.rows:
            if is_figure(row[position]) and split_unit(row[position])[0].strip("0.,"):
                rows.setdefault(self._written_unit(row, position), row)
        return rows

    def _systems_stated(self, position: int) -> set[bool]:
        """Return True if a column states a metric unit, and False if it states a US one."""
        measure = self._measures[position]
        of_heading = measure.unit(self._layout.headings[position].unit)
        if of_heading and not of_heading.is_bare:
            return {of_heading.is_metric} if of_heading.is_sure else set()
        units = list(filter(None, map(measure.unit, self._rows_by_unit[position])))
        if any(unit.is_bare for unit in units):
            return set()  # What some cells say is no statement about the others.
        return {unit.is_metric for unit in units if unit.is_sure}

    def _unit(self, position: int, written: str, *, in_other_system: bool = False) -> Unit | None:
        """Return the unit of a cell. Its heading supplies whatever its own words leave out."""
        measure = self._measures[position]
        is_metric = self._is_metric != in_other_system
        if not written:
            return measure.unit(self._layout.headings[position].unit, is_metric)
        of_heading = measure.unit(self._layout.headings[position].unit, is_metric)
        own = of_heading and measure.unit(written, is_metric, of_heading.period)
        if own and of_heading and (own.is_bare or _is_vaguer(own, of_heading)):
            return replace(of_heading, period=own.period)
        return own

    def _check_assumed_unit(self, cell: str, value: float, unit: Unit, position: int) -> None:
        """Ask about a figure that would be absurd in the unit that we had to assume."""
        measure = self._measures[position]
        least, most = measure.usual
        is_assumed = unit.is_bare or (measure.period and not unit.period)
        is_chosen = self._layout.headings[position].is_chosen
        if is_assumed and not is_chosen and (0 < value < least or value > most):
            size = "small" if value < least else "large"
            cause = f"{cell!r} is very {size} for {measure.name(unit)}, which would be assumed"
            raise InputError(cause, fix=self._say_which(position))

    def _check_format(self, cell: str, shown: Unit, position: int) -> None:
        """Ask about a format that shows another unit than the heading. Either may be stale."""
        measure, of_heading = self._measures[position], self._unit(position, "")
        if not facts_of(cell).shown_unit or not of_heading or not of_heading.is_sure:
            return
        if of_heading.worth != shown.worth and not self._layout.headings[position].is_chosen:
            heading = self._table.header[position]
            cause = f"this cell's format shows {measure.name(shown)}, but it is under {heading!r}"
            raise InputError(cause, fix="correct the heading, or give the cell a plain format")

    def faults(self, stated: StatedUnits | None) -> list[InputError]:
        """Return a fault for each column whose unit the rest of the sheet makes uncertain."""
        faults = {at: fault for at in self._measures if (fault := self._unit_fault(at, stated))}
        # Settling the unit of the lengths may settle all the others.
        leading = self._layout.positions.get(self._form.leading_key, -1)
        return [faults[leading]] if leading in faults else list(faults.values())

    def _unit_fault(self, position: int, stated: StatedUnits | None) -> InputError | None:
        heading, measure = self._layout.headings[position], self._measures[position]
        units = {w: unit for w in self._rows_by_unit[position] if (unit := self._unit(position, w))}
        if heading.is_chosen or not units:
            return None
        if fault := self._mixed_cells(position, units):
            return fault
        written = "" if "" in units else next(iter(units))
        name = measure.name(units[written])
        has_heights = HEIGHT in self._measures.values()
        if objection := self._column_in_other_units(position, written):
            fix = self._say_which(position)
        elif self._is_metric and (tonnes := _as_tonnes(units.values())):
            objection = "the lengths are metric, so these tons could be tonnes"
            fix = self._say_which(position, name, measure.name(tonnes))
        elif stated and (conflict := stated.conflict(heading.column, units[written], has_heights)):
            objection, suggested = conflict
            fix = self._say_which(position, name, suggested)
            if not suggested:
                fix = f"convert the figures if they need it; then {fix}"
        else:
            return None
        cause = f"{self._table.header[position]!r} would be read in {name}, but {objection}"
        return self._table.at_heading(cause, position).with_fix(fix)

    def _mixed_cells(self, position: int, units: dict[str, Unit]) -> InputError | None:
        """Return a fault if some cells name a unit that the bare figures beside them may share."""
        measure = self._measures[position]
        for assumed in units.values():
            for written, other in units.items():
                size_differs = assumed.is_bare and assumed.worth != other.worth
                period_differs = not assumed.period and other.period not in (None, measure.period)
                if size_differs or period_differs:
                    row, text = self._rows_by_unit[position][written], self._table.header[position]
                    cause = (
                        f"this cell is in {measure.name(other)}, but other figures under {text!r} "
                        f"do not say, and would be read in {measure.name(assumed)}"
                    )
                    fix = self._say_which(position, measure.name(assumed), measure.name(other))
                    return self._table.grid.fault(cause, row, position).with_fix(fix)
        return None

    def _column_in_other_units(self, position: int, written: str) -> str | None:
        """Describe another column whose unit makes this one's uncertain, if there is one."""
        measure = self._measures[position]
        used = self._unit(position, written)
        if not used or used == self._unit(position, written, in_other_system=True):
            return None
        for other in self._measures.keys() - {position}:
            name = repr(self._table.header[other])
            if not self._is_settled and True in self._systems_stated(other):
                return f"{name} is metric"
            # A rise in feet beside a bare elevation suggests feet, whatever the lengths are in.
            unit = self._unit(other, next(iter(self._rows_by_unit[other]), ""))
            if self._measures[other] is not measure or not used.is_bare or not unit or unit.is_bare:
                continue
            if measure.convert(1, unit) != measure.convert(1, used):
                return f"{name} is in {measure.name(unit)}"
        return None

    def _say_which(self, position: int, *units: str) -> str:
        column, text = self._layout.headings[position].column, self._table.header[position]
        names = [*filter(None, units)] or self._measures[position].usual_names()
        options = " or ".join(column_option(text, f"{column.stem} ({name})") for name in names)
        return f"put the right unit in the heading, or give it with {options}"

    def readings(self) -> list[str]:
        """Return a clause for each column whose unit was converted, or had to be assumed."""
        clauses = []
        for position in self._layout.positions.values():
            measure, heading = self._measures.get(position), self._layout.headings[position]
            if not measure:
                continue
            units = self._used[position]
            is_key = heading.rank == 0 and not heading.is_chosen and not self._is_metric
            is_plain = all(measure.convert(1, u) == 1 and (u.is_sure or is_key) for u in units)
            if units and (heading.is_chosen or not is_plain):
                names = listed(dict.fromkeys(map(measure.name, units)))
                clauses.append(f"{self._table.header[position]!r} is read in {names}")
        return clauses


def _as_tonnes(units: Iterable[Unit]) -> Unit | None:
    """Return the metric reading of a unit that says only `tons`, if one of these does."""
    vague = (unit for unit in units if "short tons" in unit.name and not unit.is_sure)
    return next((replace(u, name=u.name.replace("short tons", "tonnes")) for u in vague), None)


def _is_vaguer(own: Unit, of_heading: Unit) -> bool:
    """Say whether a cell says only `t` or `tons`, under a heading that says which ton."""
    return not own.is_sure and of_heading.is_sure and 0.85 < own.worth / of_heading.worth < 1.15


def _unfit_unit(key: str, figure: str, written: str, measure: Measure) -> InputError:
    cause = f"{key} must be a number, with a unit that fits it, not {f'{figure} {written}'!r}"
    fix = "give it in {} or {}".format(*measure.usual_names())
    if measure.period and is_wet(written):
        fix = "the method counts oven-dry tons, so take the water out of this figure"
    elif measure.period and is_mt(written):
        fix = "write 'tonnes' or 'million tonnes', since Mt could mean either"
    return InputError(cause, fix=fix)
