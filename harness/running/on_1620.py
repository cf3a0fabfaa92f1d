"""Appendix F on the emulator, watched for the three places where the real machine failed.

IBM's compiler gives the program no defence against a variable that was never set, or against a
search that never ends. The emulator would read a zero and print on, or hang. So after each
combination, when the program tests switch 3, we look into core as its operator could have.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from emulator.ui.timing import time_report
from harness.running.data_decks import cards_of
from harness.running.engines import Outputs
from harness.running.jobs import ThesisJob
from harness.running.loaded_program import LoadedProgram
from pyport.common.collapse import COST_CEILING, collapse_notes, result_notes, stopped_near_zero
from pyport.datacards import Deck, Problem

# A combination takes some hundreds. One that takes this many has Newton going round in a cycle.
_STATEMENTS_FOR_A_COMBINATION = 100_000
_DIA_ROWS = 10  # DIMENSION DIA(10,10)


class _GiveUp(Exception):
    """The real machine would not have got to the end of this problem."""


class _Combination(NamedTuple):
    cost_per_ton_mile: float
    collapsed: bool
    endless: bool = False


def run_on_1620(job: ThesisJob, switch_3: Callable[[], bool], outputs: Outputs) -> None:
    """An edit that reshapes the search runs unwatched, since we no longer know where to look."""
    if not job.deck or not job.has_hoffmans_search:
        loaded = LoadedProgram(job, job.data, outputs, switch_3)
        loaded.run()
        _tell_time(loaded, outputs)
        return
    operator = _Operator(job, job.deck, switch_3, outputs)
    while operator.problems_done < len(job.deck.problems):
        with suppress(_GiveUp):
            operator.load_and_run()
        _tell_time(operator.loaded, outputs)


def _tell_time(loaded: LoadedProgram, outputs: Outputs) -> None:
    if outputs.time and (clock := loaded.session.clock):
        outputs.time("\n".join(time_report(clock)))
        if loaded.session.ending is None:
            outputs.time("That is only as far as the problem that was given up.")


class _Operator:
    def __init__(
        self, job: ThesisJob, deck: Deck, switch_3: Callable[[], bool], outputs: Outputs
    ) -> None:
        self._job, self._deck, self._switch_3, self._outputs = job, deck, switch_3, outputs
        lines = deck.problems[0].line_count
        self._choices = list(itertools.product(range(job.depth), repeat=lines))
        self._tried: list[_Combination] = []
        self.problems_done = 0

    def load_and_run(self) -> None:
        """Run the problems that are left, until the cards run out or one has to be given up."""
        left = cards_of(self._deck, self.problems_done)
        self.loaded = LoadedProgram(self._job, left, self._outputs, self._after_combination)
        if self.loaded.run(_STATEMENTS_FOR_A_COMBINATION):
            self.problems_done = len(self._deck.problems)
        else:
            self._tried.append(_Combination(math.inf, collapsed=True, endless=True))
            self._end_problem([f"this problem is given up at combination {len(self._tried)}"])

    @property
    def _problem(self) -> Problem:
        return self._deck.problems[self.problems_done]

    def _after_combination(self) -> bool:
        value = self.loaded.value
        collapsed = any(
            stopped_near_zero(value("C", source), abs(value("C", source) - value("CI", source)))
            for source in self._problem.network.sources
        )
        self._tried.append(_Combination(value("XTOL"), collapsed))
        on = self._switch_3()
        if on or len(self._tried) == len(self._choices):
            self._before_report()
        else:
            self._check_sizes(self._choices[len(self._tried)])
        return on

    def _check_sizes(self, choices: Sequence[int]) -> None:
        """1620 oddity: copying an unset DIAM(J+1) did no harm. Using the copy stopped it."""
        for line, choice in enumerate(choices):
            if not self.loaded.value("DIA", line + _DIA_ROWS * choice):
                from pyport.report import no_third_size  # brings NumPy

                raise no_third_size(self._deck, self._problem, line + 1)

    def _before_report(self) -> None:
        notes = result_notes(self._tried)
        # 1620 oddity: a report from variables that no combination had set stopped the machine.
        if not self.loaded.value("DOP"):
            self._end_problem([*notes, "the real machine stopped here"])
            raise _GiveUp
        if all(combination.cost_per_ton_mile > COST_CEILING for combination in self._tried):
            notes.append("the sizes that it reports are left from an earlier problem")
        self._end_problem(notes)

    def _end_problem(self, outcome: list[str]) -> None:
        if notes := [*collapse_notes(self._tried), *outcome]:
            self._outputs.warn(self._deck.warning(self._problem, "; ".join(notes)))
        self._tried = []
        self.problems_done += 1
