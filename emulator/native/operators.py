"""WebAssembly text for Python's operators on whole numbers.

WebAssembly divides toward zero and takes a shift's count modulo 64, and Python does neither. The
text below makes up the difference, in the scratch variables `$a` and `$b`. Both operands are on the
stack before either variable is set, so an operand may use the same two.
"""

import ast
import operator
from collections.abc import Callable

# A number that is known at compile time, or the instructions that leave one on the stack.
Operand = int | str

SCRATCH_VARIABLES = ("$a", "$b")
SMALLEST = -(1 << 63)
LARGEST = (1 << 63) - 1

_TAKE_BOTH = "local.set $b local.set $a"
# After this, $a is the remainder toward zero, and the stack says whether the quotient was too high.
_ROUNDED_UP = (
    "local.get $a local.get $b i64.rem_s local.tee $a i64.const 0 i64.ne"
    " local.get $a local.get $b i64.xor i64.const 0 i64.lt_s i32.and"
)
_COUNT = (
    "local.tee $b i64.const 63 i64.gt_u if"
    " local.get $b i64.const 0 i64.lt_s if unreachable end i64.const 63 local.set $b"
    " end local.get $b"
)
_BINARY: dict[type[ast.operator], tuple[Callable[[int, int], int], str]] = {
    ast.Add: (operator.add, "i64.add"),
    ast.Sub: (operator.sub, "i64.sub"),
    ast.Mult: (operator.mul, "i64.mul"),
    ast.BitAnd: (operator.and_, "i64.and"),
    ast.BitOr: (operator.or_, "i64.or"),
    ast.BitXor: (operator.xor, "i64.xor"),
    ast.LShift: (operator.lshift, f"{_COUNT} i64.shl"),
    ast.RShift: (operator.rshift, f"{_COUNT} i64.shr_s"),
    ast.FloorDiv: (
        operator.floordiv,
        f"{_TAKE_BOTH} local.get $a local.get $b i64.or i64.const 0 i64.ge_s if (result i64)"
        " local.get $a local.get $b i64.div_u else"
        f" local.get $a local.get $b i64.div_s {_ROUNDED_UP} i64.extend_i32_u i64.sub end",
    ),
    ast.Mod: (
        operator.mod,
        f"{_TAKE_BOTH} local.get $b i64.const 0 {_ROUNDED_UP} select local.get $a i64.add",
    ),
}
COMPARISONS: dict[type[ast.cmpop], str] = {
    ast.Eq: "i64.eq",
    ast.NotEq: "i64.ne",
    ast.Lt: "i64.lt_s",
    ast.LtE: "i64.le_s",
    ast.Gt: "i64.gt_s",
    ast.GtE: "i64.ge_s",
}

_ABS = "local.tee $a i64.const 0 local.get $a i64.sub local.get $a i64.const 0 i64.ge_s select"
_BOTH_TWICE = f"{_TAKE_BOTH} local.get $a local.get $b local.get $a local.get $b"
BIT_LENGTH = f"{_ABS} i64.clz local.set $a i64.const 64 local.get $a i64.sub"
# For each built-in function, how many arguments it takes and its instructions.
BUILT_IN: dict[object, tuple[int, str]] = {
    abs: (1, _ABS),
    min: (2, f"{_BOTH_TWICE} i64.le_s select"),
    max: (2, f"{_BOTH_TWICE} i64.ge_s select"),
}


def pushed(operand: Operand) -> str:
    """Return the WebAssembly instructions that leave an operand on the stack."""
    return f"i64.const {operand:d}" if isinstance(operand, int) else operand


def binary(sign: ast.operator, left: Operand, right: Operand) -> Operand | None:
    """Compile a binary operator to instructions, or to a number if both operands are numbers.

    The result is None if the subset lacks the operator.
    """
    if type(sign) not in _BINARY:
        return None
    in_python, instructions = _BINARY[type(sign)]
    if isinstance(right, int):
        is_shift = isinstance(sign, ast.LShift | ast.RShift)
        is_division = isinstance(sign, ast.FloorDiv | ast.Mod)
        is_safe = 0 <= right < 64 if is_shift else right != 0 or not is_division
        if is_safe and isinstance(left, int) and SMALLEST <= in_python(left, right) <= LARGEST:
            return in_python(left, right)
        if is_safe and is_shift:
            instructions = "i64.shl" if isinstance(sign, ast.LShift) else "i64.shr_s"
    return f"{pushed(left)} {pushed(right)} {instructions}"


def within(low: int, first: ast.cmpop, second: ast.cmpop, high: int) -> str | None:
    """Return instructions that test `low < x < high` in one comparison, for the x on the stack.

    `first` and `second` are the two operators. The result is None unless each is < or <=, and some
    x could pass.
    """
    if not isinstance(first, ast.Lt | ast.LtE) or not isinstance(second, ast.Lt | ast.LtE):
        return None
    start = low + isinstance(first, ast.Lt)
    count = high + isinstance(second, ast.LtE) - start
    return f"i64.const {start} i64.sub i64.const {count} i64.lt_u" if count > 0 else None


def checked_offset(index: Operand, length: int) -> str:
    """Return the instructions for an element's offset in bytes. They trap on a bad index."""
    if isinstance(index, int):
        return f"i32.const {8 * index}" if 0 <= index < length else "unreachable"
    return (
        f"{index} local.tee $a i64.const {length} i64.ge_u if unreachable end"
        " local.get $a i32.wrap_i64 i32.const 3 i32.shl"
    )
