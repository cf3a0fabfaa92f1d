"""chipline crosscheck: runs the same cards on the 1620 and the port, and compares the output."""

from dataclasses import replace

import click

from emulator.ui.shell.terminal import say, show, show_json
from harness.options.common import json_option
from harness.options.jobs import job_options
from harness.options.rates import rates_text
from harness.reporting.progress import progress_bar
from harness.running.data_decks import read_data
from harness.running.jobs import JobOptions, read_job_data
from harness.running.shipped_files import THESIS_DECKS


@click.command("crosscheck")
@click.argument("data", nargs=-1)
@click.option(
    "--random",
    type=click.IntRange(min=1),
    metavar="N",
    help="Check N random decks: trees of two to nine lines, and Hoffman's shapes, in turn.",
)
@click.option("--seed", type=int, metavar="S", help="Choose other random decks.  [default: 1967]")
@job_options
@json_option
def command(
    data: tuple[str, ...], random: int | None, seed: int | None, options: JobOptions, as_json: bool
) -> None:
    """Check the Python port against the 1620, figure by figure.

    DATA is a file of data cards, a network file of up to nine lines, or a shipped deck such as
    table-xi. With no DATA and no --random, every shipped deck is checked.

    Each deck runs on both engines with SENSE SWITCH 3 off, then turned on part-way. On the
    8-digit machine each figure must agree to one unit of its last place plus 1e-5 of its value,
    unless a tie or a collapsed search explains it. At 28 digits the variables must agree to 1e-9.
    Any other difference exits 1.
    """
    if seed is not None and not random:
        raise click.UsageError("--seed chooses random decks: add --random N")
    if not data and (options.depth or options.sizes or options.columns):
        raise click.UsageError(
            "--depth, --sizes and the options for sheets apply to DATA: name a file"
        )
    from harness.crosschecking import batch, summary  # --help must not wait for NumPy.

    options = options._replace(columns=replace(options.columns, must_match=len(data) == 1))
    # Every file is read first, so that a mistyped card is not found after minutes of work.
    names = data or (() if random else tuple(THESIS_DECKS))
    named = [read_job_data(*read_data(name), options) for name in names]
    say(*(str(diagnostic) for each in named for diagnostic in each.diagnostics))
    with progress_bar("Cross-checking") as advance:
        seed = batch.DEFAULT_SEED if seed is None else seed
        result = batch.check_decks(named, random or 0, seed, options, advance)

    if as_json:
        show_json(result.to_dict())
    else:
        if options.source.folder:
            show(f"Program: {options.source}. The port is Hoffman's method still,")
            show("so an edit that moves a figure makes the two diverge.\n")
        if options.rates:
            show(f"Rates: {rates_text(options.rates)}, and otherwise each deck's own.\n")
        summary.show_summary(result)
    if not result.passed:
        raise SystemExit(1)
