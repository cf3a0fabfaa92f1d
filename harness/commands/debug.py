"""chipline debug: the 1967 program, a statement at a time."""

import click

from emulator.ui.cli.debug import debug, script_option
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.shell.files import STANDARD_STREAM
from emulator.ui.shell.terminal import say
from harness.options.common import depth_option, program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.data_decks import data_path
from harness.running.jobs import load_job
from harness.running.loaded_program import compiled


@click.command("debug")
@click.argument("data", default="table-xi")
@script_option
@click.option("--printer", metavar="F", help="Print to this file, not among the replies.")
@click.option("--punch", metavar="F", help="The same for the punched cards.")
@program_option
@card_rate_option
@depth_option
def command(
    data: str,
    script: tuple[str, ...],
    source: AppendixF,
    rates: dict[str, float],
    depth: int | None,
    **paths: str | None,
) -> None:
    """Run the 1967 program a statement at a time, and look at its variables.

    DATA is as for `run`, and is table-xi unless you name another. Commands are typed, piped or
    given with -c; `help` lists them.
    """
    if data == STANDARD_STREAM:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be DATA")
    job = load_job(data, source, rates, depth)
    deck = compiled(job.program, None).with_data(job.data)
    say(*job.warnings)
    show_diagnostics(deck.diagnostics if job.is_edited else [])
    debug(deck, script, paths, [data_path(data), *source.paths])
