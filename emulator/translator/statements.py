"""Translates the statements of a main program or subprogram into Python."""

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
    """Translates one program unit. A machine's subclass supplies its loops, input and output."""

    code_type: ClassVar[type[Code]] = Code
    # A page's size is in characters of FORTRAN. Python compiles small functions faster than large.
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
        """Emit the lines that advance a loop, and return the Python test for another round."""

    @abstractmethod
    def signs_of(self, value: str) -> tuple[str, str]:
        """Return two Python tests for an arithmetic IF: is the value zero, and is it negative."""

    @abstractmethod
    def transfer(self, transfer: typed.Transfer) -> None:
        """Emit a statement of input or output, calling `items` for its list."""

    @abstractmethod
    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        """Emit the reading or writing of one value in an input or output list."""

    def enter(self) -> None:
        """Emit any lines that the machine needs each time that this program unit is entered."""

    def begin_array(self, array: Reference) -> None:
        """Emit any lines that the machine needs before a whole array is read or written.

        This is not called for an array inside parentheses in the list.
        """

    def leave_loops(self, targets: Sequence[int]) -> None:
        """Emit any lines that the machine needs when a jump to one of `targets` may leave a DO."""

    def page_tests(self, page: range) -> list[str]:
        """Return the Python conditions under which this page's function runs its next block."""
        return [f"{page.start} <= at < {page.stop}"] if len(self.layout.pages) > 1 else []

    def translate(self) -> None:
        """Translate the program unit, and add the resulting functions to `self.code`."""
        code = self.code
        layout = self.layout
        for page in layout.pages:
            for self.label in page:
                self.latest_label = self.label
                if self.label in layout.block_starts:
                    code.begin_block(self.label)
                if statement := layout.statements[self.label]:
                    self._statement(statement)
                else:
                    code.attribute_to(None)
                    self.enter()
            code.end_page(page.stop if page.stop < layout.end else None, self.page_tests(page))

    def _statement(self, statement: Statement) -> None:
        code = self.code
        action = statement.action
        if isinstance(action, typed.Define):
            linkage = code.linkages[action.function]
            self._begin(statement, linkage)
            code.emit(f"{code.result} = {self.value(action.value)}")
            code.emit(f"at = {linkage.return_label}")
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
        code.attribute_to(origin)
        self.arrive()
        if code.hooks.steps:
            code.emit(code.yielding(f"yield {origin.number}"))
        self._spend(statement.action)

    def _spend(self, work: object) -> None:
        """Emit a line that charges the clock for this part of the program, if the run is timed."""
        if cost := self.code.hooks.cost:
            origin = self.code.bind(self.code.origin, "origin")
            self.code.emit(f"tick({origin}, {self.code.bind(cost(work), 'milliseconds')})")

    def perform(self, action: typed.Action) -> None:
        """Emit one executable statement."""
        code = self.code
        labels = self.layout.by_number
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
                with self.jump_and_resume() as return_label:
                    code.emit(f"return {-return_label}")  # a negative label means PAUSE
            case typed.Transfer():
                self.transfer(action)

    def command(self, work: typed.Operation) -> None:
        """Emit a statement that one routine carries out, such as STOP or REWIND."""
        self.code.emit(self.calling(work.routine, *map(self.value, work.operands)))

    def assign(self, cell: Cell, value: str) -> None:
        """Emit the store of an assignment statement."""
        self.store(cell, value)

    def chosen_label(self, targets: Sequence[int], choice: typed.Expression | None) -> str:
        """Return the Python expression for the label that a GO TO goes to.

        `targets` are statement numbers. `choice` gives an index among them, or is None for the
        first.
        """
        labels = [self.layout.by_number[number] for number in targets]
        return f"{labels[0]}" if choice is None else f"{tuple(labels)}[{self.value(choice)}]"

    def return_with(self, value: str | None) -> None:
        """Emit a RETURN, with the Python text of a FUNCTION's value, or None in a SUBROUTINE."""
        code = self.code
        return_label = code.linkages[self.unit].return_label
        if value is not None:
            code.emit(f"{code.result} = {value}")
        if not self.program.fact(may_call_in_a_circle):
            code.emit(f"return {return_label}")
            return
        # The return label is negated once it is used, so that a second use can be warned of.
        code.emit(f"at = {return_label}")
        code.emit(f"if at < 0: at = {self.returns_again()}")
        code.emit(f"{return_label} = -at")
        code.emit("return at")

    def returns_again(self) -> str:
        """Return the Python call that warns of a second RETURN to one call, and gives `-at`."""
        return "returns_again(at)"

    def _jump(self, targets: Sequence[int]) -> None:
        self.leave_loops([self.layout.by_number[number] for number in targets])
        self.code.emit("continue")

    def _close_loops(self) -> None:
        """Emit the step and the test of each DO whose last statement has just been translated."""
        while self.open_loops and self.open_loops[-1].do.last in self._numbers_passed:
            origin, do, labels = self.open_loops.pop()
            self.code.attribute_to(origin)
            self.arrive()
            self._spend(do.loop)
            self.code.emit(f"if {self.step_loop(do.loop)}: at = {labels.start}; continue")

    def items(
        self, items: Sequence[Item], transfer: typed.Transfer, is_outermost: bool = False
    ) -> None:
        """Emit the reading or writing of an input or output list, or of a part in parentheses."""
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
