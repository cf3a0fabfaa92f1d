"""The 1620's core, which is addressed by the digit, so that one value can lie across others."""

from emulator.checker.program_units import Number, Numbers
from emulator.checker.typed import Reference
from emulator.diagnostics import Fault
from emulator.machines.ibm1620.numbers import ZERO
from emulator.runtime.advice import Adviser
from emulator.runtime.core import Core
from emulator.translator.code import NOWHERE, Code


class Core1620(Core):
    machine = "1620"

    def __init__(self, numbers: Numbers, adviser: Adviser) -> None:
        super().__init__(numbers, adviser)
        self._wrecked: dict[int, str] = {}  # by what

    def load(self, code: Code) -> None:
        super().load(code)
        self._wrecked = {at: cause for at, cause in self._wrecked.items() if at in self.regions[0]}

    def unset(self, address: int, site: Reference, real: bool) -> Number:
        if address != NOWHERE:
            name = self.name_at(address, site.symbol)
            if culprit := self._wrecked.get(address):
                raise Fault(f"{name} was destroyed by {culprit}", place=site.place)
            if self.value(address, not real) is None:
                message = f"{name} is used before it is set"
            else:
                message = f"{name} holds {'an integer' if real else 'a real'} of another name"
            message += "; it reads as zero here, where the 1620 had leftover digits"
            self.adviser.once("unset", message, site.place)
        return ZERO if real else 0

    def land_across(self, addresses: range, site: Reference) -> None:
        for digit in addresses:
            for area in self.areas_at(digit):
                victim = digit - (digit - area.start) % area.size
                self._wreck(victim, f"the stray subscript on line {site.place.card.line}")

    def stored_across(self, address: int, site: int) -> None:
        """After a store, in a program whose COMMON lists do not line up."""
        place, symbol, _ = self.sites[site]
        size = self.numbers.size(symbol.real)
        for digit in range(address, address + size) if address in self.regions[0] else ():
            for area in self.areas_at(digit):
                victim, real = digit - (digit - area.start) % area.size, area.symbol.real
                if (victim, area.size) != (address, size) and self.value(victim, real) is not None:
                    (self.reals if real else self.integers)[victim] = None
                    self._wrecked[victim] = (
                        f"the store into {symbol.name} on line {place.card.line}"
                    )

    def keep_common(self, digits: int, culprit: str) -> None:
        """1620: the loader clears all of core below the new main program's COMMON."""
        for address in self.regions[0][: len(self.regions[0]) - digits]:
            if self.reals[address] is not None or self.integers[address] is not None:
                self._wreck(address, culprit)

    def _wreck(self, address: int, culprit: str) -> None:
        self.reals[address] = self.integers[address] = None
        self._wrecked[address] = culprit
