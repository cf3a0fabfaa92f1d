"""Collects how a program sets and uses its names and statement numbers.

A guess at one scanned statement is judged against these facts about all the others.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from emulator.restoring.formats import is_format
from emulator.restoring.parsing import Compiler, Syntax, split_number
from emulator.restoring.readings import Statement
from emulator.syntax import nodes

LIKE_I = (1, 11)  # the subscripts that OCR makes of the letter I

_ARRAY = re.compile(r"([A-Z][A-Z0-9]*)\(([0-9,]+)\)")
_NAME = re.compile(r"[A-Z][A-Z0-9]*")
_DEEPEST_NEST = 20
_PRINTING_KEYWORDS = ("PRINT", "WRITEOUTPUTTAPE")


class Fact(Enum):
    """A way in which a statement can mention a name or a statement number."""

    SET = auto()
    SET_BY_LOOP = auto()
    ADDED_TO = auto()  # The name is set from its own value, so something else must start it.
    USED = auto()
    APPLIED = auto()  # A list in parentheses follows the name.
    DECLARED = auto()
    PASSED_IN = auto()  # The name is a dummy, which may stand for a subprogram.
    CONSTANT_SUBSCRIPT = auto()  # An array has a constant other than 1 or 11 as this subscript.
    NUMBERS_STATEMENT = auto()
    NUMBERS_FORMAT = auto()
    JUMPED_TO = auto()
    NAMED_AS_FORMAT = auto()
    PRINTED_BY = auto()


Facts = Counter[tuple[Fact, Hashable]]


class Loop(NamedTuple):
    """A DO loop: its index, the number of its last statement, and the names used in its range."""

    index_name: str
    last: int
    names_used: set[str]


class Position(NamedTuple):
    """Where a statement stands in its program.

    `loops` are the DO loops round it, and `own_loop` is the loop that it opens, if it is a DO.
    `is_executing` says that an executable statement comes before it.
    """

    loops: tuple[Loop, ...]
    own_loop: Loop | None
    is_executing: bool


class Program:
    """How one main program or subprogram uses its names and statement numbers, as now read."""

    def __init__(
        self, statements: Sequence[Statement], compiler: Compiler, subprograms: set[str]
    ) -> None:
        self.statements = statements
        self.subprograms = subprograms
        self.facts: Facts = Counter()
        self.own_facts: dict[Statement, Facts] = {}
        self.arrays: dict[str, str] = {}
        self.functions: set[str] = set()
        self.compiler = compiler
        self._subjects: dict[Fact, list[Hashable]] = {}
        for statement in statements:
            self._count(statement)
        self.positions = dict(self._positions())

    def update(self, statement: Statement) -> None:
        """Count a statement's facts again, after its preferred reading has changed."""
        old = self.own_facts[statement]
        self._count(statement)
        changed = old.keys() ^ self.own_facts[statement].keys()
        if any(fact in (Fact.SET_BY_LOOP, Fact.NUMBERS_STATEMENT) for fact, _ in changed):
            self.positions = dict(self._positions())

    def _count(self, statement: Statement) -> None:
        old = self.own_facts.get(statement, Counter())
        for fact, name in old:
            if fact is Fact.DECLARED:
                self.arrays.pop(str(name), None)
        self.own_facts[statement] = new = Counter(self._facts_in(statement))
        self.facts.subtract(old)
        self.facts.update(new)
        self._subjects.clear()

    def subjects(self, fact: Fact) -> list[Hashable]:
        """Return the names or statement numbers for which `fact` holds in some statement."""
        if fact not in self._subjects:
            known = self.facts.items()
            self._subjects[fact] = [each for (kind, each), count in known if kind is fact and count]
        return self._subjects[fact]

    def _facts_in(self, statement: Statement) -> Iterator[tuple[Fact, Hashable]]:
        text = statement.reading.text
        digits, start = split_number(text)
        if 0 < len(digits) < 6:
            yield Fact.NUMBERS_FORMAT if is_format(text) else Fact.NUMBERS_STATEMENT, int(digits)
        if is_format(text):
            return
        body = "".join(text[start:].split())
        if body.startswith("DIMENSION") and "=" not in body:
            for name, sizes in _ARRAY.findall(body.removeprefix("DIMENSION")):
                self.arrays[name] = sizes
                yield Fact.DECLARED, name
            return
        syntax = self.compiler.parse(text, statement.column_one)
        if syntax.tree:
            yield from _facts_in_tree(syntax)
            return
        # A statement that does not parse may do anything to the names and numbers in it.
        for name in _NAME.findall(text.upper()):
            yield from ((Fact.SET, name), (Fact.USED, name))

    def _positions(self) -> Iterator[tuple[Statement, Position]]:
        loops: list[Loop] = []
        is_executing = False
        for statement in self.statements:
            syntax = self.compiler.parse(statement.reading.text, statement.column_one)
            tree = syntax.tree
            for loop in loops:
                loop.names_used.update(each.name for each in syntax.mentions.uses)
            own_loop = None
            if isinstance(tree, nodes.Do):
                own_loop = Loop(tree.loop.variable.name, tree.last.number, set())
            yield statement, Position(tuple(loops), own_loop, is_executing)

            if own_loop and self.facts[Fact.NUMBERS_STATEMENT, own_loop.last]:
                loops = [*loops, own_loop][-_DEEPEST_NEST:]
            loops = [loop for loop in loops if loop.last != syntax.number]
            if not is_executing and (function := defined_function(tree, self.arrays)):
                self.functions.add(function.name)
            elif tree and not isinstance(tree, nodes.Declaration):
                is_executing = True


