"""The 7090, as the commands and the page present it."""

from typing import TYPE_CHECKING

from emulator.machines.description import Description, DeviceOption
from emulator.machines.ibm7090.source_cards import CARD_RULES

if TYPE_CHECKING:
    from emulator.machines.device_files import DeviceFiles


def _device_files() -> "type[DeviceFiles]":
    from emulator.machines.ibm7090.device_files import DeviceFiles7090

    return DeviceFiles7090


DESCRIPTION = Description(
    name="7090",
    command="fortran7090",
    summary=(
        "Run FORTRAN II decks for the IBM 704, 709, 7090 and 7094 as the 7090 did, bit for bit."
    ),
    language="FORTRAN II",
    cards=CARD_RULES,
    examples_folder="7090",
    command_example="heron",
    page_example="heron",
    switches=range(1, 7),
    lights=range(1, 5),
    timed_model=None,
    options=frozenset(),
    device_options=(
        DeviceOption(
            "--unit",
            "N=WHAT",
            "Make tape N the reader, printer, punch, scratch, or a file of its records.",
            repeats=True,
        ),
    ),
    device_files=_device_files,
)
