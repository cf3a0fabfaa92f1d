"""Reads the decks that a command is given: files, standard input, or examples by name."""

import os
from collections.abc import Sequence

import click

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import rejection
from emulator.machines.description import descriptions
from emulator.ui.cli.machines import description
from emulator.ui.examples import example_names, example_path
from emulator.ui.shell.files import STANDARD_STREAM, read_bytes, shown_name


def read_once(names: Sequence[str | None]) -> None:
    """Refuse a command line that names standard input more than once."""
    if names.count(STANDARD_STREAM) > 1:
        raise click.UsageError("standard input (-) can be read only once")


def read_file(path: str) -> list[Card]:
    """Read the cards of a file, or of standard input."""
    name = shown_name(path)
    return read_cards(decode(read_bytes(path), name), name)


def deck_path(name: str) -> str:
    """Return `name` if it is a file or -, and otherwise the path of the example of that name.

    Raise `DeckError` for a plain word that is neither a file nor one of this machine's examples.
    """
    if name == STANDARD_STREAM or (os.path.exists(name) and not os.path.isdir(name)):
        return name
    machine = description()
    if name in example_names(machine.name):
        return example_path(name, machine.name)
    if os.path.exists(name) or os.path.splitext(name)[1] or os.path.dirname(name):
        return name
    for other in descriptions():
        if name in example_names(other.name):
            message = f"this example is for the {other.name}"
            raise rejection(name, message, fix=f"give it to {other.command}")
    fix = f"see `{machine.command} examples`"
    raise rejection(name, "there is no such file or example", fix=fix)
