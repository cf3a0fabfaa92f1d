"""Warns of what compiles but was surely not meant, such as a name that is used and never set."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.program_units import COMMON, Kind, Symbol, Unit
from emulator.decks.h_counts import h_count_warnings
from emulator.diagnostics import Diagnostic, warning

# A scan or a typist confuses the characters of each group.
_LOOK_ALIKES = str.maketrans("0QD1LT5862", "OOOIIISBGZ")
_SURELY_MISTYPED = 2  # the last rank of `_distance` at which two names are seldom both meant
_MOST_COMPARISONS = 1_000_000  # past this many pairs of names in a unit, no near name is sought


def likely_mistakes(units: Sequence[Unit]) -> Iterator[Diagnostic]:
    """Yield the warnings for units that have compiled with no error."""
    uses = {unit: _Uses(unit) for unit in units}
    subprograms: dict[str, list[Unit]] = {}
    for unit in units:
        subprograms.setdefault(unit.name, []).append(unit)

    def may_store(call: typed.Call, position: int) -> bool:
        """Return whether a call may change an argument, or pass it on to one that may."""
        callees = subprograms.get(call.name) if call.symbol is None else None
        return not callees or any(
            position >= len(callee.dummies) or uses[callee].may_change(callee.dummies[position])
            for callee in callees
        )

    for unit in units:
        for statement in unit.statements:
            yield from h_count_warnings(statement.source)
        passed = uses[unit].passed
        changed = {symbol for symbol in passed if any(may_store(*use) for use in passed[symbol])}
        yield from _never_set(unit, uses[unit].first_read, uses[unit].set | changed)


def _never_set(
    unit: Unit, first_read: Mapping[Symbol, Place], may_be_set: set[Symbol]
) -> Iterator[Diagnostic]:
    # Another unit may set what is in COMMON, and the caller sets the dummies.
    with_values = {
        name: symbol
        for name, symbol in unit.symbols.items()
        if symbol in may_be_set or not symbol.has_storage or symbol.region == COMMON
    }
    unset = [s for s in first_read if unit.symbols.get(s.name) is s and s.name not in with_values]
    equivalenced = _equivalenced_names(unit) if unset else set()
    seeks_names = len(unset) * len(with_values) < _MOST_COMPARISONS
    for symbol in unset:
        if symbol.name in equivalenced or (unit.keyword and symbol.name == unit.name):
            continue
        alike = (name for name, other in with_values.items() if other.kind is symbol.kind)
        near = near_name(symbol.name, alike) if seeks_names else None
        fix = f"did you mean {near}?" if near else "give it a value before it is used"
        found = warning(first_read[symbol], f"{symbol.name} is used but never set", fix=fix)
        yield found._replace(topic="unset", subject=symbol.place)


def _equivalenced_names(unit: Unit) -> set[str]:
    texts = (statement.source.text for statement in unit.statements if statement.action is None)
    lists = "".join(text[len("EQUIVALENCE") :] for text in texts if text.startswith("EQUIVALENCE"))
    return set(lists.translate(str.maketrans("(),", "   ")).split())


class _Uses:
    """Finds where each symbol is first read, and which symbols are set or passed in a call."""

    def __init__(self, unit: Unit) -> None:
        self.first_read: dict[Symbol, Place] = {}
        self.set: set[Symbol] = set()
        self.passed: dict[Symbol, list[tuple[typed.Call, int]]] = {}  # with each position
        seen: set[int] = set()  # an ordered expression mentions its shared parts many times
        waiting: list[tuple[object, bool]] = [(each.action, False) for each in unit.statements]
        waiting.reverse()
        while waiting:
            node, is_target = waiting.pop()
            if is_target or id(node) not in seen:
                seen.add(id(node))
                waiting += reversed(self._visit(node, is_target))

    def may_change(self, dummy: Symbol) -> bool:
        """Return whether the unit stores in one of its dummies, or passes it on."""
        return dummy in self.set or dummy in self.passed

    def _visit(self, node: object, is_target: bool) -> list[tuple[object, bool]]:
        """Note a reference, and return a node's parts, each with whether it may be stored in."""
        match node:
            case typed.Reference(place, symbol, subscripts):
                if is_target:
                    self.set.add(symbol)
                else:
                    self.first_read.setdefault(symbol, place)
                return [(subscript.variable, False) for subscript in subscripts]
            case typed.Assign(target, value):
                return [(target, True), (value, False)]
            case typed.Loop(variable, start, limit, step):
                return [(variable, True), (start, False), (limit, False), (step, False)]
            case typed.Transfer():
                return [(node.start, False), *((item, node.is_input) for item in node.items)]
            case typed.ImpliedDo(items, loop):
                return [(loop, False), *((item, is_target) for item in items)]
            case typed.Call():
                # A subprogram may store in its arguments, but a statement function cannot.
                if not (node.symbol and node.symbol.kind is Kind.STATEMENT_FUNCTION):
                    self._note_arguments(node)
                return [(argument, False) for argument in node.arguments]
            case typed.Wrapped(_, inner):
                return [(inner, is_target)]
            case typed.Operation(_, operands):
                return [(operand, False) for operand in operands]
            case typed.Constant():
                return []
            case tuple():
                return [(part, False) for part in node]
        return []

    def _note_arguments(self, call: typed.Call) -> None:
        for position, argument in enumerate(call.arguments):
            while isinstance(argument, typed.Wrapped):
                argument = argument.inner
            if isinstance(argument, typed.Reference):
                self.passed.setdefault(argument.symbol, []).append((call, position))


