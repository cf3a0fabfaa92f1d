"""The 7090's rules for names and constants."""

from emulator.checker.names import Names
from emulator.checker.program_units import Kind, Symbol, Unit
from emulator.checker.typed import Constant
from emulator.diagnostics import Report, rejection, warning
from emulator.machines.ibm7090.decimals import real_constant
from emulator.machines.ibm7090.dialect import DIALECT
from emulator.machines.ibm7090.numbers import LARGEST_INTEGER
from emulator.machines.ibm7090.words import real_of
from emulator.syntax.nodes import Applied, Integer, Real, Reference

FUNCTION_NAMES = "a function's name has 4 to 7 characters, and ends in F"


def is_function_name(name: str) -> bool:
    """Say whether a name, before a parenthesis, is a library, built-in or statement function."""
    return 4 <= len(name) <= 7 and name.endswith("F")


class Names7090(Names):
    """The names of one unit.

    7090: a declaration may stand anywhere. So the checker first gathers the dimensions of each
    array in `sizes`, and the names on F cards in `passed`.
    """

    def __init__(self, unit: Unit, report: Report) -> None:
        super().__init__(unit, DIALECT)
        self._report = report
        self.sizes: dict[str, tuple[int, ...]] = {}
        self.passed: set[str] = set()

    def constant(self, constant: Integer | Real) -> Constant:
        if isinstance(constant, Integer):
            if (value := constant.value & LARGEST_INTEGER) != constant.value:
                message = f"an integer is at most {LARGEST_INTEGER}, so this one becomes {value}"
                self._report(warning(constant.place, message, fix="add a point to make it real"))
            return Constant(value, False, str(constant.value))
        if (real := real_constant(constant.text.rstrip("E+-"))) is None:
            raise rejection(constant.place, "a real lies from about 1.5E-39 to 1.7E38")
        return Constant(real_of(real), True, constant.text)

    def statement_function(self, name: str) -> Symbol | None:
        return self.symbols.get(name + "()")

    def declare(self, reference: Reference, kind: Kind) -> Symbol:
        name = reference.name
        if kind is Kind.STATEMENT_FUNCTION:  # a variable may have the same name
            symbol = self.symbols[name + "()"] = Symbol(name, kind, reference.place)
            symbol.real = not name.startswith("X")
            return symbol
        symbol = super().declare(reference, Kind.ARRAY if name in self.sizes else kind)
        symbol.dimensions = self.sizes.get(name, ())
        return symbol

    def check_spelling(self, reference: Reference) -> None:
        if not (isinstance(reference, Applied) and is_function_name(reference.name)):
            super().check_spelling(reference)

    def takes_subscripts(self, reference: Reference) -> bool:
        if is_function_name(reference.name):
            return False
        if reference.name in self.sizes:
            self.stored(reference)
        symbol = self.find(reference.name)
        if symbol and symbol.is_dummy and symbol.kind is Kind.VARIABLE:
            return False
        return super().takes_subscripts(reference)

    def check_new_function(self, target: Reference) -> None:
        name = target.name
        if name in self.sizes:
            message = f"{name} ends in F, so it is a function here, and no array"
            raise rejection(target.place, message)
        if not is_function_name(name):
            if not self.find(name):
                self.declare(target, Kind.ARRAY)  # so that each later use is not an error too
            message = f"{name} has no DIMENSION, and cannot name a function"
            fix = f"if it is an array, give it one; {FUNCTION_NAMES}"
            raise rejection(target.place, message, fix=fix)
        if self.is_executing:
            message = f"{name} ends in F, so this defines a function, and it is too late for one"
            fix = "a statement function comes before all executable statements"
            raise rejection(target.place, message, fix=fix)
        if earlier := self.statement_function(name):
            raise rejection(target.place, f"{earlier}, so it cannot be defined again")

    def check_new_array(self, array: Reference) -> None:
        if is_function_name(array.name):
            message = f"{array.name} cannot name an array, since {FUNCTION_NAMES}"
            raise rejection(array.place, message, fix="choose a name that does not end in F")
        self.check_spelling(array)

    def check_shared_element(self, array: Reference) -> None:
        """Accept any subscript in an EQUIVALENCE. 7090: even a plain variable may have one."""

    def check_subroutine(self, name: Reference, has_arguments: bool) -> None:
        self.check_spelling(name)
        if name.name == self.unit.name and self.unit.keyword:
            message = f"{name.name} calls itself, and FORTRAN II had no recursion"
            raise rejection(name.place, message)
