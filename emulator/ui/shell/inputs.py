"""The files that a command reads."""

import os
import sys
from os import PathLike

from emulator import limits
from emulator.diagnostics import DeckError, rejection

AnyPath = str | PathLike[str]  # pathlib is slow to import

STANDARD_STREAM = "-"


def shown_name(path: AnyPath) -> str:
    return "<stdin>" if path == STANDARD_STREAM else os.fspath(path)


def read_bytes(path: AnyPath, most: int = limits.FILE_BYTES) -> bytes:
    """A file, or standard input for `-`. One of more than `most` bytes is refused."""
    try:
        if path == STANDARD_STREAM:
            content = sys.stdin.buffer.read(most + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                content = file.read(most + 1)
    except OSError as failure:
        raise refusal(shown_name(path), "read", failure) from None
    if len(content) > most:
        raise rejection(shown_name(path), f"the file is larger than the limit of {most:,} bytes")
    return content


def refusal(path: AnyPath, verb: str, failure: OSError) -> DeckError:
    return rejection(str(path), f"cannot {verb} it: {(failure.strerror or str(failure)).lower()}")
