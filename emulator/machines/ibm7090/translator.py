"""Translates loops and subscripts as the 7090 ran them, in its index registers.

For an element whose variable subscripts are c*v+a, IBM's code kept r = 1 + sum of w*(c*v - 1) in an
index register, where w is 1, d1 or d1*d2. The addends a went into the instruction's address. The
code took for granted that each c*v lies within its dimension, and went wrong when one did not. Its
wrong results are reproduced where they are known exactly, and warned of everywhere.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.linker import Program
from emulator.checker.program_units import Kind, Symbol, Unit
from emulator.checker.typed import Call, Constant, Item, Loop, Reference
from emulator.machines.ibm7090 import memory as kinds
from emulator.machines.ibm7090 import routines
from emulator.machines.ibm7090.loop_analysis import (
    LoopAnalysis,
    LoopFacts,
    Watch,
    loops_of,
    variables_of,
)
from emulator.machines.ibm7090.numbers import LARGEST_COUNT, LARGEST_INTEGER, UNUSED_BITS
from emulator.machines.ibm7090.word_translator import WordTranslator
from emulator.translator.blocks import Layout
from emulator.translator.code import Atom, Code, Literal, Register
from emulator.translator.expressions import Cell, number_at_zero, sum_of, weighted


class _Counting(NamedTuple):
    """A loop being translated, with the Python text of its count and its three parameters."""

    facts: LoopFacts
    now: Register
    start: str
    limit: str
    step: str


class _IndexRegister(NamedTuple):
    """An element's r, as `r_at_zero` plus terms, each a variable's Python text and its factor."""

    terms: list[tuple[str, int]]
    first_terms: list[tuple[str, int]]  # the same, in the first round of the loops
    r_at_zero: int


class Translator7090(WordTranslator):
    """Translates a program unit for the 7090. It adds loops and subscripts to `WordTranslator`."""

    def __init__(self, code: Code, program: Program, unit: Unit, layout: Layout) -> None:
        super().__init__(code, program, unit, layout)
        self._analysis = LoopAnalysis(unit, layout, has_subprograms=len(program.units) > 1)
        self._counting: list[_Counting] = []
        self._is_writing = False
        # What each variable held before the READ that is being translated gave it a new value.
        self._old_subscripts: dict[Symbol, Atom] = {}
        # Counts do not change within a block. So these hold the checks on counts that the current
        # block has made, and the sums of counts that the current statement has worked out.
        self._checks_made: set[str] = set()
        self._sums: dict[str, Atom] = {}
        # Each of these is 1 from when a loop on its variable finishes, until the variable is set.
        self._is_spent = {
            symbol: code.new_register()
            for symbol in unit.symbols.values()
            if symbol in self._analysis.loose_indexes
        }
        # These hold each watched variable as IBM's code last saw it.
        self._seen = {
            watch: {symbol: code.new_register() for symbol in watch.variables}
            for watch in self._analysis.watches
        }
        self._watches_on: defaultdict[Symbol | LoopFacts | None, list[Watch]] = defaultdict(list)
        for watch in self._analysis.watches:
            for trigger in (watch.loop, *watch.variables):
                self._watches_on[trigger].append(watch)

    def enter(self) -> None:
        super().enter()
        if self.unit is not self.program.main:
            for register in self._is_spent.values():
                self.code.emit(f"{register} = 0")
            self._refresh(None)

    def perform(self, action: typed.Action) -> None:
        if self.label in self.layout.block_starts:
            self._checks_made.clear()
        self._sums.clear()
        self._is_writing = isinstance(action, typed.Transfer) and not action.is_input
        super().perform(action)
        self._is_writing = False

    def store(self, cell: Cell, value: str, is_named: bool = True) -> None:
        super().store(cell, value, is_named)
        if is_named:
            self._note_set(self.code.sites[cell.site].symbol)

    def call(self, call: Call) -> Atom:
        """Emit a call. 7090: a variable counts as set by being an argument of a subprogram."""
        result = super().call(call)
        if call.passes_addresses:
            for argument in call.arguments:
                if isinstance(argument, Reference):
                    self._note_set(argument.symbol)
        return result

    def _note_set(self, symbol: Symbol) -> None:
        if symbol in self._is_spent:
            self.code.emit(f"{self._is_spent[symbol]} = 0")
        if symbol in self._watches_on:
            self._refresh(symbol)

    def _refresh(self, trigger: Symbol | LoopFacts | None) -> None:
        """Emit lines that note the values of the variables which IBM's code read again here.

        `trigger` is a variable that is set, a loop that starts, or None on entry to the program
        unit.
        """
        for watch in self._watches_on.get(trigger, ()):
            if watch.loop in (None, trigger, *self._nest):
                for symbol, seen in self._seen[watch].items():
                    self.code.emit(f"{seen} = core[{self.start(symbol)}]")

    def _check_seen(self, watch: Watch | None, mentions: Sequence[object], kind: int) -> None:
        """Emit a warning for each of these variables whose change IBM's code would miss."""
        if watch is None:
            return
        for variable in mentions:
            if isinstance(variable, Reference) and variable.symbol in watch.variables:
                now = f"core[{self.start(variable.symbol)}]"
                self._warn_if(f"{now} != {self._seen[watch][variable.symbol]}", kind, variable)

    def _warn_if(self, test: str, kind: int, site: Reference, number: object = 0) -> None:
        self.code.emit(f"if {test}: {self.calling(routines.WARN, kind, self.site(site), number)}")

    @property
    def _nest(self) -> list[LoopFacts]:
        return [counting.facts for counting in self._counting]

    def _loop_on(self, symbol: Symbol) -> _Counting | None:
        return next((each for each in reversed(self._counting) if each.facts.index is symbol), None)

    def index(self, variable: Reference) -> str:
        """Return the Python expression for a computed GO TO's index, as a word.

        7090: inside a loop on the variable it is the loop's count, and elsewhere the variable
        without its sign.
        """
        if counting := self._loop_on(variable.symbol):
            return f"{counting.now} << {UNUSED_BITS}"
        watch = self._analysis.watch_for(variable, self._nest)
        self._check_seen(watch, [variable], kinds.CHANGE_MISSED)
        return f"{self._outside_its_loop(variable)} & {LARGEST_INTEGER << UNUSED_BITS:#o}"

    def _outside_its_loop(self, variable: Reference) -> str:
        """Return the word that a subscript finds in a variable that is no open loop's index."""
        symbol = variable.symbol
        if symbol in self._old_subscripts:
            return self._old_subscripts[symbol]
        if symbol in self._is_spent:
            self._warn_if(self._is_spent[symbol], kinds.INDEX_SPENT, variable)
        return self.read(self.cell(variable))

    def element(self, array: Reference, storing: bool) -> Cell:
        """Emit the lines that find an array element, and return its cell.

        7090: inside a loop a subscript uses the loop's count, whatever the variable has been given.
        """
        code = self.code
        loops = loops_of(array, self._nest)
        terms, first_terms, r_at_zero = self._index_register(array)
        variables = [subscript.variable for subscript in array.subscripts]
        self._check_seen(
            self._analysis.watch_for(array, self._nest), variables, kinds.CHANGE_MISSED
        )
        symbol = array.symbol
        constant = number_at_zero(array)
        is_all_counts = len(loops) == len(terms) > 1
        summed = [(self._sum(terms), 1)] if is_all_counts else terms
        address = code.temporary()
        code.emit(f"{address} = {self.address(symbol, summed, constant)}")
        if not loops:
            r_is_zero = self.address(symbol, [], constant - r_at_zero)
            with code.under(f"if {address} < {r_is_zero}"):
                self._lose_sign(array, address, f"{r_is_zero} - {address}")
        elif self._is_known_exactly(array, loops[0]):
            if (first_r := _unless_surely_positive(first_terms, r_at_zero)) is not None:
                with code.under(f"if {first_r} < 0"):
                    self._lose_sign(array, address, f"-({first_r})")
        else:
            self._check_dimensions(array, terms)
        return self.checked(array, address, storing)

    def _index_register(self, array: Reference) -> _IndexRegister:
        """Return the sum that IBM's code kept in an index register for this element."""
        terms: list[tuple[str, int]] = []
        first_terms: list[tuple[str, int]] = []
        r_at_zero = 1
        for (factor, variable, _), _, weight in weighted(array):
            if variable is None:
                continue
            if counting := self._loop_on(variable.symbol):
                now = str(counting.now)
                first = counting.start
            else:
                now = first = self.calling(routines.WHOLE, self._outside_its_loop(variable))
            terms.append((now, factor * weight))
            first_terms.append((first, factor * weight))
            r_at_zero -= weight
        return _IndexRegister(terms, first_terms, r_at_zero)

    def _sum(self, counts: Sequence[tuple[str, int]]) -> Atom:
        """Return a temporary that holds a weighted sum of loop counts, reusing an equal one."""
        total = sum_of(counts, 0)
        if total not in self._sums:
            self._sums[total] = self.code.held(total)
        return self._sums[total]

    def _is_known_exactly(self, array: Reference, facts: LoopFacts) -> bool:
        """Say whether an element's register has a known first value, and steps with one loop."""
        counting = self._loop_on(facts.index)
        assert counting
        is_from_zero = isinstance(counting.start, Literal) and not counting.start.value
        if is_from_zero and variables_of(array)[0] is not facts.index:
            return False  # IBM's compiler sometimes took the constant 0 for 1 here
        return facts.is_single and not facts.changes_own_subscripts

    def _lose_sign(self, array: Reference, address: Atom, magnitude: str) -> None:
        """Emit lines that move `address` to the element that IBM's code took, and warn of it.

        7090: an index register has no sign, so one that should be -magnitude is +magnitude.
        """
        self.code.emit(f"{address} += 2 * ({magnitude})")
        number = f"{address} - {self.start(array.symbol)} + 1"
        self.code.emit(self.calling(routines.WARN, kinds.SIGN_LOST, self.site(array), number))

    def _check_dimensions(self, array: Reference, terms: Sequence[tuple[str, int]]) -> None:
        """Emit warnings for subscripts in nested loops that leave the range IBM's code assumed."""
        subscripts = [(n, *each) for n, each in enumerate(weighted(array)) if each[0].variable]
        indexes = [symbol for symbol in variables_of(array) if self._loop_on(symbol)]
        for (value, _), (n, (factor, variable, _), size, _) in zip(terms, subscripts, strict=True):
            assert variable
            counting = self._loop_on(variable.symbol)
            is_last = n == len(array.subscripts) - 1
            # With one count in it, an element goes wrong only if its register is negative.
            largest = size // factor if len(indexes) > 1 and not is_last else None
            if (n == 0 and largest is None) or (counting and _stays_within(counting, largest)):
                continue
            test = f"{value} < 1" if largest is None else f"not 0 < {value} <= {largest}"
            if not counting or test not in self._checks_made:
                self._checks_made.add(test)
                self._warn_if(test, kinds.OUTSIDE_DIMENSION, array, n)

    def start_loop(self, loop: Loop) -> None:
        """Emit a loop's start. 7090: it counts in an index register, and reads its bounds once."""
        code = self.code
        facts = self._analysis[loop]
        self._check_seen(self._analysis.watch_for_bounds(facts), loop[1:], kinds.LIMIT_MISSED)
        start, limit, step = map(self._parameter, loop[1:])
        if not _surely_ends(limit, step):
            with code.under(f"if not 0 < {step} <= {LARGEST_COUNT} - {limit}"):
                code.emit(self.calling(routines.CHECK_ENDING, start, limit, step))
        if any(outer in facts.sharing for outer in facts.outer):
            self._warn_if(f"{start} > {limit}", kinds.EMPTY_LOOP_IN_NEST, loop.variable)
        if tested := _element_tested(facts):
            limit = self._limit_reached(tested, start, limit, step)
        now = code.new_register()
        code.emit(f"{now} = {start}")
        self._refresh(facts)
        self._counting.append(_Counting(facts, now, start, limit, step))
        if facts.stores_count:
            self._store_count(self._counting[-1])

    def _parameter(self, bound: typed.Expression | None) -> str:
        """Return the Python text of a loop's bound or step. 7090: its magnitude, modulo 32768."""
        if bound is None or isinstance(bound, Constant):
            return Literal(bound.value & LARGEST_COUNT if bound else 1)
        register = self.code.new_register()
        self.code.emit(f"{register} = {self.value(bound)} >> {UNUSED_BITS} & {LARGEST_COUNT}")
        return register

    def _limit_reached(self, tested: Reference, start: str, limit: str, step: str) -> Register:
        """Return a register that holds the limit at which IBM's test on `tested` ends a loop.

        7090: the loop goes round while r <= w*c*m2, for the last subscript with its index. m2 is
        the DO's limit, and the module's docstring defines the rest.
        """
        strides = [(each.factor * w, w) for each, _, w in weighted(tested) if each.variable]
        stride = sum(stride for stride, _ in strides)
        first_r = sum_of([(start, stride)], 1 - sum(weight for _, weight in strides))
        reached = f"{start} + ({limit} * {strides[-1][0]} - abs({first_r})) // {stride}"
        register = self.code.new_register()
        operands = start, limit, step, reached, self.site(tested)
        self.code.emit(f"{register} = {self.calling(routines.REACHABLE_LIMIT, *operands)}")
        return register

    def _store_count(self, counting: _Counting) -> None:
        self.store(self.cell(counting.facts.loop.variable), f"{counting.now} << {UNUSED_BITS}")

    def step_loop(self, loop: Loop) -> str:
        counting = self._counting[-1]
        facts, now, _, limit, step = counting
        if self._is_writing and facts.stores_count:
            # Writing may end the job, and the variable must then be as it was at that item.
            self.code.emit(self.calling(routines.EMPTY_BUFFER))
        self.code.emit(f"{now} = {now} + {step} & {LARGEST_COUNT}")
        if facts.stores_count:
            self._store_count(counting)
        self._counting.pop()
        self._checks_made.clear()
        self._sums.clear()
        if facts.index in self._is_spent:
            self.code.emit(f"{self._is_spent[facts.index]} = {now} > {limit}")
        return f"{now} <= {limit}"

    def leave_loops(self, targets: Sequence[int]) -> None:
        """Emit lines that store each loop's count in its variable, if a jump leaves its range."""
        for counting in self._counting:
            inside = counting.facts.labels
            if any(label not in inside for label in targets):
                with self.code.under(f"if not {inside.start} <= at < {inside.stop}"):
                    self._store_count(counting)

    def items(
        self, items: Sequence[Item], transfer: typed.Transfer, is_outermost: bool = False
    ) -> None:
        """Emit a list. 7090: a value just read reaches subscripts only at the next parenthesis."""
        self._old_subscripts.clear()
        super().items(items, transfer, is_outermost)
        self._old_subscripts.clear()

    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        if transfer.is_input and not item.real and item.symbol.kind is Kind.VARIABLE:
            self._old_subscripts.setdefault(item.symbol, self.code.held(self.read(cell)))
        super().move(item, cell, transfer)


