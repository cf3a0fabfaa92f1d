"""Tests the thesis's claims about Montana's chips, and about pipelines against rail and trucks."""

from collections.abc import Callable, Sequence

import numpy as np

from harness.comparing.land import LandTransport
from harness.comparing.reports import compare_design
from harness.verification.claims.claim import Finding, claim
from harness.verification.claims.pictures import break_even, daily_costs, montana_map
from harness.verification.claims.single_lines import SingleLines
from harness.verification.claims.thesis import Thesis
from pyport.common.display import Table
from pyport.common.wording import listed
from pyport.comparison import RAIL_RATE, TRUCK_RATE, Comparison, Mode
from pyport.costs import Array
from pyport.errors import InputError
from pyport.network import STANDARD_SIZES_INCHES, Rates
from pyport.supply import chip_supply

_NETWORKS = {"table-ix": "single line", "table-x": "three lines", "table-xi": "five lines"}
_PLANT_DEMAND_TPD = 2500
_LEAST_TPD = 100
_MOST_TPD = 10_000
_LEAST_MILES = 1
_MOST_MILES = 500
_MILES_SHOWN = (10, 25, 50, 100, 200, _MOST_MILES)
_TPD_SHOWN = (500, 750, 1000, 1500, 2500, 5000)
_LARGER_SIZES_INCHES = tuple(range(4, 49, 4))
_DOWNHILL_MILES = 50
_STEEPEST_FEET_A_MILE = 300
_GRID_POINTS = 60


def _where(number: int) -> str:
    return f"Chapter VII, conclusion {number} on Montana"


def _land(name: str) -> LandTransport:
    """Return Table XII's rail and truck rates and routes for the network with this name."""
    return LandTransport({"rail": None, "truck": None}, {"rail": {}, "truck": {}}, name)


def _require_1967_dollars(thesis: Thesis) -> None:
    """Raise `InputError` if the user's rates price the pipeline in a later year's dollars."""
    if _land("table-ix").mixed_dollars(thesis.networks["table-ix"]):
        raise InputError(
            "the pipeline is not priced in the dollars of 1967, as rail and trucks are"
        )


def _table_xii(thesis: Thesis) -> dict[str, Comparison]:
    """Compare rail, truck and pipeline for each of Table XII's three networks, by name."""
    _require_1967_dollars(thesis)
    return {
        name: compare_design(name, thesis.designs[name], _land(name), rounded=None).comparison
        for name in _NETWORKS
    }


def _by_mode(comparisons: dict[str, Comparison], title: str, write: Callable[[Mode], str]) -> Table:
    """Tabulate `write(mode)` for rail, truck and pipeline, with a row for each network."""
    rows = [
        (_NETWORKS[name], *map(write, each.modes), each.ranked[0].name)
        for name, each in comparisons.items()
    ]
    return Table(("network", "rail", "truck", "pipeline", "cheapest\na day"), rows, "<>>><", title)


def _rate(mode: Mode) -> float:
    """Return a mode of transport's average cost in dollars a ton-mile."""
    return mode.cost_per_day / mode.ton_miles_per_day


def _dollars(mode: Mode) -> str:
    return f"${mode.cost_per_day:,.0f}"


def _against(mode: Mode, rival: Mode) -> str:
    """Say how much more or less one mode costs a day than another, as in ``20% more``."""
    share = mode.cost_per_day / rival.cost_per_day - 1
    return f"{abs(share):.0%} {'more' if share > 0 else 'less'}"


@claim("Abstract", "Rail costs are lowest in all cases.")
def rail_is_always_cheapest(thesis: Thesis) -> Finding:
    comparisons = _table_xii(thesis)
    exceptions = [
        f"For the {_NETWORKS[name]}, {each.ranked[0].name} costs {_dollars(each.ranked[0])} a "
        f"day and rail {_dollars(each.rail)}."
        for name, each in comparisons.items()
        if each.cheapest is not each.rail
    ]
    count = len(comparisons) - len(exceptions)
    sentences = [f"Rail is cheapest for {count} of Table XII's three networks.", *exceptions]
    if exceptions and all(min(c.modes, key=_rate) is c.rail for c in comparisons.values()):
        sentences.append(
            "Rail's rate a ton-mile is the lowest in all three, but its route is longer."
        )
    title = "Dollars a day, with Table XII's misprints corrected"
    return Finding(
        not exceptions,
        " ".join(sentences),
        (_by_mode(comparisons, title, lambda mode: f"{mode.cost_per_day:,.0f}"),),
        (daily_costs(comparisons),),
    )


