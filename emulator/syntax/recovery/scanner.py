"""Reads the parts of a faulty statement from the left, and raises the first error that it meets.

The grammar can say only where a statement stops making sense. IBM's error number depends on what
its compiler was reading at that point, and on the names that it had passed on the way.
"""

import re
from collections.abc import Iterable
from typing import NoReturn, Protocol

from emulator.cards import Place
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import rejection
from emulator.syntax.causes import GIVE_DIMENSION, SUBSCRIPT_FORMS, TWO_SIGNS, Cause
from emulator.syntax.dialect import Dialect
from emulator.syntax.nodes import Integer, Label, Name, Real, Reference, is_real_name

NAME = "[A-Z][A-Z0-9]*"
_REAL = r"([0-9]+\.[0-9]*|\.[0-9]+)(E[-+]?[0-9]*)?"
_LIST = "a list holds variables, elements and implied DOs, with commas between"
_DO_PARAMETER = "a DO takes only unsigned integers and plain integer variables"
_ASSIGN_FIRST = "assign the value to a variable first"
_UNCLOSED = "a ( is never closed"

_FIXES_FOR_CHARACTERS = {
    "^": "write a power with **",
    "[": "write (",
    "]": "write )",
} | dict.fromkeys(
    "\u2010\u2011\u2012\u2013\u2014", "this is a word processor's dash; type a plain minus, -"
)


class KnownNames(Protocol):
    """The methods of `checker.names.Names` that the scanner uses. Each may raise `DeckError`."""

    def check_spelling(self, reference: Reference) -> None: ...
    def check_label(self, label: Label) -> None: ...
    def constant(self, constant: Integer | Real) -> object: ...
    def check_dimension(self, size: Integer, earlier_sizes: int) -> None: ...
    def check_new_array(self, array: Reference) -> None: ...
    def check_new_function(self, target: Reference) -> None: ...
    def check_shared_element(self, array: Reference) -> None: ...
    def check_subroutine(self, name: Reference, has_arguments: bool) -> None: ...
    def set_dummies(self, dummies: Iterable[Name]) -> object: ...
    def stored(self, reference: Reference) -> object: ...
    def variable(self, reference: Reference) -> object: ...
    def takes_subscripts(self, reference: Reference) -> bool: ...
    def takes_one_argument(self, name: str) -> bool: ...
    def takes_whole_arrays(self, function: str) -> bool: ...


