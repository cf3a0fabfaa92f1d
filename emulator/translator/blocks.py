"""Divides a unit's statements into the blocks that jumps can reach, and those into pages."""

from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.program_units import Statement, Unit

# Of FORTRAN in one Python function. Compiling one takes some thousands of bytes for each.
_CHARACTERS_IN_PAGE = 10_000


class Blocks(NamedTuple):
    statements: list[list[Statement]]  # of each block
    by_number: dict[int, int]  # the block that each numbered statement is in
    pages: list[range]


def divided(unit: Unit) -> Blocks:
    jumps = (action for _, action in unit.statements if isinstance(action, typed.Jump | typed.If))
    targets = {number for jump in jumps for number in jump.targets}
    blocks: list[list[Statement]] = [[]]
    by_number, starts, characters = {}, [0], 0
    for statement in unit.statements:
        number, is_full = statement.source.number, characters > _CHARACTERS_IN_PAGE
        if blocks[-1] and (number in targets or is_full):
            blocks.append([])
        if is_full:
            starts.append(len(blocks) - 1)
            characters = 0
        if number is not None:
            by_number[number] = len(blocks) - 1
        blocks[-1].append(statement)
        characters += len(statement.source.text) if statement.action is not None else 0
        if isinstance(statement.action, typed.Do):
            blocks.append([])
    return Blocks(blocks, by_number, list(map(range, starts, [*starts[1:], len(blocks)])))