def defined_function(tree: nodes.Node | None, arrays: dict[str, str]) -> nodes.Applied | None:
    """Return the F(X) of an assignment F(X)=..., if F is not in `arrays`; else None.

    Before the first executable statement, such an assignment defines a statement function.
    """
    match tree:
        case nodes.Assignment(nodes.Applied() as target, _) if target.name not in arrays:
            return target
    return None


def _facts_in_tree(syntax: Syntax) -> Iterator[tuple[Fact, Hashable]]:
    mentions = syntax.mentions
    yield from ((Fact.SET, each.name) for each in mentions.sets)
    yield from ((Fact.SET_BY_LOOP, loop.variable.name) for loop in mentions.loops)
    yield from ((Fact.USED, each.name) for each in mentions.uses)
    yield from ((Fact.JUMPED_TO, label.number) for label in mentions.jumps)
    yield from ((Fact.NAMED_AS_FORMAT, label.number) for label in mentions.formats)
    if isinstance(syntax.tree, nodes.Transfer) and syntax.tree.keyword in _PRINTING_KEYWORDS:
        yield from ((Fact.PRINTED_BY, label.number) for label in mentions.formats)
    if isinstance(syntax.tree, nodes.Assignment):
        target = syntax.tree.target.name
        yield from [(Fact.ADDED_TO, target)] * any(each.name == target for each in mentions.uses)
    if isinstance(syntax.tree, nodes.Subprogram):
        yield from ((Fact.PASSED_IN, dummy.name) for dummy in syntax.tree.dummies)
    for element in mentions.applied:
        yield Fact.APPLIED, element.name
        for position, subscript in enumerate(element.arguments):
            if isinstance(subscript, nodes.Integer) and subscript.value not in LIKE_I:
                yield Fact.CONSTANT_SUBSCRIPT, (element.name, position)


class Context(NamedTuple):
    """A statement and its program, for asking how the other statements use a name or number."""

    program: Program
    statement: Statement

    @property
    def position(self) -> Position:
        """Return where the statement stands in its program."""
        return self.program.positions[self.statement]

    @property
    def syntax_alone(self) -> Syntax:
        """Parse the statement's best reading from before the other statements were considered."""
        statement = self.statement
        return self.program.compiler.parse(
            statement.text_alone or statement.scanned, statement.column_one
        )

    def times(self, fact: Fact, subject: Hashable) -> int:
        """Return how often `fact` holds for a name or statement number in the other statements."""
        key = fact, subject
        return self.program.facts[key] - self.program.own_facts[self.statement][key]

    def subjects(self, fact: Fact) -> list[Hashable]:
        """Return the names or statement numbers for which `fact` holds in another statement."""
        return [each for each in self.program.subjects(fact) if self.times(fact, each)]

    def lacking(self, needed: Fact, *given: Fact) -> list[Hashable]:
        """Return the names or numbers that have the fact `needed` and none of the facts `given`.

        Only the other statements count. For example, `lacking(Fact.USED, Fact.SET)` gives the names
        that they use and never set.
        """
        subjects = self.subjects(needed)
        return [each for each in subjects if not any(self.times(fact, each) for fact in given)]
