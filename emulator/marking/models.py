"""What submissions are held to: the output of a model deck, or a page."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.diagnostics import DeckError, error, rejection
from emulator.marking.pages import PrintedLine, printed_lines
from emulator.marking.runs import Conditions, DataFile, RunLimits, larger_limits

ANY_DEVICE = "any device"  # a page does not say which one made it

MODEL_LIMITS = RunLimits(statements=20_000_000, seconds=60, lines=100_000)
_LEAST_LIMITS = RunLimits(statements=1_000_000, seconds=10, lines=1_000)
_TIMES_THE_MODEL = 10
_WRITING_STATEMENT = re.compile(r"\d*FORMAT\(|\d*(PRINT|TYPE|PUNCH)\d+,[A-Z(]|WRITEOUTPUTTAPE")


class Expectation(NamedTuple):
    """The output that is right for one data file, or for each deck's own data."""

    data: DataFile | None
    outputs: dict[str, list[PrintedLine]]


class Model(NamedTuple):
    name: str
    expectations: list[Expectation]
    limits: RunLimits  # fair to a submission, where the user sets none
    page: str | None = None


def is_program(cards: Sequence[Card]) -> bool:
    """Compiling cannot tell: a model may have an error, and a page may say SUM = 55."""
    return any(_WRITING_STATEMENT.match("".join(card.text.split())) for card in cards)


def model_from_page(
    name: str, page: str, data: DataFile | None, device: str | None, carriage_control: bool
) -> Model:
    if not (lines := printed_lines(page, carriage_control)):
        raise rejection(name, "this page is empty, so there is nothing to compare with")
    limits = _fair_limits([RunLimits(0, 0, lines[-1].number)])
    return Model(name, [Expectation(data, {device or ANY_DEVICE: lines})], limits, page)


def model_from_deck(
    name: str,
    cards: list[Card],
    data_files: Sequence[DataFile],
    device: str | None,
    conditions: Conditions,
    limits: RunLimits,
) -> Model:
    try:
        deck = conditions.compile(cards, name)
    except DeckError as refusal:
        fix = "mend it; or, if it is a page of output and no deck, add --page"
        summary = error(name, "the model does not compile, so nothing is marked", fix=fix)
        raise DeckError(summary, *refusal.diagnostics) from None
    expectations, used = [], []
    runs: Sequence[DataFile | None] = data_files or [None]
    for data in runs:
        outcome = conditions.run(deck, data, limits)
        on_data = f" on {data.name}" if data else ""
        if outcome.fault:
            summary = error(name, f"the model fails{on_data}, so nothing is marked")
            raise DeckError(summary, outcome.fault)
        outputs = {key: lines for key, lines in outcome.outputs.items() if device in (key, None)}
        if not outputs:
            message = f"the model writes nothing{f' on the {device}' if device else ''}{on_data}"
            fix = "it ran out of cards; give it some with --data"
            raise rejection(name, message, fix=fix if outcome.ran_out_of_cards else None)
        expectations.append(Expectation(data, outputs))
        used.append(outcome.used)
    return Model(name, expectations, _fair_limits(used))


def _fair_limits(used: Sequence[RunLimits]) -> RunLimits:
    ample = (RunLimits._make(round(_TIMES_THE_MODEL * amount) for amount in run) for run in used)
    return larger_limits(_LEAST_LIMITS, *ample)
