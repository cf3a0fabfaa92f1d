"""Objects to names that may be misread, such as one that is used and never set."""

import string
from collections import Counter
from collections.abc import Iterator

from emulator.restoring.context import Context, Fact, defined_function
from emulator.restoring.edits import could_be_misread
from emulator.restoring.mentions import names_in
from emulator.restoring.parsing import Syntax
from emulator.restoring.readings import Objection
from emulator.restoring.unlikely.places import objection_at
from emulator.syntax import nodes
from emulator.syntax.nodes import Applied, Integer, Reference

_NEVER_SET = 6.0
_NEVER_USED = 2.2
_DIGIT_IN_NAME = 3.0
_AS_LETTERS = str.maketrans("0158", "OISB")


def in_names(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Yield objections to the names that a statement sets and uses, given its program."""
    yield from _names_never_set(syntax, context)
    yield from _names_never_used(syntax, context)
    yield from _names_lacking(syntax, context)
    yield from _digits_in_names(syntax, context)
    yield from _bounds_like_names(syntax, context)


def _names_never_set(syntax: Syntax, context: Context) -> Iterator[Objection]:
    own = {each.name for each in syntax.mentions.sets}
    arrays = context.program.arrays
    if not context.position.is_executing and (function := defined_function(syntax.tree, arrays)):
        own |= names_in(function)
    for use in syntax.mentions.uses:
        is_variable = not isinstance(use, Applied) or use.name in arrays
        if is_variable and use.name not in own and not context.times(Fact.SET, use.name):
            words = f"{use.name} is never set"
            yield objection_at(syntax, use, _NEVER_SET, words, context.subjects(Fact.SET))


def _names_never_used(syntax: Syntax, context: Context) -> Iterator[Objection]:
    if isinstance(syntax.tree, nodes.Assignment | nodes.Transfer):
        for target in _unused_names(syntax, context):
            yield objection_at(syntax, target, _NEVER_USED, f"{target.name} is never used")


def _unused_names(syntax: Syntax, context: Context) -> list[Reference]:
    """Return the names that a statement declares or sets, and that nothing then uses."""
    if isinstance(syntax.tree, nodes.Do):
        loop = context.position.own_loop
        index = syntax.tree.loop.variable
        return [index] if loop and index.name not in loop.names_used else []
    own = {each.name for each in syntax.mentions.uses}
    names = [each for each in syntax.names_given if each.name not in own]
    if isinstance(syntax.tree, nodes.Dimension):
        names = [each for each in names if not context.times(Fact.SET, each.name)]
    return [each for each in names if not context.times(Fact.USED, each.name)]


def _names_lacking(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object if the statement as scanned sets an unused name, and a like name is never set.

    An array that is used and never declared is treated alike. The objection stands against every
    reading but one that supplies the missing name. It grows with that name's uses, because the
    spelling that occurs more often is the likelier to be right.
    """
    idle = _unused_names(context.syntax_alone, context)
    if not idle:
        return
    if isinstance(syntax.tree, nodes.Dimension):
        needed = Fact.APPLIED
        lack = "has no DIMENSION"
        lacking = context.lacking(Fact.APPLIED, Fact.DECLARED)
    else:
        needed = Fact.USED
        lack = "is never given a first value"
        # Once it is too late for a statement function, no assignment can supply a function.
        is_late = context.position.is_executing
        functions = context.lacking(Fact.APPLIED, Fact.DECLARED) if is_late else []
        used = [name for name in context.subjects(Fact.USED) if name not in functions]
        lacking = [n for n in used if context.times(Fact.SET, n) == context.times(Fact.ADDED_TO, n)]
    supplied = {each.name for each in (*syntax.names_given, *context.syntax_alone.names_given)}
    for other in map(str, lacking):
        loop = context.position.own_loop
        if other in supplied or (loop and other not in loop.names_used):
            continue
        for name in (each for each in idle if could_be_misread(each.name, other)):
            words = f"{name.name} is not used, and {other} {lack}"
            cost = _NEVER_SET * context.times(needed, other)
            yield objection_at(context.syntax_alone, name, cost, words, [other])
            break


def _digits_in_names(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object to T0TAL if the program has TOTAL too, although both may be set and used."""
    scanned = context.syntax_alone.names
    read = Counter(each.name for each in syntax.names)
    for name in scanned:
        stem = name.name.rstrip(string.digits)
        spelt = stem.translate(_AS_LETTERS) + name.name[len(stem) :]
        is_known = any(context.times(fact, spelt) for fact in (Fact.SET, Fact.USED, Fact.DECLARED))
        if spelt != name.name and is_known:
            # Each reading that has the word once more, in letters, answers one of these.
            wanted = sum(each.name == spelt for each in scanned) + 1
            if read[spelt] >= wanted:
                read[spelt] -= 1
            else:
                cost = _DIGIT_IN_NAME * sum(map(str.__ne__, spelt, name.name))
                if not context.times(Fact.SET, spelt):
                    cost += _NEVER_SET * context.times(Fact.USED, spelt)
                words = f"the program has both {name.name} and {spelt}"
                yield objection_at(context.syntax_alone, name, cost, words)


def _bounds_like_names(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object to the 11 of DO 5 J=1,11, if I1 is set and nothing uses it."""
    for bound in (each for loop in syntax.mentions.loops for each in (loop.start, loop.limit)):
        if isinstance(bound, Integer) and bound.value > 9:
            for name in map(str, context.lacking(Fact.SET, Fact.USED)):
                if could_be_misread(str(bound.value), name):
                    yield objection_at(syntax, bound, _NEVER_USED, f"{name} is set and never used")
