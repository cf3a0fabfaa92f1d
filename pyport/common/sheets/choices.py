"""The command-line options with which a user says how a spreadsheet's columns are to be read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

from pyport.common.files import clean_name


@dataclass(frozen=True)
class ColumnChoices:
    """The values of the options ``--column``, ``--ignore`` and ``--sheet``.

    A choice that fits nothing in the file is an error, since it was probably mistyped. A command
    that applies the same choices to several files turns that off with ``must_match``.
    """

    keys: Mapping[str, str] = field(default_factory=dict)  # column keys, by heading
    ignored: tuple[str, ...] = ()
    sheet: str | None = None
    must_match: bool = True

    @classmethod
    def of(
        cls,
        columns: Mapping[str, str] | None,
        ignore: Iterable[str] | str,
        sheet: str | None = None,
    ) -> Self:
        """Build the choices from the `columns`, `ignore` and `sheet` arguments of our API."""
        ignored = (ignore,) if isinstance(ignore, str) else tuple(ignore)
        return cls(dict(columns or {}), ignored, sheet)

    def __bool__(self) -> bool:
        return bool(self.keys or self.ignored or self.sheet)

    def key_for(self, heading: str) -> str | None:
        """Return the column key that ``--column HEADING=KEY`` gave this heading, or None."""
        return next((key for typed, key in self.keys.items() if is_same(typed, heading)), None)

    def ignores(self, heading: str) -> bool:
        """Say whether the user named this heading with ``--ignore``."""
        return any(is_same(typed, heading) for typed in self.ignored)


NO_CHOICES = ColumnChoices()


def is_same(typed: str, heading: str) -> bool:
    """Say whether two headings are equal, ignoring capitals, spacing and line breaks."""
    return clean_name(typed).casefold() == clean_name(heading).casefold()


def column_option(heading: str, key: str) -> str:
    """Return the ``--column`` option that reads a heading as `key`, quoted for a shell."""
    return f"--column {_quoted(f'{clean_name(heading)}={key}')}"


def ignore_option(heading: str) -> str:
    """Return the ``--ignore`` option that skips this heading's column, quoted for a shell."""
    return f"--ignore {_quoted(clean_name(heading))}"


def sheet_option(title: str) -> str:
    """Return the ``--sheet`` option that picks a workbook's sheet, quoted for a shell."""
    return f"--sheet {_quoted(title)}"


def _quoted(word: str) -> str:
    import shlex  # It is imported late, since only error messages need it.

    return shlex.quote(word)
