"""The fortran1620 command. Each subcommand is the `command` of its own module."""

import gc

import click

from emulator.ui.shell.commands import Commands

_MODULES = {
    "run": "run",
    "check": "check",
    "list": "list_cards",
    "examples": "examples",
    "card": "card",
    "explain": "explain",
    "debug": "debug",
    "console": "console",
    "site": "site",
}


@click.group(
    "fortran1620",
    cls=Commands,
    modules={name: f"{__name__}.{module}" for name, module in _MODULES.items()},
)
def main() -> None:
    """Run IBM 1620 FORTRAN II-D decks as the machine did, digit for digit.

    To begin: fortran1620 run primes
    """
    # A compilation makes many objects and little garbage, so frequent collections only cost time.
    gc.set_threshold(100_000)
