"""The text of each run-time warning on the 7090. The machine itself printed none."""

from typing import NamedTuple

from emulator.cards import Place
from emulator.checker.typed import Reference
from emulator.machines.ibm7090 import memory as kinds
from emulator.machines.ibm7090.numbers import LARGEST_COUNT, LARGEST_INTEGER, whole
from emulator.machines.ibm7090.words import integer_of, real_of


class Advice(NamedTuple):
    """A warning. One with no `place` belongs to the running statement."""

    topic: str
    message: str
    fix: str | None = None
    place: Place | None = None


_DIVISION = "division by zero"
_FIXED = {
    kinds.REAL_OVERFLOW: ("overflow", "a real is too large; it becomes the largest, 1.7014118E38"),
    kinds.REAL_DIVIDED_BY_ZERO: (_DIVISION, "a real is divided by zero; the result is zero"),
    kinds.IMPROPER_DIVISOR: (_DIVISION, "the divisor's word is no proper real; the result is zero"),
    kinds.INTEGER_DIVIDED_BY_ZERO: (_DIVISION, "an integer is divided by zero; the result is zero"),
    kinds.INTEGER_DIVIDED_BY_ZERO_FURTHER: (
        _DIVISION,
        "an integer is divided by zero; the result means nothing",
    ),
    kinds.REMAINDER_BY_ZERO: (_DIVISION, "XMODF divides by zero; the result is zero"),
    kinds.ZERO_TO_A_POWER: (
        "zero power",
        "zero to a power that is not positive; the result is zero",
    ),
    kinds.ROOT_OF_NEGATIVE: ("root", "the root of a negative number; the result is that number"),
    kinds.POWER_OF_NEGATIVE: ("root", "a real power of a negative number; its magnitude is used"),
    kinds.LOGARITHM_OF_ZERO: ("logarithm", "the logarithm of zero; the result is zero"),
    kinds.LOGARITHM_OF_NEGATIVE: (
        "logarithm",
        "the logarithm of a negative number; its magnitude is used",
    ),
    kinds.IMPROPER_LOGARITHM: (
        "logarithm",
        "the logarithm of a word that is no proper real; the result may differ from the 7090's",
    ),
    kinds.ANGLE_TOO_LARGE: (
        "angle",
        "the angle is too large for its sine or cosine to have any digits",
    ),
}
_AS_WRITTEN = "here it runs as written"


def about_operation(kind: int, first: int, second: int) -> Advice | None:
    """Return the warning for a fault in arithmetic, or None if `kind` is another kind.

    `kind` is one of the constants in `memory.py`. `first` and `second` are the operands' words.
    """
    match kind:
        case kinds.INTEGER_WRAPS:
            exact = str(integer_of(first))
        case kinds.POWER_WRAPS:
            exact = f"{int(integer_of(first))}**{abs(whole(second)) & LARGEST_COUNT}"
        case kinds.REAL_WRAPS:
            exact = f"{real_of(first):.8G}"
        case _:
            return Advice(*_FIXED[kind]) if kind in _FIXED else None
    message = f"an integer wraps around: {exact} is beyond {LARGEST_INTEGER}, the largest"
    return Advice("wrap", f"{message}, and loses its high bits")


def about_program(kind: int, first: int, second: int, sites: list[Reference]) -> Advice:
    """Return the warning for a statement that the 7090 did not run as it was written.

    `kind` is one of the constants in `memory.py`, and decides what `first` and `second` mean. For a
    subscript, `first` is an index in `sites`.
    """
    match kind:
        case kinds.PRODUCT_REORDERED:
            message = f"the compiler reorders this product, so it gives {integer_of(first)}"
            fix = "put parentheses round what is to come first"
            return Advice("order", f"{message}; from left to right it is {second}", fix)
        case kinds.STEP_OF_ZERO:
            return Advice("endless", "this loop's step is 0, so it never ends")
        case kinds.COUNT_WRAPS:
            why = f"its count wraps round after {LARGEST_COUNT}"
            return Advice("endless", f"only a jump can end this loop, since {why}")
    return _about_subscript(kind, sites[first], second)._replace(place=sites[first].place)


def _about_subscript(kind: int, site: Reference, number: int) -> Advice:
    """Return the warning for a variable or element, `site`, that IBM could miscompile.

    `number` is the element taken, the last count, or the subscript's position, according to `kind`.
    """
    name = site.symbol.name
    match kind:
        case kinds.INDEX_SPENT:
            message = (
                f"the loop on {name} has finished, and left the 7090's index register with"
                " rubbish; here the variable's own value is used"
            )
            return Advice("spent", message, f"set {name} first")
        case kinds.SIGN_LOST:
            taken = site.symbol.element_name(number - 1)
            message = (
                f"{site} takes {taken}, as it did on the 7090, which is not what the program says:"
                " a subscript's variable is below 1, and IBM's index register lost its sign"
            )
            return Advice("miscompiled", message, "keep the variables of subscripts at 1 or more")
        case kinds.ROUNDS_LOST:
            message = (
                f"the loop ends after its round for {number}, as it did on the 7090, which is not"
                f" what the program says: IBM's compiler tested the loop on the address of {site}"
            )
            fix = "work each subscript out in a variable of its own, inside the loop"
            return Advice("miscompiled", message, fix)
        case kinds.OUTSIDE_DIMENSION:
            subscript = site.subscripts[number]
            is_last = number == len(site.subscripts) - 1
            bounds = "at least 1" if is_last else f"from 1 to {site.symbol.dimensions[number]}"
            message = (
                f"IBM's compiler could get {site} or its loops wrong, since it assumed that"
                f" {subscript._replace(constant=0)} is {bounds}; {_AS_WRITTEN}"
            )
            fix = "work that subscript out in a variable of its own, inside the loop"
            return Advice("may be miscompiled", message, fix)
        case kinds.EMPTY_LOOP_IN_NEST:
            message = (
                f"the loop on {name} starts above its limit, and shares an element with another"
                f" loop, so IBM's compiler could give it any number of rounds; here it has one"
            )
            return Advice("may be miscompiled", message, "jump past the loop when it is empty")
        case kinds.CHANGE_MISSED:
            message = (
                f"{name} has changed where IBM's compiler did not see it: through COMMON or"
                " EQUIVALENCE, or outside the loop's range. The 7090 could use its old value at"
                " this place; here the new one is used"
            )
            return Advice("may be miscompiled", message, f"put {name}={name} before the statement")
    assert kind == kinds.LIMIT_MISSED
    message = (
        f"{name} has changed since the outer loop began, where IBM's compiler did not see it. The"
        " 7090 could use its old value for this loop; here the new one is used"
    )
    return Advice("may be miscompiled", message, f"put {name}={name} before the DO")
