"""Tables of text, and the short form in which a result shows in a notebook or at a prompt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

from pyport.errors import printable

_MOST_ROWS_SHOWN = 20
_CELL_STYLES = {"<": "text-align:left", ">": "text-align:right"}


@dataclass(frozen=True)
class Table:
    """A table whose cells are already formatted as strings. A heading may hold newlines."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str  # "<" or ">" for each column
    title: str = ""

    @property
    def flat_headings(self) -> list[str]:
        """The headings on one line each, with any word that was hyphenated made whole."""
        return [heading.replace("-\n", "").replace("\n", " ") for heading in self.headings]

    def as_html(self) -> str:
        """Return a `<table>` element in which every cell is escaped."""

        def row(tag: str, cells: Iterable[str]) -> str:
            written = (
                f'<{tag} style="{_CELL_STYLES[side]}">{cell}</{tag}>'
                for cell, side in zip(cells, self.align, strict=True)
            )
            return f"<tr>{''.join(written)}</tr>\n"

        caption = f"<caption>{as_html_text(self.title)}</caption>" if self.title else ""
        head = row("th", ("<br>".join(map(as_html_text, h.split("\n"))) for h in self.headings))
        body = "".join(row("td", map(as_html_text, cells)) for cells in self.rows)
        return f"<table>{caption}\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table>"

    def as_text(self) -> str:
        """Return the table with its columns padded to line up."""
        rows = [list(map(printable, row)) for row in (self.flat_headings, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        formats = [f"{side}{width}" for side, width in zip(self.align, widths, strict=True)]
        lines = ["  ".join(map(format, row, formats)).rstrip() for row in rows]
        return "\n".join([printable(self.title), *lines] if self.title else lines)

    def shortened(self) -> "Table":
        """Return the table with its middle rows left out, if it is too long to take in at once."""
        if len(self.rows) <= _MOST_ROWS_SHOWN + 1:
            return self
        half = _MOST_ROWS_SHOWN // 2
        gap = [f"({len(self.rows) - 2 * half:,} more)", *["..."] * (len(self.headings) - 1)]
        return replace(self, rows=[*self.rows[:half], gap, *self.rows[-half:]])


def as_html_text(text: str) -> str:
    """Return text that a browser shows as it is, whatever markup or control codes it holds."""
    return escape(printable(text))


class Summarised:
    """A base class for results that display as sentences and tables in a notebook or at a prompt.

    A subclass defines `_summary`. If it is a dataclass, it must pass `repr=False`.
    """

    def _summary(self) -> Sequence[str | Table]:
        """Return the sentences and tables to show."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(
            printable(part) if isinstance(part, str) else part.shortened().as_text()
            for part in self._summary()
        )

    def _repr_html_(self) -> str:
        parts = (
            f"<p>{as_html_text(part)}</p>" if isinstance(part, str) else part.shortened().as_html()
            for part in self._summary()
        )
        # Without these classes Jupyter would typeset the text between two dollar signs as TeX.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
