"""The record of a restoration: every change with its evidence, and what remains in doubt."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emulator.diagnostics import plural, printable
from emulator.restoring.listing import cards_for, is_as_scanned
from emulator.restoring.readings import Dropped, Item, Kept, Reading, Statement

_LEAST_DOUBTFUL_OBJECTION = 2.5
_MOST_CANDIDATES = 4


class Change(NamedTuple):
    """A line of the scan that `restore` changed. `restored` is None if the line was dropped.

    `is_guess` says that blanks were placed in an H field, where the scan shows only their number.
    """

    line: int
    scanned: str
    restored: str | None
    evidence: list[str]
    is_guess: bool = False


class Doubt(NamedTuple):
    """A place that the reader should check against the page, with the other readings of it."""

    line: int
    restored: str
    reasons: list[str]
    candidates: list[str]


def changes_in(items: Sequence[Item]) -> Iterator[Change]:
    """Yield each change that goes beyond putting a line in its columns."""
    for item in items:
        match item:
            case Statement() if not is_as_scanned(item, item.reading):
                yield _change_to(item)
            case Kept(source, card, reason) if reason:
                yield Change(item.line, source.typed.strip(), card, [reason])
            case Dropped(source, reason) if not source.is_blank:
                yield Change(item.line, source.typed.strip(), None, [reason])


def _change_to(statement: Statement) -> Change:
    reading = statement.reading
    evidence = [*dict.fromkeys(map(str, reading.edits)), *statement.evidence]
    evidence += [f"the places of the blanks in {field!r} are a guess" for field in reading.guesses]
    evidence = evidence or ["an H field is filled with blanks to its count"]
    scanned = "\n".join(line.typed.strip() for line in statement.lines)
    return Change(
        statement.line, scanned, _shown(statement, reading), evidence, bool(reading.guesses)
    )


def doubts_in(items: Sequence[Item]) -> Iterator[Doubt]:
    """Yield each place where another reading is nearly as likely, or where none is convincing."""
    for item in items:
        if not isinstance(item, Statement):
            if item.doubt:
                yield Doubt(item.line, item.source.typed.strip(), [item.doubt], [])
            continue
        rivals = item.likely_rivals
        objections = item.reading.objections
        reasons = [
            each.words for each in objections if rivals or each.cost >= _LEAST_DOUBTFUL_OBJECTION
        ]
        if rivals and not reasons:
            reasons = ["another reading is about as likely"]
        if reasons := list(dict.fromkeys([*reasons, *item.suggestions])):
            candidates = [_shown(item, rival) for rival in rivals[:_MOST_CANDIDATES]]
            yield Doubt(item.line, _shown(item, item.reading), reasons, candidates)


def _shown(statement: Statement, reading: Reading) -> str:
    first, *others = cards_for(statement, reading)
    return "\n".join([first.strip(), *(card.strip() for card in others)])


def log_lines(changes: Sequence[Change], doubts: Sequence[Doubt]) -> Iterator[str]:
    """Yield the lines of the log, which is plain text for a person to check against the page."""
    yield plural(len(changes), "change")
    for change in changes:
        yield ""
        yield f"line {change.line}" + " (guess)" * change.is_guess
        yield from _entry("scan", change.scanned)
        yield from _entry("deck", "(dropped)" if change.restored is None else change.restored)
        yield from _entry("why", "\n".join(change.evidence))
    yield ""
    yield f"{plural(len(doubts), 'place')} in doubt"
    for doubt in doubts:
        yield ""
        yield f"line {doubt.line}"
        yield from _entry("deck", doubt.restored)
        for candidate in doubt.candidates:
            yield from _entry("or", candidate)
        yield from _entry("why", "\n".join(doubt.reasons))


def _entry(name: str, text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n")):
        yield f"  {'' if number else name + ':':6}{printable(line)}".rstrip()
