"""The chipline command. Each subcommand is the `command` of its own module in this folder."""

import os

import click

from emulator.ui.shell.commands import Commands

COMMANDS = (
    "run", "verify", "crosscheck", "program", "debug", "optimize", "deck", "compare", "supply",
    "plot", "console", "site",
)  # fmt: skip


class _Chipline(Commands):
    def complaint(self, failure: Exception) -> str | None:
        from pyport.errors import InputError  # Only a failure needs it, so start-up skips it.

        if isinstance(failure, InputError):
            return str(InputError.of_all([failure], lambda placeless: placeless.at("chipline")))
        return super().complaint(failure)


@click.group("chipline", cls=_Chipline, package="harness.commands", names=COMMANDS)
def main() -> None:
    """Hoffman's 1967 woodchip pipeline optimiser, on an exact IBM 1620 and in Python.

    Start with `chipline run table-xi`, which prints the thesis's Table XI as the 1620 did.
    """
    # Pictures go to files. Jupyter names a backend that matplotlib may fail to import.
    os.environ.pop("MPLBACKEND", None)