def near_name(name: str, names: Iterable[str]) -> str | None:
    """Return the one of `names` that a mistyped name most likely stands for, if any is close."""
    ranked = [(rank, other) for other in names if (rank := _distance(name, other))]
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _distance(name: str, other: str) -> int | None:
    """Rank how easily one name is typed for another, from 1. Return None if they are not near."""
    if name == other or abs(len(name) - len(other)) > 1:
        return None
    if name.translate(_LOOK_ALIKES) == other.translate(_LOOK_ALIKES):
        return 1
    shorter, longer = sorted((name, other), key=len)
    if len(shorter) < len(longer):
        gaps = [n for n in range(len(longer)) if longer[:n] + longer[n + 1 :] == shorter]
        if len(gaps) > 1:
            return 2  # a character is doubled
        return 3 if gaps and len(shorter) >= 2 else None
    differences = [n for n in range(len(name)) if name[n] != other[n]]
    is_swap = differences[1:] == [differences[0] + 1] and Counter(name) == Counter(other)
    if is_swap:
        return 2
    return 4 if len(differences) == 1 and len(name) >= 3 else None


def with_near_names(diagnostics: list[Diagnostic], units: Sequence[Unit]) -> list[Diagnostic]:
    """Return the diagnostics, with a near name suggested for each subprogram that is not found."""
    unit_names = {unit.name for unit in units if unit.keyword}
    calls = {call.place: (call, unit) for unit in units for call in unit.calls}
    result = []
    for diagnostic in diagnostics:
        if diagnostic.severity == "error" and diagnostic.place in calls:
            call, unit = calls[diagnostic.place]
            arrays = [name for name, symbol in unit.symbols.items() if symbol.dimensions]
            names = [*arrays * call.wants_value, *sorted(unit_names)]
            if call.name not in unit_names and (near := near_name(call.name, names)):
                meant = f"the array {near}" if near in arrays else near
                fix = f"did you mean {meant}?"
                is_sure = near in arrays and (_distance(call.name, near) or 0) <= _SURELY_MISTYPED
                if diagnostic.fix and not is_sure:
                    fix += f" If not, {diagnostic.fix}"
                diagnostic = diagnostic._replace(fix=fix, option_fix=None)
        result.append(diagnostic)
    return result
