"""The command `run`."""

import sys
from collections.abc import Mapping

import click

from emulator import limits
from emulator.decks.listing import source_listing
from emulator.diagnostics import Diagnostic, plural
from emulator.session import Digits, Session, Write
from emulator.ui.cli import machine_options, options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machine_options import Mounts, only_on
from emulator.ui.cli.operator import at_terminal, interruption, operate, unkept_cards
from emulator.ui.cli.reports import JsonReport, LiveReport
from emulator.ui.shell.files import STANDARD_STREAM, OutputFile, open_outputs
from emulator.ui.shell.terminal import say


@click.command("run")
@options.decks
@click.option("--printer", metavar="F", default=STANDARD_STREAM, help="Print to this file.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@click.option(
    "--console", cls=only_on("1620"), metavar="F", help="Type to this file, not to standard error."
)
@machine_options.plotter
@machine_options.tape_out
@machine_options.mounting
@click.option("--listing", metavar="F", help="Write the source as the compiler saw it.")
@options.data
@options.switches
@options.typed
@options.digits
@click.option("--trace", metavar="F", help="Write each statement run, and each value it sets.")
@machine_options.timed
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
    tape_in: str | None,
    carriage: str | None,
    units: dict[int, str],
    **paths: str | None,
) -> None:
    """Compile and run decks, stacked in the order given.

    A DECK is a file, - for standard input, or the name of an example. It may be a monitor's job, or
    just a program, its subprograms and its data. The printer goes to standard output.
    """
    paths["tape"] = paths.pop("tape_out")
    if as_json and paths["printer"] == STANDARD_STREAM:
        paths["printer"] = None
    if as_json and STANDARD_STREAM in paths.values():
        raise click.UsageError("with --json, standard output (-) holds the object alone")
    report = (JsonReport if as_json else LiveReport)(no_warnings)
    mounts = Mounts(tape_in, carriage, units)
    with report.finished():
        inputs = options.input_paths(decks, data, typed, *mounts.inputs)
        deck = options.load_deck(decks, data, digits)
        if deck.outcome:
            report.compiled([*deck.diagnostics, Diagnostic("note", deck.name, deck.outcome)])
            return
        deck = options.ready_to_run(deck, no_warnings)
        report.compiled(deck.diagnostics)
        answers, mounted = [] if typed is None else read_file(typed), mounts.mounted()
        may_ask = typed is None and STANDARD_STREAM not in inputs
        inputs += [STANDARD_STREAM] * may_ask
        shows_typing = may_ask and not paths["console"] and at_terminal() and sys.stderr.isatty()
        mounts.check_tape_files([*inputs, *filter(None, paths.values())])
        with open_outputs(paths, [*inputs, *mounts.tape_files.values()]) as files:
            if "listing" in files:
                files["listing"].write(source_listing(deck.source_cards))
            tracer = None
            if "trace" in files:
                from emulator.ui.tracer import Tracer  # a plain run does without

                tracer = Tracer(files["trace"].write)
            session = Session(
                deck,
                switches=switches,
                typed=answers,
                max_statements=max_statements,
                max_seconds=max_seconds,
                stepping=tracer is not None,
                timed=timed,
                outputs=_outputs(report, paths, files),
                mounted=mounted,
                advise=report.advise,
                watcher=tracer,
                max_lines=limits.JSON_LINES if as_json else None,
                echo=as_json or not shows_typing,
            )
            try:
                operate(session, may_ask, tracer.run if tracer else Session.run)
            except KeyboardInterrupt:
                report.interrupted(interruption(session))
            finally:
                mounts.save_tapes(session)
                if "plotter" in files:
                    machine_options.save_drawing(session, paths["plotter"] or "", files["plotter"])
        report.ended(session)
        if not as_json:
            _mention_unkept(session, files)
    sys.exit(1 if session.faults or deck.errors else 0)


def _outputs(
    report: LiveReport, paths: Mapping[str, str | None], files: Mapping[str, OutputFile]
) -> dict[str, Write]:
    writes: dict[str, Write] = {name: file.write for name, file in files.items()}
    if "tape" in files:
        writes["tape"] = machine_options.tape_writer(paths["tape"] or "", files["tape"])
    return {name: report.device(name, writes.get(name)) for name in options.machine().outputs}


def _mention_unkept(session: Session, kept: Mapping[str, OutputFile]) -> None:
    unkept = set(session.machine.outputs) - set(kept)
    if "punch" in unkept and (count := session.lines_written("punch")):
        say(unkept_cards(count))
    if "tape" in unkept and (count := session.lines_written("tape")):
        say(f"{plural(count, 'record')} punched on tape; to keep the tape, add --tape-out FILE")
    if "plotter" in unkept and session.device("plotter").pen.progress:
        say("the plotter has drawn; to keep the drawing, add --plotter FILE.svg")
