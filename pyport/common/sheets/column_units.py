"""Decides the unit of measurement of each numeric column, and refuses units that are ambiguous."""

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
    """Decides the unit of measurement of each number in a table.

    A unit written in the cell comes first, and then one in the column's heading. A number with
    neither is taken as metric if the table's column of lengths is metric, and otherwise as US.
    """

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
        """Return the unit of measurement of `number`, the value in column `position` of `row`.

        Raises `InputError` if the unit is unknown or ambiguous. Records the unit for
        `unit_clauses`.
        """
        key = self._layout.headings[position].column.key
        measure = self._measures[position]
        cell = row[position]
        written = self._written_unit(row, position)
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
        """Map each unit that is written in a column's cells to the first row that uses it.

        The key for numbers with no unit is the empty string. Zeros are skipped, since they need no
        unit.
        """
        rows: dict[str, Row] = {}
        for row in self._table.rows:
            if is_figure(row[position]) and split_unit(row[position])[0].strip("0.,"):
                rows.setdefault(self._written_unit(row, position), row)
        return rows

    def _systems_stated(self, position: int) -> set[bool]:
        """Return the systems of units that a column states, as a set: True is metric, False is US.

        The set is empty if neither the heading nor all of the cells state a definite unit.
        """
        measure = self._measures[position]
        of_heading = measure.unit(self._layout.headings[position].unit)
        if of_heading and not of_heading.is_bare:
            return {of_heading.is_metric} if of_heading.is_sure else set()
        units = list(filter(None, map(measure.unit, self._rows_by_unit[position])))
        if any(unit.is_bare for unit in units):
            return set()  # A unit in some cells does not settle the cells that lack one.
        return {unit.is_metric for unit in units if unit.is_sure}

    def _unit(self, position: int, written: str, *, in_other_system: bool = False) -> Unit | None:
        """Return the unit meant by the words `written` in a cell, or None if they are unknown.

        The column's heading supplies whatever the words leave out. `in_other_system` works out the
        unit as if a metric sheet were in US units, or the reverse.
        """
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
        """Raise `InputError` if a number has no stated unit and is absurd in the default one."""
        measure = self._measures[position]
        least, most = measure.usual
        is_assumed = unit.is_bare or (measure.period and not unit.period)
        is_chosen = self._layout.headings[position].is_chosen
        if is_assumed and not is_chosen and (0 < value < least or value > most):
            size = "small" if value < least else "large"
            cause = f"{cell!r} is very {size} for {measure.name(unit)}, which would be assumed"
            raise InputError(cause, fix=self._say_which(position))

    def _check_format(self, cell: str, shown: Unit, position: int) -> None:
        """Raise `InputError` if a cell's number format and its heading name different units."""
        measure = self._measures[position]
        of_heading = self._unit(position, "")
        if not facts_of(cell).shown_unit or not of_heading or not of_heading.is_sure:
            return
        if of_heading.factor != shown.factor and not self._layout.headings[position].is_chosen:
            heading = self._table.header[position]
            cause = f"this cell's format shows {measure.name(shown)}, but it is under {heading!r}"
            raise InputError(cause, fix="correct the heading, or give the cell a plain format")

    def faults(self, stated: StatedUnits | None) -> list[InputError]:
        """Return an error for each column whose unit conflicts with something else in the sheet.

        `stated` holds the units that titles and notes mention. With None, those are not checked.
        """
        faults = {at: fault for at in self._measures if (fault := self._unit_fault(at, stated))}
        # Settling the unit of the lengths may settle all the others.
        leading = self._layout.positions.get(self._form.leading_key, -1)
        return [faults[leading]] if leading in faults else list(faults.values())

    def _unit_fault(self, position: int, stated: StatedUnits | None) -> InputError | None:
        heading = self._layout.headings[position]
        measure = self._measures[position]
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
        """Return an error if only some of a column's cells state a unit, and it is not the default.

        The numbers with no unit could then be in either one. Otherwise return None.
        """
        measure = self._measures[position]
        for assumed in units.values():
            for written, other in units.items():
                size_differs = assumed.is_bare and assumed.factor != other.factor
                period_differs = not assumed.period and other.period not in (None, measure.period)
                if size_differs or period_differs:
                    row = self._rows_by_unit[position][written]
                    text = self._table.header[position]
                    cause = (
                        f"this cell is in {measure.name(other)}, but other figures under {text!r} "
                        f"do not say, and would be read in {measure.name(assumed)}"
                    )
                    fix = self._say_which(position, measure.name(assumed), measure.name(other))
                    return self._table.grid.fault(cause, row, position).with_fix(fix)
        return None

    def _column_in_other_units(self, position: int, written: str) -> str | None:
        """Return a clause naming another column whose unit casts doubt on this column's default.

        An example is `'Rise (m)' is metric`. Return None if no column does.
        """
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
        """Return advice on how to state a column's unit, offering `units` or the usual ones."""
        column = self._layout.headings[position].column
        text = self._table.header[position]
        names = [*filter(None, units)] or self._measures[position].usual_names()
        options = " or ".join(column_option(text, f"{column.stem} ({name})") for name in names)
        return f"put the right unit in the heading, or give it with {options}"

    def unit_clauses(self) -> list[str]:
        """Return a clause such as `'Rise' is read in feet` for each converted or assumed unit."""
        clauses = []
        for position in self._layout.positions.values():
            measure = self._measures.get(position)
            heading = self._layout.headings[position]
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
    """Find the first unit that was written only as `tons`, and return it renamed as tonnes.

    The result serves only as a suggestion in a message. Return None if there is no such unit.
    """
    vague = (unit for unit in units if "short tons" in unit.name and not unit.is_sure)
    return next((replace(u, name=u.name.replace("short tons", "tonnes")) for u in vague), None)


def _is_vaguer(own: Unit, of_heading: Unit) -> bool:
    """Say whether a cell's unit is an ambiguous `t` or `tons`, while its heading says which ton."""
    return not own.is_sure and of_heading.is_sure and 0.85 < own.factor / of_heading.factor < 1.15


def _unfit_unit(key: str, figure: str, written: str, measure: Measure) -> InputError:
    cause = f"{key} must be a number, with a unit that fits it, not {f'{figure} {written}'!r}"
    fix = "give it in {} or {}".format(*measure.usual_names())
    if measure.period and is_wet(written):
        fix = "the method counts oven-dry tons, so take the water out of this figure"
    elif measure.period and is_mt(written):
        fix = "write 'tonnes' or 'million tonnes', since Mt could mean either"
    return InputError(cause, fix=fix)
