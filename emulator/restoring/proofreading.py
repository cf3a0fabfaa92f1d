"""Chooses among the guesses at a scan's statements, by comparing their runs with a printout.

The readings that the scan left in doubt are tried first, and then other look-alikes, the likeliest
first. A change is kept only if fewer printed numbers match without it, and the less likely it is,
the more numbers it must explain.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from emulator.restoring.clock import OutOfTime
from emulator.restoring.edits import Edit, look_alikes_at
from emulator.restoring.formats import is_format
from emulator.restoring.mending import contexts, judged
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Reading, Statement
from emulator.restoring.trials import Choices, Score, Trials

_LONE_LETTER = re.compile(r"(?:(?<=[0-9]H)|(?<![A-Z]))[OISB](?![A-Z])")
_REAL_FIELD = re.compile(r"[EF][0-9]+\.")

_ROUNDS = ((0.0, 1.6), (1.6, 2.6), (2.6, math.inf))  # the costs of the look-alikes tried in each
_MOST_NEW_OBJECTION = 3.0
_FEWEST_FIGURES = 3  # that an unlikely change must gain

_TOO_LITTLE_EVIDENCE = "that is too little evidence for the change"
_NUMBER_IS_KEPT = "a number is not changed to fit a printout, so check this one against the page"


class _Candidate(NamedTuple):
    statement: Statement
    reading: Reading


def proofread(statements: Sequence[Statement], reader: Reader, trials: Trials) -> Score:
    """Give each statement the reading whose run best matches the printout, and return the score.

    The statements are changed in place, and gain evidence and suggestions for the log.
    """
    search = _Search(statements, reader, trials)
    # When the time runs out, what has been found is still weighed, and kept if it holds.
    with suppress(OutOfTime), trials.timed():
        search.run()
    choices = _needed(search.choices, trials)
    refuted: dict[Statement, list[tuple[Reading, Score]]] = {each: [] for each in statements}
    score = trials.score(choices)
    with suppress(OutOfTime), trials.timed():
        for statement, reading in _likely(statements):
            rival = trials.score({**choices, statement: reading})
            if rival.matching < score.matching:
                refuted[statement].append((reading, rival))
    for statement in choices:
        refuted[statement] = [(statement.reading, trials.score(_without(choices, statement)))]
    for statement, losers in refuted.items():
        if losers:
            _settle(statement, choices.get(statement), score, losers)
    return score


class _Search:
    """Searches for the readings that match the most printed numbers. `choices` are the best yet."""

    def __init__(self, statements: Sequence[Statement], reader: Reader, trials: Trials) -> None:
        self.choices: Choices = {}
        self._statements = statements
        self._reader = reader
        self._trials = trials

    @property
    def _score(self) -> Score:
        return self._trials.score(self.choices)

    def run(self) -> None:
        if self._score.is_complete:
            return
        # Several misreadings may spoil the same figures, so that mending one alone shows nothing.
        together = {
            each: reading
            for each in self._statements
            if (reading := _least_objectionable_rival(each))
        }
        for start in (together, {}):
            self._climb(start)
        if not self._score.is_complete and self._trials.lengthen():
            self.choices = {}
            for start in (together, {}):
                self._climb(start)
        while not self._score.is_explained and self._try_look_alikes(together):
            self._climb(self.choices)
        if not self._score.is_explained:
            self._suggest_other_digits(together)

    def _climb(self, choices: Choices) -> None:
        """From `choices`, change one doubtful statement at a time while the score improves."""
        if not self._score.is_complete:
            self._keep_if_best(choices)
        while not self._score.is_complete:
            better = self._best_change(choices, _likely(self._statements), Score.__gt__)
            if better is None:
                break
            choices = better
            self._keep_if_best(choices)

    def _keep_if_best(self, choices: Choices) -> None:
        if self._trials.score(choices) > self._score:
            self.choices = choices

    def _try_look_alikes(self, together: Choices) -> bool:
        """Choose a look-alike that matches more numbers, and return whether any did.

        `together` has the least objectionable reading of every doubtful statement.
        """
        starts = self._starts(together)
        for least, most in _ROUNDS:
            before = self._score
            for start in starts:
                candidates = self._look_alikes(start, lambda e: not e.changes_number, least, most)
                better = self._best_change(start, candidates, _has_more_figures)
                if better and _has_more_figures(self._trials.score(better), self._score):
                    self.choices = better
                if self._score.is_complete:
                    break
            if self._score != before:
                return True
        return False

    def _best_change(
        self,
        start: Choices,
        candidates: Iterable[_Candidate],
        is_better: Callable[[Score, Score], bool],
    ) -> Choices | None:
        """Return `start` with the one candidate that improves it most, or None if none does."""
        best = None
        for statement, reading in candidates:
            choices = {**start, statement: reading}
            score = self._trials.score(choices)
            if is_better(score, self._trials.score(best or start)):
                best = choices
                if score.is_complete:
                    break
        return best

    def _look_alikes(
        self, choices: Choices, is_wanted: Callable[[Edit], bool], least: float, most: float
    ) -> Iterator[_Candidate]:
        """Yield the readings that are one look-alike from `choices` and raise few objections.

        The edit must satisfy `is_wanted`, and cost more than `least` and at most `most`.
        """
        for context in contexts(self._statements, self._reader.compiler):
            statement = context.statement
            current = choices.get(statement, statement.reading)
            allowed = judged(current, context, self._reader).objection_cost + _MOST_NEW_OBJECTION
            for other in statement.others:
                added = set(other.edits) - set(statement.reading.edits)
                extra_cost = other.cost - statement.reading.cost
                if added and all(map(is_wanted, added)) and least < max(extra_cost, 0.1) <= most:
                    yield _Candidate(statement, other)
            for edit in _edits(current.text):
                if is_wanted(edit) and least < edit.cost <= most:
                    self._trials.check_clock()
                    text = edit.applied_to(current.text)
                    reading = current._replace(text=text, edits=(*current.edits, edit))
                    reading = judged(reading, context, self._reader)
                    if not reading.is_refused and reading.objection_cost <= allowed:
                        yield _Candidate(statement, reading)

    def _suggest_other_digits(self, together: Choices) -> None:
        """Note as a doubt each misread digit, such as 8 for 3, that would explain every figure.

        The change is not made. The printout may come from a version of the program with another
        constant, and only the page can show which it is.
        """
        for start in self._starts(together):
            before = self._trials.score(start)
            candidates = self._look_alikes(start, lambda edit: edit.changes_number, 0, math.inf)
            for statement, reading in candidates:
                score = self._trials.score({**start, statement: reading})
                if score.is_explained and score.matching > before.matching:
                    _suggest(statement, reading, score, before, _NUMBER_IS_KEPT)
                    if score.matching >= before.matching + _FEWEST_FIGURES:
                        return

    def _starts(self, together: Choices) -> list[Choices]:
        """Return the sets of readings to search from: the first, the best, and `together`.

        The best set alone is not enough, since it may have matched its numbers by chance.
        """
        starts = [{}, self.choices, {**together, **self.choices}]
        return [start for index, start in enumerate(starts) if start not in starts[:index]]


def _likely(statements: Iterable[Statement]) -> Iterator[_Candidate]:
    """Yield the preferred reading and its likely rivals, for each statement that has rivals."""
    for statement in statements:
        if rivals := statement.likely_rivals:
            yield from (_Candidate(statement, each) for each in (statement.reading, *rivals))


def _least_objectionable_rival(statement: Statement) -> Reading | None:
    """Return the rival reading with the least against it, or None if the preferred one has."""
    rivals = [statement.reading, *statement.likely_rivals]
    best = min(rivals, key=lambda each: round(each.objection_cost, 2))
    return None if best is statement.reading else best


def _edits(text: str) -> Iterator[Edit]:
    """Yield a statement's look-alike edits; in a FORMAT, only those that may change a number."""
    edits = (edit for index in range(len(text)) for edit in look_alikes_at(text, index))
    if not is_format(text):
        return edits
    return (edit for edit in edits if _may_change_figures(edit, text))


