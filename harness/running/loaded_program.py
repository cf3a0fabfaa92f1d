"""The program on the emulator, for a caller that looks into core as it runs."""

import functools
from collections.abc import Callable, Sequence

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import CompiledDeck, Number, Session, State, Watcher, load
from emulator.ui.tracer import Tracer
from harness.running.engines import Outputs
from harness.running.jobs import ThesisJob

# Hoffman's longest problem takes some tens of thousands.
STATEMENTS_FOR_A_PROBLEM = 5_000_000


class LoadedProgram(Watcher):
    """One loading of a job's program, with some of its data cards.

    `after_combination` answers each test of SENSE SWITCH 3, and `before_card` is told of each READ.
    Either may raise to abandon the run.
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
        self._warn, self._is_edited = outputs.warn, job.is_edited
        self._tracer = Tracer(outputs.trace) if outputs.trace else None
        self._after_combination, self._before_card = after_combination, before_card
        self._combinations = self._cards = 0
        self.session = Session(
            compiled(job.program, digits),
            list(data),
            outputs={name: getattr(outputs, name) for name in ("printer", "punch", "console")},
            advise=self._explain,
            watcher=self,
            timed=outputs.time is not None,
        )
        for advice in self.session.diagnostics:
            self._explain(advice)
        self.variables = self.session.unit_variables(self.session.program.main)

    def run(self, patience: int | None = None) -> bool:
        """Whether the job ended; if not, a combination took over `patience` statements."""
        session, stride = self.session, patience or 100_000
        combinations = cards = last_combination = last_card = 0
        advance = self._tracer.run if self._tracer else Session.run
        while (state := advance(session, stride)) is not State.ENDED:  # going on from any PAUSE
            now = session.statements_run
            if combinations < self._combinations:
                combinations, last_combination = self._combinations, now
            if cards < self._cards:
                cards, last_card = self._cards, now
            if state is State.WAITING:
                fix = "to answer it, run the deck from `chipline program` with `fortran1620 run`"
                session.abandon("ACCEPT waits for a line, and this command types none", fix)
            elif patience and now - last_combination >= patience:
                return False
            elif now - last_card >= STATEMENTS_FOR_A_PROBLEM:
                session.abandon(
                    f"no card has been read for {STATEMENTS_FOR_A_PROBLEM:,} statements, so this "
                    "loop may never end",
                    "to run with no limit, give the deck from `chipline program` to `fortran1620`",
                )
        if session.faults:
            raise DeckError(*session.faults)
        return True

    def value(self, name: str, index: int = 0) -> float:
        """A variable, or an array's element counted from 0. One that was never set is zero."""
        return float(self.variables[name].element(index) or 0)

    @property
    def sees_stores(self) -> bool:
        return self._tracer is not None

    def stored(self, name: str, value: Number) -> None:
        if self._tracer:
            self._tracer.stored(name, value)

    def testing_switch(self, number: int) -> None:
        if number == 3:
            self._combinations += 1
            self.session.set_switch(3, self._after_combination())

    def reading_card(self) -> None:
        self._cards += 1
        self._before_card()

    def _explain(self, advice: Diagnostic) -> None:
        """Of Hoffman's own cards, say only what an ER code on the page means."""
        if advice.severity == "warning" and (advice.ibm or self._is_edited):
            self._warn(str(advice))


@functools.cache
def compiled(program: tuple[Card, ...], digits: int | None) -> CompiledDeck:
    """Raises `DeckError` if the program has errors."""
    deck = load(list(program), digits=digits)
    if deck.errors:
        raise DeckError(*deck.errors)
    return deck
