"""Checks one compilation, statement by statement, and reports the first fault of each."""

import re
from collections.abc import Callable

from emulator.arithmetic.numbers import Precision
from emulator.cards import Place
from emulator.checker.constants import LARGEST_COUNT, first_operand
from emulator.checker.expressions import ExpressionChecker
from emulator.checker.flow import Flow
from emulator.checker.mistakes import LATE_STAR_CARD, explain, likely_keyword
from emulator.checker.names import LIBRARY_FUNCTIONS, Names, check_spelling, described
from emulator.checker.scanner import Scanner
from emulator.checker.storage import Storage
from emulator.checker.units import Kind, Statement, Symbol, Unit, is_real_name
from emulator.decks.columns import USE_COLUMNS, joined_by_mistake
from emulator.decks.jobs import Compilation
from emulator.decks.statements import (
    CONTINUATION_CARDS,
    LAST_COLUMN,
    MARGIN,
    SourceStatement,
    is_continuation,
    statements,
)
from emulator.diagnostics import DeckError, Diagnostic, error, rejection, warning
from emulator.syntax import nodes
from emulator.syntax.dialects import foreign_statement
from emulator.syntax.formats import parse_format
from emulator.syntax.forms import Form, form_of
from emulator.syntax.nodes import Applied, Name
from emulator.syntax.parser import Unparsable, parse

LONGEST_DISK_RECORD = 200
_DISK_ERROR = 60  # 1620: the one error that does not stop the job


def check_unit(
    compilation: Compilation, precision: Precision, report: Callable[[Diagnostic], None]
) -> Unit:
    sources = list(statements(compilation.cards))
    unit = Unit(precision, sources[0].place())
    unit.traces_arithmetic, unit.traces_if = compilation.traces_arithmetic, compilation.traces_if
    checker = _UnitChecker(unit, report, sources[-1].place())
    for source in sources:
        checker.check(source)
    checker.finish()
    return unit


