"""The --csv and --xlsx options, and the files that they save."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import click

from emulator.ui.shell.files import check_outputs, save
from emulator.ui.shell.terminal import escaped
from emulator.ui.spreadsheet import as_csv

Rows = Sequence[Mapping[str, object]]

AS_CSV = "<csv>"
"""The key, among the worksheets to save, of rows that are only for a CSV file."""

csv_option = click.option(
    "--csv", "csv_path", metavar="FILE", help="Save the figures as CSV; - prints them."
)
xlsx_option = click.option(
    "--xlsx", "xlsx_path", metavar="FILE", help="Save the figures and the notes as a workbook."
)


@dataclass(frozen=True)
class SheetFiles:
    """The paths given to --csv and --xlsx. Each is None if its option was left out."""

    csv_path: str | None
    xlsx_path: str | None

    def check(
        self,
        source: str | None,
        as_json: bool,
        plot: str | None = None,
        report: str | None = None,
        *,
        other_sources: Sequence[str] = (),
    ) -> None:
        """Refuse, before any work, outputs that cannot be saved or that clash with other files.

        `source` and `other_sources` are the command's input files. `as_json`, `plot` and `report`
        are its other output options.
        """
        if self.xlsx_path == "-":
            raise click.UsageError("a workbook cannot be printed: give --xlsx a file")
        outputs = {
            "--json": "-" if as_json else None,
            "--csv": self.csv_path,
            "--xlsx": self.xlsx_path,
            "--plot": plot,
            "--report": report,
        }
        check_outputs(outputs, [source, *other_sources])

    @property
    def are_wanted(self) -> bool:
        """Whether --csv or --xlsx was given."""
        return (self.csv_path, self.xlsx_path) != (None, None)

    def save(self, sheets: Mapping[str, Rows]) -> None:
        """Save the rows of each named worksheet to the files that were asked for.

        A CSV file holds only the rows under `AS_CSV`, or else the first worksheet's.
        """
        first = sheets.get(AS_CSV) or next(iter(sheets.values()))
        if self.csv_path is not None:
            # Excel would not open CSV in a file named .xlsx, so that name gets a workbook.
            is_workbook = self.csv_path.lower().endswith(".xlsx")
            save(self.csv_path, _workbook(sheets) if is_workbook else as_csv(first))
        if self.xlsx_path is not None:
            save(self.xlsx_path, _workbook(sheets))


def _workbook(sheets: Mapping[str, Rows]) -> bytes:
    """Return an .xlsx file's bytes, with a worksheet for each entry that has rows but `AS_CSV`."""
    import openpyxl  # It is slow to import.
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        if not rows or title == AS_CSV:
            continue
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column, key in enumerate(rows[0], start=1):
            texts = (len(text) for row in rows if isinstance(text := row[key], str))
            width = max(10, len(key), *texts) + 2
            sheet.column_dimensions[get_column_letter(column)].width = min(width, 150)
        for number, values in enumerate([list(rows[0]), *(row.values() for row in rows)]):
            cells: list[object] = list(values)
            for at, value in enumerate(cells):
                if isinstance(value, str):
                    text = escaped(value).replace("\ufffe", "?").replace("\uffff", "?")
                    # A spreadsheet would take `_x000D_` in a name for an escaped character.
                    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
                    cells[at] = cell = WriteOnlyCell(sheet, text)
                    cell.data_type = "s"
                    cell.quotePrefix = True  # It stays text even if it is edited.
                    cell.font = Font(bold=number == 0)
            sheet.append(cells)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
