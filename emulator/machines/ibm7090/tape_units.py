"""Finds the device behind a tape's number, and moves tapes."""

from emulator.diagnostics import Fault, OptionFix
from emulator.machines.ibm7090.devices import Tape, Tapes
from emulator.machines.ibm7090.transfers import System
from emulator.runtime.devices import CardReader, Device, Devices

_SYSTEM_TAPE = 1


class TapeUnits:
    """Carries out the statements that name a tape by its number."""

    def __init__(self, system: System, devices: Devices) -> None:
        self._system = system
        self._devices = devices
        self._tapes = devices[Tapes]

    def find(self, unit: int | str) -> Device | Tape:
        """Find a device by its name, or by a tape's number, whose sign does not count."""
        if isinstance(unit, str):
            return self._devices.by_name[unit]
        number = abs(unit)
        if name := self._tapes.stands_for.get(number):
            return self._devices.by_name[name]
        if tape := self._tapes.scratch.get(number):
            return tape
        fix = _say_what_it_was(number, "printer")
        if number == _SYSTEM_TAPE:
            raise Fault("tape 1 held the system", fix)
        words = f"UNIT ADDRESS NOT FOUND IN IOU FOR LOGICAL UNIT{number:7}."
        self._system.terminate(Fault(f"there is no tape {number}, which ended the job", fix), words)

    def scratch(self, number: int) -> Tape:
        """Find a tape that can hold binary records."""
        if not isinstance(tape := self.find(number), Tape):
            raise wrong_device(number, tape, "holds no binary records")
        return tape

    def rewind(self, number: int) -> None:
        """Go back to the start of a tape."""
        if isinstance(tape := self.find(number), Tape):
            tape.position = 0
        else:
            self._pass_over("REWIND", number, tape)

    def backspace(self, number: int) -> None:
        """Go back one record, so that a tape or the reader gives that record again."""
        if isinstance(tape := self.find(number), Tape):
            tape.position = max(tape.position - 1, 0)
        elif isinstance(tape, CardReader):
            tape.cards_read = max(tape.cards_read - 1, 0)
        else:
            self._pass_over("BACKSPACE", number, tape)

    def end_file(self, number: int) -> None:
        """Write a file mark. It leaves no trace on the printer or the punch."""
        if isinstance(tape := self.find(number), Tape):
            tape.write(None)
        elif isinstance(tape, CardReader):
            self._pass_over("END FILE", number, tape)

    def _pass_over(self, statement: str, number: int, device: Device) -> None:
        message = f"tape {abs(number)} is the {device.name} here, so {statement} does nothing"
        fix = OptionFix("to keep its records, add {}", "--unit", f"{abs(number)}=FILE")
        self._system.adviser.once("motion", message, fix=fix)


def wrong_device(number: int | str, device: Device, why: str) -> Fault:
    """Make the fault for a tape whose device cannot do what a statement asks."""
    fix = _say_what_it_was(number, "scratch")
    return Fault(f"tape {number} is the {device.name} here, which {why}", fix)


def _say_what_it_was(number: int | str, example: str) -> OptionFix:
    words = "say what it was at the deck's own site, as with {}"
    return OptionFix(words, "--unit", f"{number}={example}")
