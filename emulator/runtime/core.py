"""Core storage, laid out so that COMMON and stray subscripts land where they did.

A value sits at its first address, in the list for its mode. None is a value that was never set.
Translated code reads those lists itself, and calls in here only for a zero or a None.
"""

from abc import ABC, abstractmethod
from bisect import bisect_right
from typing import Any, NamedTuple

from emulator.checker.program_units import Kind, Number, Numbers, Symbol
from emulator.checker.typed import Reference
from emulator.diagnostics import Fault
from emulator.runtime.advice import Adviser
from emulator.translator.code import NOWHERE, Code, Placement


class Core(ABC):
    machine: str

    def __init__(self, numbers: Numbers, adviser: Adviser) -> None:
        self.numbers, self.adviser = numbers, adviser
        self.reals: list[Any] = []
        self.integers: list[Any] = []

    @abstractmethod
    def unset(self, address: int, site: Reference, real: bool) -> Number:
        """What the program gets from an address that holds no value of this mode."""

    def land_across(self, addresses: range, site: Reference) -> None:  # noqa: B027
        """A stray subscript stores here, where no value of its own mode begins."""

    def load(self, code: Code) -> None:
        """Make room for a program. COMMON stays as the last one left it."""
        self.sites, self.areas, self.regions = code.sites, code.areas, code.regions
        for cells in (self.reals, self.integers):
            del cells[code.regions[0].stop :]
            cells += [None] * (code.regions[-1].stop - len(cells))
        for address, value in code.initial.items():
            self.store(address, value)
        self._extents: dict[int, range] = {}
        self._neighbours: dict[int, list[Placement]] = {}

    @property
    def size(self) -> int:
        return len(self.reals)

    def value(self, address: int, real: bool) -> Number | None:
        value: Number | None = self.reals[address] if real else self.integers[address]
        return value

    def values(self, start: int, count: int, real: bool) -> list[Number | None]:
        """One slice, since a watch looks at a whole array after every statement."""
        size = self.numbers.size(real)
        return (self.reals if real else self.integers)[start : start + size * count : size]

    def store(self, address: int, value: Number) -> None:
        (self.integers if isinstance(value, int) else self.reals)[address] = value

    def real_at(self, address: int, site: int) -> Any:
        value = self.reals[address]
        return self.unset(address, self.sites[site], True) if value is None else value

    def integer_at(self, address: int, site: int) -> Any:
        value = self.integers[address]
        return self.unset(address, self.sites[site], False) if value is None else value

    def name_at(self, address: int, symbol: Symbol) -> str:
        """What the program calls the value that it reached through this symbol."""
        own = self.areas.get(symbol)
        if own and own.start <= address < own.end:
            return own.name_at(address)
        for area in self.areas_at(address):
            name = area.name_at(address)
            is_renamed = symbol.is_dummy and name != symbol.name
            return f"{symbol.name} (the caller's {name})" if is_renamed else name
        return symbol.name

    def areas_at(self, address: int) -> list[Placement]:
        if address not in self._neighbours:
            areas = self.areas.values()
            self._neighbours[address] = [area for area in areas if area.start <= address < area.end]
        return self._neighbours[address]

    def within(self, start: int, number: int, size: int, site: int, storing: bool) -> int:
        """The address of an element of a dummy array, whose bounds are those of the caller's."""
        address = start + (number - 1) * size
        extent = self._extents.get(start) or self.extent(start)
        if extent.start <= address <= extent.stop - size:
            return address
        return self.stray(start, number, site, storing)

    def extent(self, start: int) -> range:
        areas, region = self.areas_at(start), self._region(start)
        low = min((area.start for area in areas), default=region.start)
        self._extents[start] = range(low, max((area.end for area in areas), default=region.stop))
        return self._extents[start]

    def _region(self, address: int) -> range:
        index = bisect_right(self.regions, address, key=lambda region: region.start)
        return self.regions[index - 1] if index else range(0)

    def stray(self, start: int, number: int, site: int, storing: bool) -> int:
        """Subscripts were never checked, so one outside its array reaches a neighbour."""
        place, symbol, _ = self.sites[site]
        size, region = self.numbers.size(symbol.real), self._region(start)
        address, element = start + (number - 1) * size, symbol.element_name(number - 1)
        array = "the array that was passed" if symbol.is_dummy else symbol.declaration
        outside = f"{element} is outside {array}"
        if address not in region or address + size > region.stop:
            if storing:
                message = f"{outside}, and outside the program's variables"
                raise Fault(f"{message}; the {self.machine} would have run wild", place=place)
            self.adviser.once("outside core", f"{outside}; it reads as zero here", place)
            self.reals[NOWHERE] = self.integers[NOWHERE] = None
            return NOWHERE
        if not self.adviser.has_given("stray", place) or size > 1:
            for area in self.areas_at(address):
                if area.size == size and (address - area.start) % size == 0:
                    message = f"{outside}, and lands on {area.name_at(address)}"
                    self.adviser.once("stray", message, place)
                    return address
            self.adviser.once("stray", f"{outside}, and lands across other values", place)
            if storing:
                self.land_across(range(address, address + size), self.sites[site])
        return address


class Variable(NamedTuple):
    """A live view of a variable or array. None stands for a value that was never set."""

    symbol: Symbol
    core: Core
    start: int

    @property
    def numbers(self) -> Numbers:
        return self.core.numbers

    def element(self, index: int) -> Number | None:
        """The value so many places past the first, in storage order."""
        address = self.start + index * self.numbers.size(self.symbol.real)
        in_core = 0 <= address < len(self.core.reals)
        return self.core.value(address, self.symbol.real) if in_core else None

    @property
    def value(self) -> Number | list[Number | None] | None:
        if self.symbol.kind is Kind.ARRAY:
            return [self.element(index) for index in range(self.symbol.length)]
        return self.element(0)