@claim("Chapter V", "At three times their capacity, the sawmills would supply the whole plant.")
def tripled_mills_suffice(_: Thesis) -> Finding:
    today = chip_supply().total.mill_chips_tpd
    return Finding(
        3 * today >= _PLANT_DEMAND_TPD,
        f"The mills of Table V give {today:,} tons of chips a day. The plant needs "
        f"{_PLANT_DEMAND_TPD:,}, which is {_PLANT_DEMAND_TPD / today:.1f} times as much.",
    )


@claim(
    "Chapter VI",
    "All three modes travel about the same distance, so the lowest rate a ton-mile also gives the "
    "lowest cost a day.",
)
def distances_are_alike(thesis: Thesis) -> Finding:
    comparisons = _table_xii(thesis)
    agreeing = sum(min(each.modes, key=_rate) is each.cheapest for each in comparisons.values())
    further = listed(
        f"{each.rail.ton_miles_per_day / each.pipeline.ton_miles_per_day - 1:.0%}"
        for each in comparisons.values()
    )
    libby = comparisons["table-ix"]
    return Finding(
        agreeing == len(comparisons),
        f"From Libby, rail goes {libby.rail.hauls[0].route.miles:.1f} miles and the other two go "
        f"{libby.pipeline.hauls[0].route.miles:.1f}. In the three networks, rail hauls {further} "
        f"more ton-miles. The mode with the lowest rate is cheapest a day in {agreeing} of them.",
        (_by_mode(comparisons, "Dollars a ton-mile", lambda mode: f"{_rate(mode):.3f}"),),
        (montana_map(thesis),),
    )


@claim(_where(1), "The Montana pipelines are not competitive with the railways.")
def pipelines_lose_to_rail(thesis: Thesis) -> Finding:
    comparisons = _table_xii(thesis)
    rows = [
        (
            _NETWORKS[name],
            *(f"{mode.cost_per_day:,.0f}" for mode in (each.pipeline, each.rail)),
            f"{each.break_even_rate(each.rail):.4f}",
        )
        for name, each in comparisons.items()
    ]
    headings = ("network", "pipeline\n$/day", "rail\n$/day", "rail rate for a tie\n$/ton-mile")
    shares = listed(_against(each.pipeline, each.rail) for each in comparisons.values())
    return Finding(
        all(each.pipeline.cost_per_day > each.rail.cost_per_day for each in comparisons.values()),
        f"With rail at ${RAIL_RATE} a ton-mile, the three pipelines cost {shares} than rail.",
        (Table(headings, rows, "<>>>"),),
    )


@claim(_where(2), "The five-line network is competitive with trucks.")
def five_lines_compete_with_trucks(thesis: Thesis) -> Finding:
    *smaller, five = _table_xii(thesis).values()
    return Finding(
        five.pipeline.cost_per_day <= five.truck.cost_per_day,
        f"The pipeline costs {_dollars(five.pipeline)} a day and trucks {_dollars(five.truck)}, so "
        f"it costs {_against(five.pipeline, five.truck)}. They would tie if trucks charged "
        f"${five.break_even_rate(five.truck):.4f} a ton-mile in place of ${TRUCK_RATE}. The two "
        f"smaller pipelines cost {listed(_against(c.pipeline, c.truck) for c in smaller)} than "
        "trucks.",
    )


@claim(_where(3), "In general, a pipeline cannot compete with rail over the same distance.")
def rail_wins_at_equal_distance(thesis: Thesis) -> Finding:
    _require_1967_dollars(thesis)
    tons = np.geomspace(_LEAST_TPD, _MOST_TPD, _GRID_POINTS)
    costs = _level_costs(thesis.rates, tons[:, None], np.array(_MILES_SHOWN))
    rows = [
        (f"{miles:,}", f"{round(tons[column.argmin()], -3):,.0f}", f"{column.min():.4f}")
        for miles, column in zip(_MILES_SHOWN, costs.T, strict=True)
    ]
    evidence = (
        f"On level lines of {_LEAST_TPD} to {_MOST_TPD:,} tons a day and up to {_MOST_MILES} "
        f"miles, in the thesis's sizes, the least cost is ${costs.min():.4f} a ton-mile. Rail "
        f"charges ${RAIL_RATE}."
    )
    if costs.min() > RAIL_RATE:
        (giant,) = _first_below(
            lambda w: _level_costs(thesis.rates, w, np.array([_MOST_MILES]), _LARGER_SIZES_INCHES),
            RAIL_RATE,
            (_LEAST_TPD, 10 * _MOST_TPD),
        )
        if giant:
            evidence += (
                f" With pipes of up to {_LARGER_SIZES_INCHES[-1]} inches, the longest line would "
                f"match rail at about {round(giant, -3):,.0f} tons a day, where the Montana plant "
                f"takes {_PLANT_DEMAND_TPD:,}."
            )
        evidence += _downhill_exception(thesis.rates)
    headings = ("miles", "cheapest at about\ntons a day", "pipeline\n$/ton-mile")
    return Finding(bool(costs.min() > RAIL_RATE), evidence, (Table(headings, rows, ">>>"),))


