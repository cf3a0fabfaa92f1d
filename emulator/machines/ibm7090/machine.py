"""The 7090's parts, put together."""

from emulator.checker.language import Language
from emulator.machines.ibm7090.devices import CardPunch, Printer, Tapes
from emulator.machines.ibm7090.linker import Linker7090
from emulator.machines.ibm7090.monitor import MonitorReader
from emulator.machines.ibm7090.processor import Processor7090
from emulator.machines.ibm7090.statements import Checker7090
from emulator.machines.ibm7090.words import WORDS
from emulator.runtime.devices import CardReader
from emulator.runtime.machine import Machine

MACHINE = Machine(
    Language(
        MonitorReader,
        Checker7090,
        Linker7090,
        numbers=lambda overriding, punched: WORDS,
        lengths=(),
        card_warnings=lambda cards: (),
        wordings={},  # its compiler's codes were only addresses in itself
        keeps_programs=False,
    ),
    Processor7090,
    (CardReader, Printer, CardPunch, Tapes),
    switches=range(1, 7),
    lights=range(1, 5),
    timed_model=None,
)
