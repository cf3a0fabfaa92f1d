"""A pipeline network and the rates that price it. Both check their values when constructed."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from numbers import Real
from typing import ClassVar, Self

from pyport.common.input_warning import InputWarning
from pyport.common.missing import is_missing
from pyport.common.wording import percent_advice
from pyport.errors import InputError
from pyport.network.checks import Sign, number_faults
from pyport.network.checks import line_faults as line_faults
from pyport.network.implausible import plugging as plugging
from pyport.network.implausible import rate_warnings as rate_warnings
from pyport.network.rate_terms import CDEV as CDEV
from pyport.network.rate_terms import RATE_KEYS as RATE_KEYS
from pyport.network.rate_terms import RATE_TERMS as RATE_TERMS
from pyport.network.rate_terms import keyed_rates as keyed_rates
from pyport.network.rate_terms import rate_key as rate_key
from pyport.network.rate_terms import read_rate as read_rate
from pyport.network.rate_terms import read_step as read_step

STANDARD_SIZES_INCHES = (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0)

_POSITIVE_RATES = frozenset({
    "max_concentration", "pump_efficiency", "friction_factor", "gravity_ft_per_s2",
    "station_head_feet", "unit_capacity_tpd", "chip_specific_gravity",
})  # fmt: skip
# The thesis's tables head these "percent", but its program takes fractions. A loan repaid
# within a year has a capital recovery factor a little above 1.
_FRACTION_LIMITS = {
    "max_concentration": 1,
    "pump_efficiency": 1,
    "capital_recovery_factor": 2,
    "moisture_content": 10,
}


def _refuse(faults: Iterable[InputError]) -> None:
    if found := list(faults):
        raise InputError.of_all(found)


def check_sizes(sizes_inches: Sequence[object]) -> None:
    """Refuse a list of pipe sizes that is empty, or holds anything but positive numbers."""
    if not sizes_inches:
        raise InputError("sizes_inches lists no pipe size", field="sizes_inches")
    _refuse(f for size in sizes_inches for f in number_faults(size, "sizes_inches", "positive"))


@dataclass(frozen=True, init=False)
class Rates:
    """Prices in dollars, and physical constants. The defaults are Table VIII as stated.

    A rate may be given as ``--rate`` takes it: ``Rates(R7=7100, E="65%")``.
    """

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

    def __init__(self, **rates: float | str) -> None:
        given = keyed_rates(rates)
        for rate in fields(self):
            object.__setattr__(self, rate.name, given.get(rate.name, rate.default))
        _refuse(self._faults())

    def updated(self, rates: Mapping[str, float | str]) -> Self:
        """Return these rates with some changed, each named and written as ``--rate`` takes it."""
        return replace(self, **keyed_rates(rates))

    def _faults(self) -> Iterator[InputError]:
        for name, value in vars(self).items():
            sign: Sign = "positive" if name in self._positive else "not negative"
            if faults := list(number_faults(value, name, sign)):
                yield from faults
            elif value > (limit := _FRACTION_LIMITS.get(name, math.inf)):
                cause = f"{name} is a fraction and cannot be {value:g}"
                yield InputError(cause + percent_advice(value, limit), field=name)


def checked_rate(key: str, value: float | str) -> float:
    """Parse and check one rate's value, given as a number or as text. Raises `InputError`."""
    checked: float = getattr(Rates(**{key: value}), key)
    return checked


class FrictionlessRates(Rates):
    """Rates that allow a friction factor of 0, since the 1967 program accepts cards with one."""

    _positive = _POSITIVE_RATES - {"friction_factor"}


@dataclass(frozen=True, kw_only=True)
class Stated:
    """One pipeline's throughput and terminal and water prices, as 1967 data cards give them.

    A `Network` normally derives these. The 1967 program takes them on trust, so a trunk's
    throughput need not be the sum of its feeders'.
    """

    throughput_tpd: float  # W
    injector_cost: float  # U1
    separator_cost: float  # U2
    water_per_million_gallons: float  # R9


