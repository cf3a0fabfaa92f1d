"""Works out the output that submissions must match, from a model deck or from a page."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.diagnostics import DeckError, Diagnostic, OptionFix, error, rejection, warning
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
    """The right output for one run, by device. `data` is None if each deck uses its own cards."""

    data: DataFile | None
    outputs: dict[str, list[PrintedLine]]

    @property
    def is_hidden(self) -> bool:
        return self.data is not None and self.data.is_hidden


class Model(NamedTuple):
    """The output that submissions must match, with one `Expectation` for each run.

    `limits` apply to a submission unless the teacher sets others. `page` is the model's text if the
    model is a page of output and not a deck.
    """

    name: str
    expectations: list[Expectation]
    limits: RunLimits
    page: str | None = None
    warnings: tuple[Diagnostic, ...] = ()


def model_from_page(
    name: str, page: str, data: DataFile | None, device: str | None, carriage_control: bool
) -> Model:
    """Return a `Model` whose one right output is the text `page`, from the file `name`.

    With no `device`, a submission may write it on any device.
    """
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
    """Run a model deck on each data file, or on its own data if there is none.

    If `device` is given, only its output is kept. Raise `DeckError` if wrong work could match the
    model's output.
    """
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
        if outcome.ran_out_of_cards and _ignores_its_data(deck, outcome, conditions, limits):
            message = f"the model ran out of cards{on_data} before it wrote any answer"
            raise rejection(name, message, fix="give it all the data cards that it reads")
        if data and (unread := _first_unread_card(data, outcome)):
            _check_card_layout(name, conditions.card_with_a_blank_field(deck, data, limits), unread)
            warnings.append(warning(Place(unread), "this data card is never read"))
        expectations.append(Expectation(data, outputs))
        used.append(outcome.used)
        warnings += outcome.warnings
    return Model(name, expectations, _fair_limits(used), None, tuple(dict.fromkeys(warnings)))


def _check_run(name: str, outcome: Outcome, on_data: str) -> None:
    """Refuse a model whose run fails, misreads its data or overfills a printed field.

    Wrong work could give the same output as such a run. `on_data` names the data, for the message.
    """
    if outcome.fault:
        summary = error(name, f"the model fails{on_data}, so nothing is marked")
        raise DeckError(summary, outcome.fault)
    if misread := [each for each in outcome.warnings if each.topic == "misread data"]:
        raise _misreading(name, misread)
    if unprinted := [each for each in outcome.warnings if each.topic in _TOO_WIDE]:
        message = f"the model's answer{on_data} does not fit its field, so nothing is marked"
        raise DeckError(error(name, message, fix="widen the field in its FORMAT"), *unprinted)


def _first_unread_card(data: DataFile, outcome: Outcome) -> Card | None:
    """Return the first card of `data` that is not blank and that the run did not reach."""
    if outcome.ran_out_of_cards:
        return None
    last_line = outcome.last_card_read.line if outcome.last_card_read else 0
    return next((it for it in data.cards if it.line > last_line and not it.is_blank), None)


def _check_card_layout(name: str, short: Card | None, unread: Card) -> None:
    """Refuse a model that read blanks on the card `short` as zero, and left `unread` unread."""
    if short:
        message = f"blank columns of this card are read as zero, and card {unread.line} is not read"
        raise _misreading(name, [warning(Place(short), message)])


def _misreading(name: str, causes: Sequence[Diagnostic]) -> DeckError:
    message = "the model misreads its data, so nothing is marked"
    fix = "put each number in the columns that the model's FORMAT reads"
    return DeckError(error(name, message, fix=fix), *causes)


def _ignores_its_data(
    deck: CompiledDeck, outcome: Outcome, conditions: Conditions, limits: RunLimits
) -> bool:
    """Say whether the model writes just the same with no data cards, such as a heading alone."""
    return conditions.run(deck, DataFile("", []), limits).outputs == outcome.outputs


def _fair_limits(used: Sequence[RunLimits]) -> RunLimits:
    """Return a submission's limits: ten times the most that the model `used`, or the minimum."""
    ample = (RunLimits._make(round(_TIMES_THE_MODEL * amount) for amount in run) for run in used)
    return larger_limits(_LEAST_LIMITS, *ample)
