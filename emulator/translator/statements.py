"""Translates a unit into a Python generator, which can stop between any two statements.

Python has no GO TO. The statements fall into numbered blocks inside a `while True`, and a jump
sets `at` and continues. Nested tests of `at` find a block by bisection, and are written so that
each block falls through into the next.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.program_units import Kind, Statement
from emulator.checker.typed import Item, Loop, Reference
from emulator.translator.blocks import divided
from emulator.translator.code import BREATH, ROUND_AGAIN, Origin
from emulator.translator.expressions import Cell, ExpressionTranslator

_RETURNED = -1  # in place of the next block, from a page


class OpenLoop(NamedTuple):
    origin: Origin | None
    do: typed.Do
    blocks: range


class UnitTranslator(ExpressionTranslator, ABC):
    """A machine's own translator says how it runs a loop, and may add to any other part."""

    @abstractmethod
    def start_loop(self, loop: Loop, body: Sequence[object]) -> None:
        """`body` holds the actions of its range, or the items of its list."""

    @abstractmethod
    def step_loop(self, loop: Loop) -> str:
        """Add the step, and give the test for going round again."""

    def enter(self) -> None:
        """Begin the unit."""

    def leave_loops(self, blocks: Sequence[int]) -> None:
        """Follow a jump's choice of `at` from among these."""

    def translate(self) -> None:
        code, name = self.code, self.functions[self.unit]
        self.blocks, self._result = divided(self.unit), code.bind([None])
        self.open_loops: list[OpenLoop] = []
        self._numbers_passed: set[int | None] = set()
        for statement in self.unit.statements:
            if isinstance(statement.action, typed.Define):
                self._define(statement, statement.action)
        pages = self.blocks.pages if len(self.blocks.pages) > 1 else []
        for page in pages:
            with code.function(f"{name}page{page.start}", ["at", *self.parameters]):
                with code.block(f"while {page.start} <= at < {page.stop}"):
                    self._dispatch(page.start, page.stop)
                    code.emit(f"at = {page.stop}")
                code.emit("return at")
        with code.function(name, self.parameters):
            self.enter()
            code.emit("at = 0")
            with code.block(f"while at != {_RETURNED}" if pages else "while True"):
                for page in pages:
                    call = f"{name}page{page.start}({', '.join(['at', *self.parameters])})"
                    code.emit(f"if {page.start} <= at < {page.stop}: at = yield from {call}")
                if not pages:
                    self._dispatch(0, len(self.blocks.statements))
            code.emit(f"return {self._result}[0]")

    def _define(self, statement: Statement, definition: typed.Define) -> None:
        name = self.functions[definition.function] = f"function{len(self.functions)}"
        with self.code.function(name, self.parameters):
            self._begin(statement)
            self.code.emit(f"return {self.value(definition.value)}")

    def _dispatch(self, first: int, end: int) -> None:
        if end - first > 1:
            middle = (first + end) // 2
            with self.code.block(f"if at < {middle}"):
                self._dispatch(first, middle)
            self._dispatch(middle, end)
            return
        self._block, before = first, self.code.next_line
        for statement in self.blocks.statements[first]:
            # The number of a declaration passes on to the next executable statement.
            self._numbers_passed.add(statement.source.number)
            if statement.action is not None and not isinstance(statement.action, typed.Define):
                self._begin(statement)
                self.perform(statement.action)
                self._close_loops()
        if self.code.next_line == before:
            self.code.emit("pass")

    def _begin(self, statement: Statement) -> None:
        self.code.begin_statement(Origin(self.unit, statement.source))
        if self.code.hooks.steps:
            self.code.emit(f"yield {self.code.next_line}")
        self._spend(statement.action)

    def _spend(self, work: object) -> None:
        if cost := self.code.hooks.cost:
            origin, milliseconds = map(self.code.bind, (self.code.origin, cost(work)))
            self.code.emit(f"tick({origin}, {milliseconds})")

    def perform(self, action: typed.Action) -> None:
        emit = self.code.emit
        match action:
            case typed.Assign(target, value):
                cell = self.cell(target, storing=True)  # before the right side is worked out
                self.assign(cell, self.value(value))
            case typed.Jump(targets, None):
                self._jump(str(self.blocks.by_number[targets[0]]), targets)
            case typed.Jump(targets, choice) if choice is not None:
                blocks = "".join(f"{self.blocks.by_number[number]}, " for number in targets)
                self._jump(f"({blocks})[{self.value(choice)}]", targets)
            case typed.If(targets, test):
                negative, zero, positive = (self.blocks.by_number[number] for number in targets)
                tested = self.tested(self.code.held(self.value(test)))
                choose = f"{zero} if not {tested} else {negative} if {tested} < 0 else {positive}"
                self._jump(choose, targets)
            case typed.Do(last, loop):
                blocks_in_range = range(self._block + 1, self.blocks.by_number[last] + 1)
                self.start_loop(loop, self._range_of(blocks_in_range, last))
                self.open_loops.append(OpenLoop(self.code.origin, action, blocks_in_range))
            case typed.Perform(work) if work is not None:
                self.value(work)
            case typed.Return(result):
                self.return_with("None" if result is None else self.value(result))
            case typed.Pause():
                emit("yield PAUSED")
            case typed.Transfer():
                self._transfer(action)

    def assign(self, cell: Cell, value: str) -> None:
        self.store(cell, value)

    def tested(self, value: str) -> str:
        return value

    def return_with(self, value: str) -> None:
        if len(self.blocks.pages) > 1:
            self.code.emit(f"{self._result}[0] = {value}")
            value = str(_RETURNED)
        self.code.emit(f"return {value}")

    def _jump(self, block: str, targets: Sequence[int]) -> None:
        self.code.emit(f"at = {block}")
        self.leave_loops([self.blocks.by_number[number] for number in targets])
        self.code.emit("continue")

    def _range_of(self, blocks: range, last: int) -> list[object]:
        actions: list[object] = []
        for source, action in (each for block in blocks for each in self.blocks.statements[block]):
            actions.append(action)
            if source.number == last:
                break
        return actions

    def _close_loops(self) -> None:
        while self.open_loops and self.open_loops[-1].do.last in self._numbers_passed:
            origin, do, blocks = self.open_loops.pop()
            self.code.begin_statement(origin)
            self._spend(do.loop)
            self.code.emit(f"if {self.step_loop(do.loop)}: at = {blocks.start}; continue")

    def _transfer(self, transfer: typed.Transfer) -> None:
        wait = "yield from " * transfer.may_wait
        operands = map(self.value, transfer.start.operands)
        layout = "None" if transfer.format is None else self.formats[transfer.format]
        self.code.emit(f"io = {self.operation(transfer.start, layout, *operands)}")
        if transfer.is_input:
            self.code.emit(f"{wait}io.begin()")
        self.items(transfer.items, transfer, is_outermost=True)
        self.code.emit(f"{wait}io.finish()")

    def items(
        self, items: Sequence[Item], transfer: typed.Transfer, is_outermost: bool = False
    ) -> None:
        code = self.code
        for item in items:
            if isinstance(item, typed.ImpliedDo):
                self.implied_do(item, transfer)
            elif item.symbol.kind is Kind.ARRAY and not item.subscripts:
                number, length = code.temporary(), item.symbol.length
                if is_outermost:
                    code.emit(f"io.begin_array({item.real}, {length})")
                with code.block(f"for {number} in range(1, {length + 1})"):
                    self.move(item, self.element(item, [(number, 1)], transfer.is_input), transfer)
                    if code.hooks.steps:
                        code.emit(f"if not {number} % 100: yield {BREATH}")
            else:
                self._spend(item)
                self.move(item, self.cell(item, transfer.is_input), transfer)

    def implied_do(self, group: typed.ImpliedDo, transfer: typed.Transfer) -> None:
        if group.loop is None:
            self.items(group.items, transfer)
            return
        self.start_loop(group.loop, group.items)
        with self.code.block("while True"):
            self.items(group.items, transfer)
            self._spend(group.loop)
            self.code.emit(f"if not {self.step_loop(group.loop)}: break")
            if self.code.hooks.steps:
                self.code.emit(f"yield {ROUND_AGAIN}")

    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        if not transfer.is_input:
            self.code.emit(f"io.put({cell.value})")
            return
        value = self.code.held(f"{'yield from ' * transfer.may_wait}io.get({cell.real})")
        with self.code.block(f"if {value} is not None"):
            self.store(cell, value)
