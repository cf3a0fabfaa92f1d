"""The one error that the port raises for input that it cannot use."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, replace

MOST_FAULTS = 50


def printable(text: str) -> str:
    """Replace each unprintable character with a space or `?`, so text is safe on a terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


@dataclass(eq=False, repr=False)
class InputError(ValueError):
    """A fault in a file or a value: its cause and, as far as it is known, its place.

    ``path``, ``line`` and ``column`` (both from 1) locate the fault in a file, and ``text`` is
    that line of the file. A value that a `Network` refuses has no place yet. It carries the name
    of the ``field`` at fault and, if that belongs to a pipeline, the pipeline's ``index`` in the
    network, from which a reader finds the place and calls `at`.

    ``fix`` says what to do about it, where the cause does not.
    ``others`` holds the further faults that were found in the same input.
    """

    cause: str
    _: KW_ONLY
    path: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None
    field: str | None = None
    index: int | None = None
    fix: str | None = None

    def __post_init__(self) -> None:
        super().__init__(self.cause)
        self.others: tuple[InputError, ...] = ()
        self._unlisted = 0

    @classmethod
    def of_all(
        cls, faults: Iterable[InputError], place: Callable[[InputError], InputError] | None = None
    ) -> InputError:
        """Combine several errors into one to raise: the first, with the rest in its ``others``.

        ``place``, if given, is applied to each error that has no file position yet.
        """
        found = [one for fault in faults for one in (fault, *fault.others)]
        listed = [place(f) if place and f.path is None else f for f in found[:MOST_FAULTS]]
        first, *others = listed
        first.others = tuple(others)
        first._unlisted = len(found) - len(listed)
        return first

    def at(
        self, path: str, line: int | None = None, column: int | None = None, text: str | None = None
    ) -> InputError:
        """Return a copy of this error that points at a position in a file."""
        return replace(self, path=path, line=line, column=column, text=text)

    def with_fix(self, fix: str | None) -> InputError:
        """Return a copy of this error with `fix` as its advice on what to do."""
        return replace(self, fix=fix)

    def __str__(self) -> str:
        rest = [f"and {self._unlisted:,} more"] if self._unlisted else []
        faults = sorted((self, *self.others), key=lambda f: (f.line or 0, f.column or 0))
        return "\n".join([*(fault.diagnostic() for fault in faults), *rest])

    def remark(self, severity: str) -> str:
        """Format this error as a one-line warning: ``path:line:column: severity: cause``."""
        return self.diagnostic(severity).partition("\n")[0]

    def diagnostic(self, severity: str = "error") -> str:
        """Return ``path:line:column: error: cause``, then the line, a caret and any fix.

        A fault that has no place gives only its cause and its fix.
        """
        fix = [f"  fix: {self.fix}"] if self.fix else []
        if self.path is None:
            return "\n".join(map(printable, [self.cause, *fix]))
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part)
        rows = [f"{place}: {severity}: {self.cause}"]
        if self.text is not None and self.text.strip():
            rows.append(self.text.rstrip())
            if self.column:
                rows.append("^".rjust(self.column))
        return "\n".join(printable(row) for row in (*rows, *fix))
