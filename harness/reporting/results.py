"""A command's result in each form that it can take, and the options that choose among them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from emulator.ui.shell.files import save
from emulator.ui.shell.terminal import show_json
from harness.reporting.documents import Block, as_page
from harness.reporting.pictures import picture_format, save_picture
from harness.reporting.remarks import warn
from harness.reporting.sheet_files import Rows, SheetFiles

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result:
    """A command's result: its warnings, and a function that produces each form of output.

    `show` prints text, `document` gives the JSON, `sheets` the spreadsheets' rows, `figure` the
    picture and `page_blocks` the web page. Only those that the options ask for are called.
    """

    reading_notes: Sequence[str]
    warnings: Sequence[str]
    show: Callable[[], None]
    document: Callable[[], object]
    sheets: Callable[[], dict[str, Rows]]
    figure: Callable[[], Figure]
    page_blocks: Callable[[], Iterable[Block]] = tuple


@dataclass(frozen=True)
class Destinations:
    """The outputs that --json, --csv, --xlsx, --plot and --report ask for."""

    as_json: bool
    sheet_files: SheetFiles
    plot: str | None
    report: str | None = None

    def check(self, sources: Sequence[str]) -> None:
        """Refuse, before any work, an output that cannot be saved or would overwrite `sources`."""
        if self.plot is not None:
            picture_format(self.plot)
        self.sheet_files.check(None, self.as_json, self.plot, self.report, other_sources=sources)

    def deliver(self, result: Result, page_title: str = "") -> None:
        """Print the warnings, save each file that was asked for, and print the result.

        `page_title` heads the web page that --report saves.
        """
        shows_text = not self.as_json and "-" not in (self.sheet_files.csv_path, self.report)
        warn(result.reading_notes, result.warnings, in_report=shows_text)
        if self.plot is not None:
            save_picture(result.figure, self.plot)
        if self.sheet_files.are_wanted:
            self.sheet_files.save(result.sheets())
        if self.report is not None:
            save(self.report, as_page(page_title, result.page_blocks()))
        if self.as_json:
            show_json(result.document())
        elif shows_text:
            result.show()
