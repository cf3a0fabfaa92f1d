"""Finds where a run used a value that the program never set, and tries other values there.

The 1620 did not clear its core, so such a variable held digits left over from an earlier job. The
emulator reads it as zero, which makes a sum that was never begun look right.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal

from emulator.diagnostics import Diagnostic
from emulator.session import CompiledDeck, Session

# These are the topics of the warnings for a variable, a disk record and a stray subscript.
_TOPICS = ("unset", "unwritten", "outside core")

# A filling gives the value for the nth cell of core, which is real or not. Cells get different
# values, so that two unset variables do not cancel.
Filling = Callable[[int, bool], Decimal]
FILLINGS: tuple[Filling, ...] = (
    lambda n, real: Decimal(1000 + n).scaleb(9) if real else Decimal(9001 + n % 997),
    lambda n, real: -Decimal(1000 + n).scaleb(9) if real else -Decimal(9001 + n % 997),
    lambda n, real: Decimal(1370 + n).scaleb(-3) if real else Decimal(1 + n % 7),
)


def uses_of_leftovers(warnings: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Return those of a run's warnings that report a value that was never set."""
    return [warning for warning in warnings if warning.topic in _TOPICS]


def is_in_a_test(use: Diagnostic, deck: CompiledDeck) -> bool:
    """Say whether an IF used the value. No trial can show that an IF never turns on it."""
    return any(
        source.text.startswith("IF(")
        and any((card.path, card.line) == (use.path, use.line) for card in source.cards)
        for unit in deck.units
        for source, _ in unit.statements
    )


def fill_core(session: Session, filling: Filling) -> None:
    """Give a value to each variable and element that has none, before the run begins."""
    inspector = session.inspector
    count = 0
    for unit in inspector.program.units:
        for variable in inspector.unit_variables(unit).values():
            real = variable.symbol.real
            for index in range(variable.symbol.length):
                count += 1
                number = inspector.numbers.nearest(filling(count, real), real)
                if number is not None and variable.element(index) is None:
                    variable.core.store(
                        variable.start + index * inspector.numbers.size(real), number
                    )
