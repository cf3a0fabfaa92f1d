"""Finds the device behind a tape's number, and moves tapes."""

from emulator.diagnostics import Fault
from emulator.machines.ibm7090.devices import Tape, Tapes
from emulator.machines.ibm7090.transfers import System
from emulator.runtime.devices import CardReader, Device, Devices

_SYSTEM_TAPE = 1


class TapeUnits:
    def __init__(self, system: System, devices: Devices) -> None:
        self._system, self._devices, self._tapes = system, devices, devices[Tapes]

    def find(self, unit: int | str) -> Device | Tape:
        """By a tape's number, whose sign does not count, or by a device's name."""
        if isinstance(unit, str):
            return self._devices.by_name[unit]
        number = abs(unit)
        if name := self._tapes.stands_for.get(number):
            return self._devices.by_name[name]
        if tape := self._tapes.scratch.get(number):
            return tape
        fix = f"say what it was at the deck's own site, as with --unit {number}=printer"
        if number == _SYSTEM_TAPE:
            raise Fault("tape 1 held the system", fix)
        words = f"UNIT ADDRESS NOT FOUND IN IOU FOR LOGICAL UNIT{number:7}."
        self._system.terminate(Fault(f"there is no tape {number}, which ended the job", fix), words)

    def scratch(self, number: int) -> Tape:
        if not isinstance(tape := self.find(number), Tape):
            raise wrong_device(number, tape, "holds no binary records")
        return tape

    def rewind(self, number: int) -> None:
        if isinstance(tape := self.find(number), Tape):
            tape.position = 0
        else:
            self._pass_over("REWIND", number, tape)

    def backspace(self, number: int) -> None:
        if isinstance(tape := self.find(number), Tape):
            tape.position = max(tape.position - 1, 0)
        elif isinstance(tape, CardReader):
            tape.cards_read = max(tape.cards_read - 1, 0)
        else:
            self._pass_over("BACKSPACE", number, tape)

    def end_file(self, number: int) -> None:
        if isinstance(tape := self.find(number), Tape):
            tape.write(None)
        elif isinstance(tape, CardReader):
            self._pass_over("END FILE", number, tape)

    def _pass_over(self, statement: str, number: int, device: Device) -> None:
        message = f"tape {abs(number)} is the {device.name} here, so {statement} does nothing"
        fix = f"to keep its records, add --unit {abs(number)}=FILE"
        self._system.adviser.once("motion", message, fix=fix)


def wrong_device(number: int | str, device: Device, why: str) -> Fault:
    fix = f"say what it was at the deck's own site, as with --unit {number}=scratch"
    return Fault(f"tape {number} is the {device.name} here, which {why}", fix)
