"""fortran1620 check"""

import sys

import click

from emulator.compiler import Digits
from emulator.diagnostics import abridged
from emulator.ui.cli import options
from emulator.ui.shell.terminal import say


@click.command("check")
@options.decks
@options.data
@options.digits
@options.no_warnings
def command(
    decks: tuple[str, ...], data: str | None, digits: Digits | None, no_warnings: bool
) -> None:
    """Report errors and warnings, without running.

    Exits with 1 if there is an error. Says nothing if there is nothing to say.
    """
    deck = options.load_deck(decks, data, digits)
    for text in abridged(deck.errors if no_warnings else deck.diagnostics):
        say(text)
    sys.exit(1 if deck.errors else 0)
