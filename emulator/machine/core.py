"""Core storage, addressed by the digit so that COMMON and stray subscripts land where they did.

A value sits at the address of its first digit, in the list for its mode. None is a value that was
never set. Translated code reads `reals[address] or real_at(address, site)`, which calls in here
only for a zero or a None.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from emulator.arithmetic.numbers import ZERO, Number, Precision
from emulator.cards import Place
from emulator.checker.units import Symbol
from emulator.diagnostics import Fault
from emulator.machine.advice import Adviser

_NOWHERE = 0  # stands in for any address outside the program's storage


class Area(NamedTuple):
    """The digits that a variable or array takes."""

    symbol: Symbol
    start: int
    end: int
    size: int  # of one element

    def name_at(self, address: int) -> str:
        return self.symbol.element_name((address - self.start) // self.size)


class Site(NamedTuple):
    """One mention of a name in the source."""

    place: Place
    symbol: Symbol


class Core:
    def __init__(self, common_digits: int, precision: Precision, adviser: Adviser) -> None:
        self.precision, self._adviser = precision, adviser
        self.common_top = _NOWHERE + 1 + common_digits
        self.reals: list[Decimal | None] = [None] * self.common_top
        self.integers: list[int | None] = [None] * self.common_top
        self._common = range(_NOWHERE + 1, self.common_top)
        self.unload()

    def unload(self) -> None:
        """Make room for the next program. COMMON stays."""
        del self.reals[self.common_top :], self.integers[self.common_top :]
        self.sites: list[Site] = []
        self.areas: dict[Symbol, Area] = {}
        self._regions: list[range] = [self._common]
        self._wrecked: dict[int, Place] = {}
        self._extents: dict[int, range] = {}
        self._neighbours: dict[int, list[Area]] = {}

    def reserve(self, digits: int) -> int:
        """Set aside storage that no stray subscript can reach from outside it."""
        start = len(self.reals)
        self.reals += [None] * digits
        self.integers += [None] * digits
        self._regions.append(range(start, start + digits))
        return start

    def place(self, symbol: Symbol, start: int) -> None:
        size = self.precision.size(symbol.real)
        self.areas[symbol] = Area(symbol, start, start + size * symbol.length, size)

    def value(self, address: int, real: bool) -> Number | None:
        return self.reals[address] if real else self.integers[address]

    def store(self, address: int, value: Number) -> None:
        if isinstance(value, int):
            self.integers[address] = value
        else:
            self.reals[address] = value

    def real_at(self, address: int, site: int) -> Number:
        value = self.reals[address]
        return self._unset(address, self.sites[site]) if value is None else value

    def integer_at(self, address: int, site: int) -> Number:
        value = self.integers[address]
        return self._unset(address, self.sites[site]) if value is None else value

    def name_at(self, address: int, symbol: Symbol) -> str:
        """What the program calls the value that it reached through this symbol."""
        own = self.areas.get(symbol)
        if own and own.start <= address < own.end:
            return own.name_at(address)
        for area in self._areas_at(address):
            name = area.name_at(address)
            if symbol.is_dummy and name != symbol.name:
                return f"{symbol.name} (the caller's {name})"
            return name
        return symbol.name

    def _unset(self, address: int, site: Site) -> Number:
        symbol = site.symbol
        if address != _NOWHERE:
            name = self.name_at(address, symbol)
            if culprit := self._wrecked.get(address):
                message = f"{name} was destroyed by the stray subscript on line {culprit.card.line}"
                raise Fault(message, place=site.place)
            if self.value(address, not symbol.real) is None:
                message = f"{name} is used before it is set"
            else:
                message = (
                    f"{name} holds {'an integer' if symbol.real else 'a real'} of another name"
                )
            message += "; it reads as zero here, where the 1620 had leftover digits"
            self._adviser.once("unset", message, site.place)
        return ZERO if symbol.real else 0

    def locator(self, site: int, storing: bool) -> Callable[[int], int]:
        """A function from an element's number to its address, for one mention of an array."""
        _, start, end, size = self.areas[self.sites[site].symbol]
        origin, length = start - size, (end - start) // size

        def locate(number: int) -> int:
            if 0 < number <= length:
                return origin + number * size
            return self._stray(origin + number * size, start, number, self.sites[site], storing)

        return locate

    def dummy_locator(self, site: int, storing: bool) -> Callable[[int, int], int]:
        """The same for a dummy array, whose bounds are those of the caller's array."""
        size, extents = self.precision.size(self.sites[site].symbol.real), self._extents

        def locate(start: int, number: int) -> int:
            address = start + (number - 1) * size
            extent = extents.get(start) or self._extent(start)
            if extent.start <= address <= extent.stop - size:
                return address
            return self._stray(address, start, number, self.sites[site], storing)

        return locate

    def _extent(self, start: int) -> range:
        areas = self._areas_at(start)
        low = min((area.start for area in areas), default=start)
        end = max((area.end for area in areas), default=self._region(start).stop)
        self._extents[start] = range(low, end)
        return self._extents[start]

    def _region(self, address: int) -> range:
        return next((region for region in self._regions if address in region), range(0))

    def _areas_at(self, address: int) -> list[Area]:
        if address not in self._neighbours:
            self._neighbours[address] = [
                a for a in self.areas.values() if a.start <= address < a.end
            ]
        return self._neighbours[address]

    def _stray(self, address: int, start: int, number: int, site: Site, storing: bool) -> int:
        """1620: subscripts are never checked, so one outside its array reaches a neighbour."""
        symbol, region = site.symbol, self._region(start)
        size = self.precision.size(symbol.real)
        element = symbol.element_name(number - 1)
        if symbol.is_dummy:
            outside = f"{element} is outside the array that was passed"
        else:
            outside = f"{element} is outside {symbol.name}({','.join(map(str, symbol.dimensions))})"
        if address not in region or address + size > region.stop:
            if storing:
                message = f"{outside}, and outside the program's variables"
                raise Fault(f"{message}; the 1620 would have run wild", place=site.place)
            self._adviser.once("stray", f"{outside}; it reads as zero here", site.place)
            self.reals[_NOWHERE] = self.integers[_NOWHERE] = None
            return _NOWHERE
        for area in self._areas_at(address):
            if area.symbol.real == symbol.real and (address - area.start) % size == 0:
                message = f"{outside}, and lands on {area.name_at(address)}"
                self._adviser.once("stray", message, site.place)
                return address
        self._adviser.once("stray", f"{outside}, and lands across other values", site.place)
        if storing:
            self._wreck(range(address, address + size), site.place)
        return address

    def _wreck(self, digits: range, culprit: Place) -> None:
        for digit in digits:
            for area in self._areas_at(digit):
                victim = digit - (digit - area.start) % area.size
                self.reals[victim] = self.integers[victim] = None
                self._wrecked[victim] = culprit
