"""The chipline command and its Python calls. Only this package uses both `emulator` and `pyport`.

In this package, "the port" is `pyport`, the Python translation of Hoffman's 1967 program. The two
"engines" are the port and that program on the emulated IBM 1620.

The names in ``__all__`` are the documented API. Each is imported when it is first used, since every
run of the command imports this module.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from harness.crosschecking.api import crosscheck
    from harness.crosschecking.summary import Crosscheck
    from harness.running.api import Run, run
    from harness.verification.claims import Claim
    from harness.verification.verifying import Verification, verify

_MODULES = {
    "Claim": "verification.claims",
    "Crosscheck": "crosschecking.summary",
    "Run": "running.api",
    "Verification": "verification.verifying",
    "crosscheck": "crosschecking.api",
    "run": "running.api",
    "verify": "verification.verifying",
}
__all__ = ["Claim", "Crosscheck", "Run", "Verification", "crosscheck", "run", "verify"]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
