"""chipline crosscheck: both engines on the same cards, figure by figure."""

from __future__ import annotations

import random
import sys
from collections.abc import Iterator

import click
from rich.console import Console
from rich.progress import track

from emulator.diagnostics import rejection
from emulator.ui.shell.terminal import say, show, show_json
from harness.appendix_f import GENERAL_GROUP, AppendixF
from harness.crosscheck import summary
from harness.crosscheck.check import Checked, check_deck
from harness.crosscheck.random_decks import random_deck
from harness.data_decks import read_data, vetted_deck
from harness.jobs import reads_other_data
from harness.options import depth_option, program_option
from harness.rates import card_rate_option, worded
from harness.shipped_files import THESIS_DECKS


@click.command("crosscheck")
@click.argument("data", nargs=-1)
@click.option(
    "--random",
    "random_decks",
    type=click.IntRange(min=1),
    metavar="N",
    help="Check N random decks.",
)
@click.option("--seed", type=int, metavar="S", help="Choose other random decks.  [default: 1967]")
@depth_option
@program_option
@card_rate_option
@click.option("--json", "as_json", is_flag=True, help="Write the findings as JSON.")
def command(
    data: tuple[str, ...],
    random_decks: int | None,
    seed: int | None,
    depth: int | None,
    source: AppendixF,
    rates: dict[str, float],
    as_json: bool,
) -> None:
    """Check the Python port against the 1620, figure by figure.

    DATA is a file of data cards, or a shipped deck such as table-xi. With no DATA and no
    --random, every shipped deck is checked.

    Each deck runs on both engines with SENSE SWITCH 3 off, then turned on part-way. On the
    8-digit machine each figure must agree to one unit of its last place plus 1e-5 of its value,
    unless a tie or a collapsed search explains it. At 28 digits the variables must agree to 1e-9.
    Any other difference exits 1.
    """
    if seed is not None and not random_decks:
        raise click.UsageError("--seed chooses random decks: add --random N")
    if depth is not None and not data:
        raise click.UsageError("--depth applies to DATA: name a deck")
    if reads_other_data(source):
        cause = "its READs are not Hoffman's, so the port cannot read the same cards"
        raise rejection(source.path(GENERAL_GROUP), cause)
    names = data or (() if random_decks else tuple(THESIS_DECKS))
    checks = _checks(names, depth, random_decks or 0, 1967 if seed is None else seed, source, rates)
    decks = list(
        track(
            checks,
            "Cross-checking",
            total=len(names) + (random_decks or 0),
            console=Console(stderr=True),
            transient=True,
            disable=not sys.stderr.isatty(),
        )
    )
    if as_json:
        show_json(summary.as_document(decks) | {"ran": source.description | {"rates": rates}})
    else:
        if source.folder:
            show(f"Program: {source}. The port is Hoffman's method still,")
            show("so an edit that moves a figure makes the two diverge.\n")
        if rates:
            show(f"Rates: {worded(rates)}, and otherwise each deck's own.\n")
        summary.show_summary(decks)
    if not summary.passed(decks):
        raise SystemExit(1)


def _checks(
    names: tuple[str, ...],
    depth: int | None,
    random_decks: int,
    seed: int,
    source: AppendixF,
    rates: dict[str, float],
) -> Iterator[Checked]:
    # All are read first, so that a mistyped card is not found after minutes of work.
    loaded = [vetted_deck(*read_data(name), rates, depth) for name in names]
    for deck, _ in loaded:
        for warning in deck.warnings:
            say(warning)
    for deck, its_depth in loaded:
        yield check_deck(deck, its_depth, source=source)
    for number in range(1, random_decks + 1):
        deck, its_depth = random_deck(seed, number)
        if rates:  # at which a line may have no third size
            deck, its_depth = vetted_deck("\n".join(deck.cards).encode(), deck.path, rates)
        yield check_deck(deck, its_depth, random.Random(f"switch {seed}/{number}"), source)
