"""Describes a kind of spreadsheet: the columns that it may have, and their usual headings."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from pyport.common.metric import metric_key
from pyport.common.sheets.units import Measure


@dataclass(frozen=True, eq=False)
class Column:
    """One column that a kind of sheet may have, with the headings by which it is recognised."""

    key: str
    wordings: tuple[str, ...]  # patterns for its heading without the unit, the surest first
    hints: tuple[str, ...] = ()  # words that suggest it, in an unrecognised heading
    measure: Measure | None = None  # None for a column of text
    stands_for: str = ""  # the key that is worked out from it, as a rise is from a fall
    telling_units: str = ""  # a pattern for units, such as `miles`, that alone identify it
    sign: int = 0  # 1 if a positive figure means uphill, and -1 if it means downhill
    may_be_shared: bool = False  # whether a cell merged over rows applies whole to each row
    is_added: bool = False  # whether a second such column might have to be added to the first
    meaning: str = ""  # a description of its values, for error messages

    @property
    def gives(self) -> str:
        """The key of the value that this column supplies: `stands_for` if set, else its own key."""
        return self.stands_for or self.key

    @property
    def stem(self) -> str:
        """The column's key without its unit, such as `length` for `length_miles`."""
        return self.key.partition("_")[0]

    @property
    def metric_key(self) -> str:
        """The key under which a metric report saves this column."""
        return metric_key(self.key)


@dataclass(frozen=True, eq=False)
class Form:
    """Describes one kind of spreadsheet, such as a list of pipelines or of forest areas.

    A "setting" is a value that holds for the whole sheet, such as the price of energy.
    """

    noun: str  # what a row describes
    columns: tuple[Column, ...]
    required_keys: tuple[str, ...]
    example: str  # a valid header row, for error messages
    missing: Callable[[Collection[str]], list[str]]  # the keys still needed, given those read
    results: str  # a pattern for the headings of the results that --csv and --xlsx add
    signature: str  # a pattern for a heading that only such a saved result has
    is_setting: Callable[[str], bool]  # whether a heading or a label names a setting
    setting_hints: str  # a pattern for words that suggest a setting
    leading_key: str = ""  # the key of the column whose unit makes the sheet metric or US

    def column(self, key: str) -> Column:
        """Return the column that has this key."""
        return next(column for column in self.columns if column.key == key)

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The distinct physical quantities, such as distance and height, that the columns hold."""
        return tuple(dict.fromkeys(column.measure for column in self.columns if column.measure))
