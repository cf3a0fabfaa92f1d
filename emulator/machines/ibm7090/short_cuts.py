"""The usual case of some operations, as Python to put in a loop in place of a call.

`a` and `b` are the operands and `t` the result; `call` does whatever is not the usual case. The
real sums are those of `arithmetic.py`, which says how they work.
"""

from math import frexp

from emulator.checker.typed import Constant, Operation
from emulator.machines.ibm7090.routines import BUILT_IN, OPERATIONS

_IN_RANGE = "{t} > 1.5e-39 and {t} < 1.7e38 or {t} < -1.5e-39 and {t} > -1.7e38"


def _sum(sign: str, is_exact: str) -> tuple[str, ...]:
    return (
        f"{{t}} = {{a}} {sign} {{b}}",
        f"if {_IN_RANGE}:",
        " c = {t} * 67108865.0; h = c - (c - {t})",
        f" if h == {{t}}: {{t}} = h if {is_exact} else {{call}}",
        " elif h < {t} if {t} > 0.0 else h > {t}: {t} = h",
        " elif h / {t} > 1.000000000000001:",
        "  h *= 1 - 1.25 * 2**-27; c = h * 67108865.0; {t} = c - (c - h)",
        " else: {t} = {call}",
        "else: {t} = {call}",
    )


_SHORT_CUTS = {
    OPERATIONS["+", "RR"]: _sum("+", "h - {a} == {b} and h - {b} == {a}"),
    OPERATIONS["-", "RR"]: _sum("-", "{a} - h == {b} and h + {b} == {a}"),
    BUILT_IN["MAX1F"]: ("{t} = ({b} if {b} > {a} else {a}) or {call}",),
    BUILT_IN["MIN1F"]: ("{t} = ({b} if {b} < {a} else {a}) or {call}",),
}
_EXACT_PRODUCT = ("{t} = {a} * {b}", f"if not ({_IN_RANGE}): {{t}} = {{call}}")


def short_cut(operation: Operation) -> tuple[str, ...]:
    """Its lines, or none."""
    if len(operation.operands) != 2:
        return ()
    if operation.routine is OPERATIONS["*", "RR"]:
        values = (each.value for each in operation.operands if isinstance(each, Constant))
        return _EXACT_PRODUCT if any(frexp(value)[0] == 0.5 for value in values) else ()
    return _SHORT_CUTS.get(operation.routine, ())
