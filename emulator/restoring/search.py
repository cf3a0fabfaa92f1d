"""Searches for the cheapest readings of a statement, by making edits where there are objections.

This is a beam search, which makes one more edit in each round. A reading that does not parse hides
all its other faults, so its cost cannot be compared with that of one which does. The beam
therefore keeps the best few readings of each verdict.
"""

import math
from collections.abc import Callable, Iterator

from emulator.restoring.edits import Edit, edits_of
from emulator.restoring.readings import Objection, Reading, Verdict

Judge = Callable[[str], tuple[Objection, ...]]

_BEAM_WIDTH = 3
_MOST_IDLE_ROUNDS = 2  # in a row, in which no reading is better than the best of its verdict
_MOST_JUDGED = 1200
_WEIGHT_OF_EDITS_SO_FAR = 0.5

_RUNNER_UP_MARGIN = 2.5
_MOST_READINGS = 12

_GRAVE_OBJECTION = 5.0
_COMMON_EDIT = 1.0
_RARE_EDIT = 3.0


def best_readings(scanned: str, judge: Judge) -> list[Reading]:
    """Return the likeliest reading of a scanned statement, followed by those nearly as likely.

    `judge` gives the objections to any text. A statement that no edits make acceptable is returned
    as it was scanned.
    """
    first = Reading(scanned, (), judge(scanned))
    found = {scanned: first}
    best = dict.fromkeys(Verdict, math.inf) | {first.verdict: _rank(first)}
    # A line of prose could be edited into some statement, but not cheaply.
    most_for_edits = 6 + len(scanned) / 4
    beam = [first]
    idle_rounds = 0
    while beam and idle_rounds < _MOST_IDLE_ROUNDS and len(found) < _MOST_JUDGED:
        idle_rounds += 1
        steps = [
            (each.edit_cost + edit.cost, each, edit) for each in beam for edit in _answers(each)
        ]
        edited = []
        for cost, reading, edit in sorted(steps, key=lambda step: step[0]):
            if cost > min(best[Verdict.COMPILES] + _RUNNER_UP_MARGIN, most_for_edits):
                break
            if cost + _untouched(reading, edit) > best[Verdict.COMPILES] + _RUNNER_UP_MARGIN:
                continue
            text = edit.applied_to(reading.text)
            if not text.strip() or (text in found and cost >= found[text].edit_cost):
                continue
            found[text] = new = Reading(text, (*reading.edits, edit), judge(text))
            if new.verdict <= reading.verdict:
                edited.append(new)
            if _rank(new) < best[new.verdict] and not _makes_nonsense(new, first):
                best[new.verdict] = _rank(new)
                idle_rounds = 0
        beam = _best_of_each_verdict(edited, worst=best[Verdict.COMPILES])
    sensible = [each for each in found.values() if not _makes_nonsense(each, first)]
    return _ranked(sensible) or [first]


def _rank(reading: Reading) -> float:
    """Return a reading's rank in the search, where lower is better.

    Until a reading compiles, its edits count for less than its objections, so that the search goes
    on.
    """
    if reading.is_refused:
        return reading.objection_cost + _WEIGHT_OF_EDITS_SO_FAR * reading.edit_cost
    return reading.cost


def _best_of_each_verdict(readings: list[Reading], worst: float) -> list[Reading]:
    """Return the next beam. A refused reading stays in it only while it might yet beat `worst`."""
    beam = []
    for verdict in Verdict:
        alike = [each for each in readings if each.verdict is verdict and each.objections]
        hopeful = [each for each in alike if not each.is_refused or each.edit_cost < worst]
        beam += sorted(hopeful, key=_rank)[:_BEAM_WIDTH]
    return beam


def _answers(reading: Reading) -> Iterator[Edit]:
    """Yield the edits that might remove one of a reading's objections."""
    for objection in reading.objections:
        yield from objection.more_edits()
    for edit in edits_of(reading.text) if reading.objections else ():
        if any(_touches(edit, objection) for objection in reading.objections):
            yield edit


def _untouched(reading: Reading, edit: Edit) -> float:
    """Return the cost of the objections that are likely to stand after an edit elsewhere."""
    if reading.is_refused:
        return 0.0
    return sum(each.cost for each in reading.objections if not _touches(edit, each))


def _touches(edit: Edit, objection: Objection) -> bool:
    if edit.changes_digit and not objection.is_about_label:
        return False
    if not edit.shown:
        return objection.start <= edit.start <= objection.end
    return edit.start < objection.end and objection.start < edit.end


def _makes_nonsense(reading: Reading, scanned: Reading) -> bool:
    """Return whether a reading has a serious objection that the scan lacked, due to an edit."""
    if reading.is_refused:
        return False
    known = {objection.words for objection in scanned.objections}
    grave = [
        each
        for each in reading.objections
        if each.cost >= _GRAVE_OBJECTION and each.words not in known
    ]
    return any(
        edit.cost >= _RARE_EDIT
        or (edit.cost > _COMMON_EDIT and each.start - 1 <= edit.start <= each.end)
        for each in grave
        for edit in reading.edits
    )


def _ranked(readings: list[Reading]) -> list[Reading]:
    """Return the distinct readings that compile and cost little more than the best, best first."""
    acceptable = sorted((each for each in readings if not each.is_refused), key=lambda r: r.cost)
    near = [each for each in acceptable if each.cost <= acceptable[0].cost + _RUNNER_UP_MARGIN]
    near = [each for each in near if not _only_adds_edits(each, near[0])]
    distinct = {each.key: each for each in reversed(near)}
    return [each for each in near if distinct[each.key] is each][:_MOST_READINGS]


def _only_adds_edits(reading: Reading, best: Reading) -> bool:
    """Return whether a reading is the best one with further edits that answer no objection."""
    return {*reading.edits} > {*best.edits} and reading.objection_cost >= best.objection_cost
