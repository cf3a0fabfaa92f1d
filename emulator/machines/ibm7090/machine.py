"""The 7090's parts, put together."""

from emulator.checker.language import Lengths
from emulator.checker.program_units import Numbers
from emulator.machines import Machine
from emulator.machines.ibm7090.devices import DEVICES
from emulator.machines.ibm7090.dialect import DIALECT
from emulator.machines.ibm7090.linker import Linker7090
from emulator.machines.ibm7090.monitor import MonitorReader
from emulator.machines.ibm7090.processor import Processor7090
from emulator.machines.ibm7090.statements import Checker7090
from emulator.machines.ibm7090.words import WORDS


class Machine7090(Machine):
    """It has no wordings of errors, since its compiler's codes were only addresses in itself."""

    name, dialect = DIALECT.machine, DIALECT
    job_reader, checker, linker, processor = MonitorReader, Checker7090, Linker7090, Processor7090
    devices = DEVICES
    switches, lights = range(1, 7), range(1, 5)

    def numbers(self, overriding: Lengths, punched: Lengths) -> Numbers:
        return WORDS


MACHINE = Machine7090()
