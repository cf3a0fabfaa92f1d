"""The command `course`, which writes a course for a teacher to edit."""

import os
import shlex
from pathlib import Path

import click

from emulator.courses.folder import TEMPLATE, course_files
from emulator.diagnostics import rejection
from emulator.machines.description import DEFAULT_MACHINE
from emulator.marking.files import entries
from emulator.marking.settings import COURSE_FILE
from emulator.ui.cli.machines import machine_name
from emulator.ui.examples import shipped_folder
from emulator.ui.shell.files import check_outputs, save
from emulator.ui.shell.terminal import show


@click.command("course")
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--shipped", is_flag=True, help="Copy chipline's own course, in place of a small one."
)
def command(folder: Path, shipped: bool) -> None:
    """Write a small course, to edit into your own.

    FOLDER must be new or empty. It gets a lesson, a deck and an exercise. The commands `console`
    and `site` take the folder, and `mark` takes an exercise in it.
    """
    if os.path.lexists(folder) and (not folder.is_dir() or entries(folder)):
        raise rejection(str(folder), "this is there already", fix="name a new or empty folder")
    if shipped:
        files = course_files(Path(shipped_folder("docs", "lessons")))
    else:
        files = course_files(TEMPLATE)
        settings = files[COURSE_FILE].decode()
        files[COURSE_FILE] = settings.replace(DEFAULT_MACHINE, machine_name()).encode()
    check_outputs({name: folder / name for name in files}, make_folders=True)
    for name, content in files.items():
        save(folder / name, content, make_folders=True)

    # Some of our own lessons load the thesis's decks, which only `chipline` has.
    program = "chipline" if shipped else click.get_current_context().find_root().command.name
    quoted = shlex.quote(str(folder))
    show(f"Wrote a course in {folder}:")
    show("\n".join(f"  {name}" for name in files))
    show(f"Try it with:      {program} console {quoted}")
    show(f"Publish it with:  {program} site SITE {quoted}")
