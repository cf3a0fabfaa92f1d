"""Links a 1620 program to its subprograms, and checks what Monitor I's loader would not."""

from collections.abc import Iterable, Iterator

from emulator.checker.linker import Linker, Program, wrong_count
from emulator.checker.program_units import COMMON, Symbol, Unit
from emulator.checker.typed import Call, Reference, Routine
from emulator.diagnostics import Diagnostic, error, warning
from emulator.machines.ibm1620 import errors
from emulator.machines.ibm1620.numbers import Precision
from emulator.machines.ibm1620.routines import SUBROUTINES

_ADD_ITS_DECK = "add its deck; in a Monitor job it needs ||FOR and *LDISK, before the program runs"
_NOT_IN_THE_LIBRARY = {
    "FLOAT": "assign the integer to a real variable: X=I",
    **dict.fromkeys(("XFIX", "IFIX", "INT"), "assign the real to an integer variable: I=X"),
    **dict.fromkeys(("XABS", "IABS"), "ABSF takes integers too"),
    **dict.fromkeys(("MOD", "XMOD"), "write I-I/J*J"),
    "ALOG": "write LOGF",
    "TAN": "write SINF(X)/COSF(X)",
}


class Linker1620(Linker):
    """Adds the 1620's checks of the digits in numbers, of COMMON, and of plotter calls."""

    library = SUBROUTINES
    address = "digit"
    capacity = 46_000  # 4,400 reals loaded, and 4,600 did not

    def link(self, main: Unit) -> Program:
        program = super().link(main)
        for unit in program.units:
            if unit.numbers != main.numbers:
                message = f"{unit.name} has other lengths of number than the main program"
                fix = "give both the same *FANDK"
                self.report(error(unit.place, message, errors.OTHER_LENGTHS, fix))
        calls = (call for unit in program.units for call in unit.calls)
        plotting = next((call for call in calls if isinstance(self.callee(call), Routine)), None)
        if plotting and main.numbers != Precision():
            message = f"{plotting.name} needs reals of 8 digits and integers of 4"
            self.report(error(plotting.place, message, errors.OTHER_LENGTHS))
        if clash := next(clashes(program.units), None):
            one, other = sorted(clash, key=lambda symbol: symbol.place.card.line)
            message = (
                f"the COMMON lists do not line up: {other.name} lies across the {one.name} of line"
                f" {one.place.card.line}, so setting either destroys the other"
            )
            self.report(warning(other.place, message, fix="list the same modes in the same order"))
        return program

    def not_found(self, call: Call) -> Diagnostic:
        name = call.name
        fix = _NOT_IN_THE_LIBRARY.get(name.removesuffix("F")) if call.wants_value else None
        if fix is None:
            fix = _ADD_ITS_DECK
            if call.wants_value:
                fix = f"if it is an array, give it a DIMENSION; otherwise {fix}"
        what = "FUNCTION" if call.wants_value else "SUBROUTINE"
        return error(call.place, f"there is no {what} {name}", f"LOAD {name}", fix)

    def why_wild(self, call: Call, callee: Unit | Routine, main: Unit) -> str | None:
        if isinstance(callee, Unit):
            return wrong_count(call, callee)
        if call.wants_value:
            return f"{call.name} is a SUBROUTINE, and has no value to give"
        if call.name == "CHAR" and call.next_format is None:
            return "CALL CHAR needs its FORMAT as the very next statement, and may not end a DO"
        # 1620: these two follow no address that is worked out as the program runs.
        for argument in {"CHAR": call.arguments[1:3], "POINT": call.arguments}.get(call.name, ()):
            if isinstance(argument, Reference):
                refusal = f"{call.name} cannot take {argument.symbol.name} here, since it is"
                if argument.symbol.is_dummy:
                    return f"{refusal} a dummy"
                if any(subscript.variable for subscript in argument.subscripts):
                    return f"{refusal} an element with a variable subscript"
        return None

    def mismatch(self, call: Call, callee: Unit) -> str | None:
        if call.wants_value and callee.keyword != "FUNCTION":
            return f"{callee.name} is a SUBROUTINE, so its value is just the last that it assigned"
        return super().mismatch(call, callee)


def clashes(units: Iterable[Unit]) -> Iterator[tuple[Symbol, Symbol]]:
    """Yield pairs of symbols in COMMON that overlap in core, with their values out of line."""
    spans = [
        (symbol.offset, symbol.offset + unit.size(symbol), unit.numbers.size(symbol.real), symbol)
        for unit in units
        for symbol in unit.stored_symbols()
        if symbol.region == COMMON
    ]
    # For each size and alignment of value, this has the furthest end so far, and its symbol.
    reaching: dict[tuple[int, int], tuple[int, Symbol]] = {}
    for start, end, size, symbol in sorted(spans, key=lambda span: span[:2]):
        pattern = size, start % size
        yield from (
            (s, symbol) for key, (to, s) in reaching.items() if key != pattern and to > start
        )
        if pattern not in reaching or reaching[pattern][0] < end:
            reaching[pattern] = end, symbol
