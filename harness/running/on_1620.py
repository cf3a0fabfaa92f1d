"""Runs a job on the emulated 1620, skipping on past any problem that would have halted it."""

import math
from collections.abc import Callable
from contextlib import suppress

from emulator.diagnostics import DeckError, Diagnostic, rejection, warning
from emulator.ui.timing import time_report
from harness.running.engines import DEVICES, Outputs
from harness.running.jobs import JobData, ThesisJob
from harness.running.loaded_program import LoadedProgram, ProgramVariables
from harness.running.search_monitor import SearchMonitor
from pyport.network import Network

_CONTINUITY_TOLERANCE = 1e-4  # relative; far more than the 1620's 8 digits can explain


class _ProblemFailed(Exception):
    """The real machine would not have got to the end of this problem."""


def run_on_1620(job: ThesisJob, switch_3: Callable[[], bool], outputs: Outputs) -> None:
    """Run every problem of a job on the emulator. Raises `DeckError` for a fault that ends it.

    `switch_3` is called at each test of SENSE SWITCH 3, and returns whether it is on. A
    `SearchMonitor` warns of failed searches, unless the search has been edited, since its variables
    may then mean anything.
    """
    if not job.checked or not job.has_shipped_search:
        _run_unwatched(job, switch_3, outputs)
        return
    problems_done = 0
    while problems_done < len(job.checked.deck.problems):
        problems_done = _run_watched(job, job.checked, problems_done, switch_3, outputs)


def _run_watched(
    job: ThesisJob,
    data: JobData,
    first_problem: int,
    switch_3: Callable[[], bool],
    outputs: Outputs,
) -> int:
    """Run from the problem at index `first_problem` until one fails, under a `SearchMonitor`.

    Return how many of the deck's problems are now done, counting the one that failed.
    """

    def report(diagnostic: Diagnostic) -> None:
        if diagnostic.severity == "error":
            raise DeckError(diagnostic)
        outputs.warn(str(diagnostic))

    def after_combination() -> bool:
        is_on = switch_3()
        monitor.switch_tested(is_on)
        if monitor.has_failed:
            raise _ProblemFailed
        return is_on

    first_card = data.deck.problems[first_problem].first_card
    cards = [card for card in job.data if card.line >= first_card]
    loaded = LoadedProgram(job, cards, outputs, after_combination)
    monitor = SearchMonitor(data, loaded.session, report, first_problem)
    with suppress(_ProblemFailed):
        if not loaded.run(monitor.statement_limit):
            monitor.report_endless("this problem is given up at")
    _after_run(loaded, outputs)
    return monitor.problems_done if monitor.has_failed else len(data.deck.problems)


def _run_unwatched(job: ThesisJob, switch_3: Callable[[], bool], outputs: Outputs) -> None:
    """Run a job with no `SearchMonitor`, but check that a user's insert fits the network."""
    # A user's insert is written for one tree, which need not be the one that the data describes.
    problems = job.checked.deck.problems if job.checked and job.has_own_insert else ()
    trees = {problem.first_card: problem.network for problem in problems if problem.has_tree_cards}
    first_cards = [problem.first_card for problem in problems]

    def after_combination() -> bool:
        card = loaded.session.inspector.last_card_read
        start = max((line for line in first_cards if card and line <= card.line), default=0)
        if start in trees and (mismatch := _mismatch(trees[start], loaded.variables)):
            (path,) = {card.path for card in job.program if card.path.endswith(job.insert)}
            fix = "put the lines in the insert's order, or move the insert out of the folder"
            raise rejection(path, f"this insert is for another network: {mismatch}", fix=fix)
        return switch_3()

    loaded = LoadedProgram(job, job.data, outputs, after_combination)
    loaded.run()
    _after_run(loaded, outputs)


def _mismatch(network: Network, variables: ProgramVariables) -> str | None:
    """Say how the program's current sizes and concentrations are impossible for a network.

    The result is None if every fixed size is kept and the flows add up at every junction.
    """
    volumes = [
        tons / (variables.value("C", index) or math.nan)
        for index, tons in enumerate(network.throughput_tpd)
    ]
    for index, (line, feeders) in enumerate(zip(network.lines, network.feeders, strict=True)):
        size = variables.value("D", index)
        if line.diameter_inches and not math.isclose(size, line.diameter_inches):
            built = f"line {index + 1} is built at {line.diameter_inches:g} inches"
            return f"{built}, and the insert tries {size:g}"
        own_volume = volumes[index] - sum(volumes[feeder] for feeder in feeders)
        allowance = _CONTINUITY_TOLERANCE * volumes[index]
        if line.supply_tpd:
            # The supply's own concentration is the insert's choice, but cannot be above CMAX.
            least_volume = line.supply_tpd / network.rates.max_concentration
            if not own_volume >= least_volume - allowance:
                return f"it does not give line {index + 1} enough water for its own supply"
        elif not abs(own_volume) <= allowance:
            numbers = " and ".join(f"line {feeder + 1}" for feeder in feeders)
            return f"it does not give line {index + 1} the mixture that comes from {numbers}"
    return None


def _after_run(loaded: LoadedProgram, outputs: Outputs) -> None:
    """Warn of output to a device that chipline does not keep, and report the time if asked."""
    inspector = loaded.session.inspector
    for device in inspector.machine.outputs:
        if device not in DEVICES and loaded.session.output(device):
            cause = f"the program wrote to the {device}, whose output this command does not keep"
            fix = "run the deck from `chipline program` with `fortran1620 run`"
            outputs.warn(str(warning("chipline", cause, fix=fix)))
    if outputs.time and (clock := loaded.session.clock):
        outputs.time("\n".join(time_report(clock)))
        if inspector.ending is None:
            outputs.time("That is only as far as the problem that was given up.")
