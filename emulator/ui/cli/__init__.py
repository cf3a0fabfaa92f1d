"""The commands fortran1620 and fortran7090. Each subcommand is the `command` of its own module."""

import click

from emulator.ui.shell.commands import Commands

_MODULES = {
    "run": "run",
    "check": "check",
    "mark": "mark",
    "list": "list_cards",
    "examples": "examples",
    "card": "card",
    "explain": "explain",
    "debug": "debug",
    "console": "console",
    "site": "site",
}


def _command(name: str, summary: str) -> click.Group:
    modules = {command: f"{__name__}.{module}" for command, module in _MODULES.items()}
    return Commands(name, modules, help=summary)


main = _command(
    "fortran1620",
    "Run IBM 1620 FORTRAN II-D decks as the machine did, digit for digit."
    "\n\nTo begin: fortran1620 run primes",
)
fortran7090 = _command(
    "fortran7090",
    "Run FORTRAN II decks for the IBM 704, 709, 7090 and 7094 as the 7090 did, bit for bit."
    "\n\nTo begin: fortran7090 run heron",
)
