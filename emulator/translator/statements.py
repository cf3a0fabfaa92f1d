"""Translates the statements of a unit into blocks and pages."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from emulator.checker import typed
from emulator.checker.linker import Program
from emulator.checker.program_units import Kind, Statement, Unit
from emulator.checker.typed import Item, Loop, Reference
from emulator.translator.blocks import Layout
from emulator.translator.code import CHECK_TIME, ROUND_AGAIN, Code, Linkage, Origin
from emulator.translator.expressions import Cell, ExpressionTranslator, may_call_in_a_circle

_ELEMENTS_BETWEEN_CHECKS = 100  # of the time, while a whole array is read or written


class OpenLoop(NamedTuple):
    """A DO whose range is being translated."""

    origin: Origin | None
    do: typed.Do
    labels: range  # of the statements in its range


class UnitTranslator(ExpressionTranslator):
    """Translates one unit. A machine's subclass says how it ran loops and moved data."""

    code_type: ClassVar[type[Code]] = Code
    # In characters of FORTRAN. Python compiles several small functions faster than one large one.
    page_size: ClassVar[int] = 800

    def __init__(self, code: Code, program: Program, unit: Unit, layout: Layout) -> None:
        super().__init__(code, program, unit)
        self.layout = layout
        self.open_loops: list[OpenLoop] = []
        self.label = layout.entry  # of the statement that is being translated
        self._numbers_passed: set[int | None] = set()

    @abstractmethod
    def start_loop(self, loop: Loop) -> None:
        """Emit what a DO or an implied DO does before its first round."""

    @abstractmethod
    def step_loop(self, loop: Loop) -> str:
        """Emit a loop's step, and return the test for going round again."""

    @abstractmethod
    def signs_of(self, value: str) -> tuple[str, str]:
        """Return the tests of whether an IF's value is zero and, if not, whether it is negative."""

    @abstractmethod
    def transfer(self, transfer: typed.Transfer) -> None:
        """Emit a statement of input or output, calling `items` for its list."""

    @abstractmethod
    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        """Emit the reading or writing of one value of a list."""

    def enter(self) -> None:
        """Emit what the machine does each time that the unit is called."""

    def begin_array(self, array: Reference) -> None:
        """Emit what the machine does before an array that a list names outside any parentheses."""

    def leave_loops(self, targets: Sequence[int]) -> None:
        """Emit what the machine does when a jump has set `at` to one of these labels."""

    def page_tests(self, page: range) -> list[str]:
        """Return the tests that must hold for a page to go on to the block `at`."""
        return [f"{page.start} <= at < {page.stop}"] if len(self.layout.pages) > 1 else []

    def translate(self) -> None:
        """Add the unit's pages to the code."""
        code, layout = self.code, self.layout
        for page in layout.pages:
            for self.label in page:
                self.latest_label = self.label
                if self.label in layout.block_starts:
                    code.begin_block(self.label)
                if statement := layout.statements[self.label]:
                    self._statement(statement)
                else:
                    code.work_for(None)
                    self.enter()
            code.end_page(page.stop if page.stop < layout.end else None, self.page_tests(page))

    def _statement(self, statement: Statement) -> None:
        code, action = self.code, statement.action
        if isinstance(action, typed.Define):
            linkage = code.linkages[action.function]
            self._begin(statement, linkage)
            code.emit(f"{code.result} = {self.value(action.value)}")
            code.emit(f"at = {linkage.way_back}")
            code.emit("continue")
            return
        # The number of a declaration passes on to the next executable statement.
        self._numbers_passed.add(statement.source.number)
        if action is not None:
            self._begin(statement, code.linkages[self.unit])
            self.perform(action)
            self._close_loops()

    def _begin(self, statement: Statement, owner: Linkage) -> None:
        code = self.code
        origin = code.new_origin(self.unit, statement.source, owner)
        code.work_for(origin)
        self.arrive()
        if code.hooks.steps:
            code.emit(code.yielding(f"yield {origin.number}"))
        self._spend(statement.action)

    def _spend(self, work: object) -> None:
        if cost := self.code.hooks.cost:
            origin = self.code.bind(self.code.origin, "origin")
            self.code.emit(f"tick({origin}, {self.code.bind(cost(work), 'milliseconds')})")

    def perform(self, action: typed.Action) -> None:
        """Emit one executable statement."""
        code, labels = self.code, self.layout.by_number
        match action:
            case typed.Assign(target, value):
                cell = self.cell(target, storing=True)  # before the right side is worked out
                self.assign(cell, self.value(value))
            case typed.Jump(targets, choice):
                code.emit(f"at = {self.chosen_label(targets, choice)}")
                self._jump(targets)
            case typed.If(targets, test):
                negative, zero, positive = (labels[number] for number in targets)
                is_zero, is_negative = self.signs_of(code.held(self.value(test)))
                otherwise = f"{negative} if {is_negative} else {positive}"
                code.emit(f"at = {zero} if {is_zero} else {otherwise}")
                self._jump(targets)
            case typed.Do(_, loop):
                self.start_loop(loop)
                inside = self.layout.range_of(self.label, action)
                self.open_loops.append(OpenLoop(code.origin, action, inside))
            case typed.Perform(typed.Operation() as work):
                self.command(work)
            case typed.Perform(work) if work is not None:
                self.value(work)
            case typed.Return(result):
                self.return_with(None if result is None else self.value(result))
            case typed.Pause():
                with self.coming_back() as way_back:
                    code.emit(f"return {-way_back}")  # the sign asks for the operator
            case typed.Transfer():
                self.transfer(action)

    def command(self, work: typed.Operation) -> None:
        """Emit a statement that one routine carries out, such as STOP or REWIND."""
        self.code.emit(self.calling(work.routine, *map(self.value, work.operands)))

    def assign(self, cell: Cell, value: str) -> None:
        """Emit the store of an assignment statement."""
        self.store(cell, value)

    def chosen_label(self, targets: Sequence[int], choice: typed.Expression | None) -> str:
        """Return the text of the label that a jump goes to."""
        labels = [self.layout.by_number[number] for number in targets]
        return f"{labels[0]}" if choice is None else f"{tuple(labels)}[{self.value(choice)}]"

    def return_with(self, value: str | None) -> None:
        """Emit a RETURN."""
        code = self.code
        way_back = code.linkages[self.unit].way_back
        if value is not None:
            code.emit(f"{code.result} = {value}")
        if not self.program.fact(may_call_in_a_circle):
            code.emit(f"return {way_back}")
            return
        # The way back is left negative, so that a second use of it is noticed.
        code.emit(f"at = {way_back}")
        code.emit(f"if at < 0: at = {self.returns_again()}")
        code.emit(f"{way_back} = -at")
        code.emit("return at")

    def returns_again(self) -> str:
        """Return the call that warns of a RETURN with no call to match, and gives `-at`."""
        return "returns_again(at)"

    def _jump(self, targets: Sequence[int]) -> None:
        self.leave_loops([self.layout.by_number[number] for number in targets])
        self.code.emit("continue")

    def _close_loops(self) -> None:
        while self.open_loops and self.open_loops[-1].do.last in self._numbers_passed:
            origin, do, labels = self.open_loops.pop()
            self.code.work_for(origin)
            self.arrive()
            self._spend(do.loop)
            self.code.emit(f"if {self.step_loop(do.loop)}: at = {labels.start}; continue")

    def items(
        self, items: Sequence[Item], transfer: typed.Transfer, is_outermost: bool = False
    ) -> None:
        """Emit the reading or writing of a list, or of a part of one in parentheses."""
        for item in items:
            if isinstance(item, typed.ImpliedDo):
                self._implied_do(item, transfer)
            elif item.symbol.kind is Kind.ARRAY and not item.subscripts:
                if is_outermost:
                    self.begin_array(item)
                self._whole_array(item, transfer)
            else:
                self._spend(item)
                self.move(item, self.cell(item, transfer.is_input), transfer)

    def _whole_array(self, array: Reference, transfer: typed.Transfer) -> None:
        code = self.code
        number = code.temporary()
        code.emit(f"{number} = 0")
        with code.under(f"while {number} < {array.symbol.length}"):
            code.emit(f"{number} += 1")
            self.move(array, self.numbered_element(array, number, transfer.is_input), transfer)
            if code.hooks.steps:
                check = code.yielding(f"yield {CHECK_TIME}")
                code.emit(f"if not {number} % {_ELEMENTS_BETWEEN_CHECKS}: {check}")

    def _implied_do(self, group: typed.ImpliedDo, transfer: typed.Transfer) -> None:
        code = self.code
        if group.loop is None:
            self.items(group.items, transfer)
            return
        self.start_loop(group.loop)
        with code.under("while True"):
            self.items(group.items, transfer)
            self._spend(group.loop)
            code.emit(f"if not {self.step_loop(group.loop)}: break")
            if code.hooks.steps:
                code.emit(code.yielding(f"yield {ROUND_AGAIN}"))
