"""The 1620's core, which is addressed by the digit, so that one value can lie across others."""

from typing import Any

from emulator.checker.program_units import Number, Numbers
from emulator.checker.typed import Reference
from emulator.diagnostics import Fault
from emulator.machines.ibm1620.numbers import ZERO
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Core
from emulator.translator.code import NOWHERE, Code, Register


class Core1620(Core):
    """Holds each value at its first address, in the list for its mode. None was never set.

    Translated code reads the two lists itself, and calls a method only for a zero or a None.
    """

    machine = "1620"

    def __init__(self, numbers: Numbers, adviser: Adviser) -> None:
        super().__init__(numbers, adviser)
        self.reals: list[Any] = []
        self.integers: list[Any] = []
        self._destroyed: dict[int, str] = {}  # what overwrote part of the value at each address

    def load(self, code: Code) -> None:
        """Make room for a program. COMMON stays as the last program left it."""
        super().load(code)
        common = code.regions[0]
        for cells in (self.reals, self.integers):
            del cells[common.stop :]
            cells += [None] * (self.size - len(cells))
        for address, value in code.initial.items():
            self.store(address, value)
        self.registers: list[Any] = [0] * code.register_count
        self._extents: dict[int, range] = {}
        self._destroyed = {at: cause for at, cause in self._destroyed.items() if at in common}

    def release(self) -> None:
        del self.reals[:], self.integers[:]

    def value(self, address: int, real: bool) -> Number | None:
        value: Number | None = self.reals[address] if real else self.integers[address]
        return value

    def values(self, start: int, count: int, real: bool) -> list[Number | None]:
        size = self.numbers.size(real)
        return (self.reals if real else self.integers)[start : start + size * count : size]

    def store(self, address: int, value: Number) -> None:
        (self.integers if isinstance(value, int) else self.reals)[address] = value

    def register(self, register: Register) -> int:
        held: int = self.registers[register.number]
        return held

    def real_at(self, address: int, site: int) -> Any:
        """Return the real that the program reads at an address, even if none was set there."""
        value = self.reals[address]
        return self._unset(address, self.sites[site], True) if value is None else value

    def integer_at(self, address: int, site: int) -> Any:
        """Return the integer that the program reads at an address, even if none was set there."""
        value = self.integers[address]
        return self._unset(address, self.sites[site], False) if value is None else value

    def _unset(self, address: int, site: Reference, real: bool) -> Number:
        if address != NOWHERE:
            name = self.name_at(address, site.symbol)
            if cause := self._destroyed.get(address):
                raise Fault(f"{name} was destroyed by {cause}", place=site.place)
            if self.value(address, not real) is None:
                message = f"{name} is used before it is set"
            else:
                message = f"{name} holds {'an integer' if real else 'a real'} of another name"
            message += "; it reads as zero here, where the 1620 had leftover digits"
            self.adviser.once("unset", message, site.place, subject=site.symbol.place)
        return ZERO if real else 0

    def within(self, start: int, number: int, size: int, site: int, storing: bool) -> int:
        """Return the address of an element of a dummy array, whose bounds are the caller's."""
        address = start + (number - 1) * size
        extent = self._extents.get(start) or self._extents.setdefault(start, self.extent(start))
        if extent.start <= address <= extent.stop - size:
            return address
        return self.stray(start, number, site, storing)

    def stray_read(self, address: int, site: int) -> int:
        """Warn of a read from an address outside its array, and return the address to use."""
        return self._stray_at(address, site, storing=False)

    def stray_store(self, address: int, site: int) -> int:
        """Warn of a store at an address outside its array, and return the address to use."""
        return self._stray_at(address, site, storing=True)

    def _stray_at(self, address: int, site: int, storing: bool) -> int:
        area = self.areas[self.sites[site].symbol]
        return self.stray(area.start, (address - area.start) // area.size + 1, site, storing)

    def stray(self, start: int, number: int, site: int, storing: bool) -> int:
        self.reals[NOWHERE] = self.integers[NOWHERE] = None  # a subprogram may have stored there
        return super().stray(start, number, site, storing)

    def land_across(self, addresses: range, site: Reference) -> None:
        for digit in addresses:
            for area in self.areas_at(digit):
                start = digit - (digit - area.start) % area.size
                self._destroy(start, f"the stray subscript on line {site.place.card.line}")

    def stored_across(self, address: int, site: int) -> None:
        """Destroy the values that a store overlaps, where units' COMMON lists do not line up."""
        place, symbol, _ = self.sites[site]
        size = self.numbers.size(symbol.real)
        for digit in range(address, address + size) if address in self.regions[0] else ():
            for area in self.areas_at(digit):
                start = digit - (digit - area.start) % area.size
                real = area.symbol.real
                if (start, area.size) != (address, size) and self.value(start, real) is not None:
                    (self.reals if real else self.integers)[start] = None
                    cause = f"the store into {symbol.name} on line {place.card.line}"
                    self._destroyed[start] = cause

    def keep_common(self, digits: int, cause: str) -> None:
        """1620: the loader clears all of core below the new main program's COMMON."""
        for address in self.regions[0][: len(self.regions[0]) - digits]:
            if self.reals[address] is not None or self.integers[address] is not None:
                self._destroy(address, cause)

    def _destroy(self, address: int, cause: str) -> None:
        self.reals[address] = self.integers[address] = None
        self._destroyed[address] = cause
