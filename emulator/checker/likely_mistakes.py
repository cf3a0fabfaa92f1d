"""Warns of what compiles but was surely not meant, such as a name that is used and never set."""

from collections.abc import Iterator, Mapping, Sequence

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.name_uses import NameUses
from emulator.checker.near_names import is_surely_mistyped, near_name
from emulator.checker.program_units import COMMON, Symbol, Unit
from emulator.decks.h_counts import h_count_warnings
from emulator.diagnostics import Diagnostic, warning

_MOST_COMPARISONS = 1_000_000  # with more pairs of names than this, no spelling is suggested


def likely_mistakes(units: Sequence[Unit]) -> Iterator[Diagnostic]:
    """Yield warnings of unset variables and doubtful H counts, for error-free program units."""
    uses = {unit: NameUses(unit) for unit in units}
    subprograms: dict[str, list[Unit]] = {}
    for unit in units:
        subprograms.setdefault(unit.name, []).append(unit)

    def may_store(call: typed.Call, position: int) -> bool:
        """Return whether a call may change its argument at `position`, directly or not."""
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
    """Warn of each variable that a program unit reads and nothing sets."""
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


def with_near_names(diagnostics: list[Diagnostic], units: Sequence[Unit]) -> list[Diagnostic]:
    """Return the diagnostics, adding "did you mean" to each error for a missing subprogram.

    The suggestion is a similarly spelt subprogram or array, if there is one.
    """
    unit_names = {unit.name for unit in units if unit.keyword}
    calls = {call.place: (call, unit) for unit in units for call in unit.calls}
    result = []
    for diagnostic in diagnostics:
        if diagnostic.severity == "error" and diagnostic.place in calls:
            call, unit = calls[diagnostic.place]
            arrays = [name for name, symbol in unit.symbols.items() if symbol.dimensions]
            names = [*(arrays if call.wants_value else ()), *sorted(unit_names)]
            if call.name not in unit_names and (near := near_name(call.name, names)):
                meant = f"the array {near}" if near in arrays else near
                fix = f"did you mean {meant}?"
                is_sure = near in arrays and is_surely_mistyped(call.name, near)
                if diagnostic.fix and not is_sure:
                    fix += f" If not, {diagnostic.fix}"
                diagnostic = diagnostic._replace(fix=fix, option_fix=None)
        result.append(diagnostic)
    return result
