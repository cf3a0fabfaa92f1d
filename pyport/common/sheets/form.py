"""What a kind of sheet may hold: its columns, and how people word their headings."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from pyport.common.metric import metric_key
from pyport.common.sheets.units import Measure


@dataclass(frozen=True, eq=False)
class Column:
    """One column that a sheet may have."""

    key: str
    wordings: tuple[str, ...]  # patterns for its heading without the unit, the surest first
    hints: tuple[str, ...] = ()  # words that suggest it, in a heading that we cannot read
    measure: Measure | None = None  # None for a column of text
    stands_for: str = ""  # the key that it gives in another way
    telling_units: str = ""  # a pattern for units that are heading enough by themselves
    sign: int = 0  # 1 if a positive figure means uphill, and -1 if it means downhill
    may_be_shared: bool = False  # whether one figure, merged over rows, is surely each row's
    is_added: bool = False  # whether a second such column might have to be added to the first
    meaning: str = ""  # what its cells have to be, as advice says it

    @property
    def gives(self) -> str:
        """The key that the answer takes from this column."""
        return self.stands_for or self.key

    @property
    def stem(self) -> str:
        """The key without its unit."""
        return self.key.partition("_")[0]

    @property
    def metric_key(self) -> str:
        """The key under which a metric report saves this column."""
        return metric_key(self.key)


@dataclass(frozen=True, eq=False)
class Form:
    """One kind of sheet. A setting is a figure that holds for a whole sheet, such as a rate."""

    noun: str  # what a row describes
    columns: tuple[Column, ...]
    required_keys: tuple[str, ...]
    example: str  # of a header
    missing: Callable[[Collection[str]], list[str]]  # the keys still needed, given those read
    results: str  # a pattern for the headings of the results that --csv and --xlsx add
    signature: str  # a pattern for a heading that only such a saved result has
    is_setting: Callable[[str], bool]  # whether a heading or a label names a setting
    setting_hints: str  # a pattern for words that suggest a setting
    leading_key: str = ""  # of the column whose unit makes the sheet metric or not

    def column(self, key: str) -> Column:
        """Return the column that has this key."""
        return next(column for column in self.columns if column.key == key)

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The kinds of figure that its columns hold."""
        return tuple(dict.fromkeys(column.measure for column in self.columns if column.measure))
