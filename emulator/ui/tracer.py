"""Writes each statement as it is run, with its card and the values that it sets."""

import math

from emulator.diagnostics import printable
from emulator.session import Number, Session, SourceStatement, State, Watcher, Write


class Tracer(Watcher):
    """If the session keeps time, each statement begins with the seconds gone."""

    def __init__(self, write: Write) -> None:
        self._write = write
        self._session: Session | None = None
        self._last_written: SourceStatement | None = None

    def run(self, session: Session, statements: float = math.inf) -> State:
        """Like `session.run`, for the session that this watches."""
        self._session = session
        last = session.inspector.statements_run + statements
        state = session.run(0)
        while state is State.STOPPED and session.inspector.statements_run < last:
            if session.inspector.is_between_statements and (statement := session.statement):
                self._write_statement(statement)
            state = session.run(1)
        return state

    def stored(self, name: str, value: Number) -> None:
        if self._session:
            # A DO steps its index after another statement, and a FUNCTION's caller takes its value.
            statement = self._session.statement
            if statement and statement is not self._last_written:
                self._write_statement(statement, "  (continued)")
            shown = self._session.inspector.numbers.in_full(value).strip()
            self._write(f"    {name} = {shown}\n")

    def _write_statement(self, statement: SourceStatement, remark: str = "") -> None:
        self._last_written, card = statement, statement.cards[0]
        clock = self._session and self._session.clock
        time = f"{clock.seconds:.3f} s  " if clock else ""
        self._write(printable(f"{time}{card.where}: {statement}{remark}") + "\n")
