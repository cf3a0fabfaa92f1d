"""The command `examples`."""

import click

from emulator.diagnostics import printable
from emulator.ui.cli.files import deck_path, read_file
from emulator.ui.cli.machines import machine_name
from emulator.ui.examples import example_names, example_title


@click.command("examples")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the example programs, or show the cards of one.

    An example's name can stand wherever a deck's file can.
    """
    machine = machine_name()
    if name is None:
        width = max(map(len, example_names(machine)))
        for example in example_names(machine):
            click.echo(f"{example:{width}}  {example_title(example, machine)}")
    else:
        for card in read_file(deck_path(name)):
            click.echo(printable(card.typed))
