"""The 1620's rules for names and constants."""

from typing import cast

from emulator.checker.names import Names
from emulator.checker.program_units import Kind, Symbol
from emulator.checker.typed import Constant
from emulator.diagnostics import rejection
from emulator.machines.ibm1620 import errors
from emulator.machines.ibm1620.numbers import Precision, in_range
from emulator.machines.ibm1620.routines import FUNCTION_NAMES
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import Integer, Real, Reference


class Names1620(Names):
    """A symbol table in which the library's names are reserved, and arrays need subscripts."""

    @property
    def precision(self) -> Precision:
        """The number of digits in this program's reals and integers."""
        return cast(Precision, self.unit.numbers)

    def constant(self, constant: Integer | Real) -> Constant:
        precision = self.precision
        place = constant.place
        if isinstance(constant, Integer):
            if constant.value > precision.largest_integer:
                message = f"an integer has at most {precision.integer} digits"
                fix = "add a point to make it real, or lengthen integers with a *FANDK card"
                raise rejection(place, message, Cause.LONG_INTEGER, fix)
            return Constant(constant.value, False, str(constant.value))
        mantissa, has_exponent, exponent = constant.text.partition("E")
        if has_exponent and not exponent.lstrip("+-"):
            raise rejection(place, "the E of this constant has no digits after it", Cause.BAD_REAL)
        if len(exponent.lstrip("+-")) > 2:
            raise rejection(place, "an exponent has at most two digits", Cause.BAD_EXPRESSION)
        whole, _, fraction = mantissa.partition(".")
        # 1620: digits beyond the mantissa are dropped, so .999999999 is not 1.
        value = precision.cut(int(whole + fraction), len(fraction) - int(exponent or 0))
        if not in_range(value):
            raise rejection(place, "a real lies from .1E-99 to just below 1.E99", Cause.BAD_REAL)
        return Constant(value, True, constant.text)

    def takes_one_argument(self, name: str) -> bool:
        return name in FUNCTION_NAMES

    def variable(self, reference: Reference) -> Symbol:
        symbol = self.stored(reference)
        if symbol.kind is Kind.ARRAY:
            message = f"{symbol}, so it needs subscripts here"
            raise rejection(reference.place, message, Cause.ARRAY_OR_VARIABLE)
        return symbol

    def check_spelling(self, reference: Reference) -> None:
        super().check_spelling(reference)
        if (name := reference.name) in FUNCTION_NAMES:
            message = f"{name} is a library function, and can name nothing else"
            fix = f"call it as {name}(X), or choose another name"
            raise rejection(reference.place, message, errors.LIBRARY_NAME, fix)

    def check_dimension(self, size: Integer, earlier_sizes: int) -> None:
        if not size.value:
            message = f"a dimension is from 1 to {self.largest_count}"
            raise rejection(size.place, message, Cause.BAD_DIMENSION)
        super().check_dimension(size, earlier_sizes)

    def check_subroutine(self, name: Reference, has_arguments: bool) -> None:
        if name.name in FUNCTION_NAMES:
            message = f"{name.name} is a library function, not a subroutine"
            raise rejection(name.place, message, Cause.BAD_CALL)
        symbol = self.find(name.name) or self.declare(name, Kind.SUBPROGRAM)
        if symbol.kind is Kind.SUBPROGRAM:
            return
        cause = Cause.SUBPROGRAM_OR_VARIABLE
        if symbol.kind is Kind.STATEMENT_FUNCTION:
            cause = Cause.BAD_CALL
        elif symbol.kind is Kind.VARIABLE and has_arguments:
            cause = Cause.ARRAY_OR_VARIABLE
        raise rejection(name.place, f"{symbol}, so it cannot be called", cause)

    def check_new_array(self, array: Reference) -> None:
        self.check_spelling(array)
        symbol = self.find(array.name)
        if symbol and not (symbol.is_dummy and symbol.kind is Kind.VARIABLE):
            message = f"{array.name} is already mentioned on line {symbol.place.card.line}"
            fix = "put the DIMENSION first, even before COMMON"
            raise rejection(array.place, message, Cause.LATE_DIMENSION, fix)

    def check_shared_element(self, array: Reference) -> None:
        if (symbol := self.stored(array)).kind is not Kind.ARRAY:
            message = f"{symbol}, so it cannot take a subscript"
            fix = "put its DIMENSION first"
            raise rejection(array.place, message, Cause.BAD_EQUIVALENCE_NAME, fix)
