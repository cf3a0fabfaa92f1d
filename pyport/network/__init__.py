"""A pipeline network and the rates that price it. Values are checked when they are made."""

from __future__ import annotations

import difflib
import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from numbers import Real
from typing import ClassVar, Literal

from pyport.errors import InputError
from pyport.network.doubts import plugging as plugging
from pyport.network.doubts import rate_doubts as rate_doubts
from pyport.network.rate_terms import RATE_KEYS as RATE_KEYS
from pyport.network.rate_terms import RATE_TERMS as RATE_TERMS
from pyport.network.rate_terms import rate_key as rate_key
from pyport.network.rate_terms import read_rate as read_rate

STANDARD_SIZES_INCHES = (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0)

_Sign = Literal["positive", "not negative", "any"]

# Far beyond any pipeline, yet narrow enough that no power in the cost model overflows a float.
_SMALLEST, _LARGEST = 1e-9, 1e12

_POSITIVE_RATES = frozenset(
    {
        "max_concentration",
        "pump_efficiency",
        "friction_factor",
        "gravity_ft_per_s2",
        "station_head_feet",
        "unit_capacity_tpd",
        "chip_specific_gravity",
    }
)
# The thesis's tables head these "percent", but its program takes fractions. A loan repaid
# within a year has a capital recovery factor a little above 1.
_FRACTION_LIMITS = {
    "max_concentration": 1,
    "pump_efficiency": 1,
    "capital_recovery_factor": 2,
    "moisture_content": 10,
}


def _check(
    value: object, name: str, sign: _Sign, owner: str = "", index: int | None = None
) -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        cause = f"must be a number, not {value!r}"
    elif value != value or value in (math.inf, -math.inf):
        cause = f"must be a finite number, not {value}"
    elif not value <= _LARGEST or value < -_LARGEST:
        cause = f"is too large: the limit is {_LARGEST:g}"
    elif sign == "positive" and value <= 0:
        cause = f"must be more than zero, not {float(value):g}"
    elif sign != "any" and value < 0:
        cause = f"cannot be negative, as {float(value):g} is"
    elif sign != "any" and 0 < float(value) < _SMALLEST:
        cause = f"is too small: the limit is {_SMALLEST:g}"
    else:
        return
    raise InputError(f"{name}{owner} {cause}", field=name, index=index)


@dataclass(frozen=True, kw_only=True)
class Rates:
    """Prices in dollars, and physical constants. The defaults are Table VIII as stated."""

    max_concentration: float = 0.30  # CMAX: chips by volume of mixture
    capital_recovery_factor: float = 0.20  # CRF: the share of a first cost paid each year
    pump_efficiency: float = 0.65  # E
    friction_factor: float = 0.018  # F: Darcy-Weisbach, for clear water
    gravity_ft_per_s2: float = 32.2
    station_head_feet: float = 1200.0  # HSA: the head that one pump station supplies
    moisture_content: float = 1.80  # CM: water in a soaked chip, by its oven-dry weight
    unit_capacity_tpd: float = 1500.0  # STPU: what one injector or separator can handle
    energy_per_kwh: float = 0.007  # R1
    pipe_per_inch_mile: float = 2585.0  # R2
    pumps_per_hp: float = 90.0  # R3
    fixed_wages_per_year: float = 45000.0  # R6: paid once for each line
    station_wages_per_year: float = 7000.0  # R7: for each pump station
    upkeep_per_mile_year: float = 100.0  # R8
    water_per_million_gallons: float = 80.0  # R9
    chip_specific_gravity: float = 0.40  # SODC: oven-dry
    injector_cost: float = 7500.0  # U1: for each unit
    separator_cost: float = 15000.0  # U2: for each unit

    _positive: ClassVar[frozenset[str]] = _POSITIVE_RATES

    def __post_init__(self) -> None:
        for rate in fields(self):
            sign: _Sign = "positive" if rate.name in self._positive else "not negative"
            _check(getattr(self, rate.name), rate.name, sign)
        for name, limit in _FRACTION_LIMITS.items():
            value = getattr(self, name)
            if value > limit:
                advice = (
                    f": for {value:g} percent write {value / 100:g}" if value <= 100 * limit else ""
                )
                raise InputError(
                    f"{name} is a fraction and cannot be {value:g}{advice}", field=name
                )


