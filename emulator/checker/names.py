"""Keeps the symbol table of a program unit, and refuses a name that is used in two ways."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from emulator.cards import Place
from emulator.checker.program_units import Kind, Symbol, Unit
from emulator.checker.typed import Constant
from emulator.diagnostics import rejection
from emulator.syntax.causes import Cause
from emulator.syntax.dialect import Dialect
from emulator.syntax.nodes import Integer, Label, Name, Real, Reference

LONGEST_NAME = 6
MOST_DIMENSIONS = 3


class Names(ABC):
    """The symbol table of one program or subprogram. Each `check_` method may raise `DeckError`."""

    def __init__(self, unit: Unit, dialect: Dialect) -> None:
        self.unit = unit
        self.symbols = unit.symbols
        self.largest_count = dialect.largest_count
        self.private: dict[str, Symbol] = {}  # the dummies of the statement function being read
        self.is_executing = False  # It turns true at the first executable statement.

    @abstractmethod
    def constant(self, constant: Integer | Real) -> Constant:
        """Convert a constant to the machine's own number."""

    @abstractmethod
    def check_new_array(self, array: Reference) -> None:
        """Check a name that a DIMENSION statement declares."""

    @abstractmethod
    def check_shared_element(self, array: Reference) -> None:
        """Check a name that has a subscript in an EQUIVALENCE statement."""

    @abstractmethod
    def check_subroutine(self, name: Reference, has_arguments: bool) -> None:
        """Check the name in a CALL statement."""

    def takes_one_argument(self, name: str) -> bool:
        """Say whether a name is that of a library function with exactly one argument."""
        return False

    def takes_whole_arrays(self, function: str) -> bool:
        """Say whether a function may be given an array by its name alone."""
        symbol = self.find(function)
        return symbol is None or symbol.kind is Kind.SUBPROGRAM

    def find(self, name: str) -> Symbol | None:
        """Return the symbol that a name stands for here, or None if the name is new."""
        return self.private.get(name) or self.symbols.get(name)

    def is_array(self, name: str) -> bool:
        """Say whether a name has been declared as an array."""
        symbol = self.find(name)
        return symbol is not None and symbol.kind is Kind.ARRAY

    def declare(self, reference: Reference, kind: Kind) -> Symbol:
        """Add a new name to the table."""
        self.check_spelling(reference)
        symbol = self.symbols[reference.name] = Symbol(reference.name, kind, reference.place)
        return symbol

    def set_dummies(self, dummies: Iterable[Name]) -> dict[str, Symbol]:
        """Make these names the dummies of the statement function that is being checked."""
        self.private = {name: Symbol(name, Kind.VARIABLE, place) for place, name in dummies}
        return self.private

    def stored(self, reference: Reference) -> Symbol:
        """Return the symbol of a variable or array, declaring a new name as a variable.

        Raise `DeckError` if the name belongs to a function or a subroutine.
        """
        self.check_spelling(reference)
        symbol = self.find(reference.name) or self.declare(reference, Kind.VARIABLE)
        if symbol.kind not in (Kind.VARIABLE, Kind.ARRAY):
            message = f"{symbol}, so it cannot also be a variable"
            raise rejection(reference.place, message, Cause.SUBPROGRAM_OR_VARIABLE)
        return symbol

    def variable(self, reference: Reference) -> Symbol:
        """Return the symbol for a name that is used as a single value, declaring it if new."""
        return self.stored(reference)

    def takes_subscripts(self, reference: Reference) -> bool:
        """Say whether a name before a parenthesis is an array, and not a function.

        Raise `DeckError` if it is already a plain variable.
        """
        self.check_spelling(reference)
        symbol = self.find(reference.name)
        if symbol and symbol.kind is Kind.VARIABLE:
            message = f"{symbol}, so it cannot take subscripts or arguments"
            fix = "an array needs a DIMENSION before its use"
            raise rejection(reference.place, message, Cause.ARRAY_OR_VARIABLE, fix)
        return self.is_array(reference.name)

    def check_new_function(self, target: Reference) -> None:
        """Check the left side of NAME(...)=, where NAME is no array and so defines a function."""
        name = target.name
        fix = f"if {target.name} is an array, give it a DIMENSION"
        if symbol := self.find(name):
            message = f"{symbol}, so it cannot be defined here"
            raise rejection(target.place, message, Cause.BAD_LEFT_SIDE, fix)
        if self.is_executing:
            self.declare(target, Kind.ARRAY)  # so that each later use is not an error too
            message = f"{name} has no DIMENSION, and it is too late for a statement function"
            fix += "; a statement function comes before all executable statements"
            raise rejection(target.place, message, Cause.LATE_FUNCTION, fix)

    def check_spelling(self, reference: Reference) -> None:
        """Check that a name is not too long."""
        if len(reference.name) > LONGEST_NAME:
            message = f"the name {reference.name} has more than {LONGEST_NAME} characters"
            fix = "shorten it, or put in a missing operator"
            raise rejection(reference.place, message, Cause.LONG_NAME, fix)

    def check_label(self, label: Label) -> None:
        """Check that a statement number is not too large."""
        self.check_count(label.number, label.place, "a statement number")

    def check_dimension(self, size: Integer, earlier_sizes: int) -> None:
        """Check one dimension of an array, which has `earlier_sizes` others before it."""
        self.check_count(size.value, size.place, "a dimension")
        if earlier_sizes == MOST_DIMENSIONS:
            message = "an array has at most three dimensions"
            raise rejection(size.place, message, Cause.BAD_DIMENSION)

    def check_count(self, count: int, place: Place, what: str) -> None:
        """Refuse a statement number, dimension or the like that is above the dialect's largest.

        `what` names the kind of number in the message.
        """
        if count > self.largest_count:
            message = f"{what} is at most {self.largest_count}"
            raise rejection(place, message, Cause.NUMBER_TOO_LARGE)

    def dimensions(self, sizes: Iterable[object]) -> tuple[int, ...]:
        """Check an array's dimensions, and return them."""
        constants = [size for size in sizes if isinstance(size, Integer)]
        for earlier, size in enumerate(constants):
            self.check_dimension(size, earlier)
        return tuple(size.value or 1 for size in constants)
