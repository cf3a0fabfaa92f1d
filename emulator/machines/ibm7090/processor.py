"""Runs a job on the 7090, first as Python and then, if it is a long one, as native code."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from emulator.checker.typed import Operation
from emulator.diagnostics import Fault
from emulator.machines.ibm7090 import advice, numbers
from emulator.machines.ibm7090 import memory as cells
from emulator.machines.ibm7090.characters import (
    CHARACTERS_IN_WORD,
    text_of_word,
    word_from_text,
)
from emulator.machines.ibm7090.control import END_BITS, Control
from emulator.machines.ibm7090.core import Core7090
from emulator.machines.ibm7090.description import DESCRIPTION
from emulator.machines.ibm7090.devices import CardPunch, Printer, Tape
from emulator.machines.ibm7090.execution import UnwatchedExecution, execute_in_steps
from emulator.machines.ibm7090.formats import BadFormat, Illegal, read_format
from emulator.machines.ibm7090.library import Library
from emulator.machines.ibm7090.memory import BUFFER, BUFFERED, TAKEN, Memory
from emulator.machines.ibm7090.tape_units import TapeUnits, wrong_device
from emulator.machines.ibm7090.transfers import Input, Output, WordsIn, WordsOut
from emulator.machines.ibm7090.translator import Translator7090
from emulator.machines.ibm7090.words import number_of
from emulator.runtime.devices import CardReader
from emulator.runtime.processor import Execution, Processor
from emulator.runtime.signals import Ending
from emulator.syntax.nodes import Format, FormatElement
from emulator.translator.code import NOWHERE, Origin

_LONGEST_FORMAT = 1000  # words of an array that are looked at


class Processor7090(Processor):
    """Runs one job on the 7090, and holds the routines that always stay in Python.

    Those that can be compiled to native code are in `library` and `control`.
    """

    translator = Translator7090
    always_checks_time = True
    core: Core7090
    whole = staticmethod(numbers.whole)

    def prepare(self) -> None:
        self.memory = Memory(self._report)
        self.core = Core7090(self.numbers, self.adviser, self.memory)
        self.library = Library(self.memory)
        self.control = Control(self.memory, self)
        self.sense_switch = self.control.test_switch
        self._tapes = TapeUnits(self, self.devices)

    def services(self) -> dict[str, object]:
        return {"core": self.memory.words}

    def observed(self, operation: Operation, function: Callable[..., Any]) -> Callable[..., Any]:
        routine = operation.routine
        watcher = self.watcher
        if not (watcher and watcher.sees_operations and routine.meaning):
            return function

        def observed(*words: int) -> int:
            result: int = function(*words)
            modes = zip(words, routine.takes, strict=False)
            operands = tuple(number_of(word, mode == "R") for word, mode in modes)
            watcher.operated(operation, operands, number_of(result, routine.real))
            return result

        return observed

    def execute(self, entry: int) -> Execution:
        if self.watcher:
            return execute_in_steps(self, entry)
        return UnwatchedExecution(self, self.memory).execute(entry)

    def origin(self) -> Origin | None:
        return self.code.origins[self.memory.words[cells.HERE]]

    @contextmanager
    def running(self) -> Iterator[None]:
        """Copy the sense lights into core for the `with` block, and back to the console after."""
        lights_on = self.devices.lights_on
        self.memory.words[cells.LIGHTS] = sum(1 << number for number in lights_on)
        try:
            yield
        finally:
            lights_on.clear()
            if bits := self.memory.words[cells.LIGHTS]:
                lights_on.update(number for number in DESCRIPTION.lights if bits >> number & 1)

    def job_ended(self, ending: Ending) -> None:
        """7090: the system printed nothing at the end of a job."""

    def terminate(self, fault: Fault, *lines: str) -> NoReturn:
        """Print the library's message, and end the job as the library did."""
        for line in (*lines, "EXECUTION TERMINATED BY EXEM."):
            self.devices[Printer].put("0" + line)
        raise fault

    def _report(self, kind: int, first: int, second: int) -> None:
        """Give one of the warnings in `memory.py`, and mark it as given at this statement."""
        if kind == cells.POWER_HALTS:
            raise Fault("this negative power is too large for a real, and the 7090 halted on it")
        if kind == cells.SECOND_RETURN:
            self.warn_of_second_return(first)
        elif warning := advice.about_operation(kind, first, second):
            self.adviser.once(warning.topic, warning.message)
            if self.watcher and self.watcher.sees_operations:
                self.remark(f"The 7090 says nothing, but {warning.message}.")
                return  # it is left unmarked, because the watcher hears of it every time
        else:
            topic, message, fix, place = advice.about_program(kind, first, second, self.core.sites)
            self.adviser.once(topic, message, place, fix=fix)
        words = self.memory.words
        words[words[cells.WARNED] + words[cells.HERE]] |= 1 << kind

    def find_extent(self, start: int) -> None:
        """Record in memory which addresses a dummy array may use when it begins at `start`."""
        words = self.memory.words
        words[words[cells.EXTENTS] + start] = _packed(self.core.extent(start))

    def report_stray(self, address: int, start: int, site: int, storing: int) -> int:
        """Warn of an element outside its array, and return the address that it reaches.

        Its region of storage is noted in memory, so that `Control.stray` need not call this again.
        """
        reached = self.core.stray(start, address - start + 1, site, bool(storing))
        words = self.memory.words
        cell = words[cells.STRAYS] + 2 * site + (reached == NOWHERE)
        words[cell] = _packed(self.core.region(start))
        return reached

    def not_assigned(self) -> NoReturn:
        """End the job at an assigned GO TO whose variable holds no statement."""
        raise Fault("no ASSIGN in this program has set the variable; the 7090 would have run wild")

    def not_passed(self, dummy: str) -> NoReturn:
        """End the job at a call of a dummy argument that was given no subprogram."""
        message = f"{dummy} is called, but was given a value and no subprogram"
        raise Fault(f"{message}; the 7090 would have run wild", "list the name on an F card")

    def ask_for_switch(self, number: int) -> bool:
        """Test a switch. Unless its tests are watched or counted down, note its state in core."""
        self.check_time()
        switches = self.devices.switches
        words = self.memory.words
        if not self.watcher and number in DESCRIPTION.switches and switches.is_steady(number):
            words[cells.SWITCHES_KNOWN] |= 1 << number
            words[cells.SWITCHES_ON] |= switches.is_on(number) << number
        return switches.test(number)

    def rewind(self, unit: int) -> None:
        self._tapes.rewind(self._tape_number(unit))

    def backspace(self, unit: int) -> None:
        self._tapes.backspace(self._tape_number(unit))

    def end_file(self, unit: int) -> None:
        self._tapes.end_file(self._tape_number(unit))

    def _tape_number(self, word: int) -> int:
        self.check_time()  # a loop that calls Python is far slower than its fuel allows for
        return numbers.whole(word)

    def begin_input(self, layout: Format | None, unit: int | str, array: int = 0) -> None:
        """Start a READ from `unit`, which is a device's name or the word for a tape's number.

        If `layout` is None, the FORMAT is in the array at the address `array`.
        """
        unit = unit if isinstance(unit, str) else self._tape_number(unit)
        if not isinstance(device := self._tapes.find(unit), CardReader | Tape):
            raise wrong_device(unit, device, "cannot be read")
        keep_text = None if layout else partial(self._store_text, array)
        layout = layout or self._format_at(array)
        self._input: Input | WordsIn = Input(self, device, layout, keep_text)

    def begin_output(self, layout: Format | None, unit: int | str, array: int = 0) -> None:
        """Start writing text on `unit`, which is a device's name or the word for a tape's number.

        If `layout` is None, the FORMAT is in the array at the address `array`.
        """
        unit = unit if isinstance(unit, str) else self._tape_number(unit)
        if not isinstance(device := self._tapes.find(unit), Printer | CardPunch | Tape):
            raise wrong_device(unit, device, "cannot be written on")
        self._output: Output | WordsOut = Output(self, device, layout or self._format_at(array))

    def begin_binary_input(self, _: None, unit: int) -> None:
        self._input = WordsIn(self, self._tapes.scratch(self._tape_number(unit)))

    def begin_binary_output(self, _: None, unit: int) -> None:
        self._output = WordsOut(self._tapes.scratch(self._tape_number(unit)))

    def fill_buffer(self, real: int, is_one_mode: int) -> None:
        """Read at least one more word for the running input statement."""
        self.check_time()
        words = self.memory.words
        read = self._input.get(bool(real), bool(is_one_mode))
        for address, word in enumerate(read, BUFFER):
            words[address] = word
        words[BUFFERED] = len(read)
        words[TAKEN] = 0

    def empty_buffer(self) -> None:
        """Write the words that the running output statement has put in the buffer."""
        words = self.memory.words
        self._output.put(words[BUFFER : BUFFER + words[BUFFERED]])
        words[BUFFERED] = 0
        self.check_time()

    def end_input(self) -> None:
        words = self.memory.words
        unused = words[BUFFERED] - words[TAKEN]
        words[BUFFERED] = words[TAKEN] = 0
        self._input.finish(unused)

    def end_output(self) -> None:
        self.empty_buffer()
        self._output.finish()

    def _format_at(self, start: int) -> Format:
        end = min(self.core.extent(start).stop, start + _LONGEST_FORMAT)
        text = "".join(map(text_of_word, self.memory.words[start:end]))
        elements: list[FormatElement] = []
        try:
            return read_format(text, 0, elements)[0]
        except BadFormat as fault:
            return Format([*elements, Illegal(fault.message)], 0)

    def _store_text(self, array: int, start: int, text: str) -> None:
        """Put what an H field has read into the array that holds the FORMAT."""
        words = self.memory.words
        for index, character in enumerate(text, start):
            offset, place = divmod(index, CHARACTERS_IN_WORD)
            shift = 6 * (CHARACTERS_IN_WORD - 1 - place)
            code = word_from_text(character) >> 30
            words[array + offset] = words[array + offset] & ~(0o77 << shift) | code << shift


def _packed(addresses: range) -> int:
    return addresses.start << END_BITS | addresses.stop
