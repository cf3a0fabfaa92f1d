"""Cross-checks a batch of decks: those that the user named, and then any random ones."""

import random
from collections.abc import Callable, Sequence

from harness.crosschecking.check import Checked, check_deck
from harness.crosschecking.random_decks import random_deck, random_tree
from harness.crosschecking.summary import Crosscheck
from harness.running.appendix_f import GENERAL_GROUP, insert_name
from harness.running.data_decks import checked_deck
from harness.running.jobs import JobData, JobOptions, other_data_error, reads_other_data
from harness.running.port_diagnostics import raising_deck_errors

DEFAULT_SEED = 1967


def check_decks(
    named: Sequence[JobData],
    random_decks: int,
    seed: int,
    options: JobOptions,
    advance: Callable[[float, str], None] = lambda share, remark: None,
) -> Crosscheck:
    """Cross-check the `named` decks, and then `random_decks` more that are made from `seed`.

    `advance` is called with the fraction of the work done and a remark for the progress bar. Raises
    `DeckError` if the two engines cannot both run a deck.
    """
    source = options.source
    if reads_other_data(source):
        raise other_data_error(source.path(GENERAL_GROUP), "the port cannot read the same cards")
    checked: list[Checked] = []
    total = len(named) + random_decks

    def advance_within_deck(share: float) -> None:
        advance((len(checked) + share) / total, f"deck {len(checked) + 1:,} of {total:,}")

    with raising_deck_errors():
        for data in named:
            _refuse_unknown_shapes(data)
        for data in named:
            checked.append(check_deck(data.deck, data.depth, None, source, advance_within_deck))
        # A user's own insert describes one tree, so a random tree cannot run under it.
        for_any_tree = source.without_own_inserts()
        for number in range(1, random_decks + 1):
            # Random trees alternate with networks in Hoffman's own three shapes.
            draw = random_tree if number % 2 else random_deck
            deck, depth = draw(seed, (number + 1) // 2)
            if options.rates:
                deck = checked_deck("\n".join(deck.cards).encode(), deck.path, options.rates)
                depth = 2  # At the new rates a pipeline may have no third size to try.
            moment = random.Random(f"switch {seed}/{number}")
            checked.append(check_deck(deck, depth, moment, for_any_tree, advance_within_deck))
    return Crosscheck(tuple(checked), source.description | {"rates": dict(options.rates)})


def _refuse_unknown_shapes(data: JobData) -> None:
    """Raise `InputError` if a problem's cards do not tell the port how its pipelines join."""
    for problem in data.deck.problems:
        if not problem.is_shape_known:
            cause = f"only {insert_name(problem.line_count)} knows how these lines join"
            fix = "add the three tree cards for the port, or give a network file"
            raise data.deck.fault(problem, cause, fix)
