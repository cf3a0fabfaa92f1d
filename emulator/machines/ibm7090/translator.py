"""How the 7090 ran loops, subscripts and calls."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.program_units import Kind, Symbol, Unit
from emulator.checker.typed import Call, Constant, Item, Loop, Operation, Reference, Routine
from emulator.machines.ibm7090.numbers import LARGEST_INTEGER
from emulator.machines.ibm7090.routines import CUT, OPERATIONS
from emulator.machines.ibm7090.short_cuts import short_cut
from emulator.machines.ibm7090.source_cards import mark_of
from emulator.machines.ibm7090.statements import GIVES_BITS
from emulator.translator.expressions import Cell
from emulator.translator.statements import UnitTranslator

LARGEST_COUNT = 32767  # that an index register holds

_OFFER, _CALL_THROUGH, _TAKE, _ENDLESS, _SPENT = (
    Routine("", code) for code in ("offer", "call_through", "take_result", "endless", "spent")
)
_SUMS = (OPERATIONS["+", "II"], OPERATIONS["-", "II"])


class _Counting(NamedTuple):
    """A loop that is open, and the Python for its count, its step and its limit."""

    loop: Loop
    now: str
    step: str
    limit: str
    is_stored: bool


class Translator7090(UnitTranslator):
    machine = "7090"

    _counting: list[_Counting]
    _count_totals: dict[str, str] | None = None

    def translate(self) -> None:
        self._counting = []
        self._old_subscripts: dict[Symbol, str] = {}
        self._registers: dict[object, str] = {}
        super().translate()

    @cached_property
    def _loops(self) -> list[Loop]:
        parts = (part for _, action in self.unit.statements for part in _parts(action))
        return [part for part in parts if isinstance(part, Loop)]

    @cached_property
    def _indexes(self) -> set[Symbol]:
        return {loop.variable.symbol for loop in self._loops}

    def _register(self, *key: object) -> str:
        """A place for a whole number. Python's own variables are quicker, but end with a page."""
        if key not in self._registers:
            is_paged = len(self.blocks.pages) > 1
            name = f"register{len(self._registers)}"
            self._registers[key] = self.new_cell(False).target if is_paged else name
        return self._registers[key]

    def enter(self) -> None:
        for loop in self._loops:
            registers = (self._register(id(loop), part) for part in ("count", "step", "limit"))
            self.code.emit(" = ".join([*registers, self._register(loop.variable.symbol), "0"]))

    def operation(self, operation: Operation, *operands: str) -> str:
        """The usual case of a cut, a sum and a few more is written out, to save a call."""
        code, routine = self.code, operation.routine
        # Only in a loop, since Python takes longer to compile these than to run them once.
        lines = short_cut(operation) if self._counting and len(self.blocks.pages) == 1 else ()
        if code.hooks.operations or not (lines or routine is CUT or routine in _SUMS):
            return super().operation(operation, *operands)
        names = [code.held(operand) for operand in operands]
        slow, result = f"{code.routine(operation)}({', '.join(names)})", code.temporary()
        for line in lines:
            code.emit(line.format(a=names[0], b=names[1], t=result, call=slow))
        if not lines:
            usual = f" {routine.written} ".join(names)
            code.emit(f"if not 0 < ({result} := {usual}) <= {LARGEST_INTEGER}: {result} = {slow}")
        return result

    def perform(self, action: typed.Action) -> None:
        has_own_loops = isinstance(action, typed.Transfer)
        self._count_totals = None if has_own_loops else {}
        super().perform(action)

    def element(
        self, array: Reference, terms: Sequence[tuple[str, int]], storing: bool, constant: int = 0
    ) -> Cell:
        """A statement adds up the same loops' counts only once."""
        if self._count_totals is not None and len(terms) > 1 and all(n.isalnum() for n, _ in terms):
            total = " + ".join(f"{count} * {n}" if n > 1 else count for count, n in terms)
            if total not in self._count_totals:
                self._count_totals[total] = self.code.held(total)
            terms = [(self._count_totals[total], 1)]
        return super().element(array, terms, storing, constant)

    def store(self, cell: Cell, value: str, announce: bool = True) -> None:
        value = self.code.held(value)
        self.code.emit(f"{cell._replace(real=not cell.real).target} = None")
        super().store(cell, value, announce)
        if announce and (symbol := self.code.sites[cell.site].symbol) in self._indexes:
            self.code.emit(f"{self._register(symbol)} = 0")

    def index(self, variable: Reference) -> str:
        """7090: inside a loop this is the count, whatever has been done to the variable."""
        symbol = variable.symbol
        for counting in reversed(self._counting):
            if counting.loop.variable.symbol is symbol:
                return str(counting.now)
        if symbol in self._old_subscripts:
            return self._old_subscripts[symbol]
        if symbol in self._indexes:
            with self.code.block(f"if {self._register(symbol)}"):
                self.use(_SPENT, self.code.bind(variable))
        return f"abs({self.cell(variable).value})"  # 7090: an index register has no sign

    def start_loop(self, loop: Loop, body: Sequence[object]) -> None:
        """7090: a loop counts in an index register, from parameters that it takes once."""
        now = self._register(id(loop), "count")
        limit = self._parameter(loop, "limit", loop.limit)
        step = self._parameter(loop, "step", loop.step)
        self.code.emit(f"{now} = {self._magnitude(loop.start)}")
        with self.code.block(f"if not 0 < {step} <= {LARGEST_COUNT} - {limit}"):
            self.use(_ENDLESS, now, limit, step)
        # 7090: the variable gets the count only if the range has some use for it.
        is_stored = any(_uses(part, loop.variable.symbol) for part in body)
        self._counting.append(_Counting(loop, now, step, limit, is_stored))
        if is_stored:
            self.store(self.cell(loop.variable), now)

    def _parameter(self, loop: Loop, part: str, bound: typed.Expression | None) -> str:
        if (magnitude := "1" if bound is None else self._magnitude(bound)).isdigit():
            return magnitude
        self.code.emit(f"{self._register(id(loop), part)} = {magnitude}")
        return self._register(id(loop), part)

    def _magnitude(self, bound: typed.Expression) -> str:
        if isinstance(bound, Constant):
            return str(bound.value & LARGEST_COUNT)
        return f"abs({self.value(bound)}) & {LARGEST_COUNT}"

    def step_loop(self, loop: Loop) -> str:
        _, now, step, limit, is_stored = self._counting.pop()
        self.code.emit(f"{now} = {now} + {step} & {LARGEST_COUNT}")
        if is_stored:
            self.store(self.cell(loop.variable), now)
        is_spent = self._register(loop.variable.symbol)
        self.code.emit(f"{is_spent} = {now} > {limit}")
        return f"not {is_spent}"

    def leave_loops(self, blocks: Sequence[int]) -> None:
        """7090: a jump out of a range stores its count."""
        for (_, do, inside), counting in zip(self.open_loops, self._counting, strict=True):
            if any(block not in inside for block in blocks):
                with self.code.block(f"if not {inside.start} <= at < {inside.stop}"):
                    self.store(self.cell(do.loop.variable), counting.now)

    def items(
        self, items: Sequence[Item], transfer: typed.Transfer, is_outermost: bool = False
    ) -> None:
        """7090: a value just read reaches subscripts only at the list's next parenthesis."""
        self._old_subscripts.clear()
        super().items(items, transfer, is_outermost)
        self._old_subscripts.clear()

    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        if transfer.is_input and not item.real and item.symbol.kind is Kind.VARIABLE:
            self._old_subscripts.setdefault(item.symbol, self.code.held(f"abs({cell.value})"))
        super().move(item, cell, transfer)

    def call(self, call: Call) -> str:
        callee = self.program.callees.get(call.name) if call.symbol is None else None
        if call.symbol and call.symbol.is_dummy:
            operands = self.code.bind(call), self.start(call.symbol)
            through = self.use(_CALL_THROUGH, *operands, *map(self.argument, call.arguments))
            result = f"yield from {through}"
        else:
            result = super().call(call)
        owner = callee if isinstance(callee, Unit) else self.unit
        wants_bits = self.code.origin is not None and mark_of(self.code.origin.source) == "B"
        is_dummy = call.symbol and call.symbol.is_dummy
        may_give_bits = is_dummy or f"{call.name} {GIVES_BITS}" in owner.options
        if call.wants_value and (wants_bits or may_give_bits):
            return self.use(_TAKE, self.code.held(result), str(wants_bits))
        return result

    def argument(self, argument: typed.Expression) -> str:
        if isinstance(argument, Call) and argument.is_passed:
            callee, address = self.program.callees[argument.name], self.new_cell(False).address
            function = self.functions[callee] if isinstance(callee, Unit) else "None"
            self.use(_OFFER, address, self.code.bind(callee), function)
            return address
        if isinstance(argument, Constant) and isinstance(words := argument.value, tuple):
            addresses = self.code.reserve(len(words))[::-1]  # 7090: against the direction of arrays
            self.code.initial |= zip(addresses, words, strict=True)
            return str(addresses[0])
        if isinstance(argument, Reference) and argument.symbol in self._indexes:
            self.code.emit(f"{self._register(argument.symbol)} = 0")  # the subprogram may set it
        return super().argument(argument)


def _parts(part: object) -> Iterator[object]:
    """A statement's loops, and all else in its list."""
    yield part
    if isinstance(part, typed.Do | typed.ImpliedDo):
        yield part.loop
    for item in part.items if isinstance(part, typed.Transfer | typed.ImpliedDo) else ():
        yield from _parts(item)


def _uses(part: object, index: Symbol) -> bool:
    """Whether it has the variable anywhere but in a subscript, a computed GO TO, or left of =."""
    match part:
        case Reference():
            return part.symbol is index
        case Constant() | Routine() | typed.Wrapped(typed.INDEXED):
            return False
        case typed.Assign(_, value) | typed.Ordered(_, value):
            return _uses(value, index)
        case Call():
            return any(_uses(argument, index) for argument in part.arguments)
        case Loop(_, start, limit, step):
            return _uses((start, limit, step), index)
    return isinstance(part, tuple) and any(_uses(each, index) for each in part)
