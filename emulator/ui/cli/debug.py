"""The command `debug`."""

import functools
import sys
from collections.abc import Mapping, Sequence

import click

from emulator.diagnostics import Diagnostic
from emulator.machines import machine_named
from emulator.session import CompiledDeck, Digits, Session, Write
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machine_options import Mounts, mounting, only_on
from emulator.ui.cli.operator import advice
from emulator.ui.debugger.commands import DebuggerCommands
from emulator.ui.debugger.prompter import Prompter, show
from emulator.ui.debugger.stepping import Debugger
from emulator.ui.explain.steps import StepWatcher
from emulator.ui.shell.inputs import STANDARD_STREAM
from emulator.ui.shell.outputs import open_outputs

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
    printer: str | None,
    punch: str | None,
    console: str | None,
    data: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_statements: int | None,
    no_warnings: bool,
    tape_in: str | None,
    carriage: str | None,
    units: dict[int, str],
) -> None:
    """Run decks a statement at a time, and look at their variables.

    Commands are typed, piped or given with -c; `help` lists them. A DECK is a file or the name of
    an example.
    """
    mounts = Mounts(tape_in, carriage, units)
    inputs = options.input_paths(decks, data, typed, *mounts.inputs, *mounts.tape_files.values())
    if STANDARD_STREAM in inputs:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be a deck")
    status = debug(
        options.load_to_run(decks, data, digits, no_warnings),
        script=script,
        files={"printer": printer, "punch": punch, "console": console},
        inputs=inputs,
        mounted=mounts.mounted(),
        switches=switches,
        typed=typed,
        max_statements=max_statements,
        no_warnings=no_warnings,
    )
    sys.exit(status)


def debug(
    deck: CompiledDeck,
    *,
    script: Sequence[str] = (),
    files: Mapping[str, str | None] | None = None,
    inputs: Sequence[str] = (),
    mounted: Mapping[str, object] | None = None,
    switches: Mapping[int, int] | None = None,
    typed: str | None = None,
    max_statements: int | None = None,
    no_warnings: bool = False,
) -> int:
    """Debug a deck to the end of the commands, and give the exit status.

    `files` maps a device to the path that takes its output, which may be none of `inputs`.
    """
    machine = machine_named(deck.language.machine)
    paths = {device: (files or {}).get(device) for device in machine.outputs}
    answers = [] if typed is None else read_file(typed)
    prompter, pass_on = Prompter(f"({machine.name}) ", script), advice(no_warnings)

    def advise(diagnostic: Diagnostic) -> None:
        prompter.has_failed |= diagnostic.severity == "error"
        pass_on(diagnostic)

    with open_outputs(list(paths.values()), [*inputs, STANDARD_STREAM]) as opened:
        writes = {
            device: file.write if file else _among_replies(device)
            for device, file in zip(paths, opened, strict=True)
        }

        def build(watcher: StepWatcher) -> Session:
            return Session(
                deck,
                switches=switches,
                typed=answers,
                max_statements=max_statements,
                outputs=writes,
                mounted=mounted,
                advise=advise,
                watcher=watcher,
                echo=paths.get("console") is not None or bool(answers),
            )

        if prompter.is_terminal:
            show("Type help for the commands. The statement marked > is the next to run.")
        start = functools.partial(Debugger, build, prompter.answer)
        prompter.converse(DebuggerCommands(start, show))
    return 1 if prompter.has_failed or deck.errors else 0


def _among_replies(device: str) -> Write:
    label = "typed" if device == "console" else device

    def show_labelled(text: str) -> None:
        for line in text.removesuffix("\n").split("\n"):
            if line.startswith("\f"):
                show(f"{label:>7}| (a new page)")
            show(f"{label:>7}| {line.removeprefix(chr(12))}".rstrip())

    return show_labelled