class Scanner:
    """A cursor in a statement's text.

    A `cause` is IBM's error for the mistake. A `pattern` is a regular expression.
    """

    def __init__(self, source: SourceStatement, dialect: Dialect, names: KnownNames) -> None:
        self.source = source
        self.dialect = dialect
        self.names = names
        self.text = source.text
        self.index = 0
        self.takes_whole_arrays = False
        # IBM's error for a comma inside plain parentheses differs among a call's arguments.
        self.stray_comma = Cause.BAD_EXPRESSION

    @property
    def place(self) -> Place:
        """The card and column that the cursor has reached."""
        return self.source.place(self.index)

    def allows(self, construct: str) -> bool:
        """Return whether the dialect has a construct that not every dialect has."""
        return construct in self.dialect.constructs

    def sees(self, pattern: str) -> str:
        """Return the text that a pattern matches at the cursor, or "", without moving on."""
        found = re.compile(pattern).match(self.text, self.index)
        return found[0] if found else ""

    def take(self, pattern: str) -> str:
        """Move past the text that a pattern matches, and return that text, or ""."""
        found = self.sees(pattern)
        self.index += len(found)
        return found

    def need(self, pattern: str, cause: str, message: str, fix: str | None = None) -> str:
        """Move past the text that a pattern matches, or raise an error if it matches none."""
        return self.take(pattern) or self.fail(cause, message, fix)

    def need_end(self, cause: str, message: str, fix: str | None = None) -> None:
        """Raise an error if any text is left."""
        if self.sees("."):
            self.fail(cause, message, fix)

    def fail(self, cause: str, message: str, fix: str | None = None) -> NoReturn:
        """Raise `DeckError` at the cursor.

        If the machine lacks the character there, the error says that in place of `message`.
        """
        found = self.sees(".")
        if found and found not in self.dialect.characters:
            message = f"FORTRAN on the {self.dialect.machine} has no character {found!r}"
            fix = _FIXES_FOR_CHARACTERS.get(found)
        raise rejection(self.place, message, cause, fix)

    def bad_expression(self, message: str, fix: str | None = None) -> NoReturn:
        """Raise the error for a bad expression."""
        self.fail(Cause.BAD_EXPRESSION, message, fix)

    def name(self) -> Name | None:
        """Move past a name and return it, or return None if no name comes next."""
        place = self.place
        name = self.take(NAME)
        return Name(place, name) if name else None

    def need_name(self, cause: str, message: str) -> Name:
        """Read a name, or raise an error."""
        name = self.name() or self.fail(cause, message)
        self.names.check_spelling(name)
        return name

    def label(self, cause: str, message: str) -> None:
        """Read a statement number, or raise an error."""
        self.names.check_label(Label(self.place, int(self.need("[0-9]+", cause, message))))
        if self.sees(r"\("):
            self.fail(Cause.UNKNOWN_STATEMENT, "a ( cannot follow a statement number")

    def constant(self) -> Integer | Real | None:
        """Move past a number and return it, or return None if no number comes next."""
        place = self.place
        constant: Integer | Real
        if text := self.take(_REAL):
            constant = Real(place, text)
        elif text := self.take("[0-9]+"):
            constant = Integer(place, int(text))
        else:
            return None
        self.names.constant(constant)
        if self.sees(r"\(") and not self.allows("implied products"):
            self._missing_operator()
        return constant

    def reference(self, name: Name) -> bool:
        """Finish reading a variable or array element whose `name` was just read, and return True.

        If the name is a function's, return False with the cursor at its (.
        """
        if not self.sees(r"\("):
            (self.names.stored if self.takes_whole_arrays else self.names.variable)(name)
            return True
        if not self.names.takes_subscripts(name):
            return False
        self.index += 1
        self._subscript()
        while self.take(","):
            self._subscript()
        self.need(r"\)", Cause.BAD_SUBSCRIPT, SUBSCRIPT_FORMS if self.sees(".") else _UNCLOSED)
        return True

    def _subscript(self) -> None:
        if not self.sees(r"[0-9]+\*") and self.take("[0-9]+"):
            return
        self.take(r"[0-9]+\*")
        start = self.index
        name = self.name()
        is_plain = not self.sees(r"\(")
        if not (name and self.reference(name) and is_plain and not is_real_name(name.name)):
            self.index = start
            self.fail(Cause.BAD_SUBSCRIPT, SUBSCRIPT_FORMS)
        self.take("[-+][0-9]+")

    def expression(self) -> None:
        """Read an expression, as far as a comma, a ) or the end."""
        repeats = self.allows("repeated operators")
        implies = self.allows("implied products")
        self.take("[-+]+" if repeats else "[-+]")
        self._operand()
        last = ""
        while (operator := self.take(r"\*\*|[-+*/]")) or (implies and self.sees("[A-Z0-9(]")):
            if operator == last == "**" and not repeats:
                self.index -= 2
                self.bad_expression("a power of a power needs parentheses: A**(B**C)")
            self._operand()
            last = operator
        if self.sees("E[-+]?[0-9]") and re.search(r"\b[0-9]+$", self.text[: self.index]):
            self.bad_expression("a real constant needs a point", "write 1.E5, not 1E5")
        if self.sees("[A-Z0-9(]"):
            self._missing_operator()
        if stray := self.sees("[^,)]"):
            self.bad_expression(f"{stray!r} cannot stand here")

    def _missing_operator(self) -> NoReturn:
        self.bad_expression("an operator is missing here", "a product needs *, as in 2.*X")

    def _operand(self) -> None:
        if self.take(r"\("):
            self._enclosed(self.stray_comma, "a comma stands inside plain parentheses")
        elif name := self.name():
            if self.names.takes_one_argument(name.name) and self.take(r"\("):
                self._enclosed(Cause.BAD_EXPRESSION, f"{name.name} takes one argument")
            elif not self.reference(name):
                self._arguments(name)
        elif self.sees("[-+]"):
            self.bad_expression("two operators stand together", "use parentheses, as in A*(-B)")
        elif self.allows("text constants") and self.sees("[0-9]+H"):
            self._text()
        elif not self.constant():
            self.bad_expression(f"an operand is missing after {self.text[self.index - 1]}")

    def _text(self) -> None:
        start = self.index
        count = int(self.take("[0-9]+H")[:-1])
        if not 0 < count < len(self.source.spaced) - self.source.offsets[self.index - 1]:
            self.index = start
            message = f"{count}H is not followed by 1 or more characters, as many as it counts"
            self.bad_expression(message)

    def _enclosed(self, comma_error: str, about_comma: str) -> None:
        self.expression()
        if self.sees(","):
            self.fail(comma_error, about_comma)
        self.need(r"\)", Cause.UNBALANCED, _UNCLOSED)

    def _arguments(self, function: Name) -> None:
        outside = self.takes_whole_arrays, self.stray_comma
        self.takes_whole_arrays = self.names.takes_whole_arrays(function.name)
        self.stray_comma = Cause.BAD_ARGUMENTS
        while self.take("[(,]"):
            if not self.sees(r"([-+]?\()*[-+]?[A-Z0-9.]"):
                missing = f"an argument of {function.name} is missing"
                self.fail(Cause.BAD_ARGUMENTS, TWO_SIGNS if self.sees("[-+(]*[-+]{2}") else missing)
            self.expression()
        self.need(r"\)", Cause.BAD_ARGUMENTS, f"the ( after {function.name} is never closed")
        self.takes_whole_arrays, self.stray_comma = outside

    def integer_variable(self, cause: str, message: str, fix: str | None = None) -> None:
        """Read an integer variable with no subscripts, or raise an error."""
        start = self.index
        name = self.name()
        if name and self.sees(r"\("):
            self.names.takes_subscripts(name)
        elif name and self.reference(name) and not is_real_name(name.name):
            return
        self.index = start
        self.fail(cause, message, fix)

    def loop(self, index_error: str, form: str) -> int:
        """Read I=1,N or I=1,N,2, and return how many values follow the =.

        `index_error` is the `Cause` for a bad index, and `form` is the message for bad punctuation.
        """
        message = "the index of a DO is an integer variable, without subscripts"
        self.integer_variable(index_error, message, "begin its name with I to N")
        self.need("=", Cause.BAD_DO, form)
        self._parameter()
        self.need(",", Cause.BAD_DO, self.why_loop_stops(form))
        self._parameter()
        if not self.take(","):
            return 2
        self._parameter()
        return 3

    def why_loop_stops(self, form: str) -> str:
        """Return the message for an error among a loop's start, limit and step.

        That is `form`, unless the cursor is at an operator, which a DO does not allow.
        """
        return _DO_PARAMETER if self.sees("[-+*/]") else form

    def _parameter(self) -> None:
        start = self.index
        constant = self.constant()
        if not isinstance(constant, Integer):
            self.index = start
            fix = _ASSIGN_FIRST if self.sees("[^,)]") else None
            self.integer_variable(Cause.BAD_DO, _DO_PARAMETER, fix)

    def items(self, cause: str) -> None:
        """Read an input or output list, to the end of the statement."""
        self.takes_whole_arrays = True
        self._item(cause)
        while self.take(",+" if self.allows("loose lists") else ","):
            self._item(cause)
        self.need_end(cause, _LIST, _ASSIGN_FIRST if self.sees("[-+*/]") else None)

    def _item(self, cause: str) -> None:
        if self.take(r"\("):
            self._implied_do(cause)
        elif name := self.name():
            self.names.check_spelling(name)
            if not self.reference(name):
                raise rejection(name.place, f"{name.name} is not an array", cause, GIVE_DIMENSION)
        else:
            self.fail(cause, _LIST, _ASSIGN_FIRST if self.sees("[-0-9.]") else None)

    def _implied_do(self, cause: str) -> None:
        form = "an implied DO is written (A(I),I=1,N) or (A(I),I=1,N,2)"
        while True:
            self._item(cause)
            if self.allows("loose lists") and self.take(r"\)"):
                return
            self.need(",", cause, form)
            if self.sees(f"{NAME}="):
                break
        lacks_limit_or_step = self.loop(cause, form) == 2 and not self.sees(".")
        self.need(r"\)", Cause.BAD_DO if lacks_limit_or_step else cause, self.why_loop_stops(form))
