"""Each machine's command. A subcommand is the `command` of the module that has its name."""

from emulator.ui.shell.commands import Commands

_SUBCOMMANDS = (
    "run", "check", "verify", "mark", "list", "examples", "card", "explain", "debug",
    "console", "site",
)  # fmt: skip


def __getattr__(name: str) -> Commands:
    """Make the command of this name, such as `fortran7090`. `main` is the default machine's."""
    if name == "main" or name.startswith("fortran"):
        from emulator.machines.description import descriptions

        for machine in descriptions():
            if name in ("main", machine.command):
                first_try = f"{machine.command} run {machine.command_example}"
                text = f"{machine.summary}\n\nTo begin: {first_try}"
                return Commands(machine.command, __name__, _SUBCOMMANDS, help=text)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
