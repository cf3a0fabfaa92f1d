"""The 7090's table of routines."""

from emulator.checker.typed import Routine


def _routine(written: str, code: str, takes: str, meaning: str) -> Routine:
    return Routine(written, code, takes[0] == "R", takes, meaning)


def _function(name: str, takes: str, meaning: str) -> Routine:
    return Routine(name, f"library.{name.lower()}", name[0] != "X", takes, meaning)


# By how each is written, and the modes of its operands.
OPERATIONS = {
    (routine.written, routine.takes): routine
    for routine in (
        _routine("+", "arithmetic.add", "RR", "add"),
        _routine("-", "arithmetic.subtract", "RR", "subtract"),
        _routine("*", "arithmetic.multiply", "RR", "multiply"),
        _routine("/", "arithmetic.divide", "RR", "divide"),
        _routine("**", "library.real_power", "RR", "power"),
        _routine("**", "arithmetic.power", "RI", "power"),
        _routine("+", "arithmetic.add_integers", "II", "add"),
        _routine("-", "arithmetic.subtract_integers", "II", "subtract"),
        _routine("*", "arithmetic.multiply_integers", "II", "multiply"),
        _routine("/", "arithmetic.divide_integers", "II", "divide"),
        _routine("**", "arithmetic.integer_power", "II", "power"),
        _routine("-", "arithmetic.negate", "R", "negate"),
        _routine("-", "arithmetic.negate_integer", "I", "negate"),
    )
}
DIVIDE_FURTHER = _routine("/", "arithmetic.divide_integers_further", "II", "divide")
TO_REAL = Routine("", "arithmetic.to_real", True, "I", "to_real")
TO_INTEGER = Routine("", "arithmetic.to_integer", False, "R", "to_integer")
CUT = Routine("", "arithmetic.cut_integer", False, "I", "store")
COMPARE_ORDER = Routine("", "compare_order")
SAME_WORD = {True: Routine("", "as_real", True), False: Routine("", "as_integer")}

OR, AND, NOT = (Routine("", code, True) for code in ("bits_or", "bits_and", "bits_not"))
ANY_BIT = Routine("", "any_bit")
LEAVE_AS_BITS = {real: Routine("", "leave_as_bits", real) for real in (True, False)}

# The compiler wrote these out in place, and checked how many arguments each had.
BUILT_IN = {
    routine.written: routine
    for routine in (
        *(_function(x + "ABSF", mode, "absolute") for x, mode in (("", "R"), ("X", "I"))),
        *(_function(name, "R", "whole part") for name in ("INTF", "XINTF", "XFIXF")),
        _function("FLOATF", "I", "to_real"),
        *(
            _function(x + name, mode * 2, meaning)
            for name, meaning in (("MODF", "remainder"), ("SIGNF", "sign"), ("DIMF", "excess"))
            for x, mode in (("", "R"), ("X", "I"))
        ),
        *(
            _function(f"{x}{name}{digit}F", mode * 2 + "*", meaning)
            for name, meaning in (("MAX", "greatest"), ("MIN", "least"))
            for digit, mode in enumerate("IR")
            for x in ("", "X")
        ),
    )
}
LIBRARY = {
    f"{name}F": _function(f"{name}F", "R", name.lower())
    for name in ("SQRT", "EXP", "LOG", "LOG10", "SIN", "COS", "ATAN", "TANH")
}
TANH_AFTER_DIVISION = LIBRARY["TANHF"]._replace(code="library.tanhf_after_division")

STATEMENTS = {
    keyword: Routine(keyword, code)
    for keyword, code in (
        ("GOTO", "choose"),
        ("ASSIGNEDGOTO", "find_place"),
        ("IFSENSESWITCH", "sense_switch"),
        ("IFSENSELIGHT", "test_light"),
        ("IFACCUMULATOROVERFLOW", "arithmetic.test_overflow"),
        ("IFQUOTIENTOVERFLOW", "arithmetic.test_overflow"),  # 7090: the two share one flag
        ("IFDIVIDECHECK", "arithmetic.test_divide_check"),
        ("SENSELIGHT", "set_light"),
        ("REWIND", "tapes.rewind"),
        ("BACKSPACE", "tapes.backspace"),
        ("ENDFILE", "tapes.end_file"),
        ("STOP", "stop"),
        ("CALLEXIT", "exit"),
        ("END", "exit"),
    )
}

# For each statement of input or output: what starts it, its device, and whether it reads.
TRANSFERS = {
    keyword: (Routine(keyword, code), device, keyword.startswith("READ"))
    for keyword, code, device in (
        ("READ", "read", "reader"),
        ("PRINT", "write", "printer"),
        ("PUNCH", "write", "punch"),
        ("READINPUTTAPE", "read", "tapes"),
        ("WRITEOUTPUTTAPE", "write", "tapes"),
        ("READTAPE", "read_words", "tapes"),
        ("WRITETAPE", "write_words", "tapes"),
    )
}
