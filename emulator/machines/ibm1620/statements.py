"""Checks the statements that only the 1620 has, and applies its own rules to the others."""

from collections.abc import Iterable, Sequence

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.program_units import Kind, Symbol, Unit
from emulator.checker.statements import UnitChecker
from emulator.checker.typed import Action, Constant, Operation
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, Diagnostic, Report, error, rejection, warning
from emulator.machines.ibm1620 import errors, margins
from emulator.machines.ibm1620.dialect import DIALECT
from emulator.machines.ibm1620.expressions import Expressions1620
from emulator.machines.ibm1620.flow import Flow1620
from emulator.machines.ibm1620.names import Names1620
from emulator.machines.ibm1620.program_units import Unit1620
from emulator.machines.ibm1620.routines import FUNCTION_NAMES, STATEMENTS, TRANSFERS
from emulator.machines.ibm1620.source_cards import CARD_RULES
from emulator.machines.ibm1620.storage import Storage1620
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.parser import Parsed
from emulator.syntax.recovery.foreign import foreign_statement

_LONGEST_DISK_RECORD = 200
_SWITCHES = 4


class Checker1620(UnitChecker):
    """Checks one program or subprogram as FORTRAN II-D did."""

    dialect = DIALECT
    statement_routines = STATEMENTS
    unit: Unit1620
    names: Names1620
    expressions: Expressions1620

    def __init__(self, unit: Unit, sources: Sequence[SourceStatement], report: Report) -> None:
        super().__init__(unit, sources, report)
        self.names = Names1620(unit, DIALECT)
        self.flow = Flow1620(self.names, report)
        self.storage = Storage1620(self.names, report)
        self.expressions = Expressions1620(self.names, report)
        self._returns = False
        self._meant_to_define_disk = False
        self._ends_loop = False
        self._first_disk_statement: Place | None = None

    def check_all(self, trees: Iterable[Parsed]) -> None:
        super().check_all(trees)
        unit = self.unit
        if unit.keyword and not self._returns:
            message = f"{unit.name} has no RETURN"
            end = self.sources[-1].place()
            self.report(error(end, message, errors.NO_RETURN, "put one before END"))
        has_disk = unit.keyword or unit.disk or self._meant_to_define_disk
        if self._first_disk_statement and not has_disk:
            message = "the program uses the disk, but has no DEFINE DISK"
            self.report(warning(self._first_disk_statement, message, errors.BAD_DEFINE_DISK))

    def check(self, source: SourceStatement) -> None:
        loops = len(self.flow.open_loops)
        super().check(source)
        self._ends_loop = len(self.flow.open_loops) < loops

    def check_margin(self, source: SourceStatement) -> None:
        if CARD_RULES.is_continuation(source.cards[0]):
            raise DeckError(margins.stray_continuation(source))

    def recover(self, source: SourceStatement, fault: Diagnostic) -> nodes.Node | None:
        if fault.ibm == errors.BAD_DEFINE_DISK:
            # 1620: the one error that does not stop the job, so the statement keeps its place.
            self.report(fault._replace(severity="warning"))
            self._meant_to_define_disk = True
            return nodes.DefineDisk(0, 0)
        keyword = self.keyword_meant(source)
        self._returns |= keyword == "RETURN" or source.text.endswith("RETURN")
        self._meant_to_define_disk |= keyword == "DEFINE DISK"
        return super().recover(source, margins.blamed_on_margin(fault, source))

    def action(self, source: SourceStatement, node: nodes.Node) -> Action | None:
        match node:
            case nodes.Command("CALLLINK", nodes.Name() as program):
                self.unit.links.append(program)
                return typed.Perform(Operation(STATEMENTS["CALLLINK"], (Constant(program.name),)))
            case nodes.Transfer():
                return self._transfer(source, node)
            case nodes.DefineDisk():
                self._define_disk(source, node)
                return None
            case nodes.Do(_, loop) if loop.start.place.card is not source.cards[0]:
                message = "the 1620 loses a DO whose = is not on its first card"
                raise rejection(source.place(), message, Cause.NO_SUCH_NUMBER)
            case nodes.IndicatorIf(_, nodes.Integer(place, switch)) if switch > _SWITCHES:
                if switch > DIALECT.largest_count:
                    message = "the sense switches are numbered 1 to 4"
                    raise rejection(place, message, Cause.NUMBER_TOO_LARGE)
                message = f"the console has switches 1 to 4; number {switch} always reads off"
                self.report(warning(place, message))
            case nodes.Command("CONTINUE") if source.number is None:
                message = "CONTINUE must have a statement number"
                raise rejection(source.place(), message, errors.UNNUMBERED_CONTINUE)
            case nodes.Command("RETURN"):
                self._returns = True
            case nodes.Command("END") if source.text != "END":
                self._warn_of_false_end(source)
            case nodes.Format() if self.unit.statements and not self._ends_loop:
                match self.unit.statements[-1].action:
                    case typed.Perform(typed.Call() as call):
                        call.next_format = source.number  # 1620: CHAR looks for its FORMAT there
        return super().action(source, node)

    def declare_own_name(self, header: nodes.Subprogram) -> None:
        # 1620: even a subroutine's name is a variable inside it. A FUNCTION with a library name
        # passes until that variable is set.
        if not (header.keyword == "FUNCTION" and header.name.name in FUNCTION_NAMES):
            self.names.declare(header.name, Kind.VARIABLE)

    def statement_function(self, target: nodes.Applied) -> Symbol:
        """Declare a statement function.

        1620: a dummy's name must be new, though later statements may use it for anything.
        """
        function = super().statement_function(target)
        for dummy in function.dummies.values():
            if symbol := self.unit.symbols.get(dummy.name):
                causes = {Kind.VARIABLE: Cause.BAD_LEFT_SIDE, Kind.ARRAY: Cause.ARRAY_OR_VARIABLE}
                cause = causes.get(symbol.kind, Cause.SUBPROGRAM_OR_VARIABLE)
                message = f"{symbol}, so it cannot be a statement function's dummy"
                raise rejection(dummy.place, message, cause, "give the dummy a name of its own")
        return function

    def _warn_of_false_end(self, source: SourceStatement) -> None:
        """Warn of a statement such as END IF or ENDING, which the 1620 read as END."""
        foreign = foreign_statement(source.text, DIALECT.machine)
        if foreign and source.cards != self.sources[-1].cards:
            raise rejection(source.place(), foreign.message, fix=foreign.fix)
        message = "the 1620 reads this as END, so the source stops here"
        if foreign:
            message = f"{foreign.message}; {message}"
        self.report(warning(source.place(), message, fix=foreign.fix if foreign else None))

    def _transfer(self, source: SourceStatement, node: nodes.Transfer) -> Action:
        routine, device, is_input = TRANSFERS[node.keyword]
        if isinstance(node.format, nodes.Label):
            self.flow.refer(node.format, to_format=True)
            items = self.expressions.items(node.items, Cause.BAD_LIST)
            start = Operation(routine, (Constant(device), Constant(routine.written)))
            return typed.Transfer(start, node.format.number, items, device, is_input, is_input)
        assert node.where is not None
        self._first_disk_statement = self._first_disk_statement or source.place()
        record = self.expressions.record_number(node.where)
        if not node.items and node.keyword != "FIND":
            place = source.place(len(source.text))
            raise rejection(place, f"{node.keyword} needs a list", errors.NO_DISK_LIST)
        items = self.expressions.items(node.items, errors.BAD_DISK_STATEMENT)
        named = [item for item in items if isinstance(item, typed.Reference)]
        whole = [item.symbol.kind is Kind.ARRAY and not item.subscripts for item in named]
        if len(set(whole)) > 1:
            message = "a disk list holds either whole arrays or single values, not both"
            raise rejection(named[whole.index(not whole[0])].place, message, errors.MIXED_DISK_LIST)
        counts_up = isinstance(record, typed.Reference)
        counter = typed.Wrapped(typed.ADDRESSED, record) if counts_up else Constant(None)
        start = Operation(routine, (counter, record, Constant(not items)))
        return typed.Transfer(start, None, items, device, is_input)

    def _define_disk(self, source: SourceStatement, disk: nodes.DefineDisk) -> None:
        unit = self.unit
        precision = self.names.precision
        digits = disk.values * max(precision.size(True), precision.size(False))
        if unit.keyword or unit.disk:
            message = "DEFINE DISK stands once, in the main program; this one is passed over"
        elif digits > _LONGEST_DISK_RECORD:
            message = f"a disk record holds {_LONGEST_DISK_RECORD} digits, and these need {digits}"
        elif disk.records > precision.largest_integer:
            message = "the number of records is too long"
        else:
            unit.disk = disk
            return
        raise rejection(source.place(), message, errors.BAD_DEFINE_DISK)
