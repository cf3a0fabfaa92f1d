"""Puts a reading of one statement before the real parser and the real checker."""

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
_READING = "reading"
_SCAFFOLD = "scaffold"


def split_number(text: str) -> tuple[str, int]:
    """Return the digits of a statement's number, and the index at which its text begins."""
    number = _NUMBER.match(text)
    assert number
    return "".join(number[0].split()), number.end()


class Syntax(NamedTuple):
    """What the parser made of a reading. With no `tree`, `stop` is the index where it gave up."""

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
        """Return each mention of a name, once."""
        return list(dict.fromkeys((*self.names_given, *self.mentions.uses)))

    def index_of(self, place: Place) -> int:
        """Return the index in `text` of a place that the compiler names."""
        return max(0, self.start + place.card.line * WIDTH + place.column - MARGIN - 1)

    def span(self, place: Place, length: int) -> tuple[int, int]:
        """Return the bounds of so many characters from a place, with any blanks among them."""
        start = end = self.index_of(place)
        while length and end < len(self.text):
            length -= not self.text[end].isspace()
            end += 1
        return start, end


class Checked(NamedTuple):
    """The checker's first error in a statement, and the calls that no library routine answers."""

    error: Diagnostic | None
    calls: list[nodes.Name]


class Compiler:
    """Parses and checks statements one at a time, and remembers its answers."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._linker = language.linker({}, lambda diagnostic: None)
        self._parsed: dict[tuple[str, str], Syntax] = {}
        self._checked: dict[tuple[tuple[Card, ...], tuple[str, ...]], Checked] = {}
        self._scaffolds: dict[str, tuple[SourceStatement, Parsed]] = {}

    def parse(self, text: str, mark: str = "") -> Syntax:
        """Parse a statement that starts with its number, if it has one."""
        if (text, mark) not in self._parsed:
            self._parsed[text, mark] = self._parse(text, mark)
        return self._parsed[text, mark]

    def _parse(self, text: str, mark: str) -> Syntax:
        digits, start = split_number(text)
        if len(digits) + len(mark) >= MARGIN or start == len(text):
            return Syntax(text, None, 0)
        syntax = Syntax(text, int(digits) if digits else None, start)
        # The card reader would drop or change some characters, so the parser sees ? for them.
        punched = _NEVER_PUNCHED.sub("?", text[start:])
        source = self._source(punched, _READING, mark + digits.rjust(MARGIN - 1 - len(mark)))
        tree = parse_statement(source, self.language.dialect).tree
        if isinstance(tree, Unparsable):
            return syntax._replace(stop=syntax.index_of(source.place(tree.index)))
        if isinstance(tree, Exception):
            return syntax._replace(stop=start)
        if stranger := _NEVER_PUNCHED.search(text):
            return syntax._replace(stop=stranger.start())
        return syntax._replace(source=source, tree=tree, mentions=mentions_in(tree))

    def _source(self, text: str, path: str, margin: str = "") -> SourceStatement:
        text = text.replace("\n", " ")
        cards = []
        for number, start in enumerate(range(0, len(text), WIDTH)):
            card = ("1".rjust(MARGIN) if number else margin.ljust(MARGIN)) + text[start:][:WIDTH]
            cards.append(Card(path, number, card, card))
        return self.language.dialect.cards.join(cards)

    def check(self, syntax: Syntax, arrays: Mapping[str, str], is_executing: bool) -> Checked:
        """Check a statement in a program of its own, which declares the arrays that it mentions.

        `arrays` maps a name to its sizes, such as "10,3". Statement numbers are not checked, since
        the statements that they name are not there.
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
        program = [*map(self._scaffold, before), own, self._scaffold("END")]

        diagnostics: list[Diagnostic] = []
        longest = tuple(lengths[-1] for lengths in self.language.lengths)
        sources, trees = zip(*program, strict=True)
        unit = self.language.check(Compilation(), sources, trees, longest, diagnostics.append)
        labels = {label.place for label in (*mentions.jumps, *mentions.formats)}
        errors = (
            each
            for each in diagnostics
            if each.severity == "error" and each.path == _READING and each.place not in labels
        )
        calls = [call for call in unit.calls if not self._linker.callee(call)]
        return Checked(next(errors, None), [nodes.Name(call.place, call.name) for call in calls])

    def _scaffold(self, text: str) -> tuple[SourceStatement, Parsed]:
        if text not in self._scaffolds:
            source = self._source(text, _SCAFFOLD)
            self._scaffolds[text] = source, parse_statement(source, self.language.dialect)
        return self._scaffolds[text]
