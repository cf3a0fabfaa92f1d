"""The table of all the routines that the 7090's translated programs call."""

from emulator.checker.typed import Routine


def _operator(written: str, code: str, takes: str, meaning: str) -> Routine:
    return Routine(written, code, takes[0] == "R", takes, meaning)


def _function(name: str, code: str, takes: str, meaning: str) -> Routine:
    """7090: a function's value is an integer if its name starts with X."""
    return Routine(name, code, name[0] != "X", takes, meaning)


# The key is how the operator is written, and the modes of its operands.
OPERATIONS = {
    (routine.written, routine.takes): routine
    for routine in (
        _operator("+", "library.add", "RR", "add"),
        _operator("-", "library.subtract", "RR", "subtract"),
        _operator("*", "library.multiply", "RR", "multiply"),
        _operator("/", "library.divide", "RR", "divide"),
        _operator("**", "library.real_power", "RR", "power"),
        _operator("**", "library.power", "RI", "power"),
        _operator("+", "library.add_integers", "II", "add"),
        _operator("-", "library.subtract_integers", "II", "subtract"),
        _operator("*", "library.multiply_integers", "II", "multiply"),
        _operator("/", "library.divide_integers", "II", "divide"),
        _operator("**", "library.integer_power", "II", "power"),
        _operator("-", "library.negate", "R", "negate"),
        _operator("-", "library.negate", "I", "negate"),
    )
}
DIVIDE_FURTHER = _operator("/", "library.divide_integers_further", "II", "divide")
TO_REAL = Routine("", "library.to_real", True, "I", "to_real")
TO_INTEGER = Routine("", "library.to_integer", False, "R", "to_integer")
CUT = Routine("", "library.cut_integer", False, "I", "store")
SAME_WORD = {real: Routine("", "control.same_word", real) for real in (True, False)}

# These work a product of integers out from left to right, and compare it with the compiler's.
WHOLE = Routine("", "whole")
AS_WRITTEN = {
    "*": Routine("", "library.times_as_written"),
    "/": Routine("", "library.over_as_written"),
}
COMPARE_ORDER = Routine("", "library.compare_order")

# These serve B cards.
OR = Routine("", "control.bits_or", True)
AND = Routine("", "control.bits_and", True)
NOT = Routine("", "control.bits_not", True)
ANY_BIT = Routine("", "control.any_bit")
LEAVE_AS_BITS = {real: Routine("", "control.leave_as_bits", real) for real in (True, False)}

# The compiler wrote these out in place, and checked how many arguments each had.
BUILT_IN = {
    routine.written: routine
    for routine in (
        _function("ABSF", "library.absf", "R", "absolute"),
        _function("XABSF", "library.absf", "I", "absolute"),
        _function("INTF", "library.intf", "R", "whole part"),
        _function("XINTF", "library.to_integer", "R", "whole part"),
        _function("XFIXF", "library.to_integer", "R", "whole part"),
        _function("FLOATF", "library.to_real", "I", "to_real"),
        _function("MODF", "library.modf", "RR", "remainder"),
        _function("XMODF", "library.xmodf", "II", "remainder"),
        _function("SIGNF", "library.signf", "RR", "sign"),
        _function("XSIGNF", "library.signf", "II", "sign"),
        _function("DIMF", "library.dimf", "RR", "excess"),
        _function("XDIMF", "library.xdimf", "II", "excess"),
        _function("MAX0F", "library.max0f", "II*", "greatest"),
        _function("MAX1F", "library.greater", "RR*", "greatest"),
        _function("XMAX0F", "library.greater", "II*", "greatest"),
        _function("XMAX1F", "library.xmax1f", "RR*", "greatest"),
        _function("MIN0F", "library.min0f", "II*", "least"),
        _function("MIN1F", "library.lesser", "RR*", "least"),
        _function("XMIN0F", "library.lesser", "II*", "least"),
        _function("XMIN1F", "library.xmin1f", "RR*", "least"),
    )
}
# A routine takes two operands at most. These pair off the earlier arguments of a function that has
# more, with no conversion. The key is that function's meaning, and whether it takes reals.
PAIRWISE = {
    ("greatest", True): BUILT_IN["MAX1F"],
    ("greatest", False): BUILT_IN["XMAX0F"],
    ("least", True): BUILT_IN["MIN1F"],
    ("least", False): BUILT_IN["XMIN0F"],
}
LIBRARY = {
    routine.written: routine
    for routine in (
        _function("SQRTF", "library.sqrtf", "R", "sqrt"),
        _function("EXPF", "library.expf", "R", "exp"),
        _function("LOGF", "library.logf", "R", "log"),
        _function("LOG10F", "library.log10f", "R", "log10"),
        _function("SINF", "library.sinf", "R", "sin"),
        _function("COSF", "library.cosf", "R", "cos"),
        _function("ATANF", "library.atanf", "R", "atan"),
        _function("TANHF", "library.tanhf", "R", "tanh"),
    )
}
TANH_AFTER_DIVISION = _function("TANHF", "library.tanhf_after_division", "R", "tanh")

# The translator writes an assigned GO TO out in place. This ends the job if it finds no statement.
NOT_ASSIGNED = Routine("ASSIGNEDGOTO", "not_assigned")

STATEMENTS = {
    keyword: Routine(keyword, code)
    for keyword, code in (
        ("GOTO", "control.choose"),
        ("IFSENSESWITCH", "sense_switch"),
        ("IFSENSELIGHT", "control.test_light"),
        ("IFACCUMULATOROVERFLOW", "control.test_overflow"),
        ("IFQUOTIENTOVERFLOW", "control.test_overflow"),  # 7090: the two share one flag
        ("IFDIVIDECHECK", "control.test_divide_check"),
        ("SENSELIGHT", "control.set_light"),
        ("REWIND", "rewind"),
        ("BACKSPACE", "backspace"),
        ("ENDFILE", "end_file"),
        ("STOP", "stop"),
        ("CALLEXIT", "exit"),
        ("END", "exit"),
    )
}

# For each statement of input or output: what starts it, its device, and whether it reads.
TRANSFERS = {
    keyword: (Routine(keyword, code), device, keyword.startswith("READ"))
    for keyword, code, device in (
        ("READ", "begin_input", "reader"),
        ("PRINT", "begin_output", "printer"),
        ("PUNCH", "begin_output", "punch"),
        ("READINPUTTAPE", "begin_input", "tapes"),
        ("WRITEOUTPUTTAPE", "begin_output", "tapes"),
        ("READTAPE", "begin_binary_input", "tapes"),
        ("WRITETAPE", "begin_binary_output", "tapes"),
    )
}

# The translator adds these, though no statement names them.
PUT = Routine("", "control.put")
GET = Routine("", "control.get")
EMPTY_BUFFER = Routine("", "empty_buffer")
END_INPUT = Routine("", "end_input")
END_OUTPUT = Routine("", "end_output")
TAKE_RESULT = Routine("", "control.take_result")
RETURN_AGAIN = Routine("", "control.return_again")
CHECK_ENDING = Routine("", "control.check_ending")
REACHABLE_LIMIT = Routine("", "control.reachable_limit")
EXTENT = Routine("", "control.extent")
STRAY = Routine("", "control.stray")
WARN = Routine("", "memory.warn")
NOT_PASSED = Routine("", "not_passed")
