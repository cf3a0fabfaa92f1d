"""A machine is one object, which each stage is handed its own part of."""

from emulator.checker.language import Language
from emulator.runtime.devices import Device
from emulator.runtime.processor import Processor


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
