"""Running one deck through both engines, with the switch off and turned on part-way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from harness.crosscheck.judge import Findings, Judge, Snapshots, Verdict
from harness.crosscheck.machine import record_run
from harness.crosscheck.pages import DEVICES, split_problems
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.running.jobs import ThesisJob
from harness.running.switch_3 import Switch3
from pyport.datacards import Deck
from pyport.report import Output, run_deck

LONG_DIGITS, REAL_DIGITS = 28, 8

# Each moment is a run from the first card, so the work on a tall stack would grow as its square.
_MOST_MOMENTS = 32
_MOMENTS_IN_A_TALL_STACK = 4


@dataclass(frozen=True)
class Checked:
    deck: Deck
    depth: int
    findings: Findings


def check_deck(
    deck: Deck, depth: int = 2, one_moment: Random | None = None, source: AppendixF | None = None
) -> Checked:
    """Cross-check a deck at every moment of the switch or, given a generator, at one of them."""
    findings = Findings()
    for stack in _stacks(deck, depth):
        job = ThesisJob.of(stack, depth, source or hoffmans_program())
        whole = run_deck(stack, depth=depth)
        findings.add(_check_run(job, stack, whole, None))
        tests = sum(len(search.trials) for search in whole.searches)
        for tests_off in _moments(tests, one_moment):
            part = run_deck(stack, depth=depth, stop=Switch3(tests_off))
            findings.add(_check_run(job, stack, part, tests_off), f"with --switch 3@{tests_off}, ")
    return Checked(deck, depth, findings)


def _stacks(deck: Deck, depth: int) -> Iterator[Deck]:
    """The deck, cut where the insert changes and after a problem that the 1620 does not survive."""
    start = 0
    searches = run_deck(deck, depth=depth).searches
    for end, (problem, search) in enumerate(zip(deck.problems, searches, strict=True), start=1):
        fatal = search.best is None or any(trial.endless for trial in search.trials)
        following = deck.problems[end : end + 1]
        if fatal or not following or following[0].line_count != problem.line_count:
            yield replace(deck, problems=deck.problems[start:end])
            start = end


def _moments(tests: int, one_moment: Random | None) -> Sequence[int]:
    """For each run, how many tests find the switch off."""
    if one_moment:
        return [one_moment.randrange(tests - 1)]
    if tests <= _MOST_MOMENTS:
        return range(tests)
    return range(1, tests, -(-tests // _MOMENTS_IN_A_TALL_STACK))


def _check_run(job: ThesisJob, stack: Deck, port: Output, tests_off: int | None) -> Findings:
    long, real = (
        record_run(job, stack.problems[0].line_count, digits, tests_off)
        for digits in (LONG_DIGITS, REAL_DIGITS)
    )
    outputs = {d: [split_problems(getattr(run, d)) for run in (real, port)] for d in DEVICES}
    findings = Findings(runs=1)
    for index, search in enumerate(port.searches):
        judge = Judge(search, *(_core(run.cores, index) for run in (long, real)))
        for device, both in outputs.items():
            machine, ours = (problems[index] if index < len(problems) else [] for problems in both)
            judge.check_output(device, machine, ours)
        stacked = f"in the problem at card {stack.problems[index].first_card}, "
        findings.add(judge.findings, stacked if stack.problems[-1].first_card > 1 else "")
    if findings.verdict < Verdict.COLLAPSED and real.console != port.console:
        words = f"the 1620 typed {real.console!r} and the port {port.console!r}"
        findings.note(Verdict.DIVERGING, words)
    return findings


def _core(cores: Sequence[Snapshots], index: int) -> Snapshots:
    return cores[index] if index < len(cores) else Snapshots()
