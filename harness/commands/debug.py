"""chipline debug: runs the 1967 program a statement at a time."""

import click

from emulator.ui.cli.debug import debug, script_option
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.shell.files import STANDARD_STREAM
from emulator.ui.shell.terminal import say
from harness.options.jobs import job_options
from harness.running.data_decks import data_path
from harness.running.jobs import JobOptions, load_job
from harness.running.loaded_program import compiled


@click.command("debug")
@click.argument("data", default="table-xi")
@script_option
@click.option("--printer", metavar="F", help="Print to this file, not among the replies.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@job_options
def command(
    data: str,
    script: tuple[str, ...],
    options: JobOptions,
    **paths: str | None,
) -> None:
    """Run the 1967 program a statement at a time, and look at its variables.

    DATA is as for `run`, and is table-xi unless you name another. Commands are typed, piped or
    given with -c; `help` lists them.
    """
    if data == STANDARD_STREAM:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be DATA")
    job = load_job(data, options)
    deck = compiled(job.program, None).with_data(job.data)
    say(*job.remarks)
    show_diagnostics(deck.diagnostics if job.is_edited else [])
    debug(deck, script, paths, [data_path(data), *options.source.paths])
