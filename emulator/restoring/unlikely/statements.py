"""Objects to what is unlikely in any program, such as a name with a blank in it, or N*1."""

import re
from collections.abc import Iterator

from emulator.restoring.mentions import names_in
from emulator.restoring.parsing import Syntax
from emulator.restoring.readings import Objection
from emulator.restoring.unlikely.places import objection_at
from emulator.syntax import nodes
from emulator.syntax.nodes import Applied, Integer

_IGNORED_ENDING = 6.0
_BLANK_IN_NAME = 5.0
_IMPLIED_PRODUCT = 6.0
_CONSTANT_TEST = 6.0
_IDLE_ARITHMETIC = 2.5
_LOOP_OF_ONE_PASS = 3.0
_LOOP_ITEM_WITHOUT_INDEX = 4.0
_COMMAND = re.compile(r"(CONTINUE|RETURN|END|(?:STOP|PAUSE)[0-9]*)(?:\([0-9,]*\))?(.*)")


def in_statement(syntax: Syntax) -> Iterator[Objection]:
    """Yield the objections to a parsed statement that need no knowledge of its program."""
    assert syntax.source
    mentions = syntax.mentions
    tree = syntax.tree
    if isinstance(tree, nodes.Command) and tree.operand is None:
        command = _COMMAND.fullmatch(syntax.source.text)
        if command and command[2]:
            words = f"{command[2][:12]} follows a complete statement"
            yield Objection(_IGNORED_ENDING, words, syntax.start, len(syntax.text))
    called = [tree.name] if isinstance(tree, nodes.Call) else []
    for name in dict.fromkeys((*mentions.sets, *mentions.uses, *called)):
        start, end = syntax.bounds(name.place, len(name.name))
        if " " in syntax.text[start:end]:
            # DO 5 I=1.9 assigns to DO5I, so the cause may lie anywhere.
            end = len(syntax.text) if name.name.startswith("DO") else end
            yield Objection(_BLANK_IN_NAME, f"the name {name.name} has a blank in it", start, end)
    for operation in mentions.operations:
        index = syntax.index_of(operation.place)
        if syntax.text[index] != operation.operator[0]:
            words = "two terms have no operator between them"
            yield Objection(_IMPLIED_PRODUCT, words, max(0, index - 3), index + 2)
        elif one := _idle_one(operation):
            yield objection_at(
                syntax,
                one,
                _IDLE_ARITHMETIC,
                "this operation with 1 does nothing, or could have been worked out",
            )
    if isinstance(tree, nodes.If) and isinstance(tree.test, Integer):
        yield objection_at(syntax, tree.test, _CONSTANT_TEST, "the IF tests a constant")
    for loop in mentions.loops:
        if _is_one(loop.limit):
            yield objection_at(syntax, loop.limit, _LOOP_OF_ONE_PASS, "the loop ends at 1")
    for item, indexes in mentions.items:
        if isinstance(item, Applied) and indexes and not names_in(item) & {*indexes}:
            start, _ = syntax.bounds(item.place, 1)
            words = f"an element of {item.name} does not change with its implied DO"
            yield Objection(_LOOP_ITEM_WITHOUT_INDEX, words, start, len(syntax.text))


def _is_one(expression: nodes.Expression) -> bool:
    return isinstance(expression, Integer) and expression.value == 1


def _idle_one(operation: nodes.Binary) -> nodes.Expression | None:
    """Return the 1 of N*1, N/1 or 1+2, which a programmer would hardly write; else None."""
    operands = operation.left, operation.right
    if operation.operator in ("*", "**") or all(isinstance(each, Integer) for each in operands):
        return next(filter(_is_one, operands), None)
    return operation.right if operation.operator == "/" and _is_one(operation.right) else None
