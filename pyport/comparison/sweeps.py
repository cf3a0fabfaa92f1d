"""Rail, truck and pipeline as one quantity varies, and where one overtakes another."""

import functools
import itertools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from pyport.common.display import Summarised, Table
from pyport.common.wording import figure_of
from pyport.comparison import RAIL_RATE, TRUCK_RATE, Comparison, compare_modes, montana_name
from pyport.comparison.dollars import find_mixed_dollars
from pyport.comparison.routes import THESIS_RAIL_MILES, Route, routes_from_sources
from pyport.design import Design
from pyport.errors import InputError
from pyport.exact import optimize, with_rates
from pyport.network import Network, rate_key
from pyport.network_file import NetworkLike, as_network
from pyport.sensitivity import LENGTH, in_rising_order, unit_of, varying

LAND_RATES = ("rail_rate", "truck_rate")

_MODES = ("rail", "truck", "pipeline")
_NARROW = 1e-3  # Within this share of a value, the costs are as good as straight lines.


@dataclass(frozen=True)
class ComparisonPoint:
    """One value of a swept quantity, with the cheapest pipeline design and its comparison there."""

    value: float
    design: Design
    comparison: Comparison

    def cost_per_day(self, mode: str) -> float:
        """Return the daily cost of ``rail``, ``truck`` or ``pipeline``."""
        return self.comparison.modes[_MODES.index(mode)].cost_per_day


@dataclass(frozen=True)
class Crossing:
    """A break-even point: a value of the swept quantity where two transport modes cost the same."""

    value: float
    cheaper_below: str
    cheaper_above: str
    cost_per_day: float


@dataclass(frozen=True, repr=False)
class ComparisonSweep(Summarised):
    """A comparison at each value of a quantity. Points and crossings are in rising order."""

    quantity: str
    points: tuple[ComparisonPoint, ...]
    crossings: tuple[Crossing, ...]

    @property
    def unit(self) -> str:
        """The unit of measurement of the swept quantity, such as `$/kWh`."""
        return "$/ton-mile" if self.quantity in LAND_RATES else unit_of(self.quantity)

    def rows(self) -> list[dict[str, str | float]]:
        """Return a flat row for each value, for a spreadsheet or a DataFrame."""
        return [
            {
                self.quantity: point.value,
                **{f"{mode}_cost_per_day": point.cost_per_day(mode) for mode in _MODES},
                "pipeline_cost_per_ton_mile": point.design.cost_per_ton_mile,
                "cheapest": point.comparison.ranked[0].name,
            }
            for point in self.points
        ]

    def table(self) -> Table:
        """Lay out the three daily costs at each value."""
        headings = [f"{self.quantity}\n{self.unit}", *(f"{mode}\n$/day" for mode in _MODES)]
        rows = [
            [
                figure_of(point.value, 6),
                *(f"{point.cost_per_day(mode):,.0f}" for mode in _MODES),
                f"{point.design.cost_per_ton_mile:.5f}",
                point.comparison.ranked[0].name,
            ]
            for point in self.points
        ]
        return Table([*headings, "pipeline\n$/ton-mile", "cheapest"], rows, ">>>>><")

    def findings(self) -> list[str]:
        """Say in sentences where each mode overtakes another, or that the pipeline never does."""
        sentences = [
            f"{crossing.cheaper_above.capitalize()} becomes cheaper than {crossing.cheaper_below} "
            f"as {self.quantity} rises past {figure_of(crossing.value)}."
            for crossing in self.crossings
        ]
        crossed = [{each.cheaper_below, each.cheaper_above} for each in self.crossings]
        for rival in ("rail", "truck"):
            if {"pipeline", rival} not in crossed:
                cheaper, dearer = sorted(("pipeline", rival), key=self.points[0].cost_per_day)
                sentences.append(
                    f"{cheaper.capitalize()} is cheaper than {dearer} at every one of these values."
                )
        return sentences

    def _summary(self) -> list[str | Table]:
        rates = self.points[0].comparison.land_rates_sentence()
        return [self.table(), *self.findings(), *([] if self.quantity in LAND_RATES else [rates])]


