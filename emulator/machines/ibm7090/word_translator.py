"""Translates storage, jumps, calls, input and output into operations on the 7090's words.

Unless it has hooks, the code is all in the subset of Python that `emulator.native` compiles. Its
state is all in the array `core`, so a run can move to WebAssembly between any two blocks.
"""

from collections.abc import Sequence
from functools import cached_property

from emulator.checker import typed
from emulator.checker.linker import Program, wrong_count
from emulator.checker.program_units import Number, Symbol, Unit
from emulator.checker.typed import Call, Constant, Operation, Reference, Routine
from emulator.machines.ibm7090 import routines
from emulator.machines.ibm7090.control import END, END_BITS, IS_REAL, LEFT_ALONE
from emulator.machines.ibm7090.memory import FIRST_FREE, FUEL, HERE
from emulator.machines.ibm7090.names import is_function_name
from emulator.machines.ibm7090.numbers import LARGEST_COUNT, SIGN
from emulator.machines.ibm7090.source_cards import mark_of
from emulator.machines.ibm7090.words import word_of
from emulator.translator.code import Atom, Block, Code, Hooks, Line, Literal, Register
from emulator.translator.expressions import Cell, sum_of
from emulator.translator.statements import UnitTranslator

_Callee = Unit | Routine
_WRITE_TAPE = routines.TRANSFERS["WRITETAPE"][0]


class Code7090(Code):
    """A 7090 program's translation, which keeps its registers in core and counts the lines run."""

    first_address = FIRST_FREE

    def __init__(self, common_size: int, hooks: Hooks) -> None:
        super().__init__(common_size, hooks)
        self._callee_addresses: dict[_Callee, Literal] = {}

    def new_register(self) -> Register:
        return Register("core", self.reserve(1).start)

    def address_of(self, callee: _Callee) -> Literal:
        """Return the address that stands for a subprogram when it is passed as an argument."""
        if callee not in self._callee_addresses:
            self._callee_addresses[callee] = Literal(self.reserve(1).start)
        return self._callee_addresses[callee]

    def lines_of(self, block: Block) -> list[Line]:
        if self.hooks.steps or not block.lines:
            return block.lines
        return [Line(0, f"core[{FUEL}] -= {len(block.lines)}"), *block.lines]


