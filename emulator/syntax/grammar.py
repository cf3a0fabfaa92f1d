"""Gives Lark the lines of `fortran.lark` that belong to one dialect."""

import os
import re
from typing import Any

from lark import Lark, Transformer

from emulator.syntax.dialect import Dialect, Form

_GRAMMAR = os.path.join(os.path.dirname(__file__), "fortran.lark")
_CONDITION = re.compile(r"// (if|unless): (.+)")


def lark_parser(dialect: Dialect, transformer: Transformer[Any, Any]) -> Lark:
    """Make the dialect's LALR parser, which calls `transformer` as it recognises each rule."""
    with open(_GRAMMAR, encoding="utf-8") as file:
        grammar = "".join(line for line in file if _belongs(line, dialect))
    starts = [form.value for form in Form if form is not Form.FORMAT]
    cache = _cache_path(dialect)
    return Lark(grammar, parser="lalr", start=starts, transformer=transformer, cache=cache or False)


def _belongs(line: str, dialect: Dialect) -> bool:
    condition = _CONDITION.search(line)
    if condition is None:
        return True
    word, construct = condition.groups()
    return (construct.strip() in dialect.constructs) == (word == "if")


def _cache_path(dialect: Dialect) -> str | None:
    """Return a file in which Lark may keep its tables, or None if the user has no folder for it.

    Lark's own choice is the shared temporary folder. The file is a pickle, so it must lie where no
    other user can write.
    """
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if not os.path.isabs(caches):
        return None
    folder = os.path.join(caches, "chipline")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return None
    return os.path.join(folder, f"parser-{dialect.machine}")
