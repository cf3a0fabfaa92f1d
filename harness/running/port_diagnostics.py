"""Converts `pyport`'s errors and warnings into the emulator's `Diagnostic` objects."""

from collections.abc import Iterator
from contextlib import contextmanager

from emulator.cards import Card, Place
from emulator.diagnostics import DeckError, Diagnostic
from pyport.common.input_warning import InputWarning
from pyport.errors import InputError


def error_of(fault: InputError) -> Diagnostic:
    """Convert an `InputError` to a `Diagnostic`, ignoring any further errors in its `others`."""
    return Diagnostic("error", _place(fault), fault.cause, fix=fault.fix)


def warning_of(warning: InputWarning) -> Diagnostic:
    """Convert an `InputWarning` to a `Diagnostic` of the same severity: a warning or a note."""
    return error_of(warning.fault)._replace(severity=warning.severity)


@contextmanager
def raising_deck_errors() -> Iterator[None]:
    """Raise any `InputError` again as a `DeckError`, so that callers have one kind to handle."""
    try:
        yield
    except InputError as first:
        faults = sorted((first, *first.others), key=lambda f: (f.line or 0, f.column or 0))
        raise DeckError(*map(error_of, faults)) from None


def _place(fault: InputError) -> Place | str:
    if fault.path is None:
        return "chipline"
    if fault.line is None or fault.text is None:
        return ":".join(str(part) for part in (fault.path, fault.line, fault.column) if part)
    return Place(Card(fault.path, fault.line, fault.text, fault.text), fault.column or 1)
