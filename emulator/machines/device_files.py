"""The link between a machine's own devices and the files that its options name.

A machine decides what goes on a device and what a file should hold. The front end does all the
reading, checking and writing of files.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple

from emulator.diagnostics import Diagnostic

GivenOptions = Mapping[str, Sequence[str]]  # the values of each device option that was given
FindDevice = Callable[[str], Any]


class InputFile(NamedTuple):
    """A file's bytes, and the name by which messages refer to it."""

    content: bytes
    name: str


class OptionError(ValueError):
    """The value of a device option is not well formed."""

    def __init__(self, flag: str, message: str) -> None:
        super().__init__(message)
        self.flag = flag


class FileToSave(NamedTuple):
    """What a file should hold after a run, and anything to tell the user once it is saved."""

    path: str
    content: bytes | Iterable[str | bytes]
    remark: str | None = None


class DeviceFiles(ABC):
    """Works out the files that one machine's device options name, and what goes in them.

    The constructor raises `OptionError` for a bad value. `is_stream` says whether the run already
    writes text to a path as it goes.
    """

    def __init__(self, given: GivenOptions, is_stream: Callable[[str], bool]) -> None:
        self.inputs: list[str] = []
        self.outputs: dict[str, str] = {}  # the path of each file saved after a run, by option
        self.streams: dict[str, str] = {}  # the path of each file written in a run, by device
        self.resources = ExitStack()  # the front end closes this once the files are saved

    @abstractmethod
    def mounted(self, read: Callable[[str], InputFile]) -> dict[str, object]:
        """Read the input files, and return the `mounted` argument of a `Session`."""

    def start_run(self) -> dict[str, Callable[[str], object]]:
        """Prepare for a new run, and return an output callback for each device that is saved."""
        return {}

    @abstractmethod
    def results(self, device: FindDevice) -> Iterator[FileToSave | Diagnostic]:
        """Yield each file that a run has made or changed, or an error if it cannot be saved."""

    @abstractmethod
    def has_run_out(self, device: FindDevice) -> bool:
        """Return whether a job stopped because it had read all of a mounted tape.

        Many programs ended in that way, so what such a job has made is complete.
        """

    @abstractmethod
    def unkept(self, device: FindDevice) -> Iterator[tuple[str, str]]:
        """Yield a device's name and a note, for each output of a run that no given option saves."""
