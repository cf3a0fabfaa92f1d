"""What a machine tells the front ends about itself: its command, options, examples and cards.

A description is plain data. Loading one loads none of the machine's compiler or arithmetic.
"""

import importlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from emulator.decks.statements import CardRules
from emulator.machines import MACHINE_NAMES

if TYPE_CHECKING:
    from emulator.machines.device_files import DeviceFiles, FindDevice

DEFAULT_MACHINE = MACHINE_NAMES[0]


class DeviceOption(NamedTuple):
    """A command-line option that gives a device its input, or saves what a device puts out."""

    flag: str
    metavar: str
    help: str
    repeats: bool = False
    mounts: bool = True  # false if the option only saves a device's output


class Description(NamedTuple):
    """One machine, as the commands and the page present it."""

    name: str
    command: str
    summary: str  # the first sentence of the command's help
    language: str  # the name of its FORTRAN
    cards: CardRules

    examples_folder: str  # inside cards/examples
    command_example: str  # the example that the command's help suggests
    page_example: str  # the example that the page opens first

    switches: range
    lights: range
    timed_model: str | None  # the model that --time estimates for, or None if there is no --time

    # Those of --console, --digits, --time and --typed that apply to this machine.
    options: frozenset[str]
    device_options: tuple[DeviceOption, ...]
    device_files: Callable[[], "type[DeviceFiles]"]  # imports the class for `device_options`

    def takes(self, flag: str) -> bool:
        """Return whether this machine's commands take `flag`, a machine-specific option."""
        return flag in self.options or any(flag == option.flag for option in self.device_options)

    def unkept(self, device: "FindDevice") -> Iterator[tuple[str, str]]:
        """Yield a device's name and a note, for each output that is lost without a device option.

        A drawing is one example. `device` returns a finished run's device by name. The page and the
        Python API, which take no device options, call this after a run.
        """
        no_files = self.device_files()({}, lambda path: False)
        for name, sentence in no_files.unkept(device):
            yield name, f"{sentence} (on the command line)"


def description_of(name: str) -> Description:
    """Return the description of a machine in `MACHINE_NAMES`."""
    module = importlib.import_module(f"emulator.machines.ibm{name}.description")
    description: Description = module.DESCRIPTION
    return description


def descriptions() -> list[Description]:
    """Return the description of every machine, with the default machine's first."""
    return [description_of(name) for name in MACHINE_NAMES]
