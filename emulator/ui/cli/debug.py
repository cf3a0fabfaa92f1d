"""The command `debug`."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

import click

from emulator.diagnostics import DeckError, Diagnostic
from emulator.machines import machine_named
from emulator.session import CompiledDeck, Digits, RunSettings, Session, State, Watcher, Write
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machines import MachineOption, device_options
from emulator.ui.cli.operator import advice, show_diagnostics
from emulator.ui.cli.run_files import RunFiles
from emulator.ui.debugger.commands import DebuggerCommands
from emulator.ui.debugger.prompter import Prompter, show
from emulator.ui.debugger.stepping import Debugger
from emulator.ui.shell.files import STANDARD_STREAM
from emulator.ui.shell.terminal import say

_SHOWN_AMONG_REPLIES = ("printer", "punch", "console", "tape")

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
@click.option("--punch", metavar="F", help="Punch to this file, not among the replies.")
@click.option(
    "--console", cls=MachineOption, metavar="F", help="Type to this file, not among the replies."
)
@device_options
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
    **paths: str | None,
) -> None:
    """Run decks a statement at a time, and look at their variables.

    Commands are typed, piped or given with -c; `help` lists them. A DECK is a file or the name of
    an example.
    """
    files = RunFiles(paths)
    inputs = options.input_paths(decks, data, typed, *files.inputs)
    if STANDARD_STREAM in inputs:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be a deck")
    files.check([*inputs, STANDARD_STREAM])
    deck = options.ready_to_run(options.load_deck(decks, data, digits), no_warnings)
    show_diagnostics(deck.diagnostics)
    answers = [] if typed is None else read_file(typed)
    arguments = {"switches": switches, "max_statements": max_statements, "typed": answers}
    _converse(deck, script, files, no_warnings, **arguments)


def debug(
    deck: CompiledDeck,
    script: Sequence[str],
    paths: Mapping[str, str | None],
    inputs: Sequence[str],
) -> NoReturn:
    """Run the debugger on a deck that another command has compiled, and then exit.

    `script` is the debugger's commands; if it is empty, they come from standard input. `paths` maps
    a device to the file that takes its output. `inputs` is the deck's files, which no output may
    replace.
    """
    files = RunFiles(paths)
    files.check([*inputs, STANDARD_STREAM])
    _converse(deck, script, files, no_warnings=False)


def _converse(
    deck: CompiledDeck, script: Sequence[str], files: RunFiles, no_warnings: bool, **arguments: Any
) -> NoReturn:
    """Obey debugger commands until they end, save the run's files, and exit.

    `arguments` are passed on to each `Session`.
    """
    machine = machine_named(deck.language.name)
    prompter = Prompter(f"({machine.name}) ", script)
    pass_on = advice(no_warnings)
    mounted = files.mounted()
    session: Session | None = None

    def advise(diagnostic: Diagnostic) -> None:
        prompter.has_failed |= diagnostic.severity == "error"
        pass_on(diagnostic)

    def has_used_all_typed(session: Session) -> bool:
        return session.state is State.WAITING and bool(arguments.get("typed"))

    def save_files(session: Session) -> None:
        if session.state is not State.ENDED:
            files.write_pending(session)
        has_finished = files.has_finished(session, has_used_all_typed(session))
        prompter.has_failed |= not files.save(session, has_finished, report=_tell)
        say(*files.unkept(session, shown=_SHOWN_AMONG_REPLIES))

    def start(watcher: Watcher) -> Session:
        nonlocal session
        if session and (session.state is State.ENDED or has_used_all_typed(session)):
            save_files(session)  # so that a restart does not lose a whole run's files
        writers = files.start_run()
        settings = RunSettings(
            outputs={name: writers.get(name) or _among_replies(name) for name in machine.outputs},
            advise=advise,
            watcher=watcher,
            echo="console" in writers or bool(arguments.get("typed")),
        )
        session = Session(deck, mounted=mounted, settings=settings, **arguments)
        return session

    with files.opened():
        if prompter.is_terminal:
            show("Type help for the commands. The statement marked > is the next to run.")
        commands = DebuggerCommands(lambda: Debugger(start, prompter.answer), show)
        try:
            prompter.converse(commands)
        except (KeyboardInterrupt, OSError, DeckError):
            files.save(commands.debugger.session, has_finished=False, report=_tell)
            raise
        save_files(commands.debugger.session)
    sys.exit(1 if prompter.has_failed or deck.errors else 0)


def _tell(diagnostic: Diagnostic) -> None:
    say(str(diagnostic))


def _among_replies(device: str) -> Write:
    """Return a function that prints a device's lines in the debugger's output, with a label."""
    label = "typed" if device == "console" else device

    def show_labelled(text: str) -> None:
        for line in text.removesuffix("\n").split("\n"):
            if line.startswith("\f"):
                show(f"{label:>7}| (a new page)")
            show(f"{label:>7}| {line.removeprefix(chr(12))}".rstrip())

    return show_labelled
