"""Drives the machine one statement at a time, and notes what each one did."""

from collections.abc import Callable

from emulator.checker.typed import Operation
from emulator.session import Cells, Frame, Mistake, Number, Session, SourceStatement, State, Watcher
from emulator.ui.explain.steps import Step, StepWatcher

STORES_KEPT = 24  # an input list may set any number
STEPS_KEPT = 200  # five cards hold fewer operations, but an implied DO may repeat them


Change = tuple[str, Number | None, Number | None]  # a name, its value before, and its value after


class Watch:
    """A variable, an element or an array whose changes stop the machine."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self._values = cells.values()

    def __str__(self) -> str:
        return f"{self.cells.unit.name}:{self.cells.name}"

    def changes(self) -> list[Change]:
        """Return the changes in the watched values since this was last called.

        A change made through COMMON, EQUIVALENCE or an argument counts too.
        """
        before, self._values = self._values, self.cells.values()
        if before == self._values:
            return []
        name = self.cells.variable.symbol.element_name
        return [
            (name(index), old, new)
            for index, old, new in zip(self.cells.indexes, before, self._values, strict=True)
            if old != new
        ]


class Debugger(StepWatcher):
    """Runs a session by steps, and records the values that each step stored and calculated.

    `build` makes a session with the given watcher. `ask` returns a line for ACCEPT, or None.
    """

    def __init__(self, build: Callable[[Watcher], Session], ask: Callable[[], str | None]) -> None:
        super().__init__()
        self._ask = ask
        self._depth = 0  # stores are kept only down to this depth of calls
        self._explained: SourceStatement | None = None
        self.watches: list[Watch] = []
        self.lost_watches: list[Watch] = []
        self.changes: list[Change] = []
        self.stores: list[tuple[str, Number]] = []
        self.store_count = 0
        self.interrupted = False
        self.session = build(self)
        self.session.run(0)  # stop at the first statement, which the user is shown

    def frames(self) -> list[Frame]:
        """Return the call stack. A statement function counts as part of the statement using it."""
        return [frame for frame in self.session.inspector.call_stack() if not _is_definition(frame)]

    def step(self, over: bool = False, explaining: bool = False) -> bool:
        """Run one statement and, with `over`, every subprogram that it calls.

        With `explaining`, record the statement's operations in `steps`. Return False if a watch, a
        halt or the job's end stopped the machine.
        """
        frames = self.frames()
        self._depth = len(frames)
        self._explained = frames[-1].statement if explaining else None
        return self._run_until(lambda: not over or len(self.frames()) <= len(frames))

    def finish(self) -> None:
        """Run until the subprogram has returned."""
        depth = len(self.frames())
        self._depth = depth - 1
        self._explained = None
        self._run_until(lambda: len(self.frames()) < depth)

    def go(self) -> None:
        """Run until a breakpoint, a watched change, a halt, Ctrl-C or the job's end."""
        self._depth = 0
        self._explained = None
        self._run_until(lambda: False)

    def watch_again(self, watches: list[Watch]) -> None:
        """Watch the same names in a newly loaded program. Those it lacks go to `lost_watches`."""
        self.watches = []
        for watch in watches:
            try:
                self.watches.append(Watch(self.session.inspector.find_cells(str(watch))))
            except Mistake:
                self.lost_watches.append(watch)

    def _run_until(self, has_arrived: Callable[[], bool]) -> bool:
        session = self.session
        program = self.session.inspector.program
        self.steps = []
        self.stores = []
        self.changes = []
        self.store_count = 0
        while not self.interrupted:
            if session.state is State.WAITING:
                if (line := self._ask()) is None:
                    return False
                session.answer(line)
            # After a PAUSE or an ACCEPT, the statement is already under way.
            session.run(0 if session.state in (State.PAUSED, State.WAITING) else 1)
            if session.inspector.program is not program:  # by CALL LINK, or as the next job
                program = session.inspector.program
                self.watch_again(self.watches)
            if session.state is State.WAITING:
                continue
            if session.state is not State.STOPPED or session.inspector.is_between_statements:
                self.changes += [change for watch in self.watches for change in watch.changes()]
                if session.state is not State.STOPPED:
                    return False
                if (self.changes or has_arrived()) and not _is_definition(
                    session.inspector.call_stack()[-1]
                ):
                    return not self.changes
        return False

    def stored(self, name: str, value: Number) -> None:
        if self._depth and len(self.session.inspector.call_stack()) <= self._depth:
            self.store_count += 1
            if self.store_count <= STORES_KEPT:
                self.stores.append((name, value))

    def note(self, operation: Operation, step: Step) -> None:
        is_wanted = self._explained and self.frames()[-1].statement is self._explained
        if is_wanted and len(self.steps) < STEPS_KEPT:
            super().note(operation, step)


def _is_definition(frame: Frame) -> bool:
    return frame.statement.start in frame.unit.definitions
