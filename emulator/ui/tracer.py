"""Writes each statement as it is run, with its card and the values that it sets."""

from emulator.diagnostics import printable
from emulator.session import Number, Session, SourceStatement, Watcher, Write


class Tracer(Watcher):
    """Writes the output of --trace. In a timed run, each statement follows the elapsed seconds."""

    _session: Session

    def __init__(self, write: Write) -> None:
        self._write = write
        self._last_written: SourceStatement | None = None
        # Each statement is worded once. The key is its id, since hashing a statement is slow.
        self._headings: dict[int, str] = {}

    def follow(self, session: Session) -> None:
        """Give the tracer the session that it watches. Call this before the session runs."""
        self._session = session

    def starting(self, statement: SourceStatement) -> None:
        self._write_statement(statement)

    def stored(self, name: str, value: Number) -> None:
        # A DO steps its index after another statement, and a FUNCTION's caller takes its value.
        statement = self._session.statement
        if statement and statement is not self._last_written:
            self._write_statement(statement, "  (continued)")
        shown = self._session.inspector.numbers.in_full(value).strip()
        self._write(f"    {name} = {shown}\n")

    def _write_statement(self, statement: SourceStatement, remark: str = "") -> None:
        self._last_written = statement
        if (heading := self._headings.get(id(statement))) is None:
            heading = printable(f"{statement.cards[0].where}: {statement}")
            self._headings[id(statement)] = heading
        if clock := self._session.clock:
            heading = f"{clock.seconds:.3f} s  {heading}"
        self._write(f"{heading}{remark}\n")
