"""What compiles, but is more likely to be a misreading than to have been written."""

import math
import re
import string
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial

from emulator.restoring.context import LIKE_I, Context, Fact, defined_function
from emulator.restoring.edits import could_be_misread, respellings
from emulator.restoring.mentions import names_in
from emulator.restoring.parsing import Syntax, split_number
from emulator.restoring.readings import Objection
from emulator.syntax import nodes
from emulator.syntax.nodes import Applied, Integer, Reference

_IGNORED_ENDING = 6.0
_BLANK_IN_NAME = 5.0
_IMPLIED_PRODUCT = 6.0
_CONSTANT_TEST = 6.0
_IDLE_ARITHMETIC = 2.5
_LOOP_OF_ONE_PASS = 3.0
_LOOP_ITEM_WITHOUT_INDEX = 4.0

_NEVER_SET = 6.0
_NEVER_USED = 2.2
_DIGIT_IN_NAME = 3.0
_INDEX_REUSED = 7.0
_INDEX_CHANGED = 2.0
_INDEX_OUTSIDE_LOOP = 1.5
_PAST_THE_END = 6.0
_SUBSCRIPT_LACKING = 3.2
_ONE_IN_IDLE_LOOP = 2.5
_ONE_IN_LOOP = 0.9  # less than reading 1 as I, since X(1) may be meant

_WRONG_LABEL = 8.0
_LABEL_WANTED_ELSEWHERE = 9.0
_LABEL_RUN_ON = 5.0

_AS_LETTERS = str.maketrans("0158", "OISB")
_COMMAND = re.compile(r"(CONTINUE|RETURN|END|(?:STOP|PAUSE)[0-9]*)(?:\([0-9,]*\))?(.*)")


def in_statement(syntax: Syntax) -> Iterator[Objection]:
    """Yield what is unlikely in a statement, whatever program it is in."""
    assert syntax.source
    mentions, tree = syntax.mentions, syntax.tree
    if isinstance(tree, nodes.Command) and tree.operand is None:
        command = _COMMAND.fullmatch(syntax.source.text)
        if command and command[2]:
            words = f"{command[2][:12]} follows a complete statement"
            yield Objection(_IGNORED_ENDING, words, syntax.start, len(syntax.text))
    called = [tree.name] if isinstance(tree, nodes.Call) else []
    for name in dict.fromkeys((*mentions.sets, *mentions.uses, *called)):
        start, end = syntax.span(name.place, len(name.name))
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
            yield _at(syntax, one, _IDLE_ARITHMETIC, "nobody would write this sum with 1")
    if isinstance(tree, nodes.If) and isinstance(tree.test, Integer):
        yield _at(syntax, tree.test, _CONSTANT_TEST, "the IF tests a constant")
    for loop in mentions.loops:
        if _is_one(loop.limit):
            yield _at(syntax, loop.limit, _LOOP_OF_ONE_PASS, "the loop ends at 1")
    for item, indexes in mentions.items:
        if isinstance(item, Applied) and indexes and not names_in(item) & {*indexes}:
            start, _ = syntax.span(item.place, 1)
            words = f"an element of {item.name} does not change with its implied DO"
            yield Objection(_LOOP_ITEM_WITHOUT_INDEX, words, start, len(syntax.text))


def _is_one(expression: nodes.Expression) -> bool:
    return isinstance(expression, Integer) and expression.value == 1


def _idle_one(operation: nodes.Binary) -> nodes.Expression | None:
    """Return the 1 of N*1, 1*N or 1+2, which does nothing that a programmer would write out."""
    operands = operation.left, operation.right
    if operation.operator in ("*", "**") or all(isinstance(each, Integer) for each in operands):
        return next(filter(_is_one, operands), None)
    return operation.right if operation.operator == "/" and _is_one(operation.right) else None


def _at(
    syntax: Syntax, node: nodes.Expression, cost: float, words: str, known: Iterable[Hashable] = ()
) -> Objection:
    """Return an objection to one name or constant. `known` names may be what was meant."""
    length = len(node.name) if isinstance(node, nodes.Name | Applied) else 1
    length = len(str(node.value)) if isinstance(node, Integer) else length
    start, end = syntax.span(node.place, length)
    edits = partial(respellings, start, syntax.text[start:end], [*map(str, known)])
    return Objection(cost, words, start, end, edits)


