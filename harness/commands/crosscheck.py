"""chipline crosscheck: both engines on the same cards, figure by figure."""

import click

from emulator.diagnostics import rejection
from emulator.ui.shell.terminal import show, show_json
from harness.options.common import depth_option, json_option, program_option
from harness.options.rates import card_rate_option, worded
from harness.running.appendix_f import GENERAL_GROUP, AppendixF
from harness.running.jobs import reads_other_data
from harness.running.shipped_files import THESIS_DECKS


@click.command("crosscheck")
@click.argument("data", nargs=-1)
@click.option("--random", type=click.IntRange(min=1), metavar="N", help="Check N random decks.")
@click.option("--seed", type=int, metavar="S", help="Choose other random decks.  [default: 1967]")
@depth_option
@program_option
@card_rate_option
@json_option
def command(
    data: tuple[str, ...],
    random: int | None,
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
    if seed is not None and not random:
        raise click.UsageError("--seed chooses random decks: add --random N")
    if depth is not None and not data:
        raise click.UsageError("--depth applies to DATA: name a deck")
    from harness.crosscheck import batch, summary  # which bring NumPy, as --help must not

    if reads_other_data(source):
        cause = "its READs are not Hoffman's, so the port cannot read the same cards"
        raise rejection(source.path(GENERAL_GROUP), cause)
    names = data or (() if random else tuple(THESIS_DECKS))
    seed = 1967 if seed is None else seed
    decks = batch.check_decks(names, depth, random or 0, seed, source, rates)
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
