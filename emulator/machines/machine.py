"""The one object through which the compiler, the runtime and the front ends know a machine."""

from emulator.checker.language import Language
from emulator.machines.description import Description
from emulator.runtime.devices import Device
from emulator.runtime.processor import Processor


class Machine(Language):
    """A machine's language, with the processor and devices that run its programs."""

    description: Description
    processor: type[Processor]
    devices: tuple[type[Device], ...]

    @property
    def switches(self) -> range:
        """The numbers of the machine's sense switches."""
        return self.description.switches

    @property
    def lights(self) -> range:
        """The numbers of the machine's sense lights."""
        return self.description.lights

    @property
    def timed_model(self) -> str | None:
        """The model whose running time is estimated, or None if this machine makes no estimate."""
        return self.description.timed_model

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the devices that put out text."""
        return tuple(device.name for device in self.devices if device.is_output)

    @property
    def mounts(self) -> tuple[str, ...]:
        """The keys that `Session` takes in `mounted`, such as "tape-in" and "carriage"."""
        return tuple(device.mount for device in self.devices if device.mount)
