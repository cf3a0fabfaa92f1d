"""chipline program: Appendix F as one deck, or as source files to edit."""

import os

import click

from emulator.diagnostics import rejection
from emulator.ui.shell.files import refusal, save
from emulator.ui.shell.terminal import say
from harness.options.common import depth_option, program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.running.data_decks import data_path
from harness.running.jobs import ThesisJob, load_job


@click.command("program")
@click.argument("data", required=False)
@click.option(
    "--copy",
    "folder",
    metavar="FOLDER",
    help="Write the source files there, and DATA if it is named. No file is overwritten.",
)
@click.option("-o", "--output", metavar="FILE", help="Save the deck, not print it.")
@program_option
@card_rate_option
@depth_option
def command(
    data: str | None,
    folder: str | None,
    output: str | None,
    source: AppendixF,
    rates: dict[str, float],
    depth: int | None,
) -> None:
    """Print the 1967 program, or copy its source files to edit.

    The deck is the general group, the insert that DATA needs, and DATA, which is table-xi unless
    you name another. `fortran1620 run` takes it as it is.

    \b
    chipline program table-i > job.deck
    chipline program --copy mine
    chipline verify --program mine
    """
    if folder is not None and output is not None:
        raise click.UsageError("-o saves one deck and --copy the source files: choose one")
    if folder is not None and data is None and (rates or depth):
        raise click.UsageError("--rate and --depth apply to DATA: name a deck, such as table-xi")
    job = load_job(data or "table-xi", source, rates, depth)
    if folder is None or data is not None:
        say(*job.warnings)
    if folder is None:
        save(output or "-", job.text, [data_path(data or "table-xi"), *source.paths])
    else:
        _copy({**hoffmans_program().texts, **source.texts, **_data_file(data, job)}, folder)


def _data_file(data: str | None, job: ThesisJob) -> dict[str, str]:
    if data is None:
        return {}
    stem = "data" if data == "-" else os.path.splitext(os.path.basename(data))[0]
    return {f"{stem}.deck": "".join(f"{card.typed}\n" for card in job.data)}


def _copy(files: dict[str, str], folder: str) -> None:
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise rejection(folder, "this is a file, and --copy needs a folder")
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as failure:
        raise refusal(folder or "''", "make", failure) from None
    for name, text in files.items():
        path = os.path.join(folder, name)
        if os.path.lexists(path):
            say(f"{path} is there already, and is left as it is")
        else:
            save(path, text)
            say(f"wrote {path}")
    say(f"Edit them, then add --program {folder} to run, verify, crosscheck, debug or console.")
