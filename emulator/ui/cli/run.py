"""The command `run`."""

import sys

import click

from emulator import limits
from emulator.decks.listing import source_listing
from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import Digits, RunSettings, Session
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machines import MachineOption, device_options
from emulator.ui.cli.operator import at_terminal, interruption, operate
from emulator.ui.cli.reports import JsonReport, LiveReport
from emulator.ui.cli.run_files import RunFiles
from emulator.ui.shell.files import STANDARD_STREAM


@click.command("run")
@options.decks
@click.option("--printer", metavar="F", default=STANDARD_STREAM, help="Print to this file.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@click.option(
    "--console", cls=MachineOption, metavar="F", help="Type to this file, not to standard error."
)
@device_options
@click.option("--listing", metavar="F", help="Write the source as the compiler saw it.")
@options.data
@options.switches
@options.typed
@options.digits
@click.option("--trace", metavar="F", help="Write each statement run, and each value it sets.")
@click.option(
    "--time", "timed", cls=MachineOption, is_flag=True, help="Say how long the real machine took."
)
@options.max_statements
@options.max_seconds
@options.no_warnings
@click.option(
    "--json", "as_json", is_flag=True, help="Print one object: each device and the diagnostics."
)
def command(
    decks: tuple[str, ...],
    data: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    timed: bool,
    max_statements: int | None,
    max_seconds: float | None,
    no_warnings: bool,
    as_json: bool,
    **paths: str | None,
) -> None:
    """Compile and run decks, stacked in the order given.

    A DECK is a file, - for standard input, or the name of an example. It may be a monitor's job, or
    just a program, its subprograms and its data. The printer goes to standard output.
    """
    if as_json and paths["printer"] == STANDARD_STREAM:
        paths["printer"] = None
    files = RunFiles(paths)
    if as_json and files.prints:
        raise click.UsageError("with --json, standard output (-) holds only the JSON object")
    report = (JsonReport if as_json else LiveReport)(no_warnings)

    with report.finished():
        inputs = options.input_paths(decks, data, typed, *files.inputs)
        may_ask = typed is None and STANDARD_STREAM not in inputs
        files.check([*inputs, STANDARD_STREAM] if may_ask else inputs)
        deck = options.load_deck(decks, data, digits)
        if deck.outcome:
            report.compiled([*deck.diagnostics, Diagnostic("note", deck.name, deck.outcome)])
            return
        deck = options.ready_to_run(deck, no_warnings)
        report.compiled(deck.diagnostics)
        answers = [] if typed is None else read_file(typed)
        mounted = files.mounted()
        shows_typing = may_ask and not paths["console"] and at_terminal() and sys.stderr.isatty()

        with files.opened():
            writers = files.start_run()
            if "listing" in writers:
                writers["listing"](source_listing(deck.source_cards))
            tracer = None
            if "trace" in writers:
                from emulator.ui.tracer import Tracer  # imported late, since only --trace needs it

                tracer = Tracer(writers["trace"])
            devices = options.machine().outputs
            session = Session(
                deck,
                switches=switches,
                typed=answers,
                max_statements=max_statements,
                max_seconds=max_seconds,
                mounted=mounted,
                settings=RunSettings(
                    stepping=tracer is not None,
                    timed=timed,
                    outputs={name: report.device(name, writers.get(name)) for name in devices},
                    advise=report.advise,
                    watcher=tracer,
                    max_lines=limits.JSON_LINES if as_json else None,
                    echo=as_json or not shows_typing,
                ),
            )
            if tracer:
                tracer.follow(session)
            is_saved = _run_and_save(session, files, report, may_ask, has_typed=bool(answers))

        report.ended(session)
        _mention_unkept(session, files, report)
    sys.exit(1 if session.faults or deck.errors or not is_saved else 0)


def _run_and_save(
    session: Session, files: RunFiles, report: LiveReport, may_ask: bool, has_typed: bool
) -> bool:
    """Run a session, and save its files however it ends. Return False if a save failed."""
    try:
        has_used_all_typed = operate(session, may_ask, has_typed)
    except KeyboardInterrupt:
        files.save(session, has_finished=False, report=report.tell)
        _mention_unkept(session, files, report)
        report.interrupted(interruption(session))
    except (OSError, DeckError):  # a pipe has closed, or a disk is full
        files.save(session, has_finished=False, report=report.tell)
        raise
    return files.save(session, files.has_finished(session, has_used_all_typed), report.tell)


def _mention_unkept(session: Session, files: RunFiles, report: LiveReport) -> None:
    for sentence in files.unkept(session, shown=report.devices_shown):
        report.mention(session.inspector.deck.name, sentence)
