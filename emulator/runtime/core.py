"""Core storage, laid out so that COMMON and out-of-range subscripts reach what they once did."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from typing import ClassVar, NamedTuple

from emulator.checker.program_units import Kind, Number, Numbers, Symbol
from emulator.checker.typed import Reference
from emulator.diagnostics import Fault
from emulator.runtime.advice import Adviser
from emulator.translator.code import NOWHERE, Code, Placement, Register


class Core(ABC):
    """Knows which names lie at each address. A machine's subclass holds the values."""

    machine: ClassVar[str]

    def __init__(self, numbers: Numbers, adviser: Adviser) -> None:
        self.numbers = numbers
        self.adviser = adviser

    @abstractmethod
    def value(self, address: int, real: bool) -> Number | None:
        """Return the real or the integer at an address, or None if none has been set there."""

    @abstractmethod
    def values(self, start: int, count: int, real: bool) -> list[Number | None]:
        """Return `count` values from address `start` on, or fewer if storage ends first."""

    @abstractmethod
    def store(self, address: int, value: Number) -> None:
        """Put a value at an address: an int as a FORTRAN integer, and any other as a real."""

    @abstractmethod
    def register(self, register: Register) -> int:
        """Return the label or the address that one of the translation's registers holds."""

    @abstractmethod
    def release(self) -> None:
        """Free the storage now, without waiting for Python's collector of reference cycles."""

    def land_across(self, addresses: range, site: Reference) -> None:  # noqa: B027
        """Note that an out-of-range subscript stores here, across the bounds of other values."""

    def load(self, code: Code) -> None:
        """Record where a translated program's variables lie. A subclass also allocates storage."""
        self.sites = code.sites
        self.areas = code.areas
        self.regions = code.regions
        self.size = code.regions[-1].stop
        self._areas_at: dict[int, list[Placement]] = {}

    def name_at(self, address: int, symbol: Symbol) -> str:
        """Return the FORTRAN name, such as A(3), of an address reached through `symbol`."""
        own = self.areas.get(symbol)
        if own and own.start <= address < own.end:
            return own.name_at(address)
        for area in self.areas_at(address):
            name = area.name_at(address)
            is_renamed = symbol.is_dummy and name != symbol.name
            return f"{symbol.name} (the caller's {name})" if is_renamed else name
        return symbol.name

    def areas_at(self, address: int) -> list[Placement]:
        """Return the variables and arrays, of every unit, that cover an address."""
        if address not in self._areas_at:
            areas = self.areas.values()
            self._areas_at[address] = [area for area in areas if area.start <= address < area.end]
        return self._areas_at[address]

    def extent(self, start: int) -> range:
        """Return the addresses that a dummy array may use, when its argument is at `start`."""
        areas = self.areas_at(start)
        region = self.region(start)
        low = min((area.start for area in areas), default=region.start)
        return range(low, max((area.end for area in areas), default=region.stop))

    def region(self, address: int) -> range:
        """Return the region of storage that holds an address. No subscript can leave its region."""
        index = bisect_right(self.regions, address, key=lambda region: region.start)
        return self.regions[index - 1] if index else range(0)

    def stray(self, start: int, number: int, site: int, storing: bool) -> int:
        """Warn that element `number` is outside the array at `start`, and return its address.

        Neither machine checked subscripts, so the element is part of some other variable. Beyond
        the array's region, a store raises `Fault` and a read gets the address NOWHERE. `site` is an
        index in `sites`.
        """
        place, symbol, _ = self.sites[site]
        size = self.numbers.size(symbol.real)
        region = self.region(start)
        address = start + (number - 1) * size
        element = symbol.element_name(number - 1)
        array = "the array that was passed" if symbol.is_dummy else symbol.declaration
        outside = f"{element} is outside {array}"
        if address not in region or address + size > region.stop:
            if storing:
                message = f"{outside}, and outside the program's variables"
                raise Fault(f"{message}; the {self.machine} would have run wild", place=place)
            self.adviser.once("outside core", f"{outside}; it reads as zero here", place)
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
        """Return the element at this index in storage order, from 0, or None if it is not set."""
        address = self.start + index * self.numbers.size(self.symbol.real)
        return self.core.value(address, self.symbol.real) if 0 <= address < self.core.size else None

    @property
    def value(self) -> Number | list[Number | None] | None:
        """The variable's value, or a list of the array's."""
        if self.symbol.kind is Kind.ARRAY:
            return [self.element(index) for index in range(self.symbol.length)]
        return self.element(0)
