"""Writing a whole output file, so that a failure leaves the old one as it was."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

import click

from harness.errors import CommandError


def check_output(path: str | Path | None, *inputs: str | Path) -> None:
    """Refuse a path that is an input or cannot be written. Call it before any long work."""
    if path is None or str(path) == "-":
        return
    if os.path.isfile(path) and any(_is_input(path, source) for source in inputs):
        raise CommandError("this is also an input; choose another name for the output", path)
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path or "."):
        raise CommandError("cannot write it: it is a folder", path or ".")
    if not os.path.exists(path) and not os.path.isdir(folder):
        raise CommandError("cannot write it: there is no such folder", path)
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise CommandError("cannot write it: Permission denied", path)


def _is_input(path: str | Path, source: str | Path) -> bool:
    """Standard input may be a file too."""
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" and sys.stdin else os.stat(source)
    except OSError:
        return False
    return os.path.samestat(read, os.stat(path))


def save(path: str | Path, content: str | bytes, inputs: Iterable[str | Path] = ()) -> None:
    """Write `content` to `path`, or to standard output for `-`, unless it is one of `inputs`."""
    from emulator.ui.cli.saving import replace_file  # loads the compiler, so only when wanted

    data = content.encode() if isinstance(content, str) else content
    if str(path) == "-":
        click.echo(data, nl=False)
        return
    check_output(path, *inputs)
    try:
        replace_file(Path(path), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"cannot write it: {error.strerror}", path) from None
