"""fortran1620 site"""

import shlex
from collections.abc import Sequence
from pathlib import Path

import click

from emulator.ui.cli.console import decks_argument, named_deck
from emulator.ui.cli.files import machine_name, read_once
from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer, example_decks
from emulator.ui.shell.files import refusal
from emulator.ui.shell.terminal import say

_CLASS_GROUP = "For this class"

folder_argument = click.argument("folder", type=click.Path(path_type=Path))
pyodide_option = click.option(
    "--pyodide",
    metavar="PATH",
    type=click.Path(path_type=Path),
    help="Take Pyodide from this copy of its npm package, packed or not, and do not run npm.",
)


@click.command("site")
@folder_argument
@decks_argument
@pyodide_option
def command(folder: Path, decks: tuple[str, ...], pyodide: Path | None) -> None:
    """Write the console as a static site, for a class.

    Any web host can serve FOLDER, and a class then needs only a browser. Each DECK is added to the
    page's list, and the page opens with the first.
    """

    publish(folder, example_decks(machine_name()), decks, pyodide, DeckPreparer())


def publish(
    folder: Path,
    shelf: Sequence[CatalogueDeck],
    names: Sequence[str],
    pyodide_path: Path | None,
    preparer: DeckPreparer,
) -> None:
    from emulator.ui.site import pyodide
    from emulator.ui.site.building import site_files
    from emulator.ui.site.folder import check_folder, write_site

    read_once(names)
    own = [named_deck(shelf, [name], preparer)._replace(group=_CLASS_GROUP) for name in names]
    try:
        check_folder(folder)
        python = pyodide.from_path(pyodide_path) if pyodide_path else pyodide.from_npm()
    except OSError as failure:
        raise refusal(failure.filename or folder, "read", failure) from None
    if python.version != pyodide.VERSION:
        say(f"warning: this is Pyodide {python.version}; the site is tested on {pyodide.VERSION}")
    files = site_files([*dict.fromkeys(own), *shelf], preparer, python, say)
    try:
        write_site(folder, files)
    except OSError as failure:
        raise refusal(failure.filename or folder, "write", failure) from None
    megabytes = sum(map(len, files.values())) / 1e6
    click.echo(f"Wrote {folder} ({megabytes:.0f} MB). Copy it to any web host, or try it with:")
    click.echo(f"  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}")
