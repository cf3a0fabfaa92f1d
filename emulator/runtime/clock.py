"""The real machine's time, kept in milliseconds."""

from collections import defaultdict

from emulator.decks.statements import SourceStatement
from emulator.translator.code import Origin


class Clock:
    """The processor's time and its waits for devices add up to the time on the wall."""

    def __init__(self, model: str) -> None:
        self.model = model  # of the machine whose time this is
        self._processor = self._waiting = 0.0
        self._free_at: defaultdict[str, float] = defaultdict(float)
        self._spent: defaultdict[Origin | None, float] = defaultdict(float)
        self._origin: Origin | None = None

    def tick(self, origin: Origin, milliseconds: float) -> None:
        self._origin = origin
        self._processor += milliseconds
        self._spent[origin] += milliseconds

    def spend(self, milliseconds: float) -> None:
        self._processor += milliseconds
        self._spent[self._origin] += milliseconds

    def use(self, device: str, held: float, busy: float = 0) -> None:
        """Wait for a device. From then it is busy, and the processor held, for these times."""
        now = self._processor + self._waiting
        start = max(now, self._free_at[device])
        self._free_at[device] = start + busy
        self._waiting += start - now + held
        self._spent[self._origin] += start - now + held

    @property
    def processor_seconds(self) -> float:
        return self._processor / 1000

    @property
    def device_seconds(self) -> float:
        return self._waiting / 1000

    @property
    def seconds(self) -> float:
        return self.processor_seconds + self.device_seconds

    def slowest(self, count: int) -> list[tuple[SourceStatement, float]]:
        """The statements that took the most, with their seconds, less those of what they called."""
        totals: defaultdict[SourceStatement, float] = defaultdict(float)
        for origin, milliseconds in self._spent.items():
            if origin and milliseconds:
                totals[origin.source] += milliseconds / 1000
        return sorted(totals.items(), key=lambda total: -total[1])[:count]
