"""Ties an objection to the name or the constant that it is about."""

from collections.abc import Hashable, Iterable
from functools import partial

from emulator.restoring.edits import respellings
from emulator.restoring.parsing import Syntax
from emulator.restoring.readings import Objection
from emulator.syntax import nodes
from emulator.syntax.nodes import Applied, Integer


def objection_at(
    syntax: Syntax, node: nodes.Expression, cost: float, words: str, known: Iterable[Hashable] = ()
) -> Objection:
    """Return an objection that covers the text of one name or constant, `node`.

    `words` are for the log. Each `known` name that is one letter off is offered as a correction.
    """
    length = len(node.name) if isinstance(node, nodes.Name | Applied) else 1
    length = len(str(node.value)) if isinstance(node, Integer) else length
    start, end = syntax.bounds(node.place, length)
    edits = partial(respellings, start, syntax.text[start:end], [*map(str, known)])
    return Objection(cost, words, start, end, edits)
