"""Works out the output that submissions must match, from a model deck or from a page."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic, OptionFix, error, rejection
from emulator.marking.pages import PrintedLine, printed_lines, without_closing_line
from emulator.marking.runs import Conditions, DataFile, Outcome, RunLimits, larger_limits
from emulator.session import CompiledDeck

ANY_DEVICE = "any device"  # A page does not say which device made it.

MODEL_LIMITS = RunLimits(statements=20_000_000, seconds=60, lines=100_000)
_LEAST_LIMITS = RunLimits(statements=1_000_000, seconds=10, lines=1_000)
_TIMES_THE_MODEL = 10
# These are the topics of the 1620's and the 7090's warnings that a number is too wide to print.
_TOO_WIDE = ("F8", "narrow")


class Expectation(NamedTuple):
    """The right output of each device for one data file, or with None for a deck's own data."""

    data: DataFile | None
    outputs: dict[str, list[PrintedLine]]

    @property
    def is_hidden(self) -> bool:
        return self.data is not None and self.data.is_hidden


class Model(NamedTuple):
    """What each run must produce. `limits` apply to a submission unless the teacher sets others."""

    name: str
    expectations: list[Expectation]
    limits: RunLimits
    page: str | None = None
    warnings: tuple[Diagnostic, ...] = ()


def model_from_page(
    name: str, page: str, data: DataFile | None, device: str | None, carriage_control: bool
) -> Model:
    """Take a page of text as the right output."""
    if not (lines := without_closing_line(printed_lines(page, carriage_control))):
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
    """Run a model deck on each data file. Refuse a model whose output cannot be trusted."""
    try:
        deck = conditions.compile([cards], name)
    except DeckError as refusal:
        fix = OptionFix("add {} if it is a page of output and no deck", "--page", "", "mend it")
        summary = error(name, "the model does not compile, so nothing is marked", fix=fix)
        raise DeckError(summary, *refusal.diagnostics) from None
    expectations: list[Expectation] = []
    used: list[RunLimits] = []
    warnings = list(deck.diagnostics)
    runs: Sequence[DataFile | None] = data_files or [None]
    for data in runs:
        outcome = conditions.run(deck, data, limits)
        outputs = {key: lines for key, lines in outcome.outputs.items() if device in (key, None)}
        on_data = f" on {data.name}" if data else ""
        _check_run(name, outcome, on_data)
        if not outputs:
            message = f"the model writes nothing{f' on the {device}' if device else ''}{on_data}"
            fix = OptionFix("it ran out of cards; give it some with {}", "--data")
            raise rejection(name, message, fix=fix if outcome.ran_out_of_cards else None)
        if outcome.ran_out_of_cards and _writes_the_same_unfed(deck, outcome, conditions, limits):
            message = f"the model ran out of cards{on_data} before it wrote any answer"
            raise rejection(name, message, fix="give it all the data cards that it reads")
        expectations.append(Expectation(data, outputs))
        used.append(outcome.used)
        warnings += outcome.warnings
    return Model(name, expectations, _fair_limits(used), None, tuple(dict.fromkeys(warnings)))


def _check_run(name: str, outcome: Outcome, on_data: str) -> None:
    """Refuse a model that fails, or that loses digits, since wrong work might lose them alike."""
    if outcome.fault:
        summary = error(name, f"the model fails{on_data}, so nothing is marked")
        raise DeckError(summary, outcome.fault)
    if misread := [warning for warning in outcome.warnings if warning.topic == "misread data"]:
        message = "the model misreads its data, so nothing is marked"
        fix = "put each number in the columns that the model's FORMAT reads"
        raise DeckError(error(name, message, fix=fix), *misread)
    if unprinted := [warning for warning in outcome.warnings if warning.topic in _TOO_WIDE]:
        message = f"the model's answer{on_data} does not fit its field, so nothing is marked"
        raise DeckError(error(name, message, fix="widen the field in its FORMAT"), *unprinted)


def _writes_the_same_unfed(
    deck: CompiledDeck, outcome: Outcome, conditions: Conditions, limits: RunLimits
) -> bool:
    """Say whether the model writes just the same with no data cards, such as a heading alone."""
    return conditions.run(deck, DataFile("", []), limits).outputs == outcome.outputs


def _fair_limits(used: Sequence[RunLimits]) -> RunLimits:
    ample = (RunLimits._make(round(_TIMES_THE_MODEL * amount) for amount in run) for run in used)
    return larger_limits(_LEAST_LIMITS, *ample)
