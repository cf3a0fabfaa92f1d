"""The command `site`, which writes the console as a static site."""

import shlex
from collections.abc import Sequence
from pathlib import Path

import click

from emulator.diagnostics import rejection
from emulator.ui.cli.console import material_argument
from emulator.ui.cli.machines import machine_name
from emulator.ui.console.catalogue import Catalogue, DeckPreparer, example_decks
from emulator.ui.shell.files import refusal
from emulator.ui.shell.terminal import say, show

folder_argument = click.argument("folder", type=click.Path(path_type=Path))
pyodide_option = click.option(
    "--pyodide",
    metavar="PATH",
    type=click.Path(path_type=Path),
    help="Take Pyodide from this copy of its npm package, packed or not, and do not run npm.",
)


@click.command("site")
@folder_argument
@material_argument
@pyodide_option
def command(folder: Path, names: tuple[str, ...], pyodide: Path | None) -> None:
    """Write the console as a static site, for a class.

    Any web host can serve FOLDER, and a class then needs only a browser. Each DECK is added to the
    page's list, and the page opens with the first. A file of data or subprograms is stacked with
    its program. A COURSE is a folder of lessons and exercises, such as the command `course` writes.
    """
    examples = example_decks(machine_name())
    publish(folder, names, Catalogue(examples, examples), DeckPreparer(), pyodide)


def publish(
    folder: Path,
    names: Sequence[str],
    catalogue: Catalogue,
    preparer: DeckPreparer,
    pyodide_path: Path | None,
) -> None:
    """Check the decks and courses in `names`, and write a site that offers them into `folder`.

    Pyodide comes from `pyodide_path`, or from npm if that is None.
    """
    from emulator.ui.cli.class_material import ClassMaterial  # `--help` need not wait for these.
    from emulator.ui.site import pyodide
    from emulator.ui.site.building import site_files
    from emulator.ui.site.folder import check_folder, write_site

    material = ClassMaterial(names, catalogue, preparer)
    for course in material.courses:
        if course.folder.resolve().is_relative_to(folder.resolve()):
            message = "this course is inside the site's folder, so its answers would be published"
            raise rejection(str(course.folder), message, fix="keep the two in separate folders")
    try:
        check_folder(folder)
        content = material.for_site()
        python = pyodide.from_path(pyodide_path) if pyodide_path else pyodide.from_npm()
    except OSError as failure:
        raise refusal(failure.filename or folder, "read", failure) from None
    if python.version != pyodide.VERSION:
        say(f"warning: this is Pyodide {python.version}; the site is tested on {pyodide.VERSION}")
    files = site_files(content, preparer, python, say)
    try:
        write_site(folder, files, material.deck_names)
    except OSError as failure:
        raise refusal(failure.filename or folder, "write", failure) from None
    megabytes = sum(map(len, files.values())) / 1e6
    show(f"Wrote {folder} ({megabytes:.0f} MB). Copy it to any web host, or try it with:")
    show(f"  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}")
