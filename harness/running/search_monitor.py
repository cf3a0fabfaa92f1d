"""Watches the 1967 search on the emulator for the ways in which it failed on the real machine.

IBM's compiler gives the program no defence against a variable that was never set, or against a
search that never ends. The emulator would read a zero and print on, or loop for ever. So each time
the program tests SENSE SWITCH 3, which it does after every combination of sizes, the monitor reads
its variables, as an operator could have read core.
"""

import itertools
import math
from typing import NamedTuple

from emulator.diagnostics import Diagnostic, Report
from emulator.session import Session
from harness.running.jobs import JobData
from harness.running.loaded_program import ProgramVariables
from harness.running.port_diagnostics import error_of, warning_of
from pyport.common.collapse import (
    COLLAPSE_FIX,
    COST_CEILING,
    collapse_notes,
    result_notes,
    stopped_near_zero,
)
from pyport.datacards import Problem, borrowed_sizes, no_third_size

# A combination takes some hundreds of statements for each line. In one that takes this many,
# Newton's method is going round in a cycle.
STATEMENTS_FOR_A_LINE = 35_000
_DIA_ROWS = 10  # DIMENSION DIA(10,10)


class _Combination(NamedTuple):
    cost_per_ton_mile: float
    collapsed: bool
    endless: bool = False


def size_choices(problem: Problem, depth: int) -> list[int]:
    """Return how many sizes the search tries for each pipeline: `depth`, or 1 if it is fixed."""
    return [depth if line.diameter_inches is None else 1 for line in problem.network.lines]


class SearchMonitor:
    """Watches a run of the 1967 search, and passes `report` a diagnostic for each failure.

    The program's search must be unedited. The monitor reads its variables and changes nothing. It
    sets `has_failed` once the real machine would have stopped or looped for ever, and then reports
    no more. `problems_done` counts from the start of the deck, and includes a problem that failed.
    """

    def __init__(
        self, data: JobData, session: Session, report: Report, first_problem: int = 0
    ) -> None:
        self.problems_done = first_problem
        self.has_failed = False
        self._data = data
        self._session = session
        self._variables = ProgramVariables(session)
        self._report = report
        self._borrowed = list(borrowed_sizes(data.deck))
        self._tried: list[_Combination] = []
        self._choices: list[tuple[int, ...]] = []
        self._statements_at_last_test = 0

    @property
    def statement_limit(self) -> int:
        """How many statements a combination of sizes may take before it counts as endless."""
        lines = max(problem.line_count for problem in self._data.deck.problems)
        return STATEMENTS_FOR_A_LINE * max(lines, 3)

    def switch_tested(self, is_on: bool) -> None:
        """Record the combination of sizes that has just ended, and report any failure.

        Call this at each test of SENSE SWITCH 3. `is_on` is the switch's state, and ends the search
        if it is true.
        """
        if not self._is_watching:
            return
        self._statements_at_last_test = self._session.inspector.statements_run
        if not self._tried:
            self._begin_problem()
        self._tried.append(_Combination(self._variables.value("XTOL"), self._has_collapsed()))
        if is_on or len(self._tried) == len(self._choices):
            self._before_report()
        else:
            self._check_sizes(self._choices[len(self._tried)])

    def check_progress(self) -> None:
        """Warn if the combination under way has taken so long that it will never end."""
        taken = self._session.inspector.statements_run - self._statements_at_last_test
        if self._is_watching and taken >= self.statement_limit:
            self.report_endless("this problem never gets past")

    def report_endless(self, outcome: str) -> None:
        """Warn that the current combination of sizes never ends, and set `has_failed`.

        `outcome` is the words that come before "combination N" in the warning.
        """
        self._tried.append(_Combination(math.inf, collapsed=True, endless=True))
        self.has_failed = True
        self._end_problem([f"{outcome} combination {len(self._tried)}"])

    @property
    def _is_watching(self) -> bool:
        return not self.has_failed and self.problems_done < len(self._data.deck.problems)

    @property
    def _problem(self) -> Problem:
        return self._data.deck.problems[self.problems_done]

    def _size(self, line: int, choice: int) -> float:
        """Return the diameter in the program's DIA(line, choice), with both counted from 0."""
        return self._variables.value("DIA", line + _DIA_ROWS * choice)

    def _begin_problem(self) -> None:
        """List the combinations to come, and warn of a third size left by an earlier problem."""
        problem = self._problem
        depth = self._data.depth
        self._choices = list(itertools.product(*map(range, size_choices(problem, depth))))
        borrowed = self._borrowed[self.problems_done]
        if depth < 3 or not borrowed:
            return
        largest = problem.network.sizes_inches[-1]
        for line in range(problem.line_count):
            if self._size(line, 0) == largest != self._size(line, 1):
                self._warn(borrowed.cause(problem, line + 1))

    def _has_collapsed(self) -> bool:
        """Say whether Newton's method left any supply's concentration stuck near zero."""
        # Hoffman's inserts keep a supply's concentration in C, and the insert for any tree in CS.
        name = "CS" if self._problem.has_tree_cards else "C"
        for source in self._problem.network.sources:
            concentration = self._variables.value(name, source)
            last_step = abs(concentration - self._variables.value("CI", source))
            if stopped_near_zero(concentration, last_step):
                return True
        return False

    def _check_sizes(self, choices: tuple[int, ...]) -> None:
        """Report an error if the next combination takes a third size that was never read."""
        # 1620: copying an unset DIAM(J+1) did no harm, but using the copy stopped the machine.
        for line, choice in enumerate(choices):
            if choice == 2 and not self._size(line, choice):
                self.has_failed = True
                self._tell(error_of(no_third_size(self._data.deck, self._problem, line + 1)))
                return

    def _before_report(self) -> None:
        """End a problem's search, with a warning if the report that follows cannot be trusted."""
        notes = result_notes(self._tried)
        # 1620: a report from variables that no combination had set stopped the machine.
        if not self._variables.value("DOP"):
            self.has_failed = True
            notes.append("the real machine stopped here")
        elif all(combination.cost_per_ton_mile > COST_CEILING for combination in self._tried):
            notes.append("the sizes that it reports are left from an earlier problem")
        self._end_problem(notes)

    def _end_problem(self, outcome: list[str]) -> None:
        """Warn of any collapses and the remarks in `outcome`, and count the problem as done."""
        if notes := [*collapse_notes(self._tried), *outcome]:
            self._warn("; ".join(notes), COLLAPSE_FIX)
        self._tried = []
        self.problems_done += 1

    def _warn(self, cause: str, fix: str | None = None) -> None:
        self._tell(warning_of(self._data.deck.warning(self._problem, cause, fix)))

    def _tell(self, diagnostic: Diagnostic) -> None:
        self._report(self._data.placed(diagnostic))
