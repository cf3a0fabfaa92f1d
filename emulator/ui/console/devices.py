"""The machine's devices as the console has them: output waits to be collected, and has an end."""

from collections import Counter

from emulator.machine.devices import Devices, Paper, Printer, Punch, SenseSwitches, Typewriter
from emulator.ui.console import bounds


class SupplyExhausted(Exception):
    """A device has used all its paper or cards. This ends the run, and not just one job."""


class _Supply:
    """Counts empty lines too, since paper holds them back until something is printed."""

    def __init__(self, complaint: str) -> None:
        self._complaint, self._left = complaint, bounds.OUTPUT_LINES

    def use_one(self) -> None:
        if not self._left:
            raise SupplyExhausted(self._complaint)
        self._left -= 1


class _Roll(Paper):
    def __init__(self, tray: list[str], device: str) -> None:
        super().__init__(tray.append)
        self._supply = _Supply(f"the {device} is out of paper, after {bounds.OUTPUT_LINES:,} lines")

    def line(self, text: str, new_page: bool = False) -> None:
        self._supply.use_one()
        super().line(text, new_page)


class _Printer(_Roll, Printer):
    pass


class _Typewriter(_Roll, Typewriter):
    pass


class _Punch(Punch):
    def __init__(self, tray: list[str]) -> None:
        super().__init__(tray.append)
        self._supply = _Supply(f"the punch is out of blank cards, after {bounds.OUTPUT_LINES:,}")

    def punch(self, record: str) -> None:
        self._supply.use_one()
        super().punch(record)


class CountedSwitches(SenseSwitches):
    def __init__(self) -> None:
        super().__init__()
        self.tests: Counter[int] = Counter()
        self.found_on: dict[int, bool] = {}  # at the last test

    def test(self, number: int) -> bool:
        self.found_on[number] = super().test(number)
        return self.found_on[number]


class ConsoleDevices(Devices):
    switches: CountedSwitches

    def __init__(self) -> None:
        self._trays: dict[str, list[str]] = {"printer": [], "punch": [], "typewriter": []}
        printer, punch, typewriter = self._trays.values()
        super().__init__(printer.append, punch.append, typewriter.append, CountedSwitches())
        self.printer, self.punch = _Printer(printer, "printer"), _Punch(punch)
        self.typewriter = _Typewriter(typewriter, "typewriter")

    def collect(self) -> dict[str, str]:
        """What each device has put out since the last time."""
        output = {device: "".join(tray) for device, tray in self._trays.items()}
        for tray in self._trays.values():
            tray.clear()
        return output
