"""Shows a program's translation to a reader, with each FORTRAN statement above its Python."""

from collections.abc import Iterator

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON
from emulator.translator.code import Hooks
from emulator.translator.programs import translate
from emulator.translator.statements import UnitTranslator


def python_listing(program: Program, translator: type[UnitTranslator]) -> Iterator[str]:
    """Yield the lines that a plain run executes, after a key to their addresses and names."""
    common_size = max(unit.sizes[COMMON] for unit in program.units)
    code = translate(program, translator, common_size, Hooks())
    for symbol, placement in code.areas.items():
        yield f"# {symbol.name} is at address {placement.start}"
    for name, operation in code.operations.items():
        yield f"# {name} is {operation.routine.written}"
    for name, value in code.data.items():
        yield f"# {name} is {value}"
    for _, first_line, source in code.functions:
        yield ""
        shown = None
        for number, line in enumerate(source.split("\n"), first_line):
            indent = "    " * (len(line) - len(line.lstrip()))
            origin = code.origins[number]
            if origin and origin.source is not shown:
                shown = origin.source
                yield f"{indent}# {shown}"
            yield indent + line.lstrip()
