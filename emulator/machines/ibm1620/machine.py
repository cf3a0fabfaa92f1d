"""The 1620's parts, put together."""

from emulator.checker.language import Language, Lengths
from emulator.machines.ibm1620 import devices
from emulator.machines.ibm1620.disk import Disk
from emulator.machines.ibm1620.errors import WORDINGS
from emulator.machines.ibm1620.linker import Linker1620
from emulator.machines.ibm1620.monitor import MonitorReader
from emulator.machines.ibm1620.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision
from emulator.machines.ibm1620.processor import Processor1620
from emulator.machines.ibm1620.source_cards import margin_warnings
from emulator.machines.ibm1620.statements import Checker1620
from emulator.runtime.machine import Machine


def _precision(overriding: Lengths, punched: Lengths) -> Precision:
    return Precision(*overriding, *punched[len(overriding) :])


MACHINE = Machine(
    Language(
        MonitorReader,
        Checker1620,
        Linker1620,
        _precision,
        (MANTISSA_DIGITS, INTEGER_DIGITS),
        margin_warnings,
        WORDINGS,
        keeps_programs=True,
    ),
    Processor1620,
    (
        devices.Reader,
        devices.Printer,
        devices.CardPunch,
        devices.Typewriter,
        devices.TapeReader,
        devices.TapePunch,
        devices.Plotter,
        Disk,
    ),
    switches=range(1, 5),
    lights=range(0),
    timed_model="a 1620 Model 1 without floating-point hardware",
)
