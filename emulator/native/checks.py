"""Inspects parts of a syntax tree for the compiler, and refuses those outside the subset."""

import ast

from emulator.native import operators
from emulator.native.names import OutsideSubset


def assigned_names(statements: list[ast.stmt]) -> set[str]:
    """Return the local variables that these statements assign to."""
    names = set()
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)]) | ast.AugAssign(ast.Name(name)):
                names.add(name)
            case ast.If(_, body, otherwise) | ast.While(_, body, otherwise):
                names |= assigned_names(body + otherwise)
    return names


def on_all_paths(paths: list[frozenset[str] | None]) -> frozenset[str] | None:
    """Return the variables that every one of several paths has assigned, where the paths meet.

    A path that never gets there is None, and so is the result if no path does.
    """
    arriving = [assigned for assigned in paths if assigned is not None]
    return frozenset.intersection(*arriving) if arriving else None


def is_harmless(node: ast.expr) -> bool:
    """Say whether an expression is quick, and can neither fail nor change anything."""
    match node:
        case ast.UnaryOp(_, operand) | ast.BinOp(operand, ast.RShift(), ast.Constant()):
            return is_harmless(operand)
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.BitAnd(), right):
            return is_harmless(left) and is_harmless(right)
    return isinstance(node, ast.Name | ast.Constant)


def comparison(node: ast.expr, sign: ast.cmpop) -> str:
    """Return the WebAssembly instruction for a comparison, or raise `OutsideSubset`."""
    if type(sign) not in operators.COMPARISONS:
        raise OutsideSubset(node, "this comparison is outside the subset")
    return operators.COMPARISONS[type(sign)]


def whole_number(node: ast.expr, value: object) -> int:
    """Return `value` as an int, or raise `OutsideSubset` at `node` unless it is a 64-bit one."""
    if type(value) not in (int, bool) or not isinstance(value, int):
        raise OutsideSubset(node, "this is not a constant whole number")
    if not operators.SMALLEST <= value <= operators.LARGEST:
        raise OutsideSubset(node, "this number does not fit in 64 bits")
    return int(value)


def check_count(call: ast.Call, wanted: int) -> None:
    """Raise `OutsideSubset` unless a call has exactly `wanted` arguments."""
    if len(call.args) != wanted:
        raise OutsideSubset(call, f"the number of arguments must be {wanted}")