@dataclass(frozen=True, kw_only=True)
class Line:
    """One pipeline. The `Network` that holds it checks its values.

    The fields of a pandas row may be passed as they are: None or NaN selects the default, and a
    whole number is accepted as a name.
    """

    name: str
    length_miles: float
    rise_feet: float = 0.0  # outlet above inlet
    to: str | None = None  # the line that this one feeds; None where it reaches the plant
    supply_tpd: float = 0.0  # chips put in at its inlet, by oven-dry weight
    diameter_inches: float | None = None  # set if the pipe is built, and so not to be chosen
    stated: Stated | None = None  # only for a line from data cards
    from_place: str | None = field(default=None, compare=False)  # where it starts, if named

    def __post_init__(self) -> None:
        for key in ("to", "rise_feet", "supply_tpd", "diameter_inches"):
            if is_missing(getattr(self, key)):
                object.__setattr__(self, key, getattr(Line, key))
        for key in ("name", "to"):
            name = getattr(self, key)
            if isinstance(name, Real) and not isinstance(name, bool) and name % 1 == 0:
                object.__setattr__(self, key, str(math.trunc(float(name))))


@dataclass(frozen=True)
class Network:
    """A tree of pipelines ("lines") that flow to one plant. Any number may reach it directly.

    The tuples that its properties return refer to lines by their indices in ``lines``. Those with
    an entry for each line are in that order.
    """

    lines: tuple[Line, ...]
    rates: Rates = field(default_factory=Rates)
    sizes_inches: tuple[float, ...] = STANDARD_SIZES_INCHES  # kept in the order given
    title: str = field(default="", compare=False, repr=False)
    # The notes say how the network's file was interpreted.
    notes: tuple[InputWarning, ...] = field(default=(), compare=False, repr=False)
    plant: str | None = field(default=None, compare=False, repr=False)  # the plant's name

    def __post_init__(self) -> None:
        object.__setattr__(self, "lines", tuple(self.lines))
        object.__setattr__(self, "sizes_inches", tuple(self.sizes_inches))
        if not self.lines:
            raise InputError("the network has no lines", field="lines")
        check_sizes(self.sizes_inches)
        _refuse(line_faults(self.lines))

    @cached_property
    def downstream(self) -> tuple[int | None, ...]:
        """For each pipeline, the index of the one that it feeds, or None at the plant."""
        index_of = {line.name: index for index, line in enumerate(self.lines)}
        return tuple(None if line.to is None else index_of[line.to] for line in self.lines)

    @cached_property
    def feeders(self) -> tuple[tuple[int, ...], ...]:
        """For each pipeline, the indices of the pipelines that flow directly into it."""
        feeders: list[list[int]] = [[] for _ in self.lines]
        for index, outlet in enumerate(self.downstream):
            if outlet is not None:
                feeders[outlet].append(index)
        return tuple(map(tuple, feeders))

    @cached_property
    def outfalls(self) -> tuple[int, ...]:
        """The indices of the pipelines that end at the plant."""
        return tuple(index for index, outlet in enumerate(self.downstream) if outlet is None)

    @cached_property
    def upstream_first(self) -> tuple[int, ...]:
        """The indices of all the pipelines, ordered so that each comes after all that feed it."""
        order = list(self.outfalls)
        for index in order:  # The list grows as the loop goes, outwards from the plant.
            order.extend(self.feeders[index])
        return tuple(reversed(order))

    @cached_property
    def sources(self) -> tuple[int, ...]:
        """The indices of the pipelines at whose inlets chips are injected."""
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

    @cached_property
    def places(self) -> tuple[tuple[str | None, str | None], ...]:
        """The names of the places at each line's inlet and outlet. None stands for no name."""
        return tuple(
            (line.from_place, self.plant if outlet is None else self.lines[outlet].from_place)
            for line, outlet in zip(self.lines, self.downstream, strict=True)
        )

    @property
    def has_places(self) -> bool:
        """Whether any pipeline's inlet or outlet has a place name for reports to show."""
        return any(inlet or outlet for inlet, outlet in self.places)

    def sizes_for(self, index: int) -> tuple[float, ...]:
        """Return the diameters that a line may take. A pipe that exists has only its own."""
        fixed = self.lines[index].diameter_inches
        return self.sizes_inches if fixed is None else (fixed,)

    def stated_for(self, index: int) -> Stated:
        """Return the throughput and the terminal and water prices of the pipeline at `index`.

        A pipeline read from data cards has its own. For any other they are derived: one with a
        supply pays for injectors, and one that reaches the plant pays for the separators and the
        water.
        """
        line = self.lines[index]
        rates = self.rates
        at_plant = line.to is None
        return line.stated or Stated(
            throughput_tpd=self.throughput_tpd[index],
            injector_cost=rates.injector_cost if line.supply_tpd else 0.0,
            separator_cost=rates.separator_cost if at_plant else 0.0,
            water_per_million_gallons=rates.water_per_million_gallons if at_plant else 0.0,
        )
