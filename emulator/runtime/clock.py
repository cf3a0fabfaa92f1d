"""Keeps the time that the real machine would have taken."""

from collections import defaultdict

from emulator.decks.statements import SourceStatement
from emulator.translator.code import Origin


class Clock:
    """Adds up the processor's time and its waits for devices, in milliseconds."""

    def __init__(self, model: str) -> None:
        self.model = model  # words for the model of machine, such as "a 1620 Model 1"
        self._processor = self._waiting = 0.0
        self._free_at: defaultdict[str, float] = defaultdict(float)
        self._spent: defaultdict[Origin | None, float] = defaultdict(float)
        self._origin: Origin | None = None

    def tick(self, origin: Origin, milliseconds: float) -> None:
        """Charge milliseconds to a statement. `spend` and `use` then charge the same statement."""
        self._origin = origin
        self._processor += milliseconds
        self._spent[origin] += milliseconds

    def spend(self, milliseconds: float) -> None:
        """Charge more of the processor's time to the running statement."""
        self._processor += milliseconds
        self._spent[self._origin] += milliseconds

    def use(self, device: str, held: float, busy: float = 0) -> None:
        """Charge the time to wait until a device is free, and then to use it.

        The processor waits `held` milliseconds more. The device stays occupied for `busy`
        milliseconds, while the program goes on.
        """
        now = self._processor + self._waiting
        start = max(now, self._free_at[device])
        self._free_at[device] = start + busy
        self._waiting += start - now + held
        self._spent[self._origin] += start - now + held

    @property
    def processor_seconds(self) -> float:
        """The time that the processor has spent on computing."""
        return self._processor / 1000

    @property
    def device_seconds(self) -> float:
        """The time that the processor has spent on waiting for devices."""
        return self._waiting / 1000

    @property
    def seconds(self) -> float:
        """The time that the run would have taken, by a clock on the wall."""
        return self.processor_seconds + self.device_seconds

    def slowest(self, count: int) -> list[tuple[SourceStatement, float]]:
        """Return the statements that took longest, each with its seconds.

        A statement's time leaves out that of any subprogram which it called.
        """
        totals: defaultdict[SourceStatement, float] = defaultdict(float)
        for origin, milliseconds in self._spent.items():
            if origin and milliseconds:
                totals[origin.source] += milliseconds / 1000
        return sorted(totals.items(), key=lambda total: -total[1])[:count]
