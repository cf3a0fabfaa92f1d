"""The routines for all but arithmetic: indicators, B cards, loops, subscripts and lists.

All of this is in the subset of Python that `emulator.native` compiles. A method of `host` stays in
Python, so each routine calls one only when it must.
"""

from typing import Protocol

from emulator.machines.ibm7090 import memory as cells
from emulator.machines.ibm7090.memory import BUFFER, BUFFER_SIZE, BUFFERED, TAKEN, Memory
from emulator.machines.ibm7090.numbers import (
    ALL_BITS,
    LARGEST_COUNT,
    MAGNITUDE,
    UNUSED_BITS,
    whole,
)
from emulator.translator.code import NOWHERE

# A range of addresses is packed into one number, with its start above this many bits of its end.
END_BITS = 32
END = (1 << END_BITS) - 1
IS_REAL = 1 << 36  # marks a real in the buffer, so that a field of the other mode can be warned of
LEFT_ALONE = -1  # stands for an item of an input list that gets no value


class Host(Protocol):
    """The parts of the processor that these routines call."""

    def refuse_choice(self, selector: int, choices: int) -> None: ...

    def ask_for_switch(self, number: int) -> bool: ...

    def find_extent(self, start: int) -> None: ...

    def report_stray(self, address: int, start: int, site: int, storing: int) -> int: ...

    def empty_buffer(self) -> None: ...

    def fill_buffer(self, real: int, is_one_mode: int) -> None: ...


class Control:
    """The routines that a 7090 program calls for everything but arithmetic.

    A value from the FORTRAN program comes as a 36-bit word. Addresses and loop counts are plain
    ints.
    """

    def __init__(self, memory: Memory, host: Host) -> None:
        self.memory = memory
        self.host = host

    def test_overflow(self) -> int:
        """Say whether the overflow flag was set, and clear it."""
        was_set = self.memory.words[cells.OVERFLOW]
        self.memory.words[cells.OVERFLOW] = 0
        return was_set

    def test_divide_check(self) -> int:
        """Say whether the divide check was set, and clear it."""
        was_set = self.memory.words[cells.DIVIDE_CHECK]
        self.memory.words[cells.DIVIDE_CHECK] = 0
        return was_set

    def set_light(self, number: int) -> None:
        """Turn one of the four lights on or, given 0, turn them all off."""
        light = abs(whole(number))
        if not light:
            self.memory.words[cells.LIGHTS] = 0
        elif light <= 4:
            self.memory.words[cells.LIGHTS] |= 1 << light

    def test_light(self, number: int) -> int:
        """Say whether a light was on, and turn it off."""
        bit = 1 << min(whole(number), 5)
        was_on = self.memory.words[cells.LIGHTS] & bit != 0
        self.memory.words[cells.LIGHTS] &= ~bit
        return was_on

    def test_switch(self, number: int) -> int:
        """Say whether a sense switch is on. Its state is read from memory, if it is noted there."""
        switch = whole(number)
        if self.memory.words[cells.SWITCHES_KNOWN] >> switch & 1:
            return self.memory.words[cells.SWITCHES_ON] >> switch & 1
        return self.host.ask_for_switch(switch)

    def choose(self, selector: int, choices: int) -> int:
        """Return the position, from 0, that a computed GO TO chooses. Both arguments are words."""
        if not 0 < selector <= choices:
            self.host.refuse_choice(selector >> UNUSED_BITS, choices >> UNUSED_BITS)
        return (selector >> UNUSED_BITS) - 1

    def return_again(self, return_label: int) -> int:
        """Warn of a second RETURN to one call, given its negated label, and return the label."""
        self.memory.warn(cells.SECOND_RETURN, -return_label, 0)
        return -return_label

    def same_word(self, value: int) -> int:
        """Return a word unconverted, for a real that is used as an integer or the reverse."""
        return value & ALL_BITS

    def bits_or(self, a: int, b: int) -> int:
        return a | b

    def bits_and(self, a: int, b: int) -> int:
        return a & b

    def bits_not(self, value: int) -> int:
        return value ^ ALL_BITS

    def any_bit(self, value: int) -> int:
        return value != 0

    def leave_as_bits(self, value: int) -> int:
        """Return a function's value unchanged, and note that it comes from a B card."""
        self.memory.words[cells.LEFT_AS_BITS] = 1
        return value

    def take_result(self, value: int, wants_bits: int) -> int:
        """Return a function's value as its caller sees it. `wants_bits` is true on a B card.

        7090: B cards and plain ones keep a word's first bit in different places, so it is lost
        between them.
        """
        was_bits = self.memory.words[cells.LEFT_AS_BITS]
        self.memory.words[cells.LEFT_AS_BITS] = 0
        return value if was_bits == wants_bits else value & MAGNITUDE

    def check_ending(self, start: int, limit: int, step: int) -> None:
        """Warn of a loop whose count can never pass its limit."""
        if not step:
            if start <= limit:
                self.memory.warn(cells.STEP_OF_ZERO, 0, 0)
        elif max(start, limit - (limit - start) % step) + step > LARGEST_COUNT:
            self.memory.warn(cells.COUNT_WRAPS, 0, 0)

    def reachable_limit(self, start: int, limit: int, step: int, reached: int, site: int) -> int:
        """Return the lesser of a loop's `limit` and `reached`, at which IBM's faulty test ends it.

        If that loses a round, a warning names the element whose index in `Code.sites` is `site`.
        """
        if (
            step
            and limit > start
            and (max(reached, start) - start) // step < (limit - start) // step
        ):
            self.memory.warn(
                cells.ROUNDS_LOST, site, start + max(reached - start, 0) // step * step
            )
        return min(limit, reached)

    def extent(self, start: int) -> int:
        """Return the addresses that a dummy array at `start` may use, packed into one number."""
        if not self.memory.words[self.memory.words[cells.EXTENTS] + start]:
            self.host.find_extent(start)
        return self.memory.words[self.memory.words[cells.EXTENTS] + start]

    def stray(self, address: int, start: int, site: int, storing: int) -> int:
        """Return the address that an element outside its array reaches, and warn the first time.

        The array begins at `start`. For each mention of an element, `site`, two words remember the
        region of storage that it was last reported within, and the region that it was last reported
        outside. A repeat of either needs no call to Python.
        """
        cell = self.memory.words[cells.STRAYS] + 2 * site
        self.memory.words[NOWHERE] = 0  # a subprogram may have stored there
        region = self.memory.words[cell]
        if _is_in(start, region) and _is_in(address, region):
            return address
        region = self.memory.words[cell + 1]
        if _is_in(start, region) and not _is_in(address, region):
            return NOWHERE
        return self.host.report_stray(address, start, site, storing)

    def put(self, value: int) -> None:
        """Add a word to the output statement's buffer, and write the buffer out if it is full."""
        count = self.memory.words[BUFFERED]
        self.memory.words[BUFFER + count] = value
        self.memory.words[BUFFERED] = count + 1
        if count + 1 == BUFFER_SIZE:
            self.host.empty_buffer()

    def get(self, real: int, is_one_mode: int) -> int:
        """Return the next word that the running input statement reads, or LEFT_ALONE.

        `real` is the item's mode, and `is_one_mode` says that every later item has that mode too.
        """
        if self.memory.words[TAKEN] == self.memory.words[BUFFERED]:
            self.host.fill_buffer(real, is_one_mode)
        self.memory.words[TAKEN] += 1
        return self.memory.words[BUFFER - 1 + self.memory.words[TAKEN]]


def _is_in(address: int, packed_range: int) -> int:
    return packed_range >> END_BITS <= address < packed_range & END