def _unless_surely_positive(terms: Sequence[tuple[str, int]], constant: int) -> str | None:
    """Return the Python text of an index register's first value, or None if never negative."""
    least = constant
    for term, stride in terms:
        if not isinstance(term, Literal | Register):
            return sum_of(terms, constant)
        least += term.value * stride if isinstance(term, Literal) else 0
    return sum_of(terms, constant) if least < 0 else None


def _surely_ends(limit: str, step: str) -> bool:
    """Say whether a loop's limit and step are constants with which its count cannot wrap round."""
    if isinstance(limit, Literal) and isinstance(step, Literal):
        return 0 < step.value <= LARGEST_COUNT - limit.value
    return False


def _stays_within(counting: _Counting, largest: int | None) -> bool:
    """Say whether a loop's constant bounds keep its count from 1 to `largest`, if there is one."""
    start = counting.start
    limit = counting.limit
    if not isinstance(start, Literal) or start.value < 1:
        return False
    return largest is None or (
        isinstance(limit, Literal) and max(start.value, limit.value) <= largest
    )


def _element_tested(facts: LoopFacts) -> Reference | None:
    """Return the element on whose register IBM's code tested a single loop, if that could fail."""
    if not facts.is_single or facts.stores_count or facts.chooses_by_index or facts.has_jump_out:
        return None
    testable = [each for each in facts.elements if set(variables_of(each)) == {facts.index}]
    for element in testable:
        if not any(subscript.variable for subscript in element.subscripts[1:]):
            return None  # an index in the first subscript alone is preferred, and is sound
    return testable[0] if testable else None
