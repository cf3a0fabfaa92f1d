"""fortran1620 console"""

import os
import threading
from collections.abc import Sequence
from contextlib import suppress

import click

from emulator.decks.reading import read_cards
from emulator.ui.cli.files import deck_path, machine_name, read_file, read_once
from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer, example_decks
from emulator.ui.shell.files import shown_name

_USUAL_PORT = 1620

decks_argument = click.argument("decks", metavar="[DECK]...", nargs=-1)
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
@decks_argument
@port_option
@no_browser_option
def command(decks: tuple[str, ...], port: int | None, no_browser: bool) -> None:
    """Operate the machine in a browser: cards, switches and paper.

    A DECK is a file, - for standard input, or the name of an example. Decks are stacked in the
    order given, and open in the page's editor; the files themselves are never changed.
    """

    serve(example_decks(machine_name()), decks, port, no_browser, DeckPreparer())


def serve(
    shelf: Sequence[CatalogueDeck],
    names: Sequence[str],
    port: int | None,
    no_browser: bool,
    preparer: DeckPreparer,
) -> None:
    """Serve the page until Ctrl-C. With no `names`, it opens with the first deck of the shelf."""
    import webbrowser  # these are slow to import, and `--help` need not wait

    from emulator.ui.console.dispatcher import Dispatcher
    from emulator.ui.console.server import listening

    read_once(names)
    first = named_deck(shelf, names, preparer) if names else shelf[0]
    dispatcher = Dispatcher(shelf, first, preparer, is_first_requested=bool(names))
    with listening(dispatcher, port, _USUAL_PORT) as server, suppress(KeyboardInterrupt):
        click.echo(f"The console is at {server.url} (Ctrl-C ends it)")
        if not no_browser:  # in a thread, since some browsers do not return until they close
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()


def named_deck(
    shelf: Sequence[CatalogueDeck], names: Sequence[str], preparer: DeckPreparer
) -> CatalogueDeck:
    """The files, or the shelf's decks, stacked as one."""

    shelved = {deck.name: deck for deck in reversed(shelf) if not os.path.isfile(deck.name)}
    if len(names) == 1 and names[0] in shelved:
        return shelved[names[0]]
    files = [
        read_cards(shelved[name].text, name) if name in shelved else read_file(deck_path(name))
        for name in names
    ]
    deck = preparer.opened(files, shown_name(names[0]), shelf[0].machine)
    return deck._replace(name=os.path.basename(deck.name))
