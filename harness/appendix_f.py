"""Hoffman's program loaded on the emulator, for a caller that looks into core as it runs."""

import functools
from collections.abc import Callable, Iterable

from emulator.cards import Card
from emulator.compiler import CompiledDeck, compile_deck, runnable
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic
from emulator.machine.devices import CardReader, Devices, SenseSwitches
from emulator.machine.machine import Machine
from emulator.machine.runtime import Watcher
from emulator.machine.signals import State
from harness.engines import Outputs
from pyport.datacards import Problem

_NAME = "Appendix F"

# A combination takes some hundreds. One that takes this many has Newton going round in a cycle.
_STATEMENTS_FOR_A_COMBINATION = 100_000


class Job:
    """One loading of the program, with problems that all take its insert.

    `after_combination` answers each test of SENSE SWITCH 3, and `before_card` is told of each READ.
    Either may raise to abandon the job.
    """

    def __init__(
        self,
        program: str,
        problems: Iterable[Problem],
        outputs: Outputs,
        after_combination: Callable[[], bool],
        before_card: Callable[[], None] = lambda: None,
        digits: int | None = None,
    ) -> None:
        self._warn = outputs.warn
        self._switches = _Switches(after_combination)
        devices = Devices(outputs.printer, outputs.punch, outputs.console, self._switches)
        devices.reader = _Reader(before_card)
        data = "".join(f"{card}\n" for problem in problems for card in problem.cards)
        deck = _compiled(program, digits).with_data(read_cards(data, "<data>"))
        self._machine = Machine(deck, devices, self._explain, Watcher())
        self._core = self._machine.variables()

    def run(self, patience: int | None = None) -> bool:
        """Whether the cards ran out; if not, a combination took over `patience` statements."""
        tests = 0
        while self._machine.run(patience or _STATEMENTS_FOR_A_COMBINATION) is not State.ENDED:
            if tests == self._switches.combinations:
                return False
            tests = self._switches.combinations
        if self._machine.faults:
            raise DeckError(*self._machine.faults)
        return True

    def value(self, name: str, index: int = 0) -> float:
        """A variable, or an array's element counted from 0. One that was never set is zero."""
        return float(self._core[name].element(index) or 0)

    def _explain(self, advice: Diagnostic) -> None:
        """Say what an ER code on the page means. Other advice is about Hoffman's own cards."""
        if advice.severity == "warning" and advice.ibm:
            self._warn(str(advice))


@functools.cache
def _compiled(program: str, digits: int | None) -> CompiledDeck:
    return runnable(compile_deck([read_cards(program, _NAME)], _NAME, None, digits))


class _Switches(SenseSwitches):
    def __init__(self, answer: Callable[[], bool]) -> None:
        super().__init__()
        self._answer = answer
        self.combinations = 0

    def test(self, number: int) -> bool:
        self.combinations += 1
        return self._answer()


class _Reader(CardReader):
    def __init__(self, on_read: Callable[[], None]) -> None:
        super().__init__()
        self._on_read = on_read

    def read(self) -> Card:
        self._on_read()
        return super().read()