class FrictionlessRates(Rates):
    """For data cards with F = 0. No pipe is like that, but the 1967 program ran them."""

    _positive = _POSITIVE_RATES - {"friction_factor"}


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What 1967 data cards state for each line, where a network would work it out.

    The program takes them on trust: a trunk's throughput need not be the sum of its feeders'.
    """

    throughput_tpd: float  # W
    injector_cost: float  # U1
    separator_cost: float  # U2
    water_per_million_gallons: float  # R9


@dataclass(frozen=True, kw_only=True)
class Line:
    """One pipeline. The `Network` that holds it checks its values."""

    name: str
    length_miles: float
    rise_feet: float = 0.0  # outlet above inlet
    to: str | None = None  # the line that this one feeds; None where it reaches the plant
    supply_tpd: float = 0.0  # chips put in at its inlet, by oven-dry weight
    diameter_inches: float | None = None  # set if the pipe is built, and so not to be chosen
    stated: Stated | None = None  # only for a line from data cards


@dataclass(frozen=True)
class Network:
    """Lines that drain to one plant without a loop. Any number of them may reach the plant.

    Every tuple that a network gives is in the order of ``lines``, and refers to lines by index.
    """

    lines: tuple[Line, ...]
    rates: Rates = field(default_factory=Rates)
    sizes_inches: tuple[float, ...] = STANDARD_SIZES_INCHES  # kept in the order given

    def __post_init__(self) -> None:
        object.__setattr__(self, "lines", tuple(self.lines))
        object.__setattr__(self, "sizes_inches", tuple(self.sizes_inches))
        if not self.lines:
            raise InputError("the network has no lines", field="lines")
        if not self.sizes_inches:
            raise InputError("sizes_inches lists no pipe size", field="sizes_inches")
        for size in self.sizes_inches:
            _check(size, "sizes_inches", "positive")
        for index, line in enumerate(self.lines):
            _check_line(line, index)
        for index in self.upstream_first:
            if not self.feeders[index] and not self.lines[index].supply_tpd:
                raise InputError(
                    f"line {self.lines[index].name!r} carries nothing: "
                    "it has no supply_tpd and no line feeds it",
                    field="supply_tpd",
                    index=index,
                )

    @cached_property
    def downstream(self) -> tuple[int | None, ...]:
        """The line that each line feeds, or None where it reaches the plant."""
        index_of: dict[str, int] = {}
        for index, line in enumerate(self.lines):
            if index_of.setdefault(line.name, index) != index:
                raise InputError(f"the name {line.name!r} is used twice", field="name", index=index)
        for index, line in enumerate(self.lines):
            if line.to is not None and line.to not in index_of:
                nearest = difflib.get_close_matches(line.to, index_of.keys() - {line.name}, n=1)
                advice = (
                    f"did you mean {nearest[0]!r}?"
                    if nearest
                    else "leave 'to' out where a line reaches the plant"
                )
                raise InputError(
                    f"line {line.name!r} goes to {line.to!r}, but no line has that name; {advice}",
                    field="to",
                    index=index,
                )
        return tuple(None if line.to is None else index_of[line.to] for line in self.lines)

    @cached_property
    def feeders(self) -> tuple[tuple[int, ...], ...]:
        """The lines that flow into each line."""
        feeders: list[list[int]] = [[] for _ in self.lines]
        for index, outlet in enumerate(self.downstream):
            if outlet is not None:
                feeders[outlet].append(index)
        return tuple(map(tuple, feeders))

    @cached_property
    def upstream_first(self) -> tuple[int, ...]:
        """Every line, each after all that feed it."""
        order = [index for index, outlet in enumerate(self.downstream) if outlet is None]
        for index in order:  # grows as it goes, outwards from the plant
            order.extend(self.feeders[index])
        if len(order) < len(self.lines):
            raise self._loop_error(min(set(range(len(self.lines))).difference(order)))
        return tuple(reversed(order))

    @cached_property
    def sources(self) -> tuple[int, ...]:
        """The lines with a supply at their head. Each supply chooses its own concentration."""
        return tuple(index for index, line in enumerate(self.lines) if line.supply_tpd)

    @cached_property
    def throughput_tpd(self) -> tuple[float, ...]:
        """The oven-dry tons a day that each line carries."""
        carried = [float(line.supply_tpd) for line in self.lines]
        for index in self.upstream_first:
            carried[index] += sum(carried[feeder] for feeder in self.feeders[index])
        return tuple(
            line.stated.throughput_tpd if line.stated else tons
            for line, tons in zip(self.lines, carried, strict=True)
        )

    def sizes_for(self, index: int) -> tuple[float, ...]:
        """The diameters open to a line: only its own, if the pipe is already there."""
        fixed = self.lines[index].diameter_inches
        return self.sizes_inches if fixed is None else (fixed,)

    def stated_for(self, index: int) -> Stated:
        """What a line's data cards state, or would: the terminals and water are where they act."""
        line, rates = self.lines[index], self.rates
        at_plant = line.to is None
        return line.stated or Stated(
            throughput_tpd=self.throughput_tpd[index],
            injector_cost=rates.injector_cost if line.supply_tpd else 0.0,
            separator_cost=rates.separator_cost if at_plant else 0.0,
            water_per_million_gallons=rates.water_per_million_gallons if at_plant else 0.0,
        )

    def _loop_error(self, stranded: int) -> InputError:
        walked: dict[int, None] = {}
        here: int | None = stranded
        while here is not None and here not in walked:
            walked[here] = None
            here = self.downstream[here]
        path = list(walked)
        loop = path[path.index(stranded if here is None else here) :]
        names = [repr(self.lines[index].name) for index in (*loop, loop[0])]
        shown = names if len(names) <= 8 else [*names[:4], "...", *names[-2:]]
        return InputError(
            f"there is a loop, with no way to the plant: {' -> '.join(shown)}",
            field="to",
            index=loop[-1],
        )


def _check_line(line: Line, index: int) -> None:
    if not isinstance(line.name, str) or not line.name.strip():
        raise InputError("a line's name must be text, and not empty", field="name", index=index)
    owner = f" of line {line.name!r}"
    if line.to is not None and not isinstance(line.to, str):
        raise InputError(f"'to'{owner} must be a line's name, as text", field="to", index=index)
    _check(line.length_miles, "length_miles", "positive", owner, index)
    _check(line.rise_feet, "rise_feet", "any", owner, index)
    if line.stated:
        for cost in fields(line.stated):
            sign: _Sign = "positive" if cost.name == "throughput_tpd" else "not negative"
            _check(getattr(line.stated, cost.name), cost.name, sign, owner, index)
    _check(line.supply_tpd, "supply_tpd", "not negative", owner, index)
    if line.diameter_inches is not None:
        _check(line.diameter_inches, "diameter_inches", "positive", owner, index)
