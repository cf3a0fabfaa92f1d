"""A machine is one object, which each stage is handed its own part of."""

from typing import NamedTuple

from emulator.checker.language import Language
from emulator.runtime.devices import Device
from emulator.runtime.processor import Processor


class Machine(NamedTuple):
    language: Language
    processor: type[Processor]
    devices: tuple[type[Device], ...]
    switches: range
    lights: range
    timed_model: str | None  # which model its clock keeps the time of, if it has one

    @property
    def name(self) -> str:
        return self.language.machine

    @property
    def command(self) -> str:
        return f"fortran{self.name}"

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(device.name for device in self.devices if device.is_output)

    @property
    def mounts(self) -> tuple[str, ...]:
        return tuple(device.mount for device in self.devices if device.mount)
