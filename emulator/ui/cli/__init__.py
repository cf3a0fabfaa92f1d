"""The commands fortran1620 and fortran7090.

Each subcommand is the function `command` in the module of the same name.
"""

from emulator.machines.description import Description, descriptions
from emulator.ui.shell.commands import Commands

_SUBCOMMANDS = (
    "run", "check", "verify", "restore", "mark", "course", "list", "examples", "card", "explain",
    "debug", "console", "site",
)  # fmt: skip


def _command(machine: Description) -> Commands:
    text = f"{machine.summary}\n\nTo begin: {machine.command} run {machine.command_example}"
    return Commands(machine.command, __name__, _SUBCOMMANDS, help=text)


_COMMANDS = {machine.command: _command(machine) for machine in descriptions()}
main = next(iter(_COMMANDS.values()))  # the default machine's command


def __getattr__(name: str) -> Commands:
    """Offer each machine's command under its own name, such as `fortran7090`."""
    if name not in _COMMANDS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _COMMANDS[name]
