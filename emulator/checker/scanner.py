"""Reads the parts of a faulty statement from the left, and raises the first fault that it meets.

The grammar can say only where a statement stops making sense. IBM's number depends on what its
compiler was reading at that point, and on the names that it had passed on the way.
"""

import re
from typing import NoReturn

from emulator.arithmetic.numbers import Precision
from emulator.cards import CHARACTER_CODES
from emulator.checker.constants import SUBSCRIPT_FORMS, TWO_SIGNS, constant_value
from emulator.checker.flow import check_size
from emulator.checker.names import LIBRARY_FUNCTIONS, Names, check_spelling
from emulator.checker.units import Kind, is_real_name
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import rejection
from emulator.syntax.nodes import Integer, Label, Name, Real

NAME = "[A-Z][A-Z0-9]*"
_REAL = r"([0-9]+\.[0-9]*|\.[0-9]+)(E[-+]?[0-9]*)?"
_LIST = "a list holds variables, elements and implied DOs, with commas between"
_DO_PARAMETER = "a DO takes only unsigned integers and plain integer variables"
_ASSIGN_FIRST = "assign the value to a variable first"
_UNCLOSED = "a ( is never closed"


class Scanner:
    def __init__(self, source: SourceStatement, names: Names, precision: Precision) -> None:
        self.source, self.names, self.precision = source, names, precision
        self.text, self.index = source.text, 0
        self.takes_whole_arrays = False
        self.stray_comma = 38  # among arguments, IBM blames a comma in parentheses on the call

    def sees(self, pattern: str) -> str:
        found = re.compile(pattern).match(self.text, self.index)
        return found[0] if found else ""

    def take(self, pattern: str) -> str:
        found = self.sees(pattern)
        self.index += len(found)
        return found

    def need(self, pattern: str, number: int, message: str, fix: str | None = None) -> str:
        return self.take(pattern) or self.fail(number, message, fix)

    def need_end(self, number: int, message: str, fix: str | None = None) -> None:
        if self.sees("."):
            self.fail(number, message, fix)

    def fail(self, number: int, message: str, fix: str | None = None) -> NoReturn:
        found = self.sees(".")
        if found and found not in CHARACTER_CODES:
            message = f"the 1620 has no character {found!r}"
            fix = "write a power with **" if found == "^" else None
        raise rejection(self.source.place(self.index), message, number, fix)

    def name(self) -> Name | None:
        place, name = self.source.place(self.index), self.take(NAME)
        return Name(place, name) if name else None

    def label(self, number: int, message: str) -> None:
        check_size(Label(self.source.place(self.index), int(self.need("[0-9]+", number, message))))
        if self.sees(r"\("):
            self.fail(1, "a ( cannot follow a statement number")

    def constant(self) -> Integer | Real | None:
        place = self.source.place(self.index)
        constant: Integer | Real
        if text := self.take(_REAL):
            constant = Real(place, text)
        elif text := self.take("[0-9]+"):
            constant = Integer(place, int(text))
        else:
            return None
        constant_value(constant, self.precision)
        if self.sees(r"\("):
            self._missing_operator()
        return constant

    def reference(self, name: Name) -> bool:
        """Read a variable or an element. False, at its (, for a name that can only be called."""
        if not self.sees(r"\("):
            (self.names.stored if self.takes_whole_arrays else self.names.variable)(name)
            return True
        if not self.names.takes_subscripts(name):
            return False
        self.index += 1
        self._subscript()
        while self.take(","):
            self._subscript()
        self.need(r"\)", 5, SUBSCRIPT_FORMS if self.sees(".") else _UNCLOSED)
        return True

    def _subscript(self) -> None:
        if not self.sees(r"[0-9]+\*") and self.take("[0-9]+"):
            return
        self.take(r"[0-9]+\*")
        start, name = self.index, self.name()
        is_plain = not self.sees(r"\(")
        if not (name and self.reference(name) and is_plain and not is_real_name(name.name)):
            self.index = start
            self.fail(5, SUBSCRIPT_FORMS)
        self.take("[-+][0-9]+")

    def expression(self) -> None:
        """Read as far as a comma, a ) or the end."""
        self.take("[-+]+")
        self._operand()
        while self.take(r"\*\*|[-+*/]"):
            self._operand()
        if self.sees("E[-+]?[0-9]") and re.search(r"\b[0-9]+$", self.text[: self.index]):
            self.fail(38, "a real constant needs a point", "write 1.E5, not 1E5")
        if self.sees("[A-Z0-9(]"):
            self._missing_operator()
        if stray := self.sees("[^,)]"):
            self.fail(38, f"{stray!r} cannot stand here")

    def _missing_operator(self) -> NoReturn:
        self.fail(38, "an operator is missing here", "a product needs *, as in 2.*X")

    def _operand(self) -> None:
        if self.take(r"\("):
            self._enclosed(self.stray_comma, "a comma stands inside plain parentheses")
        elif name := self.name():
            if name.name in LIBRARY_FUNCTIONS and self.take(r"\("):
                self._enclosed(38, f"{name.name} takes one argument")
            elif not self.reference(name):
                self._arguments(name)
        elif self.sees("[-+]"):
            self.fail(38, "two operators stand together", "use parentheses, as in A*(-B)")
        elif not self.constant():
            self.fail(38, f"an operand is missing after {self.text[self.index - 1]}")

    def _enclosed(self, comma_error: int, about_comma: str) -> None:
        self.expression()
        if self.sees(","):
            self.fail(comma_error, about_comma)
        self.need(r"\)", 39, _UNCLOSED)

    def _arguments(self, function: Name) -> None:
        symbol, outside = (
            self.names.find(function.name),
            (self.takes_whole_arrays, self.stray_comma),
        )
        self.stray_comma = 40
        self.takes_whole_arrays = symbol is None or symbol.kind is Kind.SUBPROGRAM
        while self.take("[(,]"):
            if not self.sees(r"([-+]?\()*[-+]?[A-Z0-9.]"):
                missing = f"an argument of {function.name} is missing"
                self.fail(40, TWO_SIGNS if self.sees("[-+(]*[-+]{2}") else missing)
            self.expression()
        self.need(r"\)", 40, f"the ( after {function.name} is never closed")
        self.takes_whole_arrays, self.stray_comma = outside

    def integer_variable(self, number: int, message: str, fix: str | None = None) -> None:
        start, name = self.index, self.name()
        if name and self.sees(r"\("):
            self.names.takes_subscripts(name)
        elif name and self.reference(name) and not is_real_name(name.name):
            return
        self.index = start
        self.fail(number, message, fix)

    def loop(self, index_error: int, form: str) -> int:
        """Read I=1,N or I=1,N,2, and count the values."""
        message = "the index of a DO is an integer variable, without subscripts"
        self.integer_variable(index_error, message, "begin its name with I to N")
        self.need("=", 25, form)
        self._parameter()
        self.need(",", 25, self.why_loop_stops(form))
        self._parameter()
        if not self.take(","):
            return 2
        self._parameter()
        return 3

    def why_loop_stops(self, form: str) -> str:
        return _DO_PARAMETER if self.sees("[-+*/]") else form

    def _parameter(self) -> None:
        start, constant = self.index, self.constant()
        if not isinstance(constant, Integer):
            self.index = start
            self.integer_variable(25, _DO_PARAMETER, _ASSIGN_FIRST if self.sees("[^,)]") else None)

    def items(self, number: int) -> None:
        self.takes_whole_arrays = True
        self._item(number)
        while self.take(","):
            self._item(number)
        self.need_end(number, _LIST, _ASSIGN_FIRST if self.sees("[-+*/]") else None)

    def _item(self, number: int) -> None:
        if self.take(r"\("):
            self._implied_do(number)
        elif name := self.name():
            check_spelling(name)
            if not self.reference(name):
                fix = "give it a DIMENSION, or assign a function's value to a variable first"
                raise rejection(name.place, f"{name.name} is not an array", number, fix)
        else:
            self.fail(number, _LIST, _ASSIGN_FIRST if self.sees("[-0-9.]") else None)

    def _implied_do(self, number: int) -> None:
        form = "an implied DO is written (A(I),I=1,N) or (A(I),I=1,N,2)"
        while True:
            self._item(number)
            self.need(",", number, form)
            if self.sees(f"{NAME}="):
                break
        lacks_limit_or_step = self.loop(number, form) == 2 and not self.sees(".")
        self.need(r"\)", 25 if lacks_limit_or_step else number, self.why_loop_stops(form))
