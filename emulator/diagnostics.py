"""Errors and warnings: kept as fields, and worded for a terminal last."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal, NamedTuple

from emulator import limits
from emulator.cards import Place

_WIDEST_CARD_SHOWN = 120


def printable(text: str) -> str:
    """The text with each control character replaced, so that a terminal only shows it."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else "→" if c == "\t" else "�" for c in text)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Diagnostic(NamedTuple):
    """Something to tell the user. `place` is a card and column, or just a file's name."""

    severity: Literal["error", "warning", "note"]
    place: Place | str
    message: str
    ibm: str | None = None
    fix: str | None = None

    @property
    def path(self) -> str:
        return self.place if isinstance(self.place, str) else self.place.card.path

    @property
    def line(self) -> int | None:
        return None if isinstance(self.place, str) else self.place.card.line

    @property
    def column(self) -> int | None:
        return None if isinstance(self.place, str) else self.place.column

    def __str__(self) -> str:
        where = self.path if self.line is None else f"{self.path}:{self.line}:{self.column}"
        original = f" (IBM {self.ibm})" if self.ibm else ""
        lines = [f"{where}: {self.severity}: {self.message}{original}"]
        if isinstance(self.place, Place) and self.severity != "note":
            lines.append(self.place.card.typed[:_WIDEST_CARD_SHOWN].rstrip(" "))
            lines.append("^".rjust(min(self.place.column, _WIDEST_CARD_SHOWN)))
        if self.fix:
            lines.append(f"  fix: {self.fix}")
        return "\n".join(map(printable, lines))


# Each takes a place and a message, and perhaps IBM's own wording and a fix.
error, warning = partial(Diagnostic, "error"), partial(Diagnostic, "warning")


Report = Callable[[Diagnostic], None]


def abridged(diagnostics: Iterable[Diagnostic]) -> Iterator[str]:
    """The first errors and warnings in full, a count of the rest, and notes on the whole."""
    counts, notes = {"error": 0, "warning": 0}, []
    for diagnostic in diagnostics:
        if diagnostic.severity == "note" and isinstance(diagnostic.place, str):
            notes.append(str(diagnostic))
            continue
        counts[diagnostic.severity] = counts.get(diagnostic.severity, 0) + 1
        if counts[diagnostic.severity] <= limits.DIAGNOSTICS_SHOWN:
            yield str(diagnostic)
    for severity, count in counts.items():
        if count > limits.DIAGNOSTICS_SHOWN:
            yield f"and {plural(count - limits.DIAGNOSTICS_SHOWN, f'more {severity}')}"
    yield from notes


class DeckError(Exception):
    """A deck or file is at fault. `diagnostics` says where and why."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(abridged(self.diagnostics))


def rejection(
    place: Place | str, message: str, ibm: str | None = None, fix: str | None = None
) -> DeckError:
    """A `DeckError` that holds one error, ready to raise."""
    return DeckError(error(place, message, ibm, fix))


class Fault(Exception):
    """A running program cannot go on. The machine adds the card that it had reached."""

    def __init__(self, message: str, fix: str | None = None, place: Place | None = None) -> None:
        super().__init__(message)
        self.message, self.fix, self.place = message, fix, place


class LimitReached(Fault):
    """A bound that the caller set on the run. It ends every job, and not only the one running."""
