"""Finds the objections to a guess at a scanned statement: compiler errors, and unlikely code.

Each objection's cost is on the scale of the edits' costs. An objection that costs less than the
edit that would answer it changes nothing, and leaves a doubt for the printout to settle.
"""

import re
from collections.abc import Iterator
from functools import partial

from emulator.cards import Place
from emulator.restoring.context import Context, Fact, defined_function
from emulator.restoring.edits import FORTRAN_CHARACTERS, Edit, edits_of, respellings
from emulator.restoring.parsing import Compiler, Syntax
from emulator.restoring.readings import Objection, Verdict
from emulator.restoring.unlikely.labels import in_labels
from emulator.restoring.unlikely.names import in_names
from emulator.restoring.unlikely.statements import in_statement
from emulator.restoring.unlikely.subscripts import in_subscripts
from emulator.syntax import nodes

_UNPARSED = 24.0
_FOREIGN_CHARACTER = 2.0
_NO_KEYWORD = 3.0
_CHECKER_ERROR = 12.0
_UNMATCHED_PARENTHESIS = 4.0
_UNREAD_CHARACTER = 0.1  # so that an edit which takes the compiler further counts as progress
_MOST_FOR_UNREAD = 10.0
_UNKNOWN_SUBPROGRAM = 8.0

_LOOK_BEHIND = 8
_SHORTEST_KEYWORD = 5  # READ may be taken for the whole of READ 1NPUT TAPE
_LONGEST_KEYWORD = 18
_TEXT_CONSTANT = re.compile(r"(?<=[=(,]) *([0-9]{1,3})H([^,)]*)")


def objections_to(
    text: str, column_one: str, compiler: Compiler, context: Context | None
) -> tuple[Objection, ...]:
    """Return the reasons to doubt that a scanned statement really said `text`.

    `column_one` is the 7090's B or F from column 1, or empty. With no `context`, the statement is
    judged without the rest of its program.
    """
    syntax = compiler.parse(text, column_one)
    if not syntax.tree:
        return (_unparsed(syntax, compiler),)
    objections = list(in_statement(syntax))
    if context:
        objections += _from_checker(syntax, compiler, context)
        objections += in_names(syntax, context)
        objections += in_subscripts(syntax, context)
        objections += in_labels(syntax, context)
    return tuple(objections)


def _unparsed(syntax: Syntax, compiler: Compiler) -> Objection:
    """Return the objection to text that does not parse, which costs less the nearer it came."""
    text = syntax.text
    stop = syntax.stop
    unmatched = abs(sum(map(text.count, "({[")) - sum(map(text.count, ")}]")))
    cost = _UNPARSED + _UNMATCHED_PARENTHESIS * unmatched + _unread(text, stop)
    start = max(0, stop - _LOOK_BEHIND)
    end = stop + 2
    is_unrecognised = stop <= syntax.start + _SHORTEST_KEYWORD and "=" not in text[:stop]
    if is_unrecognised:
        start = 0
        end = syntax.start + _LONGEST_KEYWORD
    cost += _FOREIGN_CHARACTER * sum(character not in FORTRAN_CHARACTERS for character in text)
    cost += _NO_KEYWORD * (stop <= syntax.start)

    def more_edits() -> Iterator[Edit]:
        yield from _padded_text_constants(text)
        if is_unrecognised:
            yield from _keyword_respellings(syntax, compiler)
        if unmatched or is_unrecognised:
            # Punctuation anywhere decides what kind of statement the parser takes this for.
            signs = set("()" if unmatched else "=")
            yield from (edit for edit in edits_of(text) if signs & {*edit.shown, *edit.meant})

    rest = " ".join(text[stop:].split())
    words = f"the compiler cannot read on from {rest[:12]}" if rest else "it is unfinished"
    return Objection(cost, words, start, end, more_edits, verdict=Verdict.FAILS_PARSER)


def _unread(text: str, stop: int) -> float:
    """Return a cost for the part of `text` from index `stop`, which the compiler did not reach."""
    return min(_UNREAD_CHARACTER * (len(text) - stop), _MOST_FOR_UNREAD * (1 - stop / len(text)))


def _keyword_respellings(syntax: Syntax, compiler: Compiler) -> Iterator[Edit]:
    for keyword in compiler.language.dialect.keywords:
        for length in range(len(keyword) - 1, len(keyword) + 2):
            word = syntax.text[syntax.start : syntax.start + length]
            if not syntax.text.startswith(keyword, syntax.start) and word[-1:].isalpha():
                yield from respellings(syntax.start, word, [keyword])


def _padded_text_constants(text: str) -> Iterator[Edit]:
    """Yield the edit that fills out each short H constant, as in the 7090's CALL PUT(6HAB ,X)."""
    for constant in _TEXT_CONSTANT.finditer(text):
        if len(constant[2]) < int(constant[1]):
            yield Edit(constant.start(2), constant[2], constant[2].ljust(int(constant[1])), 1.0)


def _from_checker(syntax: Syntax, compiler: Compiler, context: Context) -> Iterator[Objection]:
    if isinstance(syntax.tree, nodes.Command) and syntax.tree.operand is None:
        return  # Whether RETURN or END may stand here depends on the whole program.
    program = context.program
    is_executing = context.position.is_executing
    error, calls = compiler.check(syntax, program.arrays, is_executing)
    if error and isinstance(error.place, Place):
        index = syntax.index_of(error.place)
        cost = _CHECKER_ERROR + _unread(syntax.text, index) / 2
        name = re.compile(r"[A-Z0-9]*").match(syntax.text, index)
        edits = partial(respellings, index, name[0] if name else "", program.arrays)
        # A mixture of modes is reported at the operator, and either side may be at fault.
        is_operator = syntax.text[index : index + 1] in "+-*/"
        reach = len(syntax.text) if is_operator else _LOOK_BEHIND + 4
        words = re.sub(r" from line [0-9]+", "", error.message)
        yield Objection(
            cost, words, max(0, index - reach), index + reach, edits, verdict=Verdict.FAILS_CHECKER
        )
    known = program.functions | program.subprograms
    if not is_executing and (function := defined_function(syntax.tree, program.arrays)):
        known |= {function.name}
    for call in calls:
        if call.name not in known and not context.program.facts[Fact.PASSED_IN, call.name]:
            start, end = syntax.bounds(call.place, len(call.name))
            edits = partial(respellings, start, syntax.text[start:end], [*known, *program.arrays])
            words = f"{call.name} is no array, and no subprogram of the deck or the library"
            yield Objection(_UNKNOWN_SUBPROGRAM, words, start, end, edits)
