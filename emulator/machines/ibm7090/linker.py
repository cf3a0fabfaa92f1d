"""Joins a main program to its subprograms and to the library, as the 7090's loader did."""

from emulator.checker.linker import Linker, wrong_count
from emulator.checker.program_units import Unit
from emulator.checker.typed import Call, Constant, Routine
from emulator.diagnostics import Diagnostic, error
from emulator.machines.ibm7090.names import is_function_name
from emulator.machines.ibm7090.routines import BUILT_IN, LIBRARY, STATEMENTS

_NOT_RUN = {
    **dict.fromkeys(("DUMP", "PDUMP"), "prints the machine's own core"),
    "CHAIN": "loads another link of a chain job",
    "XLOCF": "gives the machine's own address",
}
# These are FORTRAN IV's names for functions that FORTRAN II spells otherwise.
_ANOTHER_NAME = {
    "ALOG": "LOGF",
    "ALOG10": "LOG10F",
    "IFIX": "XFIXF",
    "IABS": "XABSF",
    "MOD": "XMODF",
}
# 7090: the loader knows a library function by its name without the F.
_LOADED_FUNCTIONS = {name[:-1]: routine for name, routine in LIBRARY.items()}


class Linker7090(Linker):
    """Knows the 7090's library, and explains a name that is not in it."""

    library = _LOADED_FUNCTIONS | {"EXIT": STATEMENTS["CALLEXIT"]}
    address = "word"
    capacity = 27_000

    def callee(self, call: Call) -> Unit | Routine | None:
        callee = super().callee(call)
        is_misnamed = isinstance(callee, Routine) and bool(callee.takes) and not call.is_passed
        return None if is_misnamed or (call.wants_value and is_function_name(call.name)) else callee

    def not_found(self, call: Call) -> Diagnostic:
        name = call.name
        if purpose := _NOT_RUN.get(name):
            return error(call.place, f"{name} {purpose}, and is not run here")
        if call.wants_value and is_function_name(name):
            fix = "define it as a statement function, before it is used"
            if name[:-1] in self.stored:
                why = "the two kinds pass arguments differently"
                fix = f"call the FUNCTION as {name[:-1]}, since {why}"
            return error(call.place, f"the library has no function {name}", fix=fix)
        fix = "add its deck"
        if call.is_passed and {name, name + "F"} & {*BUILT_IN, *LIBRARY}:
            fix = "name a library function without its F; a built-in one cannot be passed"
        elif call.wants_value:
            known = _ANOTHER_NAME.get(name, name + "F")
            if known in BUILT_IN or known in LIBRARY:
                fix = f"write {known}"
            else:
                fix = f"if it is an array, give it a DIMENSION; otherwise {fix}"
        what = "subprogram" if call.is_passed else "FUNCTION" if call.wants_value else "SUBROUTINE"
        return error(call.place, f"there is no {what} {name}", fix=fix)

    def why_wild(self, call: Call, callee: Unit | Routine, main: Unit) -> str | None:
        if call.wants_value and not (isinstance(callee, Unit) and callee.keyword == "FUNCTION"):
            return f"{call.name} is a SUBROUTINE, and has no value to give"
        return wrong_count(call, callee) if isinstance(callee, Unit) else None

    def has_mode(self, argument: object) -> bool:
        is_text = isinstance(argument, Constant) and isinstance(argument.value, tuple)
        return not is_text and not (isinstance(argument, Call) and argument.is_passed)
