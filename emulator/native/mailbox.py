"""The words at the start of a module's memory, through which compiled code calls Python.

Compiled code puts a callback's number and arguments there, and calls the module's one import. That
is several times quicker than passing them through wasmtime.
"""

from collections.abc import Callable
from typing import NamedTuple

CALLBACK_NUMBER = 0
HAS_FAILED = 1
RESULT = 2
FIRST_ARGUMENT = 3
MAILBOX_SIZE = 16


class FromMailbox(NamedTuple):
    """Stands for a callback's argument that the compiled code works out."""

    word: int


class Callback(NamedTuple):
    """One call of a Python function. An argument that is no whole number is passed as it stands."""

    function: Callable[..., object]
    arguments: tuple[object, ...]
    is_result_used: bool


def calling_back(number: int, values: list[str], is_result_used: bool) -> str:
    """Return the WebAssembly instructions that make the call to Python with this number.

    `values` holds the instructions that work out each whole-number argument.
    """
    # All are worked out before any is posted, since working one out may call back too.
    words = [*range(FIRST_ARGUMENT, FIRST_ARGUMENT + len(values)), CALLBACK_NUMBER]
    posts = [f"local.set $a i32.const {8 * word} local.get $a i64.store" for word in words]
    call = f"call $call_back i32.const {8 * HAS_FAILED} i32.load if unreachable end"
    result = f"i32.const {8 * RESULT} i64.load" * is_result_used
    return " ".join([*values, f"i64.const {number}", *reversed(posts), call, result])
