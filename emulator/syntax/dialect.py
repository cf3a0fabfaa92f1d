"""What one machine's compiler would read."""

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
    """Each value but the first is a start rule of the grammar."""

    FORMAT = "format"
    ASSIGNMENT = "assignment"
    DO = "do"
    PASSED = "passed"
    KEYWORD = "statement"


class Dialect(ABC):
    machine: str
    name: str
    title: str  # the name as a message has it
    cards: CardRules
    characters: Collection[str]
    constructs: frozenset[str]  # the marked lines of the grammar that it has
    keywords: tuple[str, ...]  # those that a misspelling may have meant
    largest_count: int  # of a statement number, a dimension or a subscript's constant

    def as_read(self, source: SourceStatement, report: Report) -> SourceStatement:
        """Return the statement as this compiler took it, less anything that it passed over."""
        return source

    def form_of(self, source: SourceStatement) -> Form:
        """No word is reserved, so punctuation decides: DO5I=1.5 assigns, and DO5I=1,5 loops."""
        text = source.text
        if source.number is not None and text.startswith("FORMAT"):
            return Form.FORMAT
        left, equals, _ = text.partition("=")
        if not equals or left.count("(") != left.count(")"):
            return Form.KEYWORD
        return Form.DO if _COMMA_AFTER_EQUALS.match(text) else Form.ASSIGNMENT

    def statement_number(self, digits: str) -> int:
        return int(digits)

    @abstractmethod
    def read_format(self, source: SourceStatement, report: Report) -> Format: ...

    @abstractmethod
    def find_mistake(self, scan: Scanner) -> None:
        """Raise the fault of a statement that does not parse, if it is this dialect's own."""