def compare_sweep(
    network: NetworkLike,
    quantity: str,
    values: Iterable[float],
    *,
    rates: Mapping[str, float | str] | None = None,
    rail_miles: Mapping[str, float] | None = None,
    truck_miles: Mapping[str, float] | None = None,
    rail_rate: float | None = None,
    truck_rate: float | None = None,
    railway_of: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> ComparisonSweep:
    """Compare the modes at each value, and find where two of them cost the same.

    `quantity` is any that `sweep` takes, or ``rail_rate`` or ``truck_rate``. `rail_miles` and
    `truck_miles` give distances to the plant by the name of a source's line, and these stay fixed.
    Other distances follow the pipeline.

    Rail takes Table XII's railway if `network` or `railway_of` is a name such as ``table-xi``.
    That railway grows in proportion when the total ``length_miles`` is swept.

    Raises `InputError` if the pipeline is in a later year's dollars than a rate that is not given.
    """
    railway = THESIS_RAIL_MILES.get(railway_of or montana_name(network) or "", {})
    base = with_rates(as_network(network), rates)
    base_miles = sum(line.length_miles for line in base.lines)
    quantity = rate_key(quantity) or quantity
    vary = (lambda _: base) if quantity in LAND_RATES else varying(base, quantity, LAND_RATES)
    given = {"rail": rail_rate, "truck": truck_rate}
    fixed = {mode: rate for mode, rate in given.items() if quantity != f"{mode}_rate"}
    if mixed := find_mixed_dollars(base, fixed):
        raise InputError(mixed.cause, fix=mixed.fix())
    # The rates are always passed on, so that a sweep of the price of pipe keeps its verdicts.
    rail_rate = RAIL_RATE if rail_rate is None else rail_rate
    truck_rate = TRUCK_RATE if truck_rate is None else truck_rate
    cheapest_design = functools.lru_cache(maxsize=1)(
        optimize
    )  # Rail and truck rates leave it alone.

    def solve(value: float) -> ComparisonPoint:
        varied = vary(value)
        design = cheapest_design(varied)
        scale = value / base_miles if quantity == LENGTH else 1.0
        by_rail = {name: miles * scale for name, miles in railway.items()} | dict(rail_miles or {})
        comparison = compare_modes(
            design,
            rail_routes=_routes(varied, base, by_rail),
            truck_routes=_routes(varied, base, truck_miles or {}),
            rail_rate=value if quantity == "rail_rate" else rail_rate,
            truck_rate=value if quantity == "truck_rate" else truck_rate,
        )
        return ComparisonPoint(value, design, comparison)

    rising = in_rising_order(values)
    points: list[ComparisonPoint] = []
    crossings: list[Crossing] = []
    for value in rising:
        points.append(solve(value))
        if len(points) > 1:
            crossings += _crossings_between(points[-2], points[-1], solve)
        if progress:
            progress(len(points) / len(rising))
    return ComparisonSweep(quantity, tuple(points), tuple(crossings))


def _routes(varied: Network, base: Network, miles: Mapping[str, float]) -> tuple[Route, ...]:
    """Return a route to the plant from each source of chips in the `varied` network.

    `miles` overrides distances by source. An entry is dropped if its source is in `base` but the
    sweep has cut its supply to zero.
    """
    sources = {varied.lines[index].name for index in varied.sources}
    dried_up = {base.lines[index].name for index in base.sources} - sources
    return routes_from_sources(varied, {name: miles[name] for name in miles.keys() - dried_up})


def _crossings_between(
    low: ComparisonPoint, high: ComparisonPoint, solve: Callable[[float], ComparisonPoint]
) -> list[Crossing]:
    found = [_crossing(pair, low, high, solve) for pair in itertools.combinations(_MODES, 2)]
    return sorted(filter(None, found), key=lambda crossing: crossing.value)


def _crossing(
    pair: tuple[str, str],
    low: ComparisonPoint,
    high: ComparisonPoint,
    solve: Callable[[float], ComparisonPoint],
) -> Crossing | None:
    """Find by bisection where the two modes in `pair` cost the same, between `low` and `high`.

    Return None if the same mode is cheaper at both ends. `solve` compares the modes at a value.
    """
    one, other = pair

    def excess(point: ComparisonPoint) -> float:
        return point.cost_per_day(one) - point.cost_per_day(other)

    starts_dearer = excess(low) > 0
    if starts_dearer == (excess(high) > 0):
        return None
    least_width = 1e-9 * (high.value - low.value)  # This ends the search for a crossing at zero.
    while high.value - low.value > max(_NARROW * high.value, least_width):
        middle = solve((low.value + high.value) / 2)
        if (excess(middle) > 0) == starts_dearer:
            low = middle
        else:
            high = middle
    share = excess(low) / (excess(low) - excess(high))
    value = low.value + share * (high.value - low.value)
    cost = low.cost_per_day(one) + share * (high.cost_per_day(one) - low.cost_per_day(one))
    return Crossing(value, other, one, cost) if starts_dearer else Crossing(value, one, other, cost)
