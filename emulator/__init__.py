"""FORTRAN II as IBM's own machines ran it, digit for digit."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from emulator.api import Result, check, run
    from emulator.diagnostics import DeckError, Diagnostic
    from emulator.session import Session, State

__all__ = ["DeckError", "Diagnostic", "Result", "Session", "State", "check", "run"]


def __getattr__(name: str) -> object:
    """Load a name when it is first used, so that a command which runs no deck pays for none."""
    for module in ("diagnostics", "session", "api") if name in __all__ else ():
        if value := getattr(importlib.import_module(f"{__name__}.{module}"), name, None):
            globals()[name] = value
            return value
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
