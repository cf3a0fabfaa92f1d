"""Prints messages, tables and JSON, with any control characters in a user's text escaped."""

import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress

import click

# These are the control characters other than tab and newline, and those that reorder a line.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def escaped(text: str) -> str:
    """Return the text with each terminal control character written as a backslash escape."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def show(text: str = "") -> None:
    """Write a line of the result to standard output."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(escaped(text).encode(encoding, "backslashreplace").decode(encoding))


def say(*messages: str) -> None:
    """Write lines of advice, or errors, to standard error."""
    for message in messages:
        write_error(escaped(message) + "\n")


def write_error(text: str) -> None:
    """Write to standard error, after all that has been printed so far."""
    with suppress(OSError):  # the failure is reported when the command ends
        sys.stdout.flush()
    sys.stderr.write(text)
    sys.stderr.flush()


def show_json(document: object) -> None:
    """Write a document to standard output as JSON."""
    import json

    json.dump(document, sys.stdout, indent=2, allow_nan=False)
    click.echo()


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> None:
    """Write a table in which no cell is ever wrapped or cut, whatever the terminal's width.

    `align` has `<` or `>` for each column. A heading may hold newlines.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    ruled_heading = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
    table = Table(box=ruled_heading, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading, side in zip(headings, align, strict=True):
        table.add_column(Text(escaped(heading)), justify="right" if side == ">" else "left")
    for row in rows:
        table.add_row(*(Text(escaped(re.sub("[\t\n]", " ", cell))) for cell in row))
    # Rich holds a terminal with TERM=dumb to 80 columns, whatever width it is given.
    console = Console(width=1_000_000, color_system=None, force_terminal=False, force_jupyter=False)
    with console.capture() as capture:
        console.print(table)
    show("\n".join(line.rstrip() for line in capture.get().splitlines()))
