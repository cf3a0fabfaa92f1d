"""Finds out what the 7090's compiler knew of the loops and subscripts in a program unit.

That compiler kept each distinct set of subscripts in an index register, stepped the registers with
the loops, and tested each loop on one of them. What it chose decides where it went wrong.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.program_units import COMMON, Symbol, Unit
from emulator.checker.typed import Call, Constant, Loop, Operation, Reference, Routine
from emulator.translator.blocks import Layout


class LoopFacts:
    """What the range of one DO or implied DO does. `outer` holds the loops round it."""

    def __init__(self, loop: Loop, outer: "Sequence[LoopFacts]", labels: range) -> None:
        self.loop = loop
        self.index = loop.variable.symbol
        self.bounds = [each.symbol for each in loop[1:] if isinstance(each, Reference)]
        self.outer = outer
        self.labels = labels  # of a DO's range; an implied DO has none
        self.uses_value = False  # of its index, anywhere but in a subscript or a computed GO TO
        self.sets: set[Symbol] = set()  # the variables that the compiler saw being set
        self.chooses_by_index = False  # in a computed GO TO
        self.has_inner_loop = False
        self.has_jump_out = False
        self.has_jump_in = False
        self.elements: list[Reference] = []  # those whose subscripts hold its index, as written
        self.beside_index: set[Symbol] = set()  # the variables in those that are no loop's index
        self.sharing: set[LoopFacts] = set()  # the other loops whose indexes are in those elements

    @cached_property
    def changes_own_subscripts(self) -> bool:
        """Whether the range sets a variable on which one of its index's registers depends.

        Such a variable is in an element with the index, or bounds an inner loop that shares one.
        """
        bounds = {bound for inner in self.sharing if self in inner.outer for bound in inner.bounds}
        return bool(self.sets & (self.beside_index | bounds - {self.index}))

    @property
    def stores_count(self) -> bool:
        """Whether the loop's count is stored in its index variable. 7090: only if it is needed."""
        return self.uses_value or self.changes_own_subscripts

    @property
    def is_single(self) -> bool:
        """Whether the loop has no inner loop, and shares no element with an outer one.

        Only for such a loop are IBM's wrong results known exactly.
        """
        return not (self.has_inner_loop or self.sharing)


class Watch(NamedTuple):
    """Variables from which IBM's code worked out a subscript or a loop's limit ahead of its use.

    The code worked it out again whenever it saw one of them set: within `loop`'s range and at its
    start or, if `loop` is None, anywhere in the program unit and on entry. It missed any other
    change.
    """

    loop: LoopFacts | None
    variables: tuple[Symbol, ...]


class LoopAnalysis:
    """Holds a program unit's `LoopFacts`, and the variables whose changes IBM's code could miss."""

    def __init__(self, unit: Unit, layout: Layout, has_subprograms: bool) -> None:
        self._loops: dict[int, LoopFacts] = {}  # by the id of the loop
        self._subscripted: list[tuple[Reference, Sequence[LoopFacts]]] = []
        self._shared = _shared_variables(unit, has_subprograms)
        self._walk(layout)
        # These indexes are also in subscripts, or computed GO TOs, outside their own loops.
        self.loose_indexes = {facts.index for facts in self._loops.values()}.intersection(
            symbol
            for each, nest in self._subscripted
            for symbol in _uncounted(each, loops_of(each, nest))
        )
        watches = [self.watch_for(*use) for use in self._subscripted]
        watches += map(self.watch_for_bounds, self._loops.values())
        self.watches = [watch for watch in dict.fromkeys(watches) if watch]

    def __getitem__(self, loop: Loop) -> LoopFacts:
        return self._loops[id(loop)]

    def watch_for(self, element: Reference, nest: Sequence[LoopFacts]) -> Watch | None:
        """Return a `Watch` on an element's variables, or None if IBM's code saw every change."""
        loops = loops_of(element, nest)
        return self._watch(loops[0] if loops else None, _uncounted(element, loops))

    def watch_for_bounds(self, facts: LoopFacts) -> Watch | None:
        """Return a `Watch` on an inner loop's bounds, or None if IBM's code could miss no change.

        It could only if the loop shares an array element with an outer loop.
        """
        outermost = next((outer for outer in facts.outer if outer in facts.sharing), None)
        indexes = {outer.index for outer in facts.outer}
        others = [symbol for symbol in facts.bounds if symbol not in indexes]
        return self._watch(outermost, others) if outermost else None

    def _watch(self, loop: LoopFacts | None, variables: Sequence[Symbol]) -> Watch | None:
        has_extended_range = loop is not None and loop.has_jump_in
        if not variables or not (has_extended_range or self._shared.intersection(variables)):
            return None
        return Watch(loop, tuple(sorted(set(variables), key=lambda symbol: symbol.name)))

    def _walk(self, layout: Layout) -> None:
        nest: tuple[LoopFacts, ...] = ()
        nests: dict[int, tuple[LoopFacts, ...]] = {}
        jumps: list[tuple[int, int]] = []
        for label, statement in layout.statements.items():
            while nest and label not in nest[-1].labels:
                nest = nest[:-1]
            nests[label] = nest
            action = statement.action if statement else None
            if isinstance(action, typed.Do):
                nest = self._open(action.loop, nest, layout.range_of(label, action))
            elif isinstance(action, typed.Transfer):
                self._note_uses(action.start, nest)
                self._note_items(action.items, nest, action.is_input)
            elif action is not None:
                self._note_uses(action, nest)
            if isinstance(action, typed.Jump | typed.If):
                jumps += [(label, layout.by_number[number]) for number in action.targets]
        for source, target in jumps:
            for facts in nests[source]:
                facts.has_jump_out |= target not in facts.labels
            for facts in nests[target]:
                facts.has_jump_in |= source not in facts.labels

    def _open(
        self, loop: Loop, nest: tuple[LoopFacts, ...], labels: range
    ) -> tuple[LoopFacts, ...]:
        self._note_uses(loop[1:], nest)
        if nest:
            nest[-1].has_inner_loop = True
        self._loops[id(loop)] = LoopFacts(loop, nest, labels)
        return *nest, self._loops[id(loop)]

    def _note_items(
        self, items: Sequence[typed.Item], nest: tuple[LoopFacts, ...], is_input: bool
    ) -> None:
        for item in items:
            if isinstance(item, Reference):
                self._note_uses(item, nest)
                for facts in nest if is_input else ():
                    facts.sets.add(item.symbol)
            else:
                inside = self._open(item.loop, nest, range(0)) if item.loop else nest
                self._note_items(item.items, inside, is_input)

    def _note_uses(self, part: object, nest: Sequence[LoopFacts]) -> None:
        for reference, role in mentions(part):
            if reference.subscripts or role == CHOSEN_BY:
                self._subscripted.append((reference, nest))
            if reference.subscripts:
                loops = loops_of(reference, nest)
                for facts in loops:
                    facts.elements.append(reference)
                    facts.beside_index.update(_uncounted(reference, loops))
                    facts.sharing.update(other for other in loops if other is not facts)
            for facts in nest:
                if role in (ASSIGNED, PASSED):
                    facts.sets.add(reference.symbol)
                if facts.index is reference.symbol:
                    facts.uses_value |= role in (READ, PASSED)
                    facts.chooses_by_index |= role == CHOSEN_BY


