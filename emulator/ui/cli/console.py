"""The command `console`, which serves the operator's page to a browser on this computer."""

import threading
from collections.abc import Sequence
from contextlib import suppress

import click

from emulator.ui.cli.machines import machine_name
from emulator.ui.console.catalogue import Catalogue, DeckPreparer, example_decks

_USUAL_PORT = 1620

material_argument = click.argument("names", metavar="[DECK|COURSE]...", nargs=-1)
port_option = click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help=f"Listen on this port; 0 takes any. By default {_USUAL_PORT}, or any if that is in use.",
)
no_browser_option = click.option(
    "--no-browser", is_flag=True, help="Print the address, and open no browser."
)


@click.command("console")
@material_argument
@port_option
@no_browser_option
def command(names: tuple[str, ...], port: int | None, no_browser: bool) -> None:
    """Operate the machine in a browser: cards, switches and paper.

    A DECK is a file, - for standard input, or the name of an example. Decks are stacked in the
    order given, and open in the page's editor; the files themselves are never changed. A COURSE is
    a folder of lessons and exercises, such as the command `course` writes.
    """
    examples = example_decks(machine_name())
    serve(names, Catalogue(examples, examples), DeckPreparer(), port, no_browser)


def serve(
    names: Sequence[str],
    catalogue: Catalogue,
    preparer: DeckPreparer,
    port: int | None,
    no_browser: bool,
) -> None:
    """Serve the page, with the named decks and courses, until Ctrl-C."""
    import webbrowser  # These are slow to import, and `--help` need not wait.

    from emulator.ui.cli.class_material import console_dispatcher
    from emulator.ui.console.server import listening

    dispatcher = console_dispatcher(names, catalogue, preparer)
    with listening(dispatcher, port, _USUAL_PORT) as server, suppress(KeyboardInterrupt):
        click.echo(f"The console is at {server.url} (Ctrl-C ends it)")
        if not no_browser:  # Some browsers do not return until they close, so a thread opens it.
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
