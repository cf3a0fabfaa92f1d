"""A report as a list of blocks, which can be shown in a terminal or saved as one web page."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from emulator.ui.shell import terminal
from harness.reporting.pictures import render_picture
from harness.reporting.remarks import show_sentences
from pyport.common.display import Table, as_html_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ROWS_KEPT_TOGETHER = 20  # A longer table may be split between printed pages.
# A printed page is about this many characters wide, in a table's usual type and in its small type.
_CHARACTERS_ACROSS = 105
_SMALL_CHARACTERS_ACROSS = 130
# The browser is told to fetch and run nothing, whatever a name in the report may hold.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


@dataclass(frozen=True)
class Heading:
    """The title of a section (level 2) or of a subsection (level 3)."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class StyledParagraph:
    """A paragraph that stands out on a web page.

    `style` is its CSS class: ``emphasis``, ``claim`` or ``warning``.
    """

    text: str
    style: str


@dataclass(frozen=True)
class Picture:
    """A captioned drawing in a report. `draw` is called only if the report is saved as a page."""

    draw: Callable[[], Figure]
    caption: str


Block = Heading | StyledParagraph | Picture | Table | str


def _page_path(_: click.Context, __: click.Parameter, path: str | None) -> str | None:
    if path and Path(path).suffix.lower() not in ("", ".html", ".htm"):
        advice = "for a PDF, print the page from a browser"
        raise click.BadParameter(f"the report is a web page, so its name ends in .html; {advice}")
    return path


report_option = click.option(
    "--report",
    callback=_page_path,
    metavar="FILE.html",
    help="Save one self-contained page, fit to print, with the figures and what was assumed.",
)


def show_table(table: Table) -> None:
    """Write a table to standard output, under its title if it has one."""
    if table.title:
        terminal.show(table.title)
    terminal.show_table(table.headings, table.rows, table.align)


def show_blocks(blocks: Iterable[Block]) -> None:
    """Write the blocks to standard output with a blank line after each. Pictures are left out."""
    for block in blocks:
        match block:
            case Picture():
                continue
            case Table():
                show_table(block)
            case Heading(text) | StyledParagraph(text) | (str() as text):
                show_sentences([text])
        terminal.show()


def as_page(title: str, blocks: Iterable[Block]) -> str:
    """Return an HTML page that holds its own style and pictures, and so needs no other file."""
    from importlib.metadata import version  # It is slow to import.

    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    body = "\n".join(map(_as_html, blocks))
    return f"""\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{as_html_text(title)}</title>
<style>
{style}</style>
</head>
<body>
<h1>{as_html_text(title)}</h1>
<p class="credit">Made by chipline {version("chipline")}. The method and the cost model are those of
I. C. Hoffman, <cite>A Method for Optimizing a Network of Pipelines for Transporting
Woodchips</cite>, M.S. thesis, Montana State University, 1967.</p>
{body}
</body>
</html>
"""


def _as_html(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level}>{as_html_text(text)}</h{level}>"
        case StyledParagraph(text, style):
            return f'<p class="{style}">{as_html_text(text)}</p>'
        case Table():
            return f'<div class="{_table_classes(block)}">{block.as_html()}</div>'
        case Picture(draw, caption):
            # As an image, each SVG keeps its ids and its style sheet apart from the others'.
            data = base64.b64encode(render_picture(draw, "svg")).decode("ascii")
            words = as_html_text(caption)
            image = f'<img alt="{words}" src="data:image/svg+xml;base64,{data}">'
            return f"<figure>{image}<figcaption>{words}</figcaption></figure>"
        case str():
            return f"<p>{as_html_text(block)}</p>"


def _table_classes(table: Table) -> str:
    """Return the CSS classes that a table needs in order to fit a printed page."""
    columns = zip(table.headings, *table.rows, strict=True)
    longest_words = (max(map(len, " ".join(column).split()), default=0) for column in columns)
    least_width = sum(length + 3 for length in longest_words)
    needs = {
        "table": True,
        "short": len(table.rows) <= _MOST_ROWS_KEPT_TOGETHER,
        "wide": least_width > _CHARACTERS_ACROSS,
        "long-words": least_width > _SMALL_CHARACTERS_ACROSS,
    }
    return " ".join(name for name, is_needed in needs.items() if is_needed)
