"""The cheapest design as one rate or supply varies, and the values at which its sizes change."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from pyport.common.wording import nearest_key
from pyport.costs import HeadLoss, woodchip_head_loss
from pyport.design import Design
from pyport.errors import InputError
from pyport.exact import DEFAULT_GAP, optimize
from pyport.network import RATE_KEYS, RATE_TERMS, Network, rate_key
from pyport.network_file import NetworkLike, as_network

SUPPLY = "supply_tpd"

_PRECISION = 1e-5  # of the value at which sizes change
_INTERPOLATIONS = 12  # after which a change that is still not pinned down is bisected


@dataclass(frozen=True)
class SweepPoint:
    value: float
    design: Design


@dataclass(frozen=True)
class SizeChange:
    """The value at which a line's cheapest size changes, as the quantity grows."""

    value: float
    line: str
    from_inches: float
    to_inches: float
    cost_per_ton_mile: float  # of the network, there


@dataclass(frozen=True)
class Sweep:
    quantity: str
    points: tuple[SweepPoint, ...]  # in rising order of value, as the changes are
    changes: tuple[SizeChange, ...]

    @property
    def unit(self) -> str:
        """Of the quantity."""
        is_rate = self.quantity in RATE_TERMS
        return RATE_TERMS[self.quantity].unit if is_rate else "short tons/day"


def sweep(
    network: NetworkLike,
    quantity: str,
    values: Iterable[float],
    *,
    gap: float = DEFAULT_GAP,
    head_loss: HeadLoss = woodchip_head_loss,
    progress: Callable[[float], None] | None = None,
) -> Sweep:
    """Optimise the network at each value, and find where sizes change between neighbours.

    `quantity` is the name of a rate; ``NAME.supply_tpd`` for one line's supply; or ``supply_tpd``
    for the total, with every supply kept in proportion. `progress` is told the share done.
    """
    quantity = rate_key(quantity) or quantity
    vary = varying(as_network(network), quantity)
    rising = sorted(set(map(float, values)))
    if not rising:
        raise InputError("a sweep needs at least one value")
    points: list[SweepPoint] = []
    changes: list[SizeChange] = []

    settled = rising[0]  # every change below this value has been found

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


def varying(network: Network, quantity: str) -> Callable[[float], Network]:
    """What gives the network with `quantity` set to a value."""
    if quantity in RATE_KEYS:
        return lambda value: replace(network, rates=replace(network.rates, **{quantity: value}))
    own_supplies = [f"{line.name}.{SUPPLY}" for line in network.lines]
    if quantity not in (SUPPLY, *own_supplies):
        nearest = nearest_key(quantity, (*RATE_KEYS, SUPPLY, *own_supplies))
        choices = f"give a rate, {SUPPLY} or NAME.{SUPPLY}"
        advice = f"did you mean {nearest!r}?" if nearest else choices
        raise InputError(f"there is no {quantity!r} to sweep; {advice}")
    total = sum(line.supply_tpd for line in network.lines)

    def with_supply(value: float) -> Network:
        lines = list(network.lines)
        if quantity == SUPPLY:
            if not value > 0:
                raise InputError(f"the total {SUPPLY} must be more than zero, not {value:g}")
            lines = [replace(line, supply_tpd=line.supply_tpd / total * value) for line in lines]
        else:
            index = own_supplies.index(quantity)
            lines[index] = replace(lines[index], supply_tpd=value)
        return replace(network, lines=tuple(lines))

    return with_supply


def _changes_between(
    start: SweepPoint, end: SweepPoint, solve: Callable[[float], SweepPoint]
) -> Iterator[SizeChange]:
    least_width = 1e-9 * (end.value - start.value)  # ends the search for a change at zero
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
        third = middle.design.diameter_inches not in (p.design.diameter_inches for p in (low, high))
        tries = 0 if third else tries + 1
        brackets += [(middle, high, tries), (low, middle, tries)]


def _crossing(low: SweepPoint, high: SweepPoint) -> float:
    """About where two designs cost the same, from what each would cost in the other's place."""
    lead = _cost_elsewhere(high.design, low.design.network) - low.design.cost_per_ton_mile
    lag = _cost_elsewhere(low.design, high.design.network) - high.design.cost_per_ton_mile
    share = lead / (lead + lag) if lead > 0 and lag > 0 else 0.0 if lead <= 0 else 1.0
    return low.value + share * (high.value - low.value)


def _cost_elsewhere(design: Design, network: Network) -> float:
    """Its cost in a varied network, with each supply diluted as far from CMAX as before."""
    strongest = network.rates.max_concentration
    scale = strongest / design.network.rates.max_concentration
    injected = dict(zip(design.network.sources, design.supply_concentration, strict=True))
    moved = tuple(scale * injected[at] if at in injected else strongest for at in network.sources)
    return replace(design, network=network, supply_concentration=moved).cost_per_ton_mile


def _differences(low: SweepPoint, high: SweepPoint) -> list[SizeChange]:
    value, cost = (low.value + high.value) / 2, high.design.cost_per_ton_mile
    sizes = zip(low.design.diameter_inches, high.design.diameter_inches, strict=True)
    return [
        SizeChange(value, line.name, before, after, cost)
        for line, (before, after) in zip(low.design.network.lines, sizes, strict=True)
        if before != after
    ]
