"""A command whose subcommands are imported only when they are asked for."""

import importlib
import sys
from collections.abc import Sequence
from typing import Any

import click

from emulator.diagnostics import DeckError
from emulator.ui.shell.endings import clean_endings


class Commands(click.Group):
    """A group in which each subcommand is the `command` of its own module in `package`."""

    def __init__(self, name: str, package: str, names: Sequence[str], **settings: Any) -> None:
        super().__init__(
            name,
            # These empty commands let click suggest the name that a misspelling meant.
            commands=[click.Command(subcommand) for subcommand in names],
            context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
            **settings,
        )
        self._package = package
        click.version_option(package_name="chipline", prog_name=name)(self)

    def complaint(self, failure: Exception) -> str | None:
        """Return the message for an exception that the user's input caused, or None for a bug."""
        return str(failure) if isinstance(failure, DeckError) else None

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.commands:
            return None
        command: click.Command = importlib.import_module(f"{self._package}.{cmd_name}").command
        return command

    def main(self, *args: Any, **settings: Any) -> Any:
        # Windows leaves wildcards to the program, and an expression's * is not one.
        settings.setdefault("windows_expand_args", sys.argv[1:2] != ["explain"])
        return super().main(*args, **settings)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with clean_endings(str(self.name), self.complaint):  # --help is written from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with clean_endings(str(self.name), self.complaint):
            return super().invoke(ctx)
