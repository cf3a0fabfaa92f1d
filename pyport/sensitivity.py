"""The cheapest design as one rate, supply or length varies, and where its sizes change."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pyport.common.display import Summarised, Table
from pyport.common.metric import US, Units
from pyport.common.wording import figure_of, nearest_key
from pyport.costs import HeadLoss, woodchip_head_loss
from pyport.design import Design
from pyport.errors import InputError
from pyport.exact import DEFAULT_GAP, optimize, with_rates
from pyport.network import RATE_KEYS, RATE_TERMS, Network, rate_key
from pyport.network_file import NetworkLike, as_network

SUPPLY = "supply_tpd"
LENGTH = "length_miles"

_LINE_UNITS = {SUPPLY: "short tons/day", LENGTH: "miles"}
_PRECISION = 1e-5  # A change of size is located to this share of its value.
_INTERPOLATIONS = 12  # A change that this many interpolations do not locate is then bisected.
_MOST_SIZES_LISTED = 12


@dataclass(frozen=True)
class SweepPoint:
    """The cheapest design at one value of the quantity."""

    value: float
    design: Design


@dataclass(frozen=True)
class SizeChange:
    """The value at which a line's cheapest size changes, as the quantity grows."""

    value: float
    line: str
    from_inches: float
    to_inches: float
    cost_per_ton_mile: float  # the whole network's, at that value


@dataclass(frozen=True, repr=False)
class Sweep(Summarised):
    """The cheapest design at each value of a quantity. Points and changes are in rising order."""

    quantity: str
    points: tuple[SweepPoint, ...]
    changes: tuple[SizeChange, ...]

    @property
    def unit(self) -> str:
        """The unit of measurement of the swept quantity, such as `$/kWh`."""
        return unit_of(self.quantity)

    def rows(self, units: Units = US) -> list[dict[str, float]]:
        """Return a flat row for each value, with the network's totals and each line's size."""
        names = [f"{line.name}.diameter_inches" for line in self.points[0].design.network.lines]
        return [
            {self.quantity: point.value}
            | units.converted(point.design.summary())
            | units.converted(dict(zip(names, point.design.diameter_inches, strict=True)))
            for point in self.points
        ]

    def table(self, units: Units = US) -> Table:
        """Lay out the costs at each value, and the sizes too unless there are many lines."""
        lines = self.points[0].design.network.lines
        listed = range(len(lines) if len(lines) <= _MOST_SIZES_LISTED else 0)
        headings = [
            f"{self.quantity}\n{self.unit}",
            f"dollars a\n{units.label('_per_ton_mile')}",
            "gap",
            "first\ncost",
            "annual\nexpense",
            *(f"{lines[index].name}\n{units.label('_inches')}" for index in listed),
        ]
        rows = [
            [
                figure_of(point.value, 6),
                f"{units.value('_per_ton_mile', point.design.cost_per_ton_mile):.5f}",
                f"{point.design.gap:.0e}",
                f"{point.design.costs.first_cost.sum():,.0f}",
                f"{point.design.costs.annual_expense.sum():,.0f}",
                *(_size(point.design.diameter_inches[index], units) for index in listed),
            ]
            for point in self.points
        ]
        return Table(headings, rows, ">" * len(headings))

    def changes_table(self, units: Units = US) -> Table | str:
        """Lay out the values at which sizes change, or say that there are none."""
        if not self.changes:
            return "The sizes are the same at every one of these values."
        unit = units.label("_inches")
        rows = [
            [
                figure_of(change.value),
                change.line,
                _size(change.from_inches, units),
                _size(change.to_inches, units),
            ]
            for change in self.changes
        ]
        headings = [self.quantity, "line", f"from\n{unit}", f"to\n{unit}"]
        return Table(headings, rows, "><>>", "Sizes change at")

    def _summary(self) -> list[str | Table]:
        return [self.table(), self.changes_table()]


def _size(inches: float, units: Units) -> str:
    return f"{units.value('_inches', inches):.4g}"


def sweep(
    network: NetworkLike,
    quantity: str,
    values: Iterable[float],
    *,
    rates: Mapping[str, float | str] | None = None,
    gap: float = DEFAULT_GAP,
    head_loss: HeadLoss = woodchip_head_loss,
    progress: Callable[[float], None] | None = None,
) -> Sweep:
    """Optimise the network at each value, and find where sizes change between neighbours.

    `quantity` is the name of a rate; ``NAME.supply_tpd`` or ``NAME.length_miles`` for one line;
    or ``supply_tpd`` or ``length_miles`` for the total, with all lines kept in proportion. A line
    keeps its rise in feet as its length varies. `rates` changes other rates first, as in
    `optimize`. `progress` is told the share of the work that is done.
    """
    quantity = rate_key(quantity) or quantity
    vary = varying(with_rates(as_network(network), rates), quantity)
    rising = in_rising_order(values)
    points: list[SweepPoint] = []
    changes: list[SizeChange] = []

    settled = rising[0]  # Every change below this value has been found.

    def report(_gap: float) -> None:
        if progress:
            progress((settled - rising[0]) / (rising[-1] - rising[0] or 1))

    def solve(value: float) -> SweepPoint:
        design = optimize(vary(value), gap=gap, head_loss=head_loss, progress=report)
        return SweepPoint(value, design)

    for value in rising:
        points.append(solve(value))
        if len(points) > 1:
            for change in _changes_between(points[-2], points[-1], solve):
                changes.append(change)
                settled = change.value
        settled = value
    return Sweep(quantity, tuple(points), tuple(changes))


