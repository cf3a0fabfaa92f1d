"""The machines. Each is one object, with a room of its own, and hands each stage its part."""

import importlib

from emulator.checker.language import Language
from emulator.runtime.devices import Device
from emulator.runtime.processor import Processor

MACHINE_NAMES = ("1620", "7090")


class Machine(Language):
    processor: type[Processor]
    devices: tuple[type[Device], ...]
    switches: range
    lights = range(0)
    timed_model: str | None = None  # which model its clock keeps the time of, if it has one

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(device.name for device in self.devices if device.is_output)

    @property
    def mounts(self) -> tuple[str, ...]:
        return tuple(device.mount for device in self.devices if device.mount)


def machine_named(name: str) -> Machine:
    """Only the room that is asked for is loaded."""
    if name not in MACHINE_NAMES:
        raise ValueError(f"the machines are {' and '.join(map(repr, MACHINE_NAMES))}, not {name!r}")
    machine: Machine = importlib.import_module(f"{__name__}.ibm{name}.machine").MACHINE
    return machine