def _may_change_figures(edit: Edit, text: str) -> bool:
    """Return whether an edit of a FORMAT alters a number, an E or an F, or a digit in its text."""
    is_lone_digit = edit.meant.isdigit() and _LONE_LETTER.match(text, edit.start) is not None
    is_real_field = _REAL_FIELD.match(edit.meant + text[edit.end :]) is not None
    return edit.changes_number or is_lone_digit or is_real_field


def _needed(choices: Choices, trials: Trials) -> Choices:
    """Return `choices` without the changes that match too few further numbers to be believed.

    The least likely are weighed first. One that is dropped though it helps is noted as a
    suggestion.
    """
    if not _has_more_figures(trials.score(choices), trials.score({})):
        return {}
    for statement in sorted(choices, key=lambda each: -choices[each].edit_cost):
        reading = choices[statement]
        score = trials.score(choices)
        rest = _without(choices, statement)
        gain = score.matching - trials.score(rest).matching
        is_likely = reading in statement.likely_rivals
        # An unlikely change that leaves many figures wrong may have gained the others by chance.
        is_telling = gain >= max(_FEWEST_FIGURES, 2 * (score.figures - score.matching))
        if gain > 0 and is_likely:
            choices = _with_fewest_edits(statement, choices, trials)
        elif gain <= 0 or not (score.is_explained or is_telling):
            choices = rest
            if gain > 0:
                _suggest(statement, reading, score, trials.score(rest), _TOO_LITTLE_EVIDENCE)
    return choices


