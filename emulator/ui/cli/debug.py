"""The command `debug`."""

import sys
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NoReturn

import click

from emulator.diagnostics import Diagnostic
from emulator.machines import machine_named
from emulator.session import CompiledDeck, Digits, Session, Write
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machine_options import Mounts, mounting, only_on
from emulator.ui.cli.operator import advice, show_diagnostics
from emulator.ui.debugger.commands import DebuggerCommands
from emulator.ui.debugger.prompter import Prompter, show
from emulator.ui.debugger.stepping import Debugger
from emulator.ui.shell.files import STANDARD_STREAM, open_outputs

script_option = click.option(
    "-c",
    "--command",
    "script",
    metavar="TEXT",
    multiple=True,
    help="Obey this command, and read none from standard input. May repeat.",
)


@click.command("debug")
@options.decks
@script_option
@click.option("--printer", metavar="F", help="Print to this file, not among the replies.")
@click.option("--punch", metavar="F", help="The same for the punched cards.")
@click.option("--console", cls=only_on("1620"), metavar="F", help="The same for the typewriter.")
@mounting
@options.data
@options.switches
@options.typed
@options.digits
@options.max_statements
@options.no_warnings
def command(
    decks: tuple[str, ...],
    script: tuple[str, ...],
    data: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_statements: int | None,
    no_warnings: bool,
    tape_in: str | None,
    carriage: str | None,
    units: dict[int, str],
    **paths: str | None,
) -> None:
    """Run decks a statement at a time, and look at their variables.

    Commands are typed, piped or given with -c; `help` lists them. A DECK is a file or the name of
    an example.
    """
    mounts = Mounts(tape_in, carriage, units)
    inputs = options.input_paths(decks, data, typed, *mounts.inputs, *mounts.tape_files.values())
    if STANDARD_STREAM in inputs:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be a deck")
    deck = options.ready_to_run(options.load_deck(decks, data, digits), no_warnings)
    show_diagnostics(deck.diagnostics)
    settings = {"switches": switches, "max_statements": max_statements, "mounted": mounts.mounted()}
    answers = [] if typed is None else read_file(typed)
    debug(deck, script, paths, inputs, no_warnings, typed=answers, **settings)


def debug(
    deck: CompiledDeck,
    script: Sequence[str],
    paths: Mapping[str, str | None],
    inputs: Sequence[str],
    no_warnings: bool = False,
    **settings: Any,
) -> NoReturn:
    """Debug a deck to the end of the commands, in a `Session` with these settings.

    `paths` maps a device to the file that takes its output, which may be none of `inputs`.
    """
    machine = machine_named(deck.language.name)
    prompter, pass_on = Prompter(f"({machine.name}) ", script), advice(no_warnings)

    def advise(diagnostic: Diagnostic) -> None:
        prompter.has_failed |= diagnostic.severity == "error"
        pass_on(diagnostic)

    with open_outputs(paths, [*inputs, STANDARD_STREAM]) as files:
        outputs = {d: files[d].write if d in files else _among_replies(d) for d in machine.outputs}
        echo = "console" in files or bool(settings.get("typed"))
        build = partial(Session, deck, outputs=outputs, advise=advise, echo=echo, **settings)
        if prompter.is_terminal:
            show("Type help for the commands. The statement marked > is the next to run.")
        prompter.converse(DebuggerCommands(lambda: Debugger(build, prompter.answer), show))
    sys.exit(1 if prompter.has_failed or deck.errors else 0)


def _among_replies(device: str) -> Write:
    label = "typed" if device == "console" else device

    def show_labelled(text: str) -> None:
        for line in text.removesuffix("\n").split("\n"):
            if line.startswith("\f"):
                show(f"{label:>7}| (a new page)")
            show(f"{label:>7}| {line.removeprefix(chr(12))}".rstrip())

    return show_labelled
