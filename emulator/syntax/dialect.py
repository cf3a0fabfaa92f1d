"""The differences in syntax between one machine's FORTRAN II and another's."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection
from enum import Enum
from typing import TYPE_CHECKING

from emulator.decks.statements import CardRules, SourceStatement
from emulator.diagnostics import Report
from emulator.syntax.nodes import Format

if TYPE_CHECKING:
    from emulator.syntax.recovery.scanner import Scanner

_COMMA_AFTER_EQUALS = re.compile(r"[^=]*=[^(,]*,")


class Form(Enum):
    """The broad kind of a statement. Each value but FORMAT's is a start rule of the grammar."""

    FORMAT = "format"
    ASSIGNMENT = "assignment"
    DO = "do"
    PASSED = "passed"
    KEYWORD = "statement"


class Dialect(ABC):
    """The cards, characters and statements that one machine's compiler would read."""

    machine: str  # such as "1620"
    name: str  # such as "FORTRAN II-D"
    title: str  # the name as it reads in a message, with "the" if it needs one
    cards: CardRules
    characters: Collection[str]
    constructs: frozenset[str]  # the names after "if:" in the grammar that this dialect has
    keywords: tuple[str, ...]  # the keywords that are suggested for a misspelt one
    largest_count: int  # the limit on a statement number, a dimension or a subscript's constant

    def as_read(self, source: SourceStatement, report: Report) -> SourceStatement:
        """Return the statement as this compiler took it, less anything that it passed over."""
        return source

    def form_of(self, source: SourceStatement) -> Form:
        """Tell a statement's kind from its punctuation, since FORTRAN reserves no word.

        For example, DO5I=1.5 is an assignment, and DO5I=1,5 begins a loop.
        """
        text = source.text
        if source.number is not None and text.startswith("FORMAT"):
            return Form.FORMAT
        left, equals, _ = text.partition("=")
        if not equals or left.count("(") != left.count(")"):
            return Form.KEYWORD
        return Form.DO if _COMMA_AFTER_EQUALS.match(text) else Form.ASSIGNMENT

    def statement_number(self, digits: str) -> int:
        """Return the statement number that the compiler took these digits for."""
        return int(digits)

    @abstractmethod
    def read_format(self, source: SourceStatement, report: Report) -> Format:
        """Parse a FORMAT statement, or raise `DeckError`."""

    @abstractmethod
    def find_mistake(self, scan: Scanner) -> None:
        """Raise the error of a statement that does not parse, if only this dialect has it."""
