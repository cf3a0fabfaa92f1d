"""The 1620, as the commands and the page present it."""

from typing import TYPE_CHECKING

from emulator.machines.description import Description, DeviceOption
from emulator.machines.ibm1620.source_cards import CARD_RULES

if TYPE_CHECKING:
    from emulator.machines.device_files import DeviceFiles


def _device_files() -> "type[DeviceFiles]":
    from emulator.machines.ibm1620.device_files import DeviceFiles1620

    return DeviceFiles1620


DESCRIPTION = Description(
    name="1620",
    command="fortran1620",
    summary="Run IBM 1620 FORTRAN II-D decks as the machine did, digit for digit.",
    language="FORTRAN II-D",
    cards=CARD_RULES,
    examples_folder="",
    command_example="primes",
    page_example="truncation",
    switches=range(1, 5),
    lights=range(0),
    timed_model="a 1620 Model 1 without floating-point hardware",
    options=frozenset({"--console", "--digits", "--time", "--typed"}),
    device_options=(
        DeviceOption(
            "--plotter",
            "F.svg|F.txt",
            "Keep the drawing at true size, or as the pen's strokes.",
            mounts=False,
        ),
        DeviceOption(
            "--tape-out", "F", "Keep the punched paper tape; F.pt is binary.", mounts=False
        ),
        DeviceOption("--tape-in", "F", "Read this paper tape for ACCEPT TAPE."),
        DeviceOption(
            "--carriage",
            "TAPE",
            "Mount a carriage tape: '66 1@4 12@63' or a file. With 'none', column 1 prints.",
        ),
    ),
    device_files=_device_files,
)