def in_rising_order(values: Iterable[float]) -> list[float]:
    """Sort the values of a sweep and drop repeats. Raise `InputError` if there are none."""
    rising = sorted(set(map(float, values)))
    if not rising:
        raise InputError("a sweep needs at least one value")
    return rising


def unit_of(quantity: str) -> str:
    """Return the unit of measurement of a quantity that can be swept: a rate, supply or length."""
    if quantity in RATE_TERMS:
        return RATE_TERMS[quantity].unit
    return _LINE_UNITS[quantity.rpartition(".")[2]]


def varying(
    network: Network, quantity: str, other_quantities: Sequence[str] = ()
) -> Callable[[float], Network]:
    """Return a function that gives the network with `quantity` set to a value.

    `other_quantities` are those that the caller varies by itself. They are only suggested in the
    error for a quantity that is not known.
    """
    if quantity in RATE_KEYS:
        return lambda value: with_rates(network, {quantity: value})
    known = [*_LINE_UNITS, *(f"{line.name}.{key}" for line in network.lines for key in _LINE_UNITS)]
    if quantity not in known:
        nearest = nearest_key(quantity, (*RATE_KEYS, *other_quantities, *known))
        choices = f"give a rate, {SUPPLY}, {LENGTH}, NAME.{SUPPLY} or NAME.{LENGTH}"
        advice = f"did you mean {nearest!r}?" if nearest else choices
        raise InputError(f"there is no {quantity!r} to sweep; {advice}")
    name, _dot, key = quantity.rpartition(".")
    total = sum(getattr(line, key) for line in network.lines)

    def with_value(value: float) -> Network:
        if not name and not value > 0:
            raise InputError(f"the total {key} must be more than zero, not {value:g}")
        lines = []
        for line in network.lines:
            own = getattr(line, key)
            new: Any = own / total * value if not name else value if line.name == name else own
            lines.append(replace(line, **{key: new}))
        return replace(network, lines=tuple(lines))

    return with_value


def check_sweep(
    network: Network, quantity: str, values: Iterable[float], other_quantities: Sequence[str] = ()
) -> None:
    """Raise `InputError`, without optimising anything, if the quantity cannot take these values."""
    vary = varying(network, quantity, other_quantities)
    for value in values:
        vary(value)


def _changes_between(
    start: SweepPoint, end: SweepPoint, solve: Callable[[float], SweepPoint]
) -> Iterator[SizeChange]:
    """Yield each change of pipe size between two points of a sweep, in rising order.

    The changes are located by calling `solve` to optimise at values in between.
    """
    least_width = 1e-9 * (end.value - start.value)  # This ends the search for a change at zero.
    brackets = [(start, end, 0)]
    while brackets:
        low, high, tries = brackets.pop()
        if low.design.diameter_inches == high.design.diameter_inches:
            continue
        width = max(_PRECISION * high.value, least_width)
        if high.value - low.value <= width:
            yield from _differences(low, high)
            continue
        guess = _crossing(low, high) if tries < _INTERPOLATIONS else (low.value + high.value) / 2
        middle = solve(min(max(guess, low.value + width / 2), high.value - width / 2))
        sizes_at_ends = low.design.diameter_inches, high.design.diameter_inches
        tries = tries + 1 if middle.design.diameter_inches in sizes_at_ends else 0
        brackets += [(middle, high, tries), (low, middle, tries)]


def _crossing(low: SweepPoint, high: SweepPoint) -> float:
    """Estimate where two designs cost the same, from what each would cost at the other's value."""
    lead = _cost_elsewhere(high.design, low.design.network) - low.design.cost_per_ton_mile
    lag = _cost_elsewhere(low.design, high.design.network) - high.design.cost_per_ton_mile
    share = lead / (lead + lag) if lead > 0 and lag > 0 else 0.0 if lead <= 0 else 1.0
    return low.value + share * (high.value - low.value)


def _cost_elsewhere(design: Design, network: Network) -> float:
    """Return the cost a ton-mile of a design's pipe sizes in another version of its network.

    Each supply's concentration keeps the same ratio to the maximum concentration.
    """
    strongest = network.rates.max_concentration
    scale = strongest / design.network.rates.max_concentration
    injected = dict(zip(design.network.sources, design.supply_concentration, strict=True))
    moved = tuple(scale * injected[at] if at in injected else strongest for at in network.sources)
    return replace(design, network=network, supply_concentration=moved).cost_per_ton_mile


def _differences(low: SweepPoint, high: SweepPoint) -> list[SizeChange]:
    value = (low.value + high.value) / 2
    cost = high.design.cost_per_ton_mile
    sizes = zip(low.design.diameter_inches, high.design.diameter_inches, strict=True)
    return [
        SizeChange(value, line.name, before, after, cost)
        for line, (before, after) in zip(low.design.network.lines, sizes, strict=True)
        if before != after
    ]
