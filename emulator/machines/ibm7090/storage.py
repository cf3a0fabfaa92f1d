"""Gives each name its address, from the DIMENSION, COMMON and EQUIVALENCE statements.

Arrays and COMMON both ran downward in core, so our addresses run opposite to the machine's.
"""

from collections.abc import Iterable

from emulator.checker.program_units import COMMON, LOCAL, Symbol
from emulator.diagnostics import rejection
from emulator.machines.ibm7090.names import Names7090
from emulator.syntax.nodes import Applied, Name, Reference

_ARRAYS = "arrays"


class _Block:
    """Names that EQUIVALENCE ties together: where each starts, and the words that lists name."""

    def __init__(self, starts: dict[Symbol, int]) -> None:
        self.starts = starts
        self.named: list[int] = []


class Storage7090:
    """Gathers one program unit's declarations, and then lays its storage out."""

    def __init__(self, names: Names7090) -> None:
        self.unit = names.unit
        self.names = names
        self._arrays: dict[Symbol, Applied] = {}
        self._common: dict[Symbol, None] = {}
        self._blocks: list[_Block] = []  # in the order of their first lists
        self._block_of: dict[Symbol, _Block] = {}

    def dimension(self, array: Applied) -> None:
        self.names.check_new_array(array)
        self.names.dimensions(array.arguments)
        if (earlier := self._arrays.setdefault(self.names.stored(array), array)) is not array:
            message = f"{array.name} already has a DIMENSION, on line {earlier.place.card.line}"
            raise rejection(array.place, message)

    def common(self, name: Name) -> None:
        self._common[self.names.stored(name)] = None

    def equivalence(self, references: tuple[Reference, ...]) -> None:
        block = _Block({})
        self._blocks.append(block)
        word = 0  # the word of `block` that this list names
        for reference in references:
            symbol, index = self._member(reference)
            other = self._block_of.get(symbol)
            if other is None:
                block.starts[symbol] = word - index
                self._block_of[symbol] = block
            elif other is not block:
                shift = other.starts[symbol] + index - word
                block = self._merged(other, block, shift)
                word = other.starts[symbol] + index
            elif block.starts[symbol] + index != word:
                where = "at another place than an earlier EQUIVALENCE does"
                raise rejection(reference.place, f"this puts {symbol.name} {where}")
        block.named.append(word)

    def _merged(self, kept: _Block, moved: _Block, shift: int) -> _Block:
        kept.starts |= {symbol: start + shift for symbol, start in moved.starts.items()}
        kept.named += [word + shift for word in moved.named]
        self._block_of |= dict.fromkeys(moved.starts, kept)
        first, second = sorted(map(self._blocks.index, (kept, moved)))
        self._blocks[first] = kept
        del self._blocks[second]
        return kept

    def _member(self, reference: Reference) -> tuple[Symbol, int]:
        symbol = self.names.stored(Name(reference.place, reference.name))
        if symbol.is_dummy:
            raise rejection(reference.place, f"{symbol.name} is a dummy, and has no storage")
        numbers = () if isinstance(reference, Name) else self.names.dimensions(reference.arguments)
        return symbol, sum(numbers) - len(numbers)

    def lay_out(self) -> None:
        """Give each name its region and offset. 7090: EQUIVALENCE reorders COMMON."""
        shared = [block for block in self._blocks if self._common.keys() & block.starts.keys()]
        arrays = sorted(self._arrays, key=lambda array: len(array.dimensions))
        self._placed: set[Symbol] = set()
        self._place(COMMON, shared, self._common)
        self._place(_ARRAYS, self._blocks, (array for array in arrays if array.has_storage))
        self._place(LOCAL, (), self.unit.stored_symbols())

    def _place(self, region: str, blocks: Iterable[_Block], others: Iterable[Symbol]) -> None:
        for block in (*blocks, *(_Block({symbol: 0}) for symbol in others)):
            if block.starts and self._placed.isdisjoint(block.starts):
                ends = (start + symbol.length - 1 for symbol, start in block.starts.items())
                words = [*block.starts.values(), *ends, *block.named]
                base = self.unit.sizes[region] - min(words)
                for symbol, start in block.starts.items():
                    symbol.region = region
                    symbol.offset = base + start
                self.unit.sizes[region] += max(words) - min(words) + 1
                self._placed.update(block.starts)
