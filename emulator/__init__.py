"""FORTRAN II as IBM's own machines ran it, digit for digit."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from emulator.api import Result, check, run
    from emulator.diagnostics import DeckError, Diagnostic
    from emulator.printouts.verifying import Verification, verify
    from emulator.restoring.restorer import Restoration, restore
    from emulator.session import Session, State

__all__ = [
    "DeckError",
    "Diagnostic",
    "Restoration",
    "Result",
    "Session",
    "State",
    "Verification",
    "check",
    "restore",
    "run",
    "verify",
]

_MODULES = {
    "api": ("Result", "check", "run"),
    "diagnostics": ("DeckError", "Diagnostic"),
    "printouts.verifying": ("Verification", "verify"),
    "restoring.restorer": ("Restoration", "restore"),
    "session": ("Session", "State"),
}


def __getattr__(name: str) -> object:
    """Import a name at its first use, so that a command loads only the modules that it needs."""
    for module, names in _MODULES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