class WordTranslator(UnitTranslator):
    """All of the 7090's translator but its loops and subscripts."""

    machine = "7090"
    code_type = Code7090
    code: Code7090

    @cached_property
    def _bounds(self) -> dict[Symbol, tuple[Register, Register]]:
        """The registers that hold the first address and the end of each dummy array."""
        arrays = (dummy for dummy in self.unit.dummies if dummy.dimensions)
        return {array: (self.code.new_register(), self.code.new_register()) for array in arrays}

    def page_tests(self, page: range) -> list[str]:
        return super().page_tests(page) + ([] if self.code.hooks.steps else [f"core[{FUEL}] > 0"])

    def arrive(self) -> None:
        assert self.code.origin
        self.code.emit(f"core[{HERE}] = {self.code.origin.number}")

    def enter(self) -> None:
        for array, (low, end) in self._bounds.items():
            extent = self.code.held(self.calling(routines.EXTENT, self.start(array)))
            self.code.emit(f"{low} = {extent} >> {END_BITS}")
            self.code.emit(f"{end} = {extent} & {END}")

    def target(self, cell: Cell) -> str:
        return f"core[{cell.address}]"

    def read(self, cell: Cell) -> str:
        return self.target(cell)

    def number(self, value: Number) -> Atom:
        return Atom(f"0o{word_of(value):012o}")

    def numbered_element(self, array: Reference, number: str, storing: bool) -> Cell:
        terms, constant = ([], number.value) if isinstance(number, Literal) else ([(number, 1)], 0)
        address = self.code.held(self.address(array.symbol, terms, constant))
        return self.checked(array, address, storing)

    def address(self, array: Symbol, terms: Sequence[tuple[str, int]], constant: int) -> str:
        """Return the address of the element whose number is the constant plus the terms."""
        if array.is_dummy:
            return sum_of([(self.start(array), 1), *terms], constant - 1)
        return sum_of(terms, self.code.areas[array].start + constant - 1)

    def checked(self, array: Reference, address: Atom, storing: bool) -> Cell:
        """Emit a check that `address` is inside its array, and return the cell at that address."""
        symbol = array.symbol
        site = self.site(array)
        if symbol.is_dummy:
            low, end = map(str, self._bounds[symbol])
        else:
            low, end = map(str, self.code.areas[symbol][1:3])
        stray = self.calling(routines.STRAY, address, self.start(symbol), site, storing)
        self.code.emit(f"if not {low} <= {address} < {end}: {address} = {stray}")
        return Cell(address, symbol.real, site)

    def signs_of(self, value: str) -> tuple[str, str]:
        """Return the tests for zero and negative. 7090: a bare exponent is not zero."""
        return f"not {value} & ~{SIGN:#o}", f"{value} & {SIGN:#o}"

    def chosen_label(self, targets: Sequence[int], choice: typed.Expression | None) -> str:
        """Return the Python expression for the label that a GO TO of any kind goes to.

        7090: ASSIGN leaves a statement's number in the bits that an integer does not use.
        """
        if not (isinstance(choice, Operation) and choice.routine is routines.NOT_ASSIGNED):
            return super().chosen_label(targets, choice)
        code = self.code
        assigned = code.held(f"{self.value(choice.operands[0])} & {LARGEST_COUNT}")
        label = code.temporary()
        code.emit(f"{label} = 0")
        for number in targets:
            code.emit(f"if {assigned} == {number}: {label} = {self.layout.by_number[number]}")
        code.emit(f"if not {label}: {self.calling(routines.NOT_ASSIGNED)}")
        return label

    def returns_again(self) -> str:
        return self.calling(routines.RETURN_AGAIN, "at")

    def library_call(self, routine: Routine, call: Call) -> Atom:
        """Emit CALL EXIT, the library's one subroutine. Its arguments are not used."""
        for argument in call.arguments:
            self.argument(argument)
        self.code.emit(self.calling(routine))
        return Literal(0)

    def call(self, call: Call) -> Atom:
        is_through_dummy = call.symbol is not None and call.symbol.is_dummy
        result = self._call_through_dummy(call) if is_through_dummy else super().call(call)
        callee = call.symbol or self.program.callees[call.name]
        may_give_bits = is_through_dummy or callee in self.program.fact(_ending_with_b_cards)
        assert self.code.origin
        wants_bits = mark_of(self.code.origin.source) == "B"
        if call.wants_value and (wants_bits or may_give_bits):
            return self.code.held(self.calling(routines.TAKE_RESULT, result, wants_bits))
        return result

    def _call_through_dummy(self, call: Call) -> Atom:
        """Emit a call of a dummy argument, with a branch for each subprogram that it could be."""
        assert call.symbol
        code = self.code
        given = self.start(call.symbol)
        addresses = [*map(self.argument, call.arguments)]
        with self.jump_and_resume() as return_label:
            for callee in self.program.fact(_passed_subprograms):
                with code.under(f"if {given} == {code.address_of(callee)}"):
                    if reason := _why_not_callable(call, callee):
                        self.runs_wild(reason)
                    elif isinstance(callee, Unit):
                        self.go_to_unit(callee, addresses, return_label)
                    elif callee.takes:
                        code.emit(
                            f"{code.result} = {self.calling(callee, f'core[{addresses[0]}]')}"
                        )
                        code.emit(f"at = {return_label}")
                        code.emit("continue")
                    else:
                        code.emit(self.calling(callee))
            code.emit(self.calling(routines.NOT_PASSED, code.bind(call.name, "name")))
        return code.held(code.result)

    def argument(self, argument: typed.Expression) -> str:
        if isinstance(argument, Call) and argument.is_passed:
            return self.code.address_of(self.program.callees[argument.name])
        if isinstance(argument, Constant) and isinstance(words := argument.value, tuple):
            addresses = self.code.reserve(len(words))[::-1]  # 7090: against the direction of arrays
            self.code.initial |= zip(addresses, words, strict=True)
            return Literal(addresses[0])
        return super().argument(argument)

    def transfer(self, transfer: typed.Transfer) -> None:
        operands = map(self.value, transfer.start.operands)
        layout = "None" if transfer.format is None else self.formats[transfer.format]
        self.code.emit(self.calling(transfer.start.routine, layout, *operands))
        self.items(transfer.items, transfer, is_outermost=True)
        self.code.emit(
            self.calling(routines.END_INPUT if transfer.is_input else routines.END_OUTPUT)
        )

    def move(self, item: Reference, cell: Cell, transfer: typed.Transfer) -> None:
        if not transfer.is_input:
            has_format = transfer.start.routine is not _WRITE_TAPE
            mark = f" | {IS_REAL:#o}" if cell.real and has_format else ""
            self.code.emit(self.calling(routines.PUT, self.read(cell) + mark))
            return
        is_one_mode = all(each.real == item.real for each in _rest_of_list(transfer, item))
        value = self.code.held(self.calling(routines.GET, cell.real, is_one_mode))
        with self.code.under(f"if {value} != {LEFT_ALONE}"):
            self.store(cell, value)


def _rest_of_list(transfer: typed.Transfer, item: Reference) -> list[Reference]:
    """Return the items that a list may move from this one on, with all those of its implied DO."""
    parts = [_references_in(part) for part in transfer.items]
    first = next(n for n, part in enumerate(parts) if any(each is item for each in part))
    return [each for part in parts[first:] for each in part]


def _references_in(item: typed.Item) -> list[Reference]:
    if isinstance(item, Reference):
        return [item]
    return [each for inner in item.items for each in _references_in(inner)]


def _passed_subprograms(program: Program) -> list[_Callee]:
    passed = (call for unit in program.units for call in unit.calls if call.is_passed)
    return list(dict.fromkeys(program.callees[call.name] for call in passed))


def _ending_with_b_cards(program: Program) -> set[Unit | Symbol]:
    """Return the FUNCTIONs and the statement functions that give their value from a B card."""
    found: set[Unit | Symbol] = set()
    for unit in program.units:
        for _, action in unit.statements:
            if isinstance(action, typed.Define | typed.Return):
                value = action.value
                if (
                    isinstance(value, Operation)
                    and value.routine in routines.LEAVE_AS_BITS.values()
                ):
                    found.add(action.function if isinstance(action, typed.Define) else unit)
    return found


def _why_not_callable(call: Call, callee: _Callee) -> str | None:
    """Return why a call through a dummy argument cannot use `callee`, or None if it can."""
    as_library = call.wants_value and is_function_name(call.name)
    if as_library != (isinstance(callee, Routine) and bool(callee.takes)):
        return "a library function, and only that, is called with an F after the dummy's name"
    if isinstance(callee, Routine):
        return None
    if call.wants_value and callee.keyword != "FUNCTION":
        return f"{callee.name} is a SUBROUTINE, and has no value to give"
    return wrong_count(call, callee)
