"""Gives a program its addresses and labels, and translates its main program and subprograms."""

from emulator.checker import typed
from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON, Unit
from emulator.translator.blocks import LABELS_IN_STATEMENT, Layout
from emulator.translator.code import Code, Hooks, Linkage, Placement
from emulator.translator.statements import UnitTranslator


def translate(
    program: Program, translator: type[UnitTranslator], common_size: int, hooks: Hooks
) -> Code:
    """Translate a linked program into Python, setting `common_size` addresses aside for COMMON."""
    code = translator.code_type(common_size, hooks)
    layouts: dict[Unit, Layout] = {}
    first_label = LABELS_IN_STATEMENT
    for unit in program.units:
        _place_variables(code, unit)
        layouts[unit] = Layout(unit, first_label, translator.page_size)
        _add_linkages(code, unit, layouts[unit])
        first_label = layouts[unit].end
    for unit, layout in layouts.items():
        translator(code, program, unit, layout).translate()
    return code


def _place_variables(code: Code, unit: Unit) -> None:
    regions = {name: code.reserve(size) for name, size in unit.sizes.items() if name != COMMON}
    regions[COMMON] = code.regions[0]
    for symbol in unit.stored_symbols():
        start = regions[symbol.region][symbol.offset]
        size = unit.numbers.size(symbol.real)
        code.areas[symbol] = Placement(symbol, start, start + unit.size(symbol), size)


def _add_linkages(code: Code, unit: Unit, layout: Layout) -> None:
    dummies = [code.new_register() for _ in unit.dummies]
    code.linkages[unit] = Linkage(layout.entry, code.new_register(), dummies)
    for label, statement in layout.statements.items():
        if statement and isinstance(statement.action, typed.Define):
            code.linkages[statement.action.function] = Linkage(label, code.new_register())