class _UnitChecker:
    def __init__(self, unit: Unit, report: Callable[[Diagnostic], None], end: Place) -> None:
        self.unit, self.report, self.end = unit, report, end
        self.names = Names(unit)
        self.flow = Flow(report)
        self.storage = Storage(unit, self.names, report)
        self.expressions = ExpressionChecker(unit, self.names, report)
        self.is_first = True
        self.executing = False
        self.returns = False
        self.may_be_subprogram = self.meant_to_define_disk = False
        self.first_disk_statement: Place | None = None

    def check(self, source: SourceStatement) -> None:
        if source.number is not None and (not source.number or is_continuation(source.cards[0])):
            source = source._replace(number=None)  # 1620: 0 is no number at all
        node, source = None, self._without_leading_signs(source)
        self.expressions.begin_statement()
        try:
            self.flow.define(source)
            node = self._checked(source, self._parsed(source))
            self.unit.statements.append(Statement(source, node))
            if self.expressions.mixed_mode:
                self.report(self.expressions.mixed_mode)
        except DeckError as fault:
            (diagnostic,) = fault.diagnostics
            if diagnostic.ibm == f"ERROR {_DISK_ERROR}":
                # The job will run, so the statement keeps its place and excuses nothing else.
                self.report(diagnostic._replace(severity="warning"))
                self.meant_to_define_disk = True
                node = nodes.DefineDisk(0, 0)
                self.unit.statements.append(Statement(source, node))
            else:
                self.report(_blamed_on_margin(diagnostic, source))
                self._assume_meaning(source)
        self.flow.follow(source, node)
        self.is_first = False
        if node and not isinstance(node, nodes.Declaration | nodes.StatementFunction):
            self.executing = True

    def finish(self) -> None:
        unit = self.unit
        self.flow.finish()
        self.storage.lay_out()
        if unit.keyword and not self.returns:
            self.report(error(self.end, f"{unit.name} has no RETURN", 58, "put one before END"))
        if self.first_disk_statement and not (
            unit.keyword or unit.disk or self.meant_to_define_disk
        ):
            message = "the program uses the disk, but has no DEFINE DISK"
            self.report(warning(self.first_disk_statement, message, _DISK_ERROR))

    def _without_leading_signs(self, source: SourceStatement) -> SourceStatement:
        """1620: the digit of + and of - is 0, so they pass for a statement number's zeros."""
        signs = len(source.text) - len(source.text.lstrip("+-"))
        if not signs or source.number or is_continuation(source.cards[0]):
            return source
        message = f"the 1620 passed over this {source.text[0]}, and began a new statement"
        self.report(warning(source.place(), message, fix="to continue, put a digit in column 6"))
        return source._replace(text=source.text[signs:], offsets=source.offsets[signs:])

    def _parsed(self, source: SourceStatement) -> nodes.Node:
        if len(source.cards) > CONTINUATION_CARDS + 1:
            place = Place(source.cards[CONTINUATION_CARDS + 1], MARGIN)
            message = f"a statement has at most {CONTINUATION_CARDS} continuation cards"
            raise rejection(place, message, 23, "split it into two statements")
        if is_continuation(source.cards[0]):
            raise _stray_continuation(source)
        if form_of(source) is Form.FORMAT:
            return parse_format(source, self.report)
        try:
            return parse(source)
        except Unparsable as stop:
            scanner = Scanner(source, self.names, self.unit.precision)
            raise DeckError(explain(scanner, stop.index, self.executing)) from None

    def _assume_meaning(self, source: SourceStatement) -> None:
        """Take what a faulty statement plainly meant, so that one slip is one error."""
        self.flow.excuse_numbers_on(source)
        text = source.text
        keyword = None if form_of(source) is Form.ASSIGNMENT else likely_keyword(text)
        self.returns |= keyword == "RETURN" or text.endswith("RETURN")
        self.meant_to_define_disk |= keyword == "DEFINE DISK"
        if keyword in ("DIMENSION", "COMMON") or re.match("REAL|INTEGER", keyword or text):
            self._assume_arrays(source, keyword)
        elif self.is_first and (header := re.match(r"\w*?(SUBROUTINE|FUNCTION)(\w*)", text)):
            self.unit.keyword, self.unit.name = header[1], header[2]
        else:
            self.may_be_subprogram |= self.is_first or keyword in ("SUBROUTINE", "FUNCTION")

    def _assume_arrays(self, source: SourceStatement, keyword: str | None) -> None:
        text = source.text
        length = len(keyword or ("REAL" if text[0] == "R" else "INTEGER"))
        # The first name runs on from the keyword, which may have a letter too many or too few.
        slips = (0, -1, 1) if keyword and not text.startswith(keyword) else (0,)
        tails = " ".join(text[length + slip :] for slip in slips)
        for name in re.findall(r"([A-Z][A-Z0-9]*)[^A-Z0-9, ]?\(", tails):
            symbol = self.unit.symbols.setdefault(name, Symbol(name, Kind.ARRAY, source.place()))
            if symbol.kind is Kind.VARIABLE:
                symbol.kind = Kind.ARRAY

    def _checked(self, source: SourceStatement, node: nodes.Node) -> nodes.Node:
        match node:
            case nodes.Assignment():
                return self._assignment(source, node)
            case nodes.GoTo() | nodes.ComputedGoTo() | nodes.If() | nodes.IfSenseSwitch():
                self._branch(node)
            case nodes.Do(last, loop):
                if loop.start.place.card is not source.cards[0]:
                    message = "the 1620 loses a DO whose = is not on its first card"
                    raise rejection(source.place(), message, 59)
                self.expressions.loop(loop)
                self.flow.open_loop(last)
            case nodes.Simple(keyword):
                self._simple(source, keyword)
            case nodes.Dimension(arrays):
                for array in arrays:
                    self.storage.dimension(array)
            case nodes.Common(names):
                for name in names:
                    self.storage.common(name)
            case nodes.Equivalence(lists):
                for references in lists:
                    self.storage.equivalence(references)
            case nodes.Subprogram():
                self._header(source, node)
            case nodes.Call(name, arguments):
                self.names.subroutine(name, bool(arguments))
                self.expressions.call(name, arguments, wants_value=False)
            case nodes.Link(program):
                self.unit.links.append(program)
            case nodes.Transfer(keyword, label, items):
                self.flow.refer(label, to_format=True)
                self.expressions.items(items, 28)
                if keyword.endswith("TAPE"):
                    self.report(warning(source.place(), "this machine has no paper tape"))
            case nodes.DefineDisk():
                self._define_disk(source, node)
            case nodes.DiskTransfer():
                self._disk_transfer(source, node)
        return node

    def _assignment(self, source: SourceStatement, node: nodes.Assignment) -> nodes.Node:
        target = node.target
        if isinstance(target, Name):
            self._check_target(source, target)
            self.names.variable(target)
        elif self.names.takes_subscripts(target):
            self.expressions.element(target)
        else:
            return self._statement_function(target, node.value)
        self.expressions.is_real(node.value)
        return node

    def _check_target(self, source: SourceStatement, target: Name) -> None:
        if len(target.name) > 6 and (foreign := foreign_statement(source.text)):
            raise rejection(target.place, foreign.message, 8, foreign.fix)

    def _statement_function(self, target: Applied, value: nodes.Expression) -> nodes.Node:
        self.names.check_new_function(target, self.executing)
        name, dummies = target.name, self._dummies(target)
        self.names.declare(target, Kind.STATEMENT_FUNCTION).dummies = self.names.private = dummies
        try:
            for dummy in dummies.values():
                self._check_unused(dummy)
            self.expressions.is_real(value)
        finally:
            self.names.private = {}
        return nodes.StatementFunction(name, value)

    def _dummies(self, target: Applied) -> dict[str, Symbol]:
        dummies: dict[str, Symbol] = {}
        for dummy in target.arguments:
            if not isinstance(dummy, Name) or dummy.name in dummies:
                name = self.names.declare(target, Kind.ARRAY).name
                message = f"this defines a function {name}, whose dummies must be distinct names"
                fix = f"if {name} is an array, give it a DIMENSION"
                raise rejection(first_operand(dummy).place, message, 36, fix)
            check_spelling(dummy)
            dummies[dummy.name] = Symbol(dummy.name, Kind.VARIABLE, dummy.place)
        return dummies

    def _check_unused(self, dummy: Symbol) -> None:
        """1620: a statement function's dummy is free for any use afterward, but not before."""
        if symbol := self.unit.symbols.get(dummy.name):
            message = f"{described(symbol)}, so it cannot be a statement function's dummy"
            number = {Kind.VARIABLE: 36, Kind.ARRAY: 3}.get(symbol.kind, 9)
            raise rejection(dummy.place, message, number, "give the dummy a name of its own")

    def _branch(self, node: nodes.Branch) -> None:
        if isinstance(node, nodes.If):
            self.expressions.is_real(node.test)
        elif isinstance(node, nodes.IfSenseSwitch):
            self._sense_switch(node.switch)
        for label in (node.target,) if isinstance(node, nodes.GoTo) else node.targets:
            self.flow.refer(label, to_format=False)
        if isinstance(node, nodes.ComputedGoTo):
            if is_real_name(node.selector.name):
                message = "a computed GO TO chooses by an integer variable"
                raise rejection(node.selector.place, message, 16, "begin its name with I to N")
            self.names.variable(node.selector)

    def _sense_switch(self, switch: nodes.Integer) -> None:
        if switch.value > LARGEST_COUNT:
            raise rejection(switch.place, "the sense switches are numbered 1 to 4", 56)
        if switch.value > 4:
            message = f"the console has switches 1 to 4; number {switch.value} always reads off"
            self.report(warning(switch.place, message))

    def _simple(self, source: SourceStatement, keyword: str) -> None:
        if keyword == "CONTINUE" and source.number is None:
            raise rejection(source.place(), "CONTINUE must have a statement number", 54)
        if keyword == "RETURN":
            self.returns = True
            if not (self.unit.keyword or self.may_be_subprogram):
                message = "a main program has nothing to RETURN to"
                raise rejection(source.place(), message, 57, "finish with CALL EXIT or STOP")
        if keyword == "END" and source.text != keyword:
            foreign = foreign_statement(source.text)
            if foreign and source.place() != self.end:
                raise rejection(source.place(), foreign.message, fix=foreign.fix)
            message = "the 1620 reads this as END, so the source stops here"
            if foreign:
                message = f"{foreign.message}; {message}"
            self.report(warning(source.place(), message, fix=foreign.fix if foreign else None))

    def _header(self, source: SourceStatement, header: nodes.Subprogram) -> None:
        if not self.is_first:
            message = f"{header.keyword} must be the first statement of its subprogram"
            raise rejection(source.place(), message, 30, "close the program before it with END")
        self.unit.keyword, self.unit.name = header.keyword, header.name.name
        is_function = header.keyword == "FUNCTION"
        # 1620: even a subroutine's name is a variable inside it. A FUNCTION with a library name
        # passes until that variable is set.
        if not (is_function and header.name.name in LIBRARY_FUNCTIONS):
            self.names.declare(header.name, Kind.VARIABLE)
        if is_function and not header.dummies:
            raise rejection(header.name.place, "a FUNCTION has at least one dummy argument", 31)
        for name in header.dummies:
            if self.names.find(name.name):
                raise rejection(name.place, f"{name.name} is named twice in this statement", 31)
            dummy = self.names.declare(name, Kind.VARIABLE)
            dummy.is_dummy = True
            self.unit.dummies.append(dummy)

    def _define_disk(self, source: SourceStatement, disk: nodes.DefineDisk) -> None:
        unit = self.unit
        digits = disk.values * max(unit.precision.size(True), unit.precision.size(False))
        if unit.keyword or unit.disk:
            message = "DEFINE DISK stands once, in the main program; this one is passed over"
            raise rejection(source.place(), message, _DISK_ERROR)
        if digits > LONGEST_DISK_RECORD:
            message = f"a disk record holds {LONGEST_DISK_RECORD} digits, and these need {digits}"
            raise rejection(source.place(), message, _DISK_ERROR)
        if disk.records > unit.precision.largest_integer:
            raise rejection(source.place(), "the number of records is too long", _DISK_ERROR)
        unit.disk = disk

    def _disk_transfer(self, source: SourceStatement, node: nodes.DiskTransfer) -> None:
        self.first_disk_statement = self.first_disk_statement or source.place()
        self.expressions.record_number(node.record)
        if not node.items and node.keyword != "FIND":
            raise rejection(source.place(len(source.text)), f"{node.keyword} needs a list", 42)
        self.expressions.items(node.items, 41)
        items = [item for item in node.items if not isinstance(item, nodes.ImpliedDo)]
        whole = [isinstance(item, Name) and self.names.is_array(item.name) for item in items]
        if len(set(whole)) > 1:
            message = "a disk list holds either whole arrays or single values, not both"
            raise rejection(items[whole.index(not whole[0])].place, message, 43)


