"""What the user says of a sheet's columns, where the headings alone leave a doubt."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pyport.common.files import clean_name


@dataclass(frozen=True)
class ColumnChoices:
    """The headings to read as some key (``--column``), and those to pass over (``--ignore``)."""

    keys: Mapping[str, str] = field(default_factory=dict)  # by heading
    ignored: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, columns: Mapping[str, str] | None = None, ignore: Iterable[str] | str = ()
    ) -> "ColumnChoices":
        """Make the choices from the ``columns`` and ``ignore`` arguments of a public function."""
        return cls(dict(columns or {}), (ignore,) if isinstance(ignore, str) else tuple(ignore))

    def __bool__(self) -> bool:
        return bool(self.keys or self.ignored)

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
