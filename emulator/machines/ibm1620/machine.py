"""The 1620's parts, put together."""

from emulator.checker.language import Lengths
from emulator.machines.ibm1620.description import DESCRIPTION
from emulator.machines.ibm1620.devices import DEVICES
from emulator.machines.ibm1620.dialect import DIALECT
from emulator.machines.ibm1620.disk import Disk
from emulator.machines.ibm1620.errors import WORDINGS
from emulator.machines.ibm1620.linker import Linker1620
from emulator.machines.ibm1620.loader import Loader1620
from emulator.machines.ibm1620.monitor import MonitorReader
from emulator.machines.ibm1620.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision
from emulator.machines.ibm1620.processor import Processor1620
from emulator.machines.ibm1620.program_units import Unit1620
from emulator.machines.ibm1620.statements import Checker1620
from emulator.machines.machine import Machine


class Machine1620(Machine):
    """The IBM 1620, with FORTRAN II-D under Monitor I."""

    description = DESCRIPTION
    name = DESCRIPTION.name
    dialect = DIALECT
    job_reader = MonitorReader
    unit = Unit1620
    checker = Checker1620
    linker = Linker1620
    loader = Loader1620
    processor = Processor1620
    wordings = WORDINGS
    lengths = (MANTISSA_DIGITS, INTEGER_DIGITS)
    devices = (*DEVICES, Disk)

    def numbers(self, asked: Lengths, punched: Lengths) -> Precision:
        return Precision(*asked, *punched[len(asked) :])


MACHINE = Machine1620()