def _blamed_on_margin(fault: Diagnostic, source: SourceStatement) -> Diagnostic:
    """Two statements run together make nonsense, and the nonsense is not the cause."""
    card = joined_by_mistake(source.cards)
    if card is None or ((other := foreign_statement(source.text)) and other.fix == fault.fix):
        return fault
    message = (
        "this card starts too far left, as free form would;"
        f" its column 6 joins it to the statement on line {source.cards[0].line}"
    )
    if card.text.startswith("*"):
        message = "a comment that begins with * is FORTRAN 77"
        return fault._replace(place=Place(card), message=message, fix="put a C in column 1")
    return fault._replace(place=Place(card, MARGIN), message=message, fix=USE_COLUMNS)


def _stray_continuation(source: SourceStatement) -> DeckError:
    card = source.cards[0]
    number = 36 if form_of(source) is Form.ASSIGNMENT else 1
    if foreign := foreign_statement(card.text[:LAST_COLUMN].replace(" ", "")):
        return rejection(Place(card), foreign.message, number, foreign.fix)
    if card.text.startswith("*"):
        message, fix = LATE_STAR_CARD
    elif card.text[: MARGIN - 1].strip():
        message = "column 6 is not blank, which marks a continuation card, and none can stand here"
        fix = USE_COLUMNS
    else:
        message = "this continuation card has no statement to continue"
        fix = "a comment or a blank card ends a statement; move it"
    return rejection(Place(card, MARGIN), message, number, fix)
