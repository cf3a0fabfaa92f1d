"""Checks one program or subprogram, and reports the first error in each of its statements."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Protocol

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.expressions import ExpressionChecker
from emulator.checker.flow import Flow
from emulator.checker.names import LONGEST_NAME, Names
from emulator.checker.program_units import Kind, Statement, Symbol, Unit
from emulator.checker.typed import Action, Constant, Operation, Routine
from emulator.decks.blame import true_cause
from emulator.decks.statements import MARGIN, SourceStatement
from emulator.diagnostics import DeckError, Diagnostic, Report, rejection
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.dialect import Dialect, Form
from emulator.syntax.nodes import Applied, Name, first_operand, is_real_name
from emulator.syntax.parser import Parsed, Unparsable
from emulator.syntax.recovery.foreign import foreign_statement


class Storage(Protocol):
    """Takes a program unit's declarations, and then gives each name its address in core."""

    def dimension(self, array: Applied) -> None: ...
    def common(self, name: Name) -> None: ...
    def equivalence(self, references: tuple[nodes.Reference, ...]) -> None: ...
    def lay_out(self) -> None: ...


class UnitChecker(ABC):
    """Checks one program or subprogram, for the kinds of statement that every machine has.

    Each machine's subclass sets the attributes below, and adds its own statements and rules.
    """

    dialect: Dialect
    # The routine that carries out each keyword. "GOTO" chooses the target of a computed GO TO.
    statement_routines: dict[str, Routine]
    names: Names
    flow: Flow
    storage: Storage
    expressions: ExpressionChecker

    def __init__(self, unit: Unit, sources: Sequence[SourceStatement], report: Report) -> None:
        self.unit = unit
        self.sources = sources
        self.report = report
        self._position = 0
        self._last_blamed: Place | str | None = None
        self.may_be_subprogram = False  # A faulty statement may have been meant as its heading.

    def check_all(self, trees: Iterable[Parsed]) -> None:
        """Check each statement, given its tree, and then lay out the unit's storage."""
        for source, parsed in zip(self.sources, trees, strict=True):
            self._parsed = parsed
            self.check(source)
        self.flow.finish()
        self.storage.lay_out()

    def check(self, source: SourceStatement) -> None:
        """Check one statement, and add its typed action to the unit."""
        node: nodes.Node | None
        self.expressions.begin_statement()
        try:
            self.flow.define(source, self.dialect.form_of(source) is Form.FORMAT)
            node = self._tree(source)
            action = self.action(source, node)
        except DeckError as refusal:
            node = self.recover(source, refusal.diagnostics[0])
            action = None
        else:
            if self.expressions.mixed_mode:
                self.report(self.expressions.mixed_mode)
        if node:
            self.unit.statements.append(Statement(source, action))
        if isinstance(action, typed.Define):
            self.unit.definitions.add(source.start)
            node = nodes.Common(())  # The flow of control treats a definition as a declaration.
        self.flow.follow(source, node)
        self._position += 1
        self.names.is_executing |= node is not None and not isinstance(node, nodes.Declaration)

    def _tree(self, source: SourceStatement) -> nodes.Node:
        """Return the statement's tree, or raise the error that explains why it has none."""
        most = self.dialect.cards.continuation_cards
        if len(source.cards) > most + 1:
            place = Place(source.cards[most + 1], MARGIN)
            message = f"a statement has at most {most} continuation cards"
            raise rejection(place, message, Cause.TOO_MANY_CARDS, "split it into two statements")
        self.check_margin(source)
        tree, diagnostics = self._parsed
        for diagnostic in diagnostics:
            self.report(diagnostic)
        if isinstance(tree, DeckError):
            raise tree
        if isinstance(tree, Unparsable):
            # These modules are imported late, since a sound deck has no use for them.
            from emulator.syntax.recovery import mistakes, scanner

            scan = scanner.Scanner(source, self.dialect, self.names)
            raise DeckError(mistakes.explain(scan, tree.index))
        return tree

    @abstractmethod
    def check_margin(self, source: SourceStatement) -> None:
        """Raise `DeckError` if columns 1 to 6 of the statement's cards are wrong."""

    def recover(self, source: SourceStatement, fault: Diagnostic) -> nodes.Node | None:
        """Report a statement's error, and then assume what the statement plainly meant.

        A faulty DIMENSION still declares its arrays, for example, so that one mistake gives one
        error. The result is a node to stand in for the statement, or None.
        """
        later = (each.cards[0] for each in self.sources[self._position + 1 : self._position + 2])
        blamed = true_cause(fault, source, next(later, None))
        if blamed.place != self._last_blamed:
            self.report(blamed)
        self._last_blamed = blamed.place
        self.flow.excuse_numbers_on(source)
        text = source.text
        keyword = self.keyword_meant(source)
        if keyword in ("DIMENSION", "COMMON") or re.match("REAL|INTEGER", keyword or text):
            self._assume_arrays(source, keyword)
        elif not self._position and (header := re.match(r"\w*?(SUBROUTINE|FUNCTION)(\w*)", text)):
            self.unit.keyword = header[1]
            self.unit.name = header[2]
        else:
            self.may_be_subprogram |= not self._position or keyword in ("SUBROUTINE", "FUNCTION")
        return None

    def keyword_meant(self, source: SourceStatement) -> str | None:
        """Return the keyword that a faulty statement begins with or misspells, or None."""
        from emulator.syntax.recovery.mistakes import likely_keyword

        is_assignment = self.dialect.form_of(source) is Form.ASSIGNMENT
        return None if is_assignment else likely_keyword(source.text, self.dialect.keywords)

    def _assume_arrays(self, source: SourceStatement, keyword: str | None) -> None:
        """Declare as an array each name that has a parenthesis after it in a faulty declaration."""
        text = source.text
        length = len(keyword or ("REAL" if text[0] == "R" else "INTEGER"))
        # The first name runs on from the keyword, which may have a letter too many or too few.
        shifts = (0, -1, 1) if keyword and not text.startswith(keyword) else (0,)
        tails = " ".join(text[length + shift :] for shift in shifts)
        for name in re.findall(r"([A-Z][A-Z0-9]*)[^A-Z0-9, ]?\(", tails):
            symbol = self.unit.symbols.setdefault(name, Symbol(name, Kind.ARRAY, source.place()))
            if symbol.kind is Kind.VARIABLE:
                symbol.kind = Kind.ARRAY

    def action(self, source: SourceStatement, node: nodes.Node) -> Action | None:
        """Return what a statement does when it runs, or None if it only declares."""
        match node:
            case nodes.Assignment():
                return self._assignment(source, node)
            case nodes.GoTo(labels, None):
                return typed.Jump(self.targets(labels))
            case nodes.GoTo(labels, Name() as selector):
                targets = self.targets(labels)
                choose = self.statement_routines["GOTO"]
                variable = self.integer_variable(selector, "a computed GO TO chooses by")
                index = typed.Wrapped(typed.INDEXED, variable)
                return typed.Jump(targets, Operation(choose, (index, Constant(len(labels)))))
            case nodes.If(test, labels):
                value = self.expressions.value(test)
                return typed.If(self.targets(labels), value)
            case nodes.IndicatorIf(keyword, number, labels):
                operands = () if number is None else (Constant(number.value),)
                is_on = Operation(self.statement_routines[keyword], operands)
                return typed.Jump(self.targets(labels)[::-1], is_on)
            case nodes.Do(last, loop):
                action = typed.Do(last.number, self.expressions.loop(loop))
                self.flow.open_loop(last)
                return action
            case nodes.Command("CONTINUE"):
                return typed.Perform()
            case nodes.Command("PAUSE"):
                return typed.Pause()
            case nodes.Command("RETURN"):
                return self._return(source)
            case nodes.Command(keyword, None):
                return typed.Perform(Operation(self.statement_routines[keyword]))
            case nodes.Call(name, arguments):
                self.names.check_subroutine(name, bool(arguments))
                return typed.Perform(self.expressions.subroutine_call(node))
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
            case nodes.Format():
                self.unit.formats[source.number] = node
            case _:
                raise AssertionError(f"the grammar allows {source}, and the checker does not")
        return None

    def targets(self, labels: Sequence[nodes.Label]) -> list[int]:
        """Record that a jump may go to these labels, and return their statement numbers."""
        for label in labels:
            self.flow.refer(label, to_format=False)
        return [label.number for label in labels]

    def integer_variable(self, name: Name, use: str) -> typed.Reference:
        """Return a typed reference to an integer variable, or raise `DeckError` for a real.

        `use` begins the error's message, as in "a computed GO TO chooses by".
        """
        if is_real_name(name.name):
            fix = "begin its name with I to N"
            raise rejection(name.place, f"{use} an integer variable", Cause.BAD_SELECTOR, fix)
        return self.expressions.variable(name)

    def _assignment(self, source: SourceStatement, node: nodes.Assignment) -> Action:
        target = node.target
        machine = self.dialect.machine
        if isinstance(target, Name):
            is_long = len(target.name) > LONGEST_NAME
            if is_long and (foreign := foreign_statement(source.text, machine)):
                raise rejection(target.place, foreign.message, Cause.LONG_NAME, foreign.fix)
            cell = self.expressions.variable(target)
        elif self.names.takes_subscripts(target):
            cell = self.expressions.element(target)
        else:
            try:
                function = self.statement_function(target)
                return typed.Define(function, self.expressions.value(node.value, function.real))
            finally:
                self.names.set_dummies(())
        return typed.Assign(cell, self.expressions.value(node.value, cell.real))

    def statement_function(self, target: Applied) -> Symbol:
        """Declare the statement function that an assignment's left side defines."""
        self.names.check_new_function(target)
        dummies: dict[str, Name] = {}
        for dummy in target.arguments:
            if not isinstance(dummy, Name) or dummy.name in dummies:
                name = self.names.declare(target, Kind.ARRAY).name
                message = f"this defines a function {name}, whose dummies must be distinct names"
                fix = f"if {name} is an array, give it a DIMENSION"
                raise rejection(first_operand(dummy).place, message, Cause.BAD_LEFT_SIDE, fix)
            self.names.check_spelling(dummy)
            dummies[dummy.name] = dummy
        function = self.names.declare(target, Kind.STATEMENT_FUNCTION)
        function.dummies = self.names.set_dummies(dummies.values())
        return function

    def _return(self, source: SourceStatement) -> Action:
        if not (self.unit.keyword or self.may_be_subprogram):
            message = "a main program has nothing to RETURN to"
            fix = "finish with CALL EXIT or STOP"
            raise rejection(source.place(), message, Cause.RETURN_IN_MAIN, fix)
        result = self.unit.symbols.get(self.unit.name) if self.unit.keyword == "FUNCTION" else None
        return typed.Return(typed.Reference(source.place(), result) if result else None)

    def _header(self, source: SourceStatement, header: nodes.Subprogram) -> None:
        """Take the unit's name and dummy arguments from its SUBROUTINE or FUNCTION statement."""
        if self._position:
            message = f"{header.keyword} must be the first statement of its subprogram"
            fix = "close the program before it with END"
            raise rejection(source.place(), message, Cause.LATE_HEADING, fix)
        self.unit.keyword = header.keyword
        self.unit.name = header.name.name
        self.declare_own_name(header)
        if header.keyword == "FUNCTION" and not header.dummies:
            message = "a FUNCTION has at least one dummy argument"
            raise rejection(header.name.place, message, Cause.BAD_DUMMIES)
        for name in header.dummies:
            if self.names.find(name.name):
                message = f"{name.name} is named twice in this statement"
                raise rejection(name.place, message, Cause.BAD_DUMMIES)
            dummy = self.names.declare(name, Kind.VARIABLE)
            dummy.is_dummy = True
            self.unit.dummies.append(dummy)

    @abstractmethod
    def declare_own_name(self, header: nodes.Subprogram) -> None:
        """Enter a subprogram's own name in its symbol table, as this machine's compiler did."""
