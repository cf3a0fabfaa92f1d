"""The arguments and options that several commands share, and the deck that they describe."""

import re
from collections.abc import Sequence
from itertools import chain

import click

from emulator.compiler import runnable
from emulator.decks.scans import looks_like_scan
from emulator.diagnostics import Diagnostic
from emulator.machines import machine_named
from emulator.machines.machine import Machine
from emulator.session import CompiledDeck, Digits, load
from emulator.ui.cli.files import deck_path, read_file, read_once
from emulator.ui.cli.machines import MachineOption, description, machine_name
from emulator.ui.shell.files import shown_name


def machine() -> Machine:
    """Return the machine whose command is running, with its compiler loaded."""
    return machine_named(machine_name())


def _switch(word: str) -> tuple[int, int]:
    """Parse 3 or 3@2 into a sense switch's number, and how many tests find it off at first."""
    setting = re.fullmatch(r"([0-9])(?:@([0-9]{1,18}))?", word)
    numbers = description().switches
    if not setting or int(setting[1]) not in numbers:
        message = f"{word!r} is not a switch from 1 to {numbers[-1]}, as in 3 or 3@2"
        raise click.BadParameter(message)
    return int(setting[1]), int(setting[2] or 0)


def _digits(word: str) -> Digits:
    lengths = re.fullmatch(r"([0-9]{1,4})(?:,([0-9]{1,4}))?", word)
    if not lengths:
        raise click.BadParameter(f"{word!r} is not a length, as in 12, or two, as in 12,6")
    digits = (int(lengths[1]), int(lengths[2])) if lengths[2] else int(lengths[1])
    try:
        machine().checked_lengths(digits)
    except ValueError as refusal:
        raise click.BadParameter(str(refusal)) from None
    return digits


def _seconds(word: str) -> float:
    seconds: float = click.FLOAT(word)
    if not 0 < seconds < float("inf"):  # click's ranges let nan through
        raise click.BadParameter(f"it must be a number of seconds above 0, not {seconds:g}")
    return seconds


decks = click.argument("decks", metavar="DECK...", nargs=-1, required=True)
data = click.option("--data", metavar="F", help="Take the data cards from this file.")
digits = click.option(
    "--digits",
    cls=MachineOption,
    metavar="N[,K]",
    type=_digits,
    help="Digits in a real's mantissa (2 to 28), and in an integer (4 to 10). Overrides *FANDK.",
)
switches = click.option(
    "--switch",
    "switches",
    metavar="N[@TESTS]",
    multiple=True,
    type=_switch,
    callback=lambda context, option, settings: dict(settings),
    help="Turn sense switch N on: from the start, or after so many tests of it.",
)
typed = click.option(
    "--typed", cls=MachineOption, metavar="F", help="Answer ACCEPT with the lines of this file."
)
max_statements = click.option(
    "--max-statements",
    metavar="N",
    type=click.IntRange(min=1),
    help="Stop with an error after this many statements.",
)
max_seconds = click.option(
    "--max-seconds", metavar="S", type=_seconds, help="Stop with an error after running this long."
)
no_warnings = click.option("--no-warnings", is_flag=True, help="Report errors only.")


def input_paths(decks: Sequence[str], *others: str | None) -> list[str]:
    """Return the path of each deck, followed by each of `others` that is not None."""
    read_once([*decks, *others])
    return [*map(deck_path, decks), *filter(None, others)]


def load_deck(names: Sequence[str], data: str | None, digits: Digits | None) -> CompiledDeck:
    """Read the named files or examples, and compile them as one deck.

    `data` is the path of a separate data file, and `digits` is the value of --digits.
    """
    cards = []
    for name, path in zip(names, input_paths(names, data), strict=False):
        deck = read_file(path)
        cards.append(deck if path == name else [card._replace(path=name) for card in deck])
    data_cards = None if data is None else read_file(data)
    name = shown_name(names[0])
    compiled = load(cards, data_cards, machine=machine_name(), digits=digits, name=name)
    if compiled.errors and looks_like_scan([*chain(*cards)], compiled.errors):
        return _with_restore_named(compiled)
    return compiled


def _with_restore_named(deck: CompiledDeck) -> CompiledDeck:
    """Add a note that suggests the command `restore`, in place of other notes on the whole deck."""
    path = next(error.path for error in deck.errors if error.line)
    command = f"{description().command} restore {path} -o DECK"
    note = Diagnostic("note", path, f"this looks like a scan; `{command}` turns one into cards")
    kept = [each for each in deck.diagnostics if each.severity != "note" or each.line]
    return deck._replace(diagnostics=[*kept, note])


def ready_to_run(deck: CompiledDeck, no_warnings: bool) -> CompiledDeck:
    """Return the deck, less its warnings if `no_warnings`. Raise `DeckError` if no job can run."""
    return runnable(deck._replace(diagnostics=deck.errors) if no_warnings else deck)
