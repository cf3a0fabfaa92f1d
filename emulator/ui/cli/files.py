"""The decks that a command is given: files, standard input, or examples by name."""

import os
from collections.abc import Sequence

import click

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import rejection
from emulator.machines import MACHINE_NAMES
from emulator.ui.examples import example_names, example_path
from emulator.ui.shell.files import STANDARD_STREAM, read_bytes, shown_name


def machine_name() -> str:
    """Of the machine whose command is running."""
    context = click.get_current_context(silent=True)
    return "7090" if context and context.find_root().command.name == "fortran7090" else "1620"


def read_once(names: Sequence[str | None]) -> None:
    if names.count(STANDARD_STREAM) > 1:
        raise click.UsageError("standard input (-) can be read only once")


def read_file(path: str) -> list[Card]:
    """The cards of a file, or of standard input."""
    name = shown_name(path)
    return read_cards(decode(read_bytes(path), name), name)


def deck_path(name: str) -> str:
    """A file's path as it stands or, if there is no such file, that of the example so named."""
    if name == STANDARD_STREAM or (os.path.exists(name) and not os.path.isdir(name)):
        return name
    if name in example_names(machine := machine_name()):
        return example_path(name, machine)
    if os.path.exists(name) or os.path.splitext(name)[1] or os.path.dirname(name):
        return name
    if owner := next((other for other in MACHINE_NAMES if name in example_names(other)), None):
        raise rejection(name, f"this example is the {owner}'s", fix=f"give it to fortran{owner}")
    fix = f"see `fortran{machine} examples`"
    raise rejection(name, "there is no such file or example", fix=fix)
