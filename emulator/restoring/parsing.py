"""Runs the emulator's parser and checker on one guess at a scanned statement."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from emulator.cards import RECORD_MARK, Card, Place
from emulator.checker.language import Language
from emulator.decks.jobs import Compilation
from emulator.decks.statements import LAST_COLUMN, MARGIN, SourceStatement
from emulator.diagnostics import Diagnostic
from emulator.restoring.mentions import Mentions, mentions_in
from emulator.syntax import nodes
from emulator.syntax.parser import Parsed, Unparsable, parse_statement

WIDTH = LAST_COLUMN - MARGIN

_NUMBER = re.compile(r"[0-9\s]*")
_NEVER_PUNCHED = re.compile(rf"[^\n -`]|{re.escape(RECORD_MARK)}")

# These file names tell errors in the statement itself from errors in those added round it.
_OWN_PATH = "reading"
_ADDED_PATH = "added"


def split_number(text: str) -> tuple[str, int]:
    """Return the digits of a statement's number, and the index at which its text begins."""
    number = _NUMBER.match(text)
    assert number
    return "".join(number[0].split()), number.end()


class Syntax(NamedTuple):
    """The result of parsing one statement's `text`.

    If the text does not parse, `tree` is None and `stop` is the index at which the parser gave up.
    """

    text: str
    number: int | None
    start: int  # the index at which the statement begins, after its number
    source: SourceStatement | None = None
    tree: nodes.Node | None = None
    stop: int = 0
    mentions: Mentions = Mentions()

    @property
    def names_given(self) -> Sequence[nodes.Reference]:
        """Return the arrays that the statement declares, or else the names that it sets."""
        return self.tree.arrays if isinstance(self.tree, nodes.Dimension) else self.mentions.sets

    @property
    def names(self) -> list[nodes.Reference]:
        """Return each place where the statement declares, sets or uses a name."""
        return list(dict.fromkeys((*self.names_given, *self.mentions.uses)))

    def index_of(self, place: Place) -> int:
        """Return the index in `text` of a place that the compiler names."""
        return max(0, self.start + place.card.line * WIDTH + place.column - MARGIN - 1)

    def bounds(self, place: Place, length: int) -> tuple[int, int]:
        """Return the start and end indexes of a stretch of `text`.

        The stretch begins at the card column `place`, and holds `length` non-blank characters.
        """
        start = end = self.index_of(place)
        while length and end < len(self.text):
            length -= not self.text[end].isspace()
            end += 1
        return start, end


class Checked(NamedTuple):
    """The checker's first error in a statement, or None, and its calls of non-library routines."""

    error: Diagnostic | None
    calls: list[nodes.Name]


class Compiler:
    """Parses and checks statements one at a time, and remembers its answers."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._linker = language.linker({}, lambda diagnostic: None)
        self._parsed: dict[tuple[str, str], Syntax] = {}
        self._checked: dict[tuple[tuple[Card, ...], tuple[str, ...]], Checked] = {}
        self._added_statements: dict[str, tuple[SourceStatement, Parsed]] = {}

    def parse(self, text: str, column_one: str = "") -> Syntax:
        """Parse a statement's text, which starts with its statement number if it has one.

        `column_one` is the letter in column 1 of its first card, or empty. On the 7090, B there
        means Boolean arithmetic, and F a list of subprograms that are passed as arguments.
        """
        if (text, column_one) not in self._parsed:
            self._parsed[text, column_one] = self._parse(text, column_one)
        return self._parsed[text, column_one]

    def _parse(self, text: str, column_one: str) -> Syntax:
        digits, start = split_number(text)
        if len(digits) + len(column_one) >= MARGIN or start == len(text):
            return Syntax(text, None, 0)
        syntax = Syntax(text, int(digits) if digits else None, start)
        # The card reader would drop or change some characters, so the parser sees ? for them.
        punched = _NEVER_PUNCHED.sub("?", text[start:])
        source = self._source(
            punched, _OWN_PATH, column_one + digits.rjust(MARGIN - 1 - len(column_one))
        )
        tree = parse_statement(source, self.language.dialect).tree
        if isinstance(tree, Unparsable):
            return syntax._replace(stop=syntax.index_of(source.place(tree.index)))
        if isinstance(tree, Exception):
            return syntax._replace(stop=start)
        if foreign := _NEVER_PUNCHED.search(text):
            return syntax._replace(stop=foreign.start())
        return syntax._replace(source=source, tree=tree, mentions=mentions_in(tree))

    def _source(self, text: str, path: str, margin: str = "") -> SourceStatement:
        """Lay text out on cards as one statement, with `margin` in columns 1 to 5 of the first."""
        text = text.replace("\n", " ")
        cards = []
        for number, start in enumerate(range(0, len(text), WIDTH)):
            card = ("1".rjust(MARGIN) if number else margin.ljust(MARGIN)) + text[start:][:WIDTH]
            cards.append(Card(path, number, card, card))
        return self.language.dialect.cards.join(cards)

    def check(self, syntax: Syntax, arrays: Mapping[str, str], is_executing: bool) -> Checked:
        """Check a statement in a program of its own, which declares the arrays that it mentions.

        `arrays` maps a name to its sizes, such as "10,3". `is_executing` says that an executable
        statement comes before this one. Statement numbers are not checked, since the statements
        that they name are not there.
        """
        assert syntax.source and syntax.tree
        mentions = syntax.mentions
        names = dict.fromkeys(each.name for each in (*mentions.sets, *mentions.uses))
        before = [f"DIMENSION {name}({arrays[name]})" for name in names if name in arrays]
        if isinstance(syntax.tree, nodes.Subprogram):
            before = []
        elif is_executing and not isinstance(syntax.tree, nodes.Declaration):
            before.append("CONTINUE")
        key = syntax.source.cards, tuple(before)
        if key not in self._checked:
            self._checked[key] = self._check(syntax, before)
        return self._checked[key]

    def _check(self, syntax: Syntax, before: list[str]) -> Checked:
        assert syntax.source and syntax.tree
        mentions = syntax.mentions
        own = syntax.source._replace(number=None), Parsed(syntax.tree)
        program = [*map(self._added_statement, before), own, self._added_statement("END")]

        diagnostics: list[Diagnostic] = []
        longest = tuple(lengths[-1] for lengths in self.language.lengths)
        sources, trees = zip(*program, strict=True)
        unit = self.language.check(Compilation(), sources, trees, longest, diagnostics.append)
        labels = {label.place for label in (*mentions.jumps, *mentions.formats)}
        errors = (
            each
            for each in diagnostics
            if each.severity == "error" and each.path == _OWN_PATH and each.place not in labels
        )
        calls = [call for call in unit.calls if not self._linker.callee(call)]
        return Checked(next(errors, None), [nodes.Name(call.place, call.name) for call in calls])

    def _added_statement(self, text: str) -> tuple[SourceStatement, Parsed]:
        """Parse a statement, such as END, that is added to make a whole program for the checker."""
        if text not in self._added_statements:
            source = self._source(text, _ADDED_PATH)
            self._added_statements[text] = source, parse_statement(source, self.language.dialect)
        return self._added_statements[text]
