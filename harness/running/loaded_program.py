"""Loads a job's program on the emulator, for a caller that reads its variables as it runs."""

import functools
from collections.abc import Callable, Sequence

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import (
    CompiledDeck,
    Number,
    RunSettings,
    Session,
    SourceStatement,
    State,
    Watcher,
    load,
)
from emulator.ui.tracer import Tracer
from harness.running.engines import DEVICES, Outputs
from harness.running.jobs import ThesisJob

# Hoffman's longest problem runs some tens of thousands of statements, and a tree of nine lines runs
# a few million.
STATEMENTS_FOR_A_PROBLEM = 10_000_000
_STATEMENTS_BETWEEN_CHECKS = 100_000


class ProgramVariables:
    """A live view of the main program's variables, as floats."""

    def __init__(self, session: Session) -> None:
        inspector = session.inspector
        self._variables = inspector.unit_variables(inspector.program.main)

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def value(self, name: str, index: int = 0) -> float:
        """Return a variable, or its element `index` from 0. A missing or unset one gives zero."""
        variable = self._variables.get(name)
        return float((variable and variable.element(index)) or 0)


class LoadedProgram(Watcher):
    """An emulator session that runs a job's program on the cards `data`, with callbacks.

    `after_combination` is called at each test of SENSE SWITCH 3, and returns whether it is on.
    `before_card` is called before each card is read. Either may raise an exception to abandon the
    run. `digits` is the length of the mantissa, or None for the default.
    """

    def __init__(
        self,
        job: ThesisJob,
        data: Sequence[Card],
        outputs: Outputs,
        after_combination: Callable[[], bool],
        before_card: Callable[[], None] = lambda: None,
        digits: int | None = None,
    ) -> None:
        self._warn = outputs.warn
        self._is_edited = job.is_edited
        self._tracer = Tracer(outputs.trace) if outputs.trace else None
        self._after_combination = after_combination
        self._before_card = before_card
        self._statements_at_last_test = 0
        self._statements_at_last_card = 0
        settings = RunSettings(
            outputs={name: getattr(outputs, name) for name in DEVICES},
            advise=self._pass_on,
            watcher=self,
            timed=outputs.time is not None,
        )
        self.session = Session(compiled(job.program, digits), list(data), settings=settings)
        if self._tracer:
            self._tracer.follow(self.session)
        for diagnostic in self.session.diagnostics:
            self._pass_on(diagnostic)
        self.variables = ProgramVariables(self.session)

    def run(self, statement_limit: int | None = None) -> bool:
        """Run the job, continuing past any PAUSE. Return True once it has ended.

        Return False, with the job unfinished, if one combination of sizes takes `statement_limit`
        statements. Raises `DeckError` if the job ends with a fault or waits for typed input, or if
        there is no limit and it runs `STATEMENTS_FOR_A_PROBLEM` statements without reading a card.
        """
        session = self.session
        stride = min(statement_limit or _STATEMENTS_BETWEEN_CHECKS, _STATEMENTS_BETWEEN_CHECKS)
        while (state := session.run(stride)) is not State.ENDED:
            now = session.inspector.statements_run
            if state is State.WAITING:
                fix = "to answer it, run the deck from `chipline program` with `fortran1620 run`"
                session.abandon("ACCEPT waits for a line, and this command types none", fix)
            elif statement_limit:
                if now - self._statements_at_last_test >= statement_limit:
                    return False
            elif now - self._statements_at_last_card >= STATEMENTS_FOR_A_PROBLEM:
                session.abandon(
                    f"no card has been read for {STATEMENTS_FOR_A_PROBLEM:,} statements, so this "
                    "loop may never end",
                    "to run with no limit, give the deck from `chipline program` to `fortran1620`",
                )
        if session.faults:
            raise DeckError(*session.faults)
        return True

    @property
    def sees_stores(self) -> bool:
        return self._tracer is not None

    @property
    def sees_statements(self) -> bool:
        return self._tracer is not None

    def starting(self, statement: SourceStatement) -> None:
        if self._tracer:
            self._tracer.starting(statement)

    def stored(self, name: str, value: Number) -> None:
        if self._tracer:
            self._tracer.stored(name, value)

    def testing_switch(self, number: int) -> None:
        if number == 3:
            self._statements_at_last_test = self.session.inspector.statements_run
            self.session.set_switch(3, self._after_combination())

    def reading_card(self) -> None:
        self._statements_at_last_card = self.session.inspector.statements_run
        self._before_card()

    def _pass_on(self, diagnostic: Diagnostic) -> None:
        """Send one of the emulator's warnings to the job's outputs.

        If the program is unedited, only warnings that explain an IBM error code are sent.
        """
        if diagnostic.severity == "warning" and (diagnostic.ibm or self._is_edited):
            self._warn(str(diagnostic))


@functools.cache
def compiled(program: tuple[Card, ...], digits: int | None) -> CompiledDeck:
    """Compile a program, once for each length of mantissa. Raises `DeckError` if it has errors."""
    deck = load(list(program), digits=digits)
    if deck.errors:
        raise DeckError(*deck.errors)
    return deck
