"""Runs a deck on the port, and writes the 1967 program's page and cards, column for column."""

import itertools
import math
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pyport.common.collapse import COLLAPSE_FIX
from pyport.common.input_warning import InputWarning
from pyport.costs import Costs
from pyport.datacards import BorrowedSize, Deck, Problem, borrowed_sizes, no_third_size, read_deck
from pyport.report.devices import Devices, Figure, LineSink
from pyport.search import Search, StopAfter, Trial, candidate_sizes, try_combinations

# The headings are given as they are punched. The printer takes column 1 to control its carriage.
# 1967 quirk: the page says "5 LINE" whatever the network.
_INPUT_PAGE = """\
1INPUT VALUES FOR THIS 5 LINE NETWORK ARE
     LINE      W         L       CDEV     CMAX"""
_INPUT_CARDS = """\
            DESCRIPTION OF THE NETWORK BEING ANALYZED
            LINE  THROUGHPUT  PIPELINE  ELEVATION    CMAX
                               LENGTH   DIFFERENCE
                   TON/DAY     MILES       FEET     PERCENT
"""
_TRIALS_PAGE = """


 THE INVESTIGATED COMBINATIONS ARE
     LINE     DIAM       CONC         XTOL"""
_TRIALS_CARDS = """
            COSTS FOR EACH COMBINATION OF DIAMETERS FOR THE NETWORK
            LINE   OPTIMUM     OPTIMUM     COST FOR    TOTAL COST
                  DIAMETER  CONCENTRATION  EACH LINE   FOR NETWORK
                    INCH       PERCENT     $/TON-MILE   $/TON-MILE
"""
_CONDITIONS = """\
            OPTIMUM CONDITIONS FOR THE SPECIFIED W,L,ZT AND OTHER CONSTANTS

            LINE    L     W     ZT     D      C     V     QW     HF    HPPM
                  MILE   TPD    FT    IN.   CONC   FPS   GPM   FT/MI  HP/MI
"""
_COST_UNITS = """
                   INSTLN   STATIONS   SYSTEM  FST COST  OPER EXP   COSTS
                      $         $        $        $         $      $/TON-MI
"""
_LINE_COSTS = f"""


            FIRST COSTS AND ANNUAL OPERATING EXPENSE FOR OPTIMUM CONDITIONS

            LINE    PIPE      PUMP    INJ-SEP    TOTAL    ANNUAL    TOTAL{_COST_UNITS}"""
_TOTAL_COSTS = f"""


                  TOTAL COST FOR THE PIPELINE TRANSPORTATION SYSTEM

                    PIPE      PUMP    INJ-SEP    TOTAL    ANNUAL    TOTAL{_COST_UNITS}"""

# Each pair is the width and the decimal places of one number in a row.
_INPUT_ROW = ((10, 0), (11, 1), (10, 0))
_TRIAL_ROW = ((10, 3), (12, 5), (14, 5))
_CONDITIONS_ROW = ((7, 1), (7, 0), (6, 0), (6, 1), (7, 4), (6, 2), (7, 0), (7, 1), (7, 1))
_TOTALS_ROW = ((10, 0), (10, 0), (9, 0), (10, 0), (10, 0), (9, 5))
_COSTS_ROW = ((11, 0), *_TOTALS_ROW[1:])


@dataclass(frozen=True)
class Output:
    """The printer, punch and console text of a deck's run, with each problem's search result."""

    printer: str
    punch: str
    console: str
    searches: tuple[Search, ...]
    notes: tuple[InputWarning, ...]  # warnings about the searches, such as a collapse


def run_deck(
    deck: Deck | str | os.PathLike[str],
    *,
    depth: int = 2,
    stop: Callable[[], bool] | None = None,
    printer: LineSink | None = None,
    punch: LineSink | None = None,
    note: Callable[[InputWarning], object] | None = None,
) -> Output:
    """Solve each problem of a deck and report it as the 1967 program does.

    ``deck`` may be a name or a path, as `read_deck` takes them. ``depth`` and ``stop`` are as in
    `search_1967`. ``printer``, ``punch`` and ``note`` are handed each line as it is made, so a
    combination is on the page before ``stop`` is asked. Raises `InputError` if a search three deep
    comes to need a size above the largest.
    """
    if not isinstance(deck, Deck):
        deck = read_deck(deck)
    devices = Devices(printer, punch)

    def write_and_ask(trial: Trial) -> bool:
        _write_trial(devices, trial)
        return bool(stop and stop())

    notes: list[InputWarning] = []

    def warn(problem: Problem, cause: str, fix: str | None = None) -> None:
        notes.append(deck.warning(problem, cause, fix))
        if note:
            note(notes[-1])

    searches: list[Search] = []
    for problem, borrowed in zip(deck.problems, borrowed_sizes(deck), strict=True):
        _write_input(devices, problem)
        search = _search(deck, problem, depth, borrowed, write_and_ask, warn)
        # With no combination kept, the 1620 reports variables that it never set. The port does not.
        if search.costs is not None:
            _write_optimum(devices, search.costs)
        searches.append(search)
        if search.notes:
            warn(problem, "; ".join(search.notes), COLLAPSE_FIX)
    # 1967 quirk: the program always goes back for more, so it ends by running out of cards.
    console = "TRP ERR\n"
    return Output(
        devices.page.getvalue(), devices.cards.getvalue(), console, tuple(searches), tuple(notes)
    )


