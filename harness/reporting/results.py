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
    """A result's warnings, and a function for each form, so that only those wanted are made."""

    reading_notes: Sequence[str]
    warnings: Sequence[str]
    show: Callable[[], None]
    document: Callable[[], object]
    sheets: Callable[[], dict[str, Rows]]
    figure: Callable[[], Figure]
    page_blocks: Callable[[], Iterable[Block]] = tuple


@dataclass(frozen=True)
class Destinations:
    """Where a command's options send its result."""

    as_json: bool
    sheet_files: SheetFiles
    plot: str | None
    report: str | None = None

    def check(self, sources: Sequence[str]) -> None:
        """Refuse, before any work is done, an output that could not be saved after it."""
        if self.plot is not None:
            picture_format(self.plot)
        self.sheet_files.check(None, self.as_json, self.plot, self.report, other_sources=sources)

    def deliver(self, result: Result, page_title: str = "") -> None:
        """Give the warnings, save each file that was asked for, and print the result."""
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
