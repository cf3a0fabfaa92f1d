"""The one error that the port raises for input that it cannot use."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, replace

MOST_FAULTS = 50


def printable(text: str) -> str:
    """Replace control characters one for one, so that a terminal shows them and columns hold."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


@dataclass(eq=False, repr=False)
class InputError(ValueError):
    """A fault in a file or a value: its cause and, as far as it is known, its place.

    ``path``, ``line`` and ``column`` (both from 1) locate the fault in a file, and ``text`` is
    that line of the file. A value that a `Network` refuses has no place yet. It carries the name
    of the ``field`` at fault and, if that belongs to a pipeline, the pipeline's ``index`` in the
    network, from which a reader finds the place and calls `at`.

    ``fix`` says what to do about it, where the cause does not.
    ``others`` holds the further faults that were found in the same reading.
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
        """Return the first fault, with the rest as its ``others``.

        ``place`` gives a place in the file to each fault that has none yet.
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
        """Return the same fault, placed in a file."""
        return replace(self, path=path, line=line, column=column, text=text)

    def with_fix(self, fix: str | None) -> InputError:
        """Return the same fault, with words on what to do about it."""
        return replace(self, fix=fix)

    def __str__(self) -> str:
        rest = [f"and {self._unlisted:,} more"] if self._unlisted else []
        faults = sorted((self, *self.others), key=lambda f: (f.line or 0, f.column or 0))
        return "\n".join([*(fault.diagnostic() for fault in faults), *rest])

    def remark(self, severity: str) -> str:
        """Return the place and the cause in one line, for something that does not stop the work."""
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
