"""Gives a program its addresses, and translates all its units."""

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Symbol, Unit
from emulator.translator.code import Code, Hooks, Placement
from emulator.translator.statements import UnitTranslator

MAIN_FUNCTION = "unit0"


def translate(
    program: Program, translator: type[UnitTranslator], common_size: int, hooks: Hooks
) -> Code:
    code = Code(common_size, hooks)
    functions: dict[Unit | Symbol, str] = {unit: f"unit{n}" for n, unit in enumerate(program.units)}
    for unit in program.units:
        regions = {name: code.reserve(size) for name, size in unit.sizes.items() if name != COMMON}
        regions[COMMON] = code.regions[0]
        for symbol in unit.stored_symbols():
            start, size = regions[symbol.region][symbol.offset], unit.numbers.size(symbol.real)
            code.areas[symbol] = Placement(symbol, start, start + unit.size(symbol), size)
    for unit in program.units:
        translator(code, program, unit, functions).translate()
    return code
