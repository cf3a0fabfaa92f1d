"""chipline program: prints Appendix F as one deck, or copies its source files for editing."""

import os

import click

from emulator.diagnostics import rejection
from emulator.ui.shell.files import STANDARD_STREAM, check_outputs, save
from emulator.ui.shell.terminal import say
from harness.options.jobs import job_options
from harness.running.appendix_f import hoffmans_program
from harness.running.data_decks import data_path
from harness.running.jobs import JobOptions, load_job


@click.command("program")
@click.argument("data", required=False)
@click.option(
    "--copy",
    "folder",
    metavar="FOLDER",
    help="Write the source files there, and DATA's cards if it is named. No file is overwritten.",
)
@click.option("-o", "--output", metavar="FILE", help="Save the deck, not print it.")
@job_options
def command(data: str | None, folder: str | None, output: str | None, options: JobOptions) -> None:
    """Print the 1967 program, or copy its source files to edit.

    The deck is the general group, the insert that DATA needs, and DATA's cards. DATA is as for
    `run`, and is table-xi unless you name another. `fortran1620 run` takes the deck as it is.

    \b
    chipline program mine.csv > job.deck
    chipline program --copy mine
    chipline verify --program mine
    """
    if folder is None:
        _print_deck(data or "table-xi", output or STANDARD_STREAM, options)
        return
    if output is not None:
        raise click.UsageError("-o saves one deck and --copy the source files: choose one")
    files = hoffmans_program().texts | options.source.texts
    if data is not None:
        files |= _data_file(data, options)
    elif options != JobOptions(options.source, {}):
        raise click.UsageError("these options apply to DATA: name a deck, such as table-xi")
    _copy(files, folder)


def _print_deck(data: str, output: str, options: JobOptions) -> None:
    check_outputs({"--output": output}, [data_path(data), *options.source.paths])
    job = load_job(data, options)
    say(*job.remarks)
    save(output, job.text)


def _data_file(data: str, options: JobOptions) -> dict[str, str]:
    """Return the data cards for DATA as a mapping of one file name to its text."""
    job = load_job(data, options)
    say(*job.remarks)
    stem = "data" if data == STANDARD_STREAM else os.path.splitext(os.path.basename(data))[0]
    return {f"{stem}.deck": "".join(f"{card.typed}\n" for card in job.data)}


def _copy(files: dict[str, str], folder: str) -> None:
    """Write each text into the folder under its name. A file that exists is left as it is."""
    if not folder or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise rejection(folder or "''", "this is not a folder, and --copy needs one")
    paths = {name: os.path.join(folder, name) for name in files}
    new = {name: path for name, path in paths.items() if not os.path.lexists(path)}
    check_outputs(new, make_folders=True)
    for name, path in paths.items():
        if name in new:
            save(path, files[name], make_folders=True)
            say(f"wrote {path}")
        else:
            say(f"{path} is there already, and is left as it is")
    say(f"Edit them, then add --program {folder} to run, verify, crosscheck, debug or console.")
