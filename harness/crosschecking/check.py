"""Runs one deck on the 1620 and the port, with SENSE SWITCH 3 off and then turned on part-way."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from harness.crosschecking.judge import Findings, Judge, Snapshots, Verdict
from harness.crosschecking.machine import record_run
from harness.crosschecking.pages import DEVICES, split_problems
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.running.jobs import JobData, ThesisJob, insert_for
from harness.running.switch_3 import Switch3
from pyport.datacards import Deck, Problem
from pyport.report import Output, run_deck

# The lengths of mantissa: one so long that truncation does not matter, and the real machine's.
LONG_DIGITS = 28
REAL_DIGITS = 8

# Each moment at which the switch is turned on needs a run from the first card. To try every moment
# would make the work grow as the square of the combinations, so a long job tries only a few.
_MOST_MOMENTS = 32
_MOMENTS_IN_A_LONG_JOB = 4


@dataclass(frozen=True)
class Checked:
    """A data deck, the pipe sizes tried for each line (`depth`), and the cross-check's findings."""

    deck: Deck
    depth: int
    findings: Findings


def check_deck(
    deck: Deck,
    depth: int = 2,
    one_moment: Random | None = None,
    source: AppendixF | None = None,
    advance: Callable[[float], None] = lambda share: None,
) -> Checked:
    """Cross-check a deck with SENSE SWITCH 3 off, and then turned on at each of several moments.

    If `one_moment` is given, a single moment is drawn from that generator. `source` is the FORTRAN
    program, Hoffman's by default. `advance` is called with the fraction of the work done.
    """
    source = source or hoffmans_program()
    findings = Findings()
    problems_done = 0
    for stack in _stacks(deck, depth, source):
        job = ThesisJob.of(JobData(stack, depth), source)
        whole = run_deck(stack, depth=depth)
        tests = sum(len(search.trials) for search in whole.searches)
        moments = [None, *_moments(tests, one_moment)]
        for runs_done, tests_off in enumerate(moments):
            share_of_stack = runs_done / len(moments)
            advance((problems_done + share_of_stack * len(stack.problems)) / len(deck.problems))
            if tests_off is None:
                findings.add(_check_run(job, stack, whole, None))
            else:
                part = run_deck(stack, depth=depth, stop=Switch3(tests_off))
                place = f"with --switch 3@{tests_off}, "
                findings.add(_check_run(job, stack, part, tests_off), place)
        problems_done += len(stack.problems)
    return Checked(deck, depth, findings)


def _stacks(deck: Deck, depth: int, source: AppendixF) -> Iterator[Deck]:
    """Split a deck into runs of consecutive problems that need the program loaded only once.

    A new run starts where the insert or the number of pipelines changes, and after a problem that
    would have stopped the 1620 or never ended.
    """

    def kind(problem: Problem) -> tuple[str, int]:
        return insert_for(problem, depth, source), problem.line_count

    start = 0
    all_but_last = replace(deck, problems=deck.problems[:-1])
    for end, search in enumerate(run_deck(all_but_last, depth=depth).searches, start=1):
        is_fatal = search.best is None or any(trial.endless for trial in search.trials)
        if is_fatal or kind(deck.problems[end]) != kind(deck.problems[end - 1]):
            yield replace(deck, problems=deck.problems[start:end])
            start = end
    yield replace(deck, problems=deck.problems[start:])


def _moments(tests: int, one_moment: Random | None) -> Sequence[int]:
    """Choose when to turn SENSE SWITCH 3 on, in a job that tests it `tests` times.

    Each moment is the number of tests that find the switch off. If `one_moment` is given, a single
    moment is drawn from that generator.
    """
    if one_moment:
        return [one_moment.randrange(max(tests - 1, 1))]
    if tests <= _MOST_MOMENTS:
        return range(tests)
    return range(1, tests, -(-tests // _MOMENTS_IN_A_LONG_JOB))


def _check_run(job: ThesisJob, stack: Deck, port: Output, tests_off: int | None) -> Findings:
    """Run a job on the 1620 at 28 digits and at 8, and compare both with the port's output.

    SENSE SWITCH 3 is turned on after `tests_off` tests of it, or never if that is None.
    """
    long, real = (
        record_run(job, stack.problems[0].line_count, digits, tests_off)
        for digits in (LONG_DIGITS, REAL_DIGITS)
    )
    outputs = {d: [split_problems(getattr(run, d)) for run in (real, port)] for d in DEVICES}
    findings = Findings(runs=1)
    for index, search in enumerate(port.searches):
        judge = Judge(search, *(_snapshots_of(run.snapshots, index) for run in (long, real)))
        for device, both in outputs.items():
            machine, ours = (problems[index] if index < len(problems) else [] for problems in both)
            judge.check_output(device, machine, ours)
        stacked = f"in the problem at card {stack.problems[index].first_card}, "
        findings.add(judge.findings, stacked if stack.problems[-1].first_card > 1 else "")
    if findings.verdict < Verdict.COLLAPSED and real.console != port.console:
        words = f"the 1620 typed {real.console!r} and the port {port.console!r}"
        findings.note(Verdict.DIVERGING, words)
    return findings


def _snapshots_of(snapshots: Sequence[Snapshots], index: int) -> Snapshots:
    return snapshots[index] if index < len(snapshots) else Snapshots()
