"""A job on the 7090: the code of its routines."""

import operator
from collections.abc import Callable, Generator
from functools import partial, reduce
from typing import Any, NoReturn

from emulator.cards import Place
from emulator.checker.linker import wrong_count
from emulator.checker.program_units import Unit
from emulator.checker.typed import Call, Reference, Routine
from emulator.diagnostics import Fault
from emulator.machines.ibm7090 import numbers
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.core import Core7090
from emulator.machines.ibm7090.devices import CardPunch, Printer, Tape
from emulator.machines.ibm7090.formats import BadFormat, Illegal, read_format
from emulator.machines.ibm7090.library import Library
from emulator.machines.ibm7090.names import is_function_name
from emulator.machines.ibm7090.numbers import Number, from_word, real_from_word, word_of
from emulator.machines.ibm7090.tape_units import TapeUnits, wrong_device
from emulator.machines.ibm7090.transfers import Input, Output, WordsIn, WordsOut
from emulator.machines.ibm7090.translator import LARGEST_COUNT, Translator7090
from emulator.runtime.devices import CardReader
from emulator.runtime.processor import Processor
from emulator.runtime.signals import Ending, Suspension
from emulator.syntax.nodes import Format, FormatElement

_LONGEST_FORMAT = 1000  # words of an array that are looked at
_LIGHTS = range(1, 5)


