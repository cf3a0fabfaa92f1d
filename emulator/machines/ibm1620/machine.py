"""The 1620's parts, put together."""

from emulator.checker.language import Lengths
from emulator.machines import Machine
from emulator.machines.ibm1620.devices import DEVICES
from emulator.machines.ibm1620.dialect import DIALECT
from emulator.machines.ibm1620.disk import Disk
from emulator.machines.ibm1620.errors import WORDINGS
from emulator.machines.ibm1620.linker import Linker1620
from emulator.machines.ibm1620.monitor import MonitorReader
from emulator.machines.ibm1620.numbers import INTEGER_DIGITS, MANTISSA_DIGITS, Precision
from emulator.machines.ibm1620.processor import Processor1620
from emulator.machines.ibm1620.statements import Checker1620


class Machine1620(Machine):
    name, dialect, wordings = DIALECT.machine, DIALECT, WORDINGS
    job_reader, checker, linker, processor = MonitorReader, Checker1620, Linker1620, Processor1620
    devices = (*DEVICES, Disk)
    switches, lengths, keeps_programs = range(1, 5), (MANTISSA_DIGITS, INTEGER_DIGITS), True
    timed_model = "a 1620 Model 1 without floating-point hardware"

    def numbers(self, overriding: Lengths, punched: Lengths) -> Precision:
        return Precision(*overriding, *punched[len(overriding) :])


MACHINE = Machine1620()
