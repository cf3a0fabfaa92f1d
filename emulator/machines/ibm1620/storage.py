"""Lays out a 1620 program's storage, from its DIMENSION, COMMON and EQUIVALENCE statements."""

from emulator.checker.names import Names
from emulator.checker.program_units import COMMON, LOCAL, Kind, Symbol
from emulator.checker.statements import Storage
from emulator.diagnostics import Report, error, rejection, warning
from emulator.machines.ibm1620 import errors
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import Applied, Integer, Name, Reference

CORE_DIGITS = 60_000

_Block = dict[Symbol, int]  # names that COMMON or EQUIVALENCE ties together, with their offsets


class Storage1620(Storage):
    """Takes a program unit's declarations, and then gives each name its offset in core digits."""

    def __init__(self, names: Names, report: Report) -> None:
        self.unit = names.unit
        self.names = names
        self.report = report
        self._common: _Block = {}
        self._common_bottom = 0
        self._is_full = False
        self._blocks: dict[Symbol, _Block] = {}

    def dimension(self, array: Applied) -> None:
        """Declare one array of a DIMENSION statement."""
        self.names.check_new_array(array)
        symbol = self.names.find(array.name) or self.names.declare(array, Kind.ARRAY)
        symbol.kind = Kind.ARRAY
        symbol.dimensions = self.names.dimensions(array.arguments)

    def common(self, name: Name) -> None:
        """Give one name of a COMMON statement the next address in COMMON."""
        symbol = self.names.stored(name)
        if symbol in self._blocks:
            message = f"{name.name} already has a place, from COMMON or EQUIVALENCE"
            fix = "list it once, and before any EQUIVALENCE"
            raise rejection(name.place, message, Cause.COMMON_TWICE, fix)
        # 1620: each name lies below the one before, down from the top of core.
        self._common_bottom -= self.unit.size(symbol)
        self._common[symbol] = self._common_bottom
        self._blocks[symbol] = self._common
        outgrows = -self._common_bottom >= CORE_DIGITS
        if outgrows and symbol.kind is Kind.ARRAY and not self._is_full:  # 1620: only arrays count
            self._is_full = True
            message = f"COMMON outgrows the {CORE_DIGITS:,} digits of core"
            raise rejection(name.place, message, errors.COMMON_TOO_LARGE)

    def equivalence(self, references: tuple[Reference, ...]) -> None:
        """Give the same address to all the names in one list of an EQUIVALENCE statement."""
        members: list[tuple[Symbol, int]] = []
        anchor: tuple[_Block, int] | None = None
        for reference in references:
            symbol, offset = self._member(reference)
            if members and symbol.real != members[0][0].real:
                self._mixed_modes(reference)
            if symbol in self._blocks:
                if anchor:
                    message = f"{symbol.name} and an earlier name here both have places already"
                    raise rejection(reference.place, message, Cause.PLACED_TWICE)
                anchor = self._blocks[symbol], self._blocks[symbol][symbol] + offset
            members.append((symbol, offset))
        block, position = anchor or ({}, 0)
        for symbol, offset in members:
            block.setdefault(symbol, position - offset)
            self._blocks[symbol] = block
            if block is self._common and block[symbol] + self.unit.size(symbol) > 0:
                message = f"this pushes {symbol.name} above the top of COMMON"
                fix = "COMMON runs downward, so an array climbs over the names listed before"
                self.report(error(references[0].place, message, errors.ABOVE_COMMON, fix))

    def _member(self, reference: Reference) -> tuple[Symbol, int]:
        """Return the symbol that an EQUIVALENCE names, and the offset of the element named."""
        symbol = self.names.stored(reference)
        if symbol.is_dummy:
            message = f"{symbol.name} is a dummy, and has no storage"
            raise rejection(reference.place, message, Cause.DUMMY_IN_EQUIVALENCE)
        if self.unit.keyword and symbol.name == self.unit.name:
            message = f"{symbol.name} names this {self.unit.keyword}, and cannot share a place"
            raise rejection(reference.place, message, Cause.DUMMY_IN_EQUIVALENCE)
        if isinstance(reference, Name):
            return symbol, 0
        self.names.check_shared_element(reference)
        largest = self.names.largest_count
        match reference.arguments:
            case (Integer(_, number),) if number <= largest:
                return symbol, (number - 1) * self.unit.numbers.size(symbol.real)
        message = f"an element's number is at most {largest}"
        raise rejection(reference.place, message, Cause.BAD_SUBSCRIPT)

    def _mixed_modes(self, reference: Reference) -> None:
        """Refuse an EQUIVALENCE of a real and an integer, or only warn if they have one length."""
        precision = self.unit.numbers
        if precision.size(real=True) != precision.size(real=False):
            message = "an integer and a real differ in length, so they cannot share a place"
            raise rejection(reference.place, message, errors.MIXED_EQUIVALENCE)
        message = "an integer and a real share this place; neither can be read as the other"
        self.report(warning(reference.place, message))

    def lay_out(self) -> None:
        """Give each name its offset. 1620: offsets ascend in the order of first mention."""
        unit = self.unit
        placed = set(self._common)
        for symbol, offset in self._common.items():
            symbol.region = COMMON
            symbol.offset = offset
        unit.sizes[COMMON] = -min(self._common.values(), default=0)
        for symbol in unit.symbols.values():
            if symbol.has_storage and symbol not in placed:
                block = self._blocks.get(symbol, {symbol: 0})
                base = unit.sizes[LOCAL] - min(block.values())
                for member, offset in block.items():
                    member.offset = base + offset
                unit.sizes[LOCAL] = max(member.offset + unit.size(member) for member in block)
                placed.update(block)
            for dummy in symbol.dummies.values():
                dummy.offset = unit.sizes[LOCAL]
                unit.sizes[LOCAL] += unit.size(dummy)
