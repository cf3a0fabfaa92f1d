"""Lists the names that one statement sets and uses, and the statement numbers it refers to."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from emulator.syntax import nodes
from emulator.syntax.nodes import Applied, Binary, Label, Loop, Name, Reference

_INPUT_KEYWORDS = ("READ", "ACCEPT", "FETCH")


class ListedItem(NamedTuple):
    """An item of an input or output list, with the indexes of the implied DOs round it."""

    reference: Reference
    indexes: tuple[str, ...]


class Mentions(NamedTuple):
    """The names, loops, list items, operations and statement numbers in one statement.

    A name that may be both set and used, such as an argument of a CALL, is in `sets` and in `uses`.
    """

    sets: tuple[Reference, ...] = ()
    uses: tuple[Reference, ...] = ()
    loops: tuple[Loop, ...] = ()
    items: tuple[ListedItem, ...] = ()
    operations: tuple[Binary, ...] = ()
    jumps: tuple[Label, ...] = ()
    formats: tuple[Label, ...] = ()

    @property
    def applied(self) -> list[Applied]:
        """Return the array elements and the function calls."""
        references = {id(each): each for each in (*self.sets, *self.uses)}.values()
        return [each for each in references if isinstance(each, Applied)]


def mentions_in(tree: nodes.Node) -> Mentions:
    """Return the names that a parsed statement sets and uses, its loops, and its jumps."""
    found = _Collector()
    match tree:
        case nodes.Assignment(target, value):
            found.set(target)
            found.use(value)
        case nodes.Do(last, loop):
            found.jumps.append(last)
            found.loop(loop)
        case nodes.GoTo(targets, value) | nodes.AssignedGoTo(targets, value):
            found.jumps += targets
            found.use(value)
        case nodes.If(test, targets):
            found.jumps += targets
            found.use(test)
        case nodes.IndicatorIf(_, _, targets) | nodes.Frequency(targets):
            found.jumps += targets
        case nodes.Assign(label, variable):
            found.jumps.append(label)
            found.set(variable)
        case nodes.Command(keyword, operand) if keyword != "CALLLINK":
            found.use(operand)
        case nodes.Call(_, arguments):
            found.share(arguments)
        case nodes.Common(names) | nodes.Passed(names):
            found.share(names)
        case nodes.Equivalence(lists):
            found.share(Name(each.place, each.name) for members in lists for each in members)
        case nodes.Subprogram(keyword, name, dummies):
            found.share([name, *dummies] if keyword == "FUNCTION" else dummies)
        case nodes.Transfer():
            found.transfer(tree)
    return found.mentions()


class _Collector:
    def __init__(self) -> None:
        self.sets: list[Reference] = []
        self.uses: list[Reference] = []
        self.loops: list[Loop] = []
        self.items: list[ListedItem] = []
        self.operations: list[Binary] = []
        self.jumps: list[Label] = []
        self.formats: list[Label] = []

    def mentions(self) -> Mentions:
        return Mentions._make(tuple(getattr(self, field)) for field in Mentions._fields)

    def set(self, target: Reference) -> None:
        self.sets.append(target)
        for subscript in target.arguments if isinstance(target, Applied) else ():
            self.use(subscript)

    def use(self, expression: nodes.Expression | None) -> None:
        for part in _parts(expression):
            if isinstance(part, Name | Applied):
                self.uses.append(part)
            elif isinstance(part, Binary):
                self.operations.append(part)

    def share(self, expressions: Iterable[nodes.Expression]) -> None:
        """Record names as both set and used, since another subprogram may do either."""
        for expression in expressions:
            self.use(expression)
            if isinstance(expression, Name | Applied):
                self.sets.append(expression)

    def loop(self, loop: Loop) -> None:
        self.loops.append(loop)
        self.sets.append(loop.variable)
        for bound in (loop.start, loop.limit, loop.step):
            self.use(bound)

    def transfer(self, transfer: nodes.Transfer) -> None:
        self.use(transfer.where)
        if isinstance(transfer.format, Label):
            self.formats.append(transfer.format)
        else:
            self.use(transfer.format)
        is_input = transfer.keyword.startswith(_INPUT_KEYWORDS)
        pending: list[tuple[nodes.Item, tuple[str, ...]]] = [(each, ()) for each in transfer.items]
        for item, indexes in pending:  # The list grows as implied DOs are opened.
            if isinstance(item, nodes.ImpliedDo):
                if item.loop:
                    self.loop(item.loop)
                    indexes += (item.loop.variable.name,)
                pending += [(inner, indexes) for inner in item.items]
            else:
                self.items.append(ListedItem(item, indexes))
                self.set(item) if is_input else self.use(item)


def _parts(expression: nodes.Expression | None) -> Iterator[nodes.Expression]:
    """Yield an expression and all that is inside it."""
    pending = [] if expression is None else [expression]
    for part in pending:  # The list grows as parts are opened.
        yield part
        match part:
            case Applied(_, _, arguments):
                pending += arguments
            case nodes.Group(_, inner) | nodes.Negation(_, inner):
                pending.append(inner)
            case Binary(_, _, left, right):
                pending += (left, right)


def names_in(reference: Reference) -> set[str]:
    """Return the name of a reference, and the names in its subscripts."""
    return {part.name for part in _parts(reference) if isinstance(part, Name | Applied)}
