"""Works out each pipeline's rise from a sheet's rises, falls, elevations or grades."""

import re
from collections.abc import Iterator, Sequence

from pyport.common.sheets.choices import column_option, ignore_option
from pyport.common.sheets.reading import Sheet
from pyport.common.sheets.records import Record
from pyport.common.sheets.units import words_of
from pyport.common.wording import figure_of
from pyport.errors import InputError

HEIGHT_KEYS = (
    "rise_feet", "ascent_feet", "fall_feet", "inlet_feet", "outlet_feet", "grade_percent",
)  # fmt: skip
_FEET_A_MILE = 5280


class Rises:
    """Works out each pipeline's rise in feet. If a sheet gives it in two ways, they must agree."""

    def __init__(self, sheet: Sheet, records: Sequence[Record]) -> None:
        self._sheet = sheet
        self._records = records
        self._given = {key for record in records for key in record.figures}
        # `Rise` beside `Fall` is the climbing alone, but `Net rise` has the falls taken off.
        self._is_rise_an_ascent = (
            {"rise_feet", "fall_feet"} <= self._given
            and "ascent_feet" not in self._given
            and bool(re.match(r"(total )?(rise|lift)\b", words_of(sheet.heading("rise_feet"))))
            and all(record.values.get("rise_feet", 0) >= 0 for record in records)
        )
        self._ascent_key = "rise_feet" if self._is_rise_an_ascent else "ascent_feet"

    def sign_faults(self) -> Iterator[InputError]:
        """Yield an error if a sheet's only heights are falls and all are negative.

        That is ambiguous: a negative fall is strictly a climb, but people also write descents so.
        """
        falls = [record for record in self._records if record.values.get("fall_feet")]
        is_alone = self._given.isdisjoint(set(HEIGHT_KEYS) - {"fall_feet"})
        are_negative = all(record.values["fall_feet"] < 0 for record in falls)
        if falls and is_alone and are_negative and not self._sheet.is_chosen("fall_feet"):
            heading = self._sheet.heading("fall_feet")
            cause = f"every figure under {heading!r} is negative, which could mean down or up"
            down, up = (column_option(heading, key) for key in ("rise_feet", "fall_feet"))
            fix = f"say {down} if the lines run down, or {up} if they run up"
            yield falls[0].fault(cause, "fall_feet").with_fix(fix)

    def of(self, record: Record) -> float:
        """Return the rise in feet that a row gives, or 0 if it gives none that can be parsed.

        Raises `InputError` if two of its columns disagree, or if only one end has an elevation.
        """
        if not record.unreadable.keys().isdisjoint(HEIGHT_KEYS):
            return 0.0
        ways = list(self._ways(record))
        if not ways:
            ends = {"inlet_feet", "outlet_feet"}
            if len(lacking := ends - record.figures.keys()) == 1:
                cause = "a rise needs the elevation of both ends, or a column of its own"
                fix = "give each line both, under 'Start elevation' and 'End elevation'"
                raise record.fault(cause, lacking.pop()).with_fix(fix)
            return 0.0
        (key, rise, rounding), *others = ways
        for other_key, other, other_rounding in others:
            if abs(rise - other) > (rounding + other_rounding) * (1 + 1e-9):
                first = self._sheet.heading(key)
                second = self._sheet.heading(other_key)
                cause = (
                    f"{first!r} gives a rise of {figure_of(rise)} feet, "
                    f"but {second!r} gives {figure_of(other)}"
                )
                fix = f"correct one, or pass it over, as with {ignore_option(second)}"
                raise record.fault(cause, other_key).with_fix(fix)
        return rise

    def _ways(self, record: Record) -> Iterator[tuple[str, float, float]]:
        """Yield each rise that a row's columns imply, as (column key, feet, rounding error)."""
        figures = record.figures
        rise, ascent, fall = map(figures.get, ("rise_feet", self._ascent_key, "fall_feet"))
        if rise and not self._is_rise_an_ascent:
            yield "rise_feet", rise.value, rise.rounding
        if {"inlet_feet", "outlet_feet"} <= figures.keys():
            inlet = figures["inlet_feet"]
            outlet = figures["outlet_feet"]
            yield "outlet_feet", outlet.value - inlet.value, outlet.rounding + inlet.rounding

        if {self._ascent_key, "fall_feet"} <= self._given:
            if ascent or fall:
                net = (ascent.value if ascent else 0) - (abs(fall.value) if fall else 0)
                rounding = sum(figure.rounding for figure in (ascent, fall) if figure)
                yield self._ascent_key if ascent else "fall_feet", net, rounding
        elif ascent:
            yield "ascent_feet", ascent.value, ascent.rounding
        elif fall and (fall.value or not rise):
            yield "fall_feet", 0 - fall.value, fall.rounding

        if (grade := figures.get("grade_percent")) and "length_miles" in figures:
            feet = figures["length_miles"].value * _FEET_A_MILE / 100
            yield "grade_percent", grade.value * feet, grade.rounding * feet
