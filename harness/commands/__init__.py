"""The chipline command. Each subcommand is the `command` of its own module in this folder."""

import os

import click

from emulator.ui.shell.commands import Commands

COMMANDS = (
    "run", "verify", "crosscheck", "program", "debug", "optimize", "deck", "compare", "supply",
    "plot", "console", "site",
)  # fmt: skip


class _Chipline(Commands):
    """The group of subcommands. It also reports the port's `InputError` as a user's error."""

    def complaint(self, failure: Exception) -> str | None:
        """Return the message to print for an exception, or None if it is not an expected one."""
        from pyport.errors import InputError  # Only a failure needs it, so start-up skips it.

        if isinstance(failure, InputError):
            return str(InputError.of_all([failure], lambda placeless: placeless.at("chipline")))
        return super().complaint(failure)


@click.group("chipline", cls=_Chipline, package="harness.commands", names=COMMANDS)
def main() -> None:
    """Hoffman's 1967 woodchip pipeline optimiser, on an exact IBM 1620 and in Python.

    Start with `chipline run table-xi`, which prints the thesis's Table XI as the 1620 did.
    """
    # Jupyter sets this variable to a backend that matplotlib may fail to import. Our pictures only
    # go to files, so no backend needs choosing.
    os.environ.pop("MPLBACKEND", None)