def _with_fewest_edits(statement: Statement, choices: Choices, trials: Trials) -> Choices:
    """Return `choices` with the least edited reading of `statement` that scores as well."""
    for rival in sorted(statement.likely_rivals, key=lambda each: each.edit_cost):
        if rival.edit_cost < choices[statement].edit_cost:
            simpler = {**choices, statement: rival}
            if not _has_more_figures(trials.score(choices), trials.score(simpler)):
                return simpler
    return choices


def _settle(
    statement: Statement, new: Reading | None, score: Score, losers: list[tuple[Reading, Score]]
) -> None:
    """Record that the printout prefers one reading of a statement, and drop the beaten rivals.

    `new` becomes the statement's reading, or is None if the present one won. `score` is the
    winner's, and `losers` are the other readings with their scores.
    """
    if new:
        answered = {each.words for each in statement.reading.objections}
        statement.evidence += sorted(answered - {each.words for each in new.objections})
        statement.others = []
    beaten = {reading.key for reading, _ in losers}
    statement.others = [each for each in statement.others if each.key not in beaten]
    rival, rival_score = max(losers, key=lambda loser: loser[1])
    statement.evidence.append(
        f"the run gives {score.matching} of {score.figures} printed figures with this reading,"
        f" and {max(rival_score.matching, 0)} with {rival.key}"
    )
    statement.reading = new or statement.reading


def _suggest(
    statement: Statement, reading: Reading, score: Score, without: Score, why_not: str
) -> None:
    """Note for the log a reading that would match more figures, and why it was not taken."""
    statement.suggestions.append(
        f"{reading.key} would give {score.matching} of {score.figures} printed figures, and not"
        f" {without.matching}; {why_not}"
    )


def _has_more_figures(score: Score, other: Score) -> bool:
    return score.matching > other.matching


def _without(choices: Mapping[Statement, Reading], statement: Statement) -> Choices:
    return {each: reading for each, reading in choices.items() if each is not statement}