class Processor7090(Processor):
    translator = Translator7090
    core: Core7090

    def prepare(self) -> None:
        self.core, self.arithmetic = Core7090(self.numbers, self.adviser), Arithmetic(self._warn)
        self.library, self.tapes = Library(self.arithmetic), TapeUnits(self, self.devices)
        self._offered: dict[int, tuple[Unit | Routine, Callable[..., Any]]] = {}
        self._left_as_bits = False

    def job_ended(self, ending: Ending) -> None:
        """The system printed nothing."""
        cards = self.devices[CardReader].cards
        if ending is Ending.OUT_OF_CARDS and cards and cards[-1].is_blank:
            message = "the data ends with an empty line, which was read as a blank card"
            self.adviser.once("blank", message, Place(cards[-1]), fix="remove it, if it is no card")

    def terminate(self, fault: Fault, *lines: str) -> NoReturn:
        """End the job as the library did."""
        for line in (*lines, "EXECUTION TERMINATED BY EXEM."):
            self.devices[Printer].put("0" + line)
        raise fault

    def _warn(self, topic: str, message: str) -> None:
        self.adviser.once(topic, message)
        self.remark(f"The 7090 says nothing, but {message}.")

    def exit(self, *arguments: object) -> NoReturn:
        super().exit()

    def set_light(self, number: int) -> None:
        if number in _LIGHTS:
            self.devices.lights_on.add(number)
        elif not number:
            self.devices.lights_on.clear()

    def test_light(self, number: int) -> bool:
        was_on = number in self.devices.lights_on
        self.devices.lights_on.discard(number)
        return was_on

    def find_place(self, variable: int, places: list[int]) -> int:
        if (number := word_of(variable) & LARGEST_COUNT) not in places:
            message = "no ASSIGN in this program has set the variable"
            raise Fault(f"{message}; the 7090 would have run wild")
        return places.index(number)

    def endless(self, start: int, limit: int, step: int) -> None:
        if not step and start <= limit:
            self.adviser.once("endless", "this loop's step is 0, so it never ends")
        elif step and max(start, limit - (limit - start) % step) + step > LARGEST_COUNT:
            why = f"its count wraps round after {LARGEST_COUNT}"
            self.adviser.once("endless", f"only a jump can end this loop, since {why}")

    def spent(self, index: Reference) -> None:
        message = (
            f"the loop on {index.symbol.name} has finished, and left the 7090's index register with"
            " rubbish; here the variable's own value is used"
        )
        self.adviser.once("spent", message, index.place, fix=f"set {index.symbol.name} first")

    def compare_order(self, result: int, marks: str, first: int, *factors: int) -> int:
        written = int(first)
        for mark, factor in zip(marks[1:], map(int, factors), strict=True):
            written = written * factor if mark == "*" else int(written / factor) if factor else 0
        if written != int(result) and abs(written) <= numbers.LARGEST_INTEGER:
            message = f"the compiler reorders this product, so it gives {result}"
            message += f"; from left to right it is {written}"
            self.adviser.once("order", message, fix="put parentheses round what is to come first")
        return result

    def as_real(self, value: Number) -> Number:
        return from_word(word_of(value), True)

    def as_integer(self, value: Number) -> Number:
        return from_word(word_of(value), False)

    def bits_or(self, *values: Number) -> float:
        return real_from_word(reduce(operator.or_, map(word_of, values)))

    def bits_and(self, *values: Number) -> float:
        return real_from_word(reduce(operator.and_, map(word_of, values)))

    def bits_not(self, value: Number) -> float:
        return real_from_word(word_of(value) ^ numbers.ALL_BITS)

    def any_bit(self, value: Number) -> int:
        return int(word_of(value) != 0)

    def leave_as_bits(self, value: Number) -> Number:
        self._left_as_bits = True
        return value

    def take_result(self, value: Number, wants_bits: bool) -> Number:
        """7090: B cards and plain ones keep a word's first bit in different places."""
        was_bits, self._left_as_bits = self._left_as_bits, False
        if was_bits == wants_bits:
            return value
        return from_word(word_of(value) & numbers.MAGNITUDE, isinstance(value, float))

    def offer(self, address: int, callee: Unit | Routine, function: Callable[..., Any]) -> None:
        """Let this address stand for a subprogram that is passed as an argument."""
        code = callee.bound(self) if isinstance(callee, Routine) else function
        self._offered[address] = callee, code

    def call_through(
        self, call: Call, address: int, *arguments: int
    ) -> Generator[Suspension, None, Any]:
        if address not in self._offered:
            message = f"{call.name} is called, but was given a value and no subprogram"
            raise Fault(f"{message}; the 7090 would have run wild", "list the name on an F card")
        callee, function = self._offered[address]
        as_library = call.wants_value and is_function_name(call.name)
        if as_library != (isinstance(callee, Routine) and bool(callee.takes)):
            reason = (
                "only a library function is called with an F after the dummy's name, and always is"
            )
        elif isinstance(callee, Routine):
            result = function(*(self.core.value(at, True) for at in arguments[:1]))
            return from_word(word_of(result), call.real)
        elif call.wants_value and callee.keyword != "FUNCTION":
            reason = f"{callee.name} is a SUBROUTINE, and has no value to give"
        elif not (reason := wrong_count(call, callee) or ""):
            result = yield from function(*arguments)
            return from_word(word_of(result), call.real) if call.wants_value else None
        raise Fault(f"{reason}; the 7090 would have run wild")

    def read(self, layout: Format | None, unit: int | str, array: int = 0) -> Input:
        if not isinstance(device := self.tapes.find(unit), CardReader | Tape):
            raise wrong_device(unit, device, "cannot be read")
        keep_text = None if layout else partial(self._store_text, array)
        return Input(self, device, layout or self._format_at(array), keep_text)

    def write(self, layout: Format | None, unit: int | str, array: int = 0) -> Output:
        if not isinstance(device := self.tapes.find(unit), Printer | CardPunch | Tape):
            raise wrong_device(unit, device, "cannot be written on")
        return Output(self, device, layout or self._format_at(array))

    def read_words(self, _: None, number: int) -> WordsIn:
        return WordsIn(self, self.tapes.scratch(number))

    def write_words(self, _: None, number: int) -> WordsOut:
        return WordsOut(self.tapes.scratch(number))

    def _format_at(self, start: int) -> Format:
        addresses = range(start, min(self.core.extent(start).stop, start + _LONGEST_FORMAT))
        text = "".join(numbers.text_of_word(self.core.word(address)) for address in addresses)
        elements: list[FormatElement] = []
        try:
            return read_format(text, 0, elements)[0]
        except BadFormat as fault:
            return Format([*elements, Illegal(fault.message)], 0)

    def _store_text(self, array: int, start: int, text: str) -> None:
        """What is read into an H field of an array's FORMAT stays in the array."""
        for index, character in enumerate(text, start):
            word, place = divmod(index, numbers.CHARACTERS_IN_WORD)
            shift = 6 * (numbers.CHARACTERS_IN_WORD - 1 - place)
            code = numbers.word_from_text(character) >> 30
            bits = self.core.word(array + word) & ~(0o77 << shift) | code << shift
            self.core.store(array + word, real_from_word(bits))
