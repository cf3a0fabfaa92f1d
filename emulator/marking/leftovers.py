"""Finds where a run used a value that the program never set, and tries other values there.

The 1620 did not clear its core, so such a variable held digits left over from an earlier job. The
emulator reads it as zero, which makes a sum that was never begun look right.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal

from emulator.checker.typed import Operation
from emulator.diagnostics import Diagnostic
from emulator.session import CompiledDeck, Mistake, Number, Session, SourceStatement, Watcher

# These are the topics of the warnings for a variable, a disk record and a stray subscript.
_TOPICS = ("unset", "unwritten", "outside core")

# A filling takes a count n and whether the variable is real, and returns the value to give the nth
# variable or element. Each gets a different value, so that two unset variables do not cancel.
Filling = Callable[[int, bool], Decimal]
FILLINGS: tuple[Filling, ...] = (
    lambda n, real: Decimal(1000 + n).scaleb(9) if real else Decimal(9001 + n % 997),
    lambda n, real: -Decimal(1000 + n).scaleb(9) if real else -Decimal(9001 + n % 997),
    lambda n, real: Decimal(1370 + n).scaleb(-3) if real else Decimal(1 + n % 7),
)


def uses_of_leftovers(warnings: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Return the warnings that say that a run used a value that was never set."""
    return [warning for warning in warnings if warning.topic in _TOPICS]


def is_in_an_if(use: Diagnostic, deck: CompiledDeck) -> bool:
    """Say whether the warning `use` is about a card of one of the deck's IF statements."""
    return any(
        _is_an_if(source)
        and any((card.path, card.line) == (use.path, use.line) for card in source.cards)
        for unit in deck.units
        for source, _ in unit.statements
    )


def _is_an_if(statement: SourceStatement | None) -> bool:
    return statement is not None and statement.text.startswith("IF(")


class Trial(Watcher):
    """Watches a run whose unset variables were given values, and notes what each IF tests.

    If two trials have different `checksum`s, an IF tested something that was worked out from an
    unset value. The output alone cannot show that, since an IF may react to just one value.
    """

    sees_operations = True

    def __init__(self, filling: Filling) -> None:
        self._filling = filling
        self.checksum = 0

    def begin(self, session: Session) -> None:
        """Fill the unset variables of a session that has this watcher and has not yet run."""
        self._session = session
        _fill_core(session, self._filling)

    def starting(self, statement: SourceStatement) -> None:
        if _is_an_if(statement):
            tested = statement.text.removeprefix("IF(").rpartition(")")[0]
            with suppress(Mistake):  # This is no lone variable, so `operated` will get its value.
                self._note(*self._session.inspector.find_cells(tested).values())

    def operated(self, operation: Operation, operands: tuple[Number, ...], result: Number) -> None:
        if _is_an_if(self._session.statement):
            self._note(result)

    def _note(self, *values: Number | None) -> None:
        self.checksum = hash((self.checksum, str(values)))


def _fill_core(session: Session, filling: Filling) -> None:
    """Give a value to each variable and array element that has none."""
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
