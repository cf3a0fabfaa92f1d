"""What the user says of a sheet's columns, where the headings alone leave two readings."""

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

    keys: Mapping[str, str] = field(default_factory=dict)  # by heading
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
        """Make the choices from the arguments of a public function."""
        ignored = (ignore,) if isinstance(ignore, str) else tuple(ignore)
        return cls(dict(columns or {}), ignored, sheet)

    def __bool__(self) -> bool:
        return bool(self.keys or self.ignored or self.sheet)

    def key_for(self, heading: str) -> str | None:
        """Return the key that the user gave for this heading, if any."""
        return next((key for typed, key in self.keys.items() if is_same(typed, heading)), None)

    def ignores(self, heading: str) -> bool:
        """Say whether the user asked for this heading to be passed over."""
        return any(is_same(typed, heading) for typed in self.ignored)


NO_CHOICES = ColumnChoices()


def is_same(typed: str, heading: str) -> bool:
    """Compare two headings without regard to capitals, spacing or line breaks."""
    return clean_name(typed).casefold() == clean_name(heading).casefold()


def column_option(heading: str, key: str) -> str:
    """Spell the option that reads a column as `key`, ready to paste into a shell."""
    return f"--column {_quoted(f'{clean_name(heading)}={key}')}"


def ignore_option(heading: str) -> str:
    """Spell the option that passes a column over, ready to paste into a shell."""
    return f"--ignore {_quoted(clean_name(heading))}"


def sheet_option(title: str) -> str:
    """Spell the option that picks a workbook's sheet, ready to paste into a shell."""
    return f"--sheet {_quoted(title)}"


def _quoted(word: str) -> str:
    import shlex  # Only a sheet that is asked about needs it.

    return shlex.quote(word)
