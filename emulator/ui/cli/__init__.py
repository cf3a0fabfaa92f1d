"""The fortran1620 command. Only this package touches files and terminals.

Each subcommand is the `command` of its own module, imported only when it is asked for, because
start-up is most of a short job.
"""

import gc
import importlib
import io
import os
import sys
from typing import Any

import click

from emulator.diagnostics import DeckError, printable
from emulator.ui.cli.files import say

_MODULES = {
    "run": "run",
    "check": "check",
    "list": "list_cards",
    "examples": "examples",
    "card": "card",
    "explain": "explain",
    "debug": "debug",
    "console": "console",
}
INTERRUPTED = 130
PIPE_CLOSED = 141
TERMINATED = 143


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{_MODULES[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for name in ("stdout", "stderr"):
            if (stream := getattr(sys, name)) is None:  # closed by whoever started us
                setattr(sys, name, open(os.devnull, "w", errors="replace"))  # noqa: SIM115
            elif isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except DeckError as refusal:
            say(str(refusal))
            status = 1
        except BrokenPipeError:
            status = PIPE_CLOSED
        except OSError as failure:
            say(printable(f"{failure.filename or 'fortran1620'}: error: {failure.strerror}"))
            status = 1
        except MemoryError:
            say("fortran1620: error: this computer has too little memory for the deck")
            status = 1
        except KeyboardInterrupt:
            say("fortran1620: interrupted")
            status = INTERRUPTED
        _discard_unwritable_output()
        ctx.exit(status)


def _discard_unwritable_output() -> None:
    """Otherwise Python tries once more as it exits, and complains."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="chipline", prog_name="fortran1620")
def main() -> None:
    """Run IBM 1620 FORTRAN II-D decks as the machine did, digit for digit.

    To begin: fortran1620 run primes
    """
    # A compilation makes many objects and little garbage, so frequent collections only cost time.
    gc.set_threshold(100_000)