READ = "read"
ASSIGNED = "left of ="
PASSED = "an argument of a subprogram"
CHOSEN_BY = "the index of a computed GO TO"


def mentions(part: object, seen: set[int] | None = None) -> Iterator[tuple[Reference, str]]:
    """Yield each variable or element in a part of the typed program, with how it is used.

    The use is READ, ASSIGNED, PASSED or CHOSEN_BY. A shared subexpression is gone through once, and
    the variables of subscripts are left out.
    """
    seen = set() if seen is None else seen
    match part:
        case Reference():
            yield part, READ
        case typed.Assign(target, value):
            yield target, ASSIGNED
            yield from mentions(value, seen)
        case typed.Wrapped(typed.INDEXED, Reference() as variable):
            yield variable, CHOSEN_BY
        case Operation() | Call() if id(part) in seen:
            pass
        case Operation(_, operands):
            seen.add(id(part))
            yield from mentions(operands, seen)
        case Call():
            seen.add(id(part))
            for argument in part.arguments:
                if isinstance(argument, Reference) and part.passes_addresses:
                    yield argument, PASSED
                else:
                    yield from mentions(argument, seen)
        case tuple() if not isinstance(part, Constant | Routine):
            for each in part:
                yield from mentions(each, seen)


def variables_of(element: Reference) -> list[Symbol]:
    """Return the variables of an element's subscripts, or a computed GO TO's own variable."""
    if not element.subscripts:
        return [element.symbol]
    return [each.variable.symbol for each in element.subscripts if each.variable]


def loops_of(element: Reference, nest: Sequence[LoopFacts]) -> list[LoopFacts]:
    """Return the loops whose counts an element's subscripts use, the outermost first."""
    variables = variables_of(element)
    innermost = {facts.index: facts for facts in nest if facts.index in variables}
    return [facts for facts in nest if innermost.get(facts.index) is facts]


def _uncounted(element: Reference, loops: Sequence[LoopFacts]) -> list[Symbol]:
    """Return the variables of an element's subscripts that are not the indexes of these loops."""
    indexes = {facts.index for facts in loops}
    return [symbol for symbol in variables_of(element) if symbol not in indexes]


def _shared_variables(unit: Unit, has_subprograms: bool) -> set[Symbol]:
    """Return the integers that can be set under another name, by COMMON or by EQUIVALENCE."""
    stored = [symbol for symbol in unit.symbols.values() if symbol.has_storage]
    shared = {symbol for symbol in stored if symbol.region == COMMON and has_subprograms}
    stored.sort(key=lambda symbol: (symbol.region, symbol.offset))
    furthest: Symbol | None = None  # the one that ends last, of those so far in this region
    for symbol in stored:
        end = furthest.offset + furthest.length if furthest else 0
        if furthest and furthest.region == symbol.region and symbol.offset < end:
            shared |= {furthest, symbol}
            if symbol.offset + symbol.length <= end:
                continue
        furthest = symbol
    return {symbol for symbol in shared if not symbol.real and not symbol.dimensions}