def _search(
    deck: Deck,
    problem: Problem,
    depth: int,
    borrowed: BorrowedSize | None,
    stop_after: StopAfter,
    warn: Callable[[Problem, str], None],
) -> Search:
    """Run the 1967 search on one problem, imitating the program's read past its last pipe size.

    When three sizes are tried and a pipeline has no third, `borrowed`, the stray value in memory,
    is used with a warning. If that is None, `InputError` is raised at the trial that needs it.
    """
    network = problem.network
    candidates = candidate_sizes(network, depth)
    failing_line = trials_before_failing = 0
    for index, (line, sizes) in enumerate(zip(network.lines, candidates, strict=True)):
        if len(sizes) < depth and line.diameter_inches is None:
            candidates[index] = (*sizes, borrowed.diameter_inches if borrowed else sizes[0])
            if borrowed:
                warn(problem, borrowed.cause(problem, index + 1))
            else:
                failing_line = index + 1
    # The operator may yet leave the search before it comes to the size that is not there.
    if failing_line:
        trials_before_failing = (depth - 1) * math.prod(map(len, candidates[failing_line:]))
    trials = itertools.count(1)

    def stop_in_time(trial: Trial) -> bool:
        stopping = stop_after(trial)
        if not stopping and next(trials) == trials_before_failing:
            raise no_third_size(deck, problem, failing_line)
        return stopping

    return try_combinations(network, candidates, problem.tolerance, stop_in_time)


def _figures(values: Iterable[float], row: Sequence[tuple[int, int]]) -> list[Figure]:
    return [Figure(value, *field) for value, field in zip(values, row, strict=True)]


def _write_heading(devices: Devices, page: str, cards: str) -> None:
    for line in page.split("\n"):
        devices.print(line)
    for line in cards.split("\n"):
        devices.punch(line)


def _write_input(devices: Devices, problem: Problem) -> None:
    network = problem.network
    _write_heading(devices, _INPUT_PAGE, _INPUT_CARDS)
    for index, line in enumerate(network.lines):
        tons = network.throughput_tpd[index]
        miles = line.length_miles
        devices.punch(f"{index + 1:15}", *_figures((tons, miles, line.rise_feet), _INPUT_ROW))
        devices.print(f"{index + 1:8}", Figure(tons, 10, 0), Figure(miles, 10, 1))
    limit = network.rates.max_concentration
    devices.punch("+".ljust(52), Figure(limit, 6, 4))
    devices.print("+".ljust(29), Figure(problem.tolerance, 9, 3), Figure(limit, 9, 3))
    _write_heading(devices, _TRIALS_PAGE, _TRIALS_CARDS)


def _write_trial(devices: Devices, trial: Trial) -> None:
    rows = zip(trial.diameter_inches, trial.concentration, trial.line_costs, strict=True)
    for number, (size, concentration, cost) in enumerate(rows, start=1):
        devices.punch(f"{number:15}", *_figures((size, concentration, cost), _TRIAL_ROW))
        devices.print(f"{number:8}", Figure(size, 11, 3), Figure(concentration, 11, 5))
    devices.punch("+".ljust(52), Figure(trial.cost_per_ton_mile, 12, 5))
    devices.print("+".ljust(34), Figure(trial.cost_per_ton_mile, 11, 5))
    _write_heading(devices, "\n", "")


def _write_optimum(devices: Devices, costs: Costs) -> None:
    duty = costs.duty
    given = duty.length_miles, duty.throughput_tpd, duty.rise_feet
    flow = costs.diameter_inches, costs.concentration, costs.velocity_fps, costs.water_gpm
    # 1967 quirk: the pumps' efficiency is left out of their power, and so of their cost.
    conditions = *given, *flow, costs.friction_head, costs.hydraulic_hp_per_mile
    parts = costs.pipe_first_cost, costs.pump_first_cost_1967, duty.terminal_first_cost
    dollars = *parts, costs.first_cost_1967, costs.annual_expense
    for heading, columns, row in (
        (_CONDITIONS, conditions, _CONDITIONS_ROW),
        (_LINE_COSTS, (*dollars, costs.cost_per_ton_mile), _COSTS_ROW),
    ):
        _write_heading(devices, heading, heading)
        for number, values in enumerate(np.column_stack(columns).tolist(), start=1):
            devices.punch(f"{number:15}", *_figures(values, row))
            devices.print(f"{number:15}", *_figures(values, row))

    _write_heading(devices, _TOTAL_COSTS, _TOTAL_COSTS)
    totals = [*(float(column.sum()) for column in dollars), costs.network_cost_per_ton_mile]
    devices.print(" " * 16, *_figures(totals, _TOTALS_ROW))
    devices.punch(" " * 16, *_figures(totals, _TOTALS_ROW))
