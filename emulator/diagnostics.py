"""Errors and warnings. Each is kept as separate fields until a front end lays it out."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from emulator import limits
from emulator.cards import Place

_WIDEST_CARD_SHOWN = 120


def printable(text: str) -> str:
    """Replace the text's control characters, so that a terminal shows them and obeys none."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else "→" if c == "\t" else "�" for c in text)


def plural(count: int, noun: str) -> str:
    """Write a count with its noun, as in `1 card` and `2,000 cards`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class OptionFix(NamedTuple):
    """A fix that calls for a command-line option, which the page and Python callers lack.

    `words` has {} where the option and its `value` go. `otherwise` is another way to the same end
    that needs no option, if there is one.
    """

    words: str
    option: str
    value: str = ""
    otherwise: str | None = None

    @property
    def with_option(self) -> str:
        """The wording of the fix that uses the option, such as "add --unit 3=FILE"."""
        return self.words.replace("{}", f"{self.option} {self.value}".rstrip())

    def __str__(self) -> str:
        if self.otherwise is None:
            return self.with_option
        return f"{self.otherwise}, or {self.with_option}"


Fix = str | OptionFix | None


class Diagnostic(NamedTuple):
    """An error, a warning or a note. `place` is a card and column, or just a file's name.

    `ibm` is IBM's own wording of the error, and `fix` says how to mend it. The last three fields
    spare other code from reading our wording. `option_fix` is the fix as data, if it calls for an
    option. `topic` names the kind of a warning, such as "unset". `subject` is the first mention of
    the variable that a warning is about.
    """

    severity: Literal["error", "warning", "note"]
    place: Place | str
    message: str
    ibm: str | None = None
    fix: str | None = None
    option_fix: OptionFix | None = None
    topic: str | None = None
    subject: Place | None = None

    @property
    def path(self) -> str:
        """The name of the file that the diagnostic is about."""
        return self.place if isinstance(self.place, str) else self.place.card.path

    @property
    def line(self) -> int | None:
        """The line of that file, or None if the diagnostic is about the whole file."""
        return None if isinstance(self.place, str) else self.place.card.line

    @property
    def column(self) -> int | None:
        """The column of that line, or None if the diagnostic is about the whole file."""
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


def error(place: Place | str, message: str, ibm: str | None = None, fix: Fix = None) -> Diagnostic:
    """Make a diagnostic for something that stops a job."""
    return Diagnostic("error", place, message, ibm, *_as_text_and_data(fix))


def warning(
    place: Place | str, message: str, ibm: str | None = None, fix: Fix = None
) -> Diagnostic:
    """Make a diagnostic for something that the machine allowed, but was probably not meant."""
    return Diagnostic("warning", place, message, ibm, *_as_text_and_data(fix))


def _as_text_and_data(fix: Fix) -> tuple[str | None, OptionFix | None]:
    return (str(fix), fix) if isinstance(fix, OptionFix) else (fix, None)


Report = Callable[[Diagnostic], None]


def without_repeats(report: Report, earlier: Iterable[Diagnostic] = ()) -> Report:
    """Wrap `report`, so that it gets only the first warning on each topic about one variable."""
    given = {(diagnostic.topic, diagnostic.subject) for diagnostic in earlier}

    def report_if_new(diagnostic: Diagnostic) -> None:
        key = diagnostic.topic, diagnostic.subject
        if diagnostic.subject is None or key not in given:
            given.add(key)
            report(diagnostic)

    return report_if_new


def abridged(diagnostics: Iterable[Diagnostic]) -> Iterator[str]:
    """Yield the text of the first errors and warnings, a count of the rest, and then any notes."""
    counts = {"error": 0, "warning": 0}
    notes = []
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
    place: Place | str, message: str, ibm: str | None = None, fix: Fix = None
) -> DeckError:
    """Make a `DeckError` that holds one error, ready to raise."""
    return DeckError(error(place, message, ibm, fix))


class Fault(Exception):
    """An error that stops a running program. Its `place` defaults to the running statement."""

    def __init__(self, message: str, fix: Fix = None, place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.fix = fix
        self.place = place


class LimitReached(Fault):
    """The run has reached a limit that its caller set. This ends all its jobs, not just one."""
