"""The table of all the routines that the 1620's translated programs call.

A routine's cost is in milliseconds. It is a polynomial in the length of a mantissa, which IBM's
manual calls f, or in the length of an integer, which it calls k.
"""

from collections.abc import Callable
from decimal import Decimal

from emulator.checker.typed import Routine
from emulator.machines.ibm1620.numbers import Precision

_Cost = Callable[[Precision], float]


def by_f(*terms: float) -> _Cost:
    """Return a routine's time as a polynomial in the mantissa's length, lowest power first."""
    return lambda precision: sum(term * precision.mantissa**n for n, term in enumerate(terms))


def by_k(*terms: float) -> _Cost:
    """Return a routine's time as a polynomial in an integer's length, lowest power first."""
    return lambda precision: sum(term * precision.integer**n for n, term in enumerate(terms))


def _products(precision: Precision, base: Decimal, count: int) -> float:
    """Return the extra cost of a real to an integer power, which is a chain of products."""
    if not base or not count:
        return 3 - by_f(12.3, 0.04)(precision)
    reciprocal = by_f(15, 2.2, 0.52)(precision) if count < 0 else 0
    return (abs(count) - 1) * by_f(6.5, 0.78, 0.168)(precision) + reciprocal


def _integer_products(precision: Precision, base: int, count: int) -> float:
    products = min(max(count - 1, 0), 3 * precision.integer) if abs(base) > 1 else 0
    return products * by_k(1.7, 0.24, 0.168)(precision)


def _turns(precision: Precision, angle: Decimal) -> float:
    """Return the extra milliseconds that a sine or cosine takes for a large angle.

    1620: turns are taken off one at a time, so the sine of ten million takes 40 minutes.
    """
    turns = abs(float(angle)) // 6.2831853 if angle.adjusted() < precision.mantissa else 0
    return turns * by_f(0.95, 0.087)(precision)


def _routine(
    written: str,
    code: str,
    takes: str,
    meaning: str,
    cost: _Cost,
    extra_cost: Callable[..., float] | None = None,
) -> Routine:
    is_slow = extra_cost is _products
    return Routine(written, code, takes[0] == "R", takes, meaning, cost, extra_cost, is_slow)


TO_REAL = Routine("", "arithmetic.to_real", True, "I", "to_real", by_k(4.6, 1.48))
TO_INTEGER = Routine("", "arithmetic.to_integer", False, "R", "to_integer", by_f(5.2, 0.04))

# The key is how the operator or function is written, and the modes of its operands.
OPERATIONS = {
    (routine.written, routine.takes): routine
    for routine in (
        _routine("+", "arithmetic.add", "RR", "add", by_f(9.9, 0.32)),
        _routine("-", "arithmetic.subtract", "RR", "subtract", by_f(11, 0.42)),
        _routine("*", "arithmetic.multiply", "RR", "multiply", by_f(8.7, 0.11, 0.168)),
        _routine("/", "arithmetic.divide", "RR", "divide", by_f(10.1, 0.89, 0.519)),
        _routine("**", "real_power", "RR", "power", by_f(97, 24.5, 6.97, 0.237)),
        _routine("**", "power", "RI", "power", by_f(12.3, 0.04), _products),
        _routine("+", "arithmetic.add_integers", "II", "add", by_k(1.2, 0.08)),
        _routine("-", "arithmetic.subtract_integers", "II", "subtract", by_k(1.2, 0.08)),
        _routine("*", "arithmetic.multiply_integers", "II", "multiply", by_k(1.9, 0.08, 0.168)),
        _routine("/", "arithmetic.divide_integers", "II", "divide", by_k(2.3, 0.81, 0.16)),
        _routine(
            "**", "arithmetic.integer_power", "II", "power", by_k(6.4, 0.4), _integer_products
        ),
        _routine("-", "arithmetic.negate", "R", "negate", by_f(1.3)),
        _routine("-", "arithmetic.negate_integer", "I", "negate", by_k(1.2)),
        _routine("ABSF", "arithmetic.absolute", "R", "absolute", by_f(0.5)),
        _routine("ABSF", "arithmetic.absolute", "I", "absolute", by_k(0.5)),
        _routine("SQRTF", "library.sqrt", "R", "sqrt", by_f(3.9, 9.6, 0.548)),
        _routine("LOGF", "library.log", "R", "log", by_f(19, 10.6, 3.42, 0.158)),
        _routine("EXPF", "library.exp", "R", "exp", by_f(46, 18.9, 2.87, 0.09)),
        _routine("SINF", "library.sin", "R", "sin", by_f(36, 13.2, 1.99, 0.048), _turns),
        _routine("COSF", "library.cos", "R", "cos", by_f(29, 13, 1.72, 0.048), _turns),
        _routine("ATANF", "library.atan", "R", "atan", by_f(11, 6.2, 3.07, 0.156)),
    )
}

# Where zeros' signs can show, these replace an operator whose right operand is in the accumulator.
REVERSED = {
    OPERATIONS[key]: OPERATIONS[key]._replace(code=code)
    for key, code in (
        (("+", "RR"), "arithmetic.reversed_add"),
        (("-", "RR"), "arithmetic.reversed_subtract"),
        (("*", "RR"), "arithmetic.reversed_multiply"),
        (("+", "II"), "arithmetic.reversed_add_integers"),
        (("-", "II"), "arithmetic.reversed_subtract_integers"),
    )
}

# The translator adds these, though no statement names them.
TRACE = Routine("", "trace")
STORED_ACROSS = Routine("", "core.stored_across")
SET_ACCUMULATOR = Routine("", "set_accumulator")
ACCUMULATOR = Routine("", "accumulator")

# A library function may be written with its F or without.
FUNCTION_NAMES = {
    spelling: written
    for written, _ in OPERATIONS
    if written.endswith("F")
    for spelling in (written, written[:-1])
}

# The library's subroutines. Each is given the FORMAT that follows its CALL, and then its arguments.
SUBROUTINES = {
    "PLOT": Routine("PLOT", "plotting.plot", cost=by_f(110), is_slow=True, device="plotter"),
    "CHAR": Routine("CHAR", "plotting.char", is_slow=True, device="plotter"),
    "POINT": Routine("POINT", "plotting.point", device="plotter"),
}

STATEMENTS = {
    "GOTO": Routine("GO TO", "choose", cost=by_k(1.1, 0.42)),
    "IFSENSESWITCH": Routine("IF (SENSE SWITCH)", "sense_switch"),
    "STOP": Routine("STOP", "stop"),
    "CALLEXIT": Routine("CALL EXIT", "exit"),
    "END": Routine("END", "exit"),  # 1620: END ends the job, even in a subprogram
    "CALLLINK": Routine("CALL LINK", "link", cost=by_f(3300)),
}

# For each statement of input or output: what starts it, its device, and whether it reads.
TRANSFERS = {
    "".join(written.split()): (
        Routine(written, code, cost=by_f(cost)),
        device,
        written in ("READ", "FETCH", "ACCEPT", "ACCEPT TAPE"),
    )
    for written, code, device, cost in (
        ("READ", "read", "reader", 6.3),
        ("ACCEPT", "read", "console", 6.3),
        ("ACCEPT TAPE", "read", "tape-in", 6.3),
        ("PRINT", "write", "printer", 6.3),
        ("PUNCH", "write", "punch", 6.3),
        ("TYPE", "write", "console", 6.3),
        ("PUNCH TAPE", "write", "tape", 6.3),
        ("RECORD", "use_disk", "disk", 67),
        ("FETCH", "use_disk", "disk", 67),
        ("FIND", "use_disk", "disk", 21),
    )
}
