"""Objects to subscripts and loop indexes that do not agree with their loops and arrays."""

import math
from collections.abc import Iterator

from emulator.restoring.context import LIKE_I, Context, Fact
from emulator.restoring.mentions import names_in
from emulator.restoring.parsing import Syntax
from emulator.restoring.readings import Objection
from emulator.restoring.unlikely.places import objection_at
from emulator.syntax import nodes
from emulator.syntax.nodes import Integer

_INDEX_REUSED = 7.0
_INDEX_CHANGED = 2.0
_INDEX_OUTSIDE_LOOP = 1.5
_PAST_THE_END = 6.0
_SUBSCRIPT_LACKING = 3.2
_ONE_IN_IDLE_LOOP = 2.5
_ONE_IN_LOOP = 0.9  # less than reading 1 as I, since X(1) may be meant


def in_subscripts(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Yield objections to a statement's subscripts and indexes, such as X(1) in a loop on I."""
    yield from _indexes(syntax, context)
    yield from _subscripts(syntax, context)


def _indexes(syntax: Syntax, context: Context) -> Iterator[Objection]:
    outer = {loop.index_name for loop in context.position.loops}
    inner = {loop.variable.name for loop in syntax.mentions.loops}
    if not isinstance(syntax.tree, nodes.Call):
        for target in syntax.mentions.sets:
            if target.name in outer:
                words = f"{target.name} is already the index of a loop"
                cost = _INDEX_REUSED if target.name in inner else _INDEX_CHANGED
                yield objection_at(syntax, target, cost, words)
    for element in syntax.mentions.applied:
        for subscript in element.arguments if element.name in context.program.arrays else ():
            if isinstance(subscript, nodes.Name) and subscript.name not in outer | inner:
                by_loops = context.times(Fact.SET_BY_LOOP, subscript.name)
                if 0 < by_loops == context.times(Fact.SET, subscript.name):
                    words = f"the index {subscript.name} is used outside its loop"
                    yield objection_at(syntax, subscript, _INDEX_OUTSIDE_LOOP, words)


def _subscripts(syntax: Syntax, context: Context) -> Iterator[Objection]:
    loop = next((each for each in context.position.loops if each.index_name == "I"), None)
    has_i = loop or any(each.name == "I" for each in syntax.names)
    for element in syntax.mentions.applied:
        sizes = context.program.arrays.get(element.name, "").split(",")
        if sizes[0] and len(sizes) != len(element.arguments):
            words = f"{element.name} has another number of subscripts in its DIMENSION"
            start, _ = syntax.bounds(element.place, 1)
            yield Objection(_SUBSCRIPT_LACKING, words, start, start + len(element.name) + 6)
        for position, (subscript, size) in enumerate(zip(element.arguments, sizes, strict=False)):
            if not (size and isinstance(subscript, Integer)):
                continue
            if not 0 < subscript.value <= _last_element(size):
                words = f"{element.name} has no element {subscript.value}"
                yield objection_at(syntax, subscript, _PAST_THE_END, words)
                continue
            # Where X(2) occurs too, or the element has an I already, X(1) is likely to be meant.
            has_others = context.program.facts[Fact.CONSTANT_SUBSCRIPT, (element.name, position)]
            if subscript.value in LIKE_I and has_i and not (has_others or "I" in names_in(element)):
                is_idle = loop and "I" not in loop.names_used
                cost = _ONE_IN_LOOP if subscript.value == 1 and not is_idle else _ONE_IN_IDLE_LOOP
                words = f"{element.name} has the subscript {subscript.value}, where I would serve"
                yield objection_at(syntax, subscript, cost, words)


def _last_element(size: str) -> float:
    """Return the largest subscript to expect. A dummy array of any length was given the size 1."""
    return math.inf if size == "1" or len(size) > 9 else int(size)