def _downhill_exception(rates: Rates) -> str:
    """Return a sentence on how steeply a pipeline must fall to be cheaper than rail.

    The pipeline carries the plant's whole demand. The result is "" if no fall tried is enough.
    """

    def costs(falls_a_mile: Array) -> Array:
        figures = [
            (_PLANT_DEMAND_TPD, _DOWNHILL_MILES, -fall * _DOWNHILL_MILES)
            for fall in falls_a_mile.ravel().tolist()
        ]
        return SingleLines(rates, figures).hunts_costs[:, None]

    (fall,) = _first_below(costs, RAIL_RATE, (1, _STEEPEST_FEET_A_MILE))
    if fall is None:
        return ""
    return (
        f" A long fall is an exception: {_PLANT_DEMAND_TPD:,} tons a day for {_DOWNHILL_MILES} "
        f"miles cost less than by rail if the line falls over {fall:,.0f} feet a mile."
    )


@claim(_where(4), "At high throughputs and long distances, a pipeline may be cheaper than trucks.")
def large_long_pipelines_beat_trucks(thesis: Thesis) -> Finding:
    _require_1967_dollars(thesis)
    least_tons = _first_below(
        lambda tons: _level_costs(thesis.rates, tons, np.array(_MILES_SHOWN)),
        TRUCK_RATE,
        (_LEAST_TPD, _MOST_TPD),
    )
    least_miles = _first_below(
        lambda miles: _level_costs(thesis.rates, np.array(_TPD_SHOWN), miles),
        TRUCK_RATE,
        (_LEAST_MILES, _MOST_MILES),
    )
    winning = [(miles, tons) for miles, tons in zip(_MILES_SHOWN, least_tons, strict=True) if tons]
    start = f"Against trucks at ${TRUCK_RATE} a ton-mile over the same distance,"
    if winning:
        ends = dict.fromkeys((winning[0], winning[len(winning) // 2], winning[-1]))
        points = listed(f"{tons:,.0f} tons a day over {miles} miles" for miles, tons in ends)
        evidence = f"{start} a level pipeline breaks even at {points}."
    else:
        evidence = f"{start} no level line of up to {_MOST_TPD:,} tons a day is cheaper."

    def table(given: Sequence[int], found: list[float | None], most: int, *headings: str) -> Table:
        cells = (f"not within {most:,}" if value is None else f"{value:,.0f}" for value in found)
        return Table(headings, list(zip(map("{:,}".format, given), cells, strict=True)), ">>")

    tables = (
        table(
            _MILES_SHOWN,
            least_tons,
            _MOST_TPD,
            "miles",
            "tons a day at which\nit first beats trucks",
        ),
        table(
            _TPD_SHOWN,
            least_miles,
            _MOST_MILES,
            "tons a day",
            "miles beyond which\nit beats trucks",
        ),
    )
    return Finding(bool(winning), evidence, tables, (break_even(thesis),))


def _level_costs(
    rates: Rates, tons: Array, miles: Array, sizes_inches: Sequence[float] = STANDARD_SIZES_INCHES
) -> Array:
    """Return the least dollars a ton-mile of level pipelines. `tons` and `miles` broadcast."""
    tons, miles = np.broadcast_arrays(tons, miles)
    figures = [
        (float(w), float(length), 0.0) for w, length in zip(tons.flat, miles.flat, strict=True)
    ]
    return SingleLines(rates, figures, sizes_inches).hunts_costs.reshape(tons.shape)


def _first_below(
    costs: Callable[[Array], Array], rate: float, limits: tuple[float, float]
) -> list[float | None]:
    """Find the least x within `limits` at which each of several cost curves is below `rate`.

    `costs` takes an array with a row for each x, and returns one with a column for each curve. The
    answer is None for a curve that never falls below the rate.
    """
    grid = np.geomspace(*limits, _GRID_POINTS)[:, None]
    is_below = costs(grid) < rate
    first = is_below.argmax(axis=0)
    finer = np.geomspace(grid[np.maximum(first - 1, 0), 0], grid[first, 0], _GRID_POINTS)
    found = finer[(costs(finer) < rate).argmax(axis=0), np.arange(len(first))]
    return [float(value) if is_below[:, curve].any() else None for curve, value in enumerate(found)]
