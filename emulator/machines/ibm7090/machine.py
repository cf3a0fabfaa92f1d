"""The 7090's parts, put together."""

from emulator.checker.language import Lengths
from emulator.checker.loader import Loader
from emulator.checker.program_units import Numbers
from emulator.machines.ibm7090.description import DESCRIPTION
from emulator.machines.ibm7090.devices import DEVICES
from emulator.machines.ibm7090.dialect import DIALECT
from emulator.machines.ibm7090.linker import Linker7090
from emulator.machines.ibm7090.monitor import MonitorReader
from emulator.machines.ibm7090.processor import Processor7090
from emulator.machines.ibm7090.statements import Checker7090
from emulator.machines.ibm7090.words import WORDS
from emulator.machines.machine import Machine


class Machine7090(Machine):
    """The IBM 7090, with FORTRAN II under the FORTRAN Monitor.

    It gives no `wordings` for errors, because its compiler's error codes were only addresses.
    """

    description = DESCRIPTION
    name = DESCRIPTION.name
    dialect = DIALECT
    job_reader = MonitorReader
    checker = Checker7090
    linker = Linker7090
    loader = Loader
    processor = Processor7090
    devices = DEVICES

    def numbers(self, asked: Lengths, punched: Lengths) -> Numbers:
        return WORDS


MACHINE = Machine7090()