def in_program(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Yield what is unlikely in a statement, given the rest of its program."""
    yield from _names_never_set(syntax, context)
    yield from _names_never_used(syntax, context)
    yield from _names_lacking(syntax, context)
    yield from _digits_in_names(syntax, context)
    yield from _bounds_like_names(syntax, context)
    yield from _indexes(syntax, context)
    yield from _subscripts(syntax, context)
    yield from _labels_named(syntax, context)
    yield from own_label(syntax.text, syntax.number, syntax.start, context, is_format=False)


def _names_never_set(syntax: Syntax, context: Context) -> Iterator[Objection]:
    own = {each.name for each in syntax.mentions.sets}
    arrays = context.program.arrays
    if not context.position.is_executing and (function := defined_function(syntax.tree, arrays)):
        own |= names_in(function)
    for use in syntax.mentions.uses:
        is_variable = not isinstance(use, Applied) or use.name in arrays
        if is_variable and use.name not in own and not context.times(Fact.SET, use.name):
            words = f"{use.name} is never set"
            yield _at(syntax, use, _NEVER_SET, words, context.subjects(Fact.SET))


def _names_never_used(syntax: Syntax, context: Context) -> Iterator[Objection]:
    if isinstance(syntax.tree, nodes.Assignment | nodes.Transfer):
        for target in _idle_names(syntax, context):
            yield _at(syntax, target, _NEVER_USED, f"{target.name} is never used")


def _idle_names(syntax: Syntax, context: Context) -> list[Reference]:
    """Return the names that a statement declares or sets, and that nothing then uses."""
    if isinstance(syntax.tree, nodes.Do):
        loop, index = context.position.own_loop, syntax.tree.loop.variable
        return [index] if loop and index.name not in loop.names_used else []
    own = {each.name for each in syntax.mentions.uses}
    names = [each for each in _names_given(syntax) if each.name not in own]
    if isinstance(syntax.tree, nodes.Dimension):
        names = [each for each in names if not context.times(Fact.SET, each.name)]
    return [each for each in names if not context.times(Fact.USED, each.name)]


def _names_given(syntax: Syntax) -> Sequence[Reference]:
    return syntax.tree.arrays if isinstance(syntax.tree, nodes.Dimension) else syntax.mentions.sets


def _names_lacking(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object if the scan gives an idle name here, while the program lacks one that is like it.

    The objection stands against every reading but one that supplies the lacking name. It grows with
    that name's uses, because the spelling that occurs more often is the likelier to be right.
    """
    idle = _idle_names(context.alone, context)
    if not idle:
        return
    if isinstance(syntax.tree, nodes.Dimension):
        needed, lack = Fact.APPLIED, "has no DIMENSION"
        lacking = context.lacking(Fact.APPLIED, Fact.DECLARED)
    else:
        needed, lack = Fact.USED, "is never given a first value"
        # Once it is too late for a statement function, no assignment can supply a function.
        is_late = context.position.is_executing
        functions = context.lacking(Fact.APPLIED, Fact.DECLARED) if is_late else []
        used = [name for name in context.subjects(Fact.USED) if name not in functions]
        lacking = [n for n in used if context.times(Fact.SET, n) == context.times(Fact.ADDED_TO, n)]
    supplied = {each.name for each in (*_names_given(syntax), *_names_given(context.alone))}
    for other in map(str, lacking):
        loop = context.position.own_loop
        if other in supplied or (loop and other not in loop.names_used):
            continue
        for name in (each for each in idle if could_be_misread(each.name, other)):
            words = f"{name.name} is not used, and {other} {lack}"
            cost = _NEVER_SET * context.times(needed, other)
            yield _at(context.alone, name, cost, words, [other])
            break


def _digits_in_names(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object to T0TAL if the program has TOTAL too, although both may be set and used."""
    scanned, read = _all_names(context.alone), Counter(each.name for each in _all_names(syntax))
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
                yield _at(
                    context.alone, name, cost, f"the program has both {name.name} and {spelt}"
                )


def _all_names(syntax: Syntax) -> list[Reference]:
    return list(dict.fromkeys((*_names_given(syntax), *syntax.mentions.uses)))


def _bounds_like_names(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Object to the 11 of DO 5 J=1,11, if I1 is set and nothing uses it."""
    for bound in (each for loop in syntax.mentions.loops for each in (loop.start, loop.limit)):
        if isinstance(bound, Integer) and bound.value > 9:
            for name in map(str, context.lacking(Fact.SET, Fact.USED)):
                if could_be_misread(str(bound.value), name):
                    yield _at(syntax, bound, _NEVER_USED, f"{name} is set and never used")


def _indexes(syntax: Syntax, context: Context) -> Iterator[Objection]:
    outer = {loop.index_name for loop in context.position.loops}
    inner = {loop.variable.name for loop in syntax.mentions.loops}
    if not isinstance(syntax.tree, nodes.Call):
        for target in syntax.mentions.sets:
            if target.name in outer:
                words = f"{target.name} is already the index of a loop"
                cost = _INDEX_REUSED if target.name in inner else _INDEX_CHANGED
                yield _at(syntax, target, cost, words)
    for element in syntax.mentions.applied:
        for subscript in element.arguments if element.name in context.program.arrays else ():
            if isinstance(subscript, nodes.Name) and subscript.name not in outer | inner:
                by_loops = context.times(Fact.SET_BY_LOOP, subscript.name)
                if 0 < by_loops == context.times(Fact.SET, subscript.name):
                    words = f"the index {subscript.name} is used outside its loop"
                    yield _at(syntax, subscript, _INDEX_OUTSIDE_LOOP, words)


def _subscripts(syntax: Syntax, context: Context) -> Iterator[Objection]:
    loop = next((each for each in context.position.loops if each.index_name == "I"), None)
    has_i = loop or any(each.name == "I" for each in _all_names(syntax))
    for element in syntax.mentions.applied:
        sizes = context.program.arrays.get(element.name, "").split(",")
        if sizes[0] and len(sizes) != len(element.arguments):
            words = f"{element.name} has another number of subscripts in its DIMENSION"
            start, _ = syntax.span(element.place, 1)
            yield Objection(_SUBSCRIPT_LACKING, words, start, start + len(element.name) + 6)
        for position, (subscript, size) in enumerate(zip(element.arguments, sizes, strict=False)):
            if not (size and isinstance(subscript, Integer)):
                continue
            if not 0 < subscript.value <= _last_element(size):
                words = f"{element.name} has no element {subscript.value}"
                yield _at(syntax, subscript, _PAST_THE_END, words)
                continue
            # Where X(2) occurs too, or the element has an I already, X(1) is likely to be meant.
            has_others = context.program.facts[Fact.CONSTANT_SUBSCRIPT, (element.name, position)]
            if subscript.value in LIKE_I and has_i and not (has_others or "I" in names_in(element)):
                is_idle = loop and "I" not in loop.names_used
                cost = _ONE_IN_LOOP if subscript.value == 1 and not is_idle else _ONE_IN_IDLE_LOOP
                words = f"{element.name} has the subscript {subscript.value}, where I would serve"
                yield _at(syntax, subscript, cost, words)


def _last_element(size: str) -> float:
    """Return the largest subscript to expect. A dummy array of any length was given the size 1."""
    return math.inf if size == "1" or len(size) > 9 else int(size)


def _labels_named(syntax: Syntax, context: Context) -> Iterator[Objection]:
    for labels, fact, what in (
        (syntax.mentions.jumps, Fact.NUMBERS_STATEMENT, "statement"),
        (syntax.mentions.formats, Fact.NUMBERS_FORMAT, "FORMAT"),
    ):
        for label in labels:
            if not context.times(fact, label.number) and label.number != syntax.number:
                start, end = syntax.span(label.place, len(str(label.number)))
                words = f"no {what} has the number {label.number}"
                yield Objection(_WRONG_LABEL, words, start, end, is_about_label=True)


def own_label(
    text: str, number: int | None, start: int, context: Context, is_format: bool
) -> Iterator[Objection]:
    """Object to a statement's own number if it is used twice, or if a like one is lacking."""
    numbering = Fact.NUMBERS_STATEMENT, Fact.NUMBERS_FORMAT
    naming = Fact.NAMED_AS_FORMAT if is_format else Fact.JUMPED_TO

    def is_taken(number: int) -> bool:
        return any(context.times(fact, number) for fact in numbering)

    scanned = split_number(context.alone.text)[0][:5]
    if scanned and (is_taken(int(scanned)) or not context.times(naming, int(scanned))):
        like = [n for n in context.lacking(naming, *numbering) if could_be_misread(scanned, str(n))]
        if like and number not in like:
            words = f"no statement has the number {like[0]}, and {scanned} is not needed here"
            yield Objection(_LABEL_WANTED_ELSEWHERE, words, 0, start, is_about_label=True)
    elif scanned and number != int(scanned):
        yield Objection(_WRONG_LABEL, f"the program needs a statement {scanned}", 0, 0)
    if number is None:
        return
    if is_taken(number):
        yield Objection(_WRONG_LABEL, f"the number {number} is used twice", 0, start + 1)
    elif text.lstrip().startswith("0") and not context.times(naming, number):
        yield Objection(_WRONG_LABEL, "the statement's number begins with 0", 0, start + 1)
    elif not (context.times(naming, number) or text[start - 1].isspace()):
        words = f"nothing names statement {number}, and no blank follows that number"
        yield Objection(_LABEL_RUN_ON, words, 0, start + 1)
