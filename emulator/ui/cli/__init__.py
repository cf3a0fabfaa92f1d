"""The commands fortran1620 and fortran7090. Each subcommand is the `command` of its own module."""

from emulator.ui.shell.commands import Commands

_NAMES = ("run", "check", "mark", "list", "examples", "card", "explain", "debug", "console", "site")


main = Commands(
    "fortran1620",
    __name__,
    _NAMES,
    help="Run IBM 1620 FORTRAN II-D decks as the machine did, digit for digit."
    "\n\nTo begin: fortran1620 run primes",
)
fortran7090 = Commands(
    "fortran7090",
    __name__,
    _NAMES,
    help="Run FORTRAN II decks for the IBM 704, 709, 7090 and 7094 as the 7090 did, bit for bit."
    "\n\nTo begin: fortran7090 run heron",
)
