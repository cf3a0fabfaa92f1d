"""Shows a program's translation to a reader, with each FORTRAN statement above its Python."""

from collections.abc import Iterator

from emulator.checker.linker import Program
from emulator.checker.program_units import COMMON
from emulator.syntax.nodes import Format
from emulator.translator.code import Hooks
from emulator.translator.programs import translate
from emulator.translator.statements import UnitTranslator


def python_listing(program: Program, translator: type[UnitTranslator]) -> Iterator[str]:
    """Yield the lines that a plain run executes, after a key to their addresses and names."""
    common_size = max(unit.sizes[COMMON] for unit in program.units)
    code = translate(program, translator, common_size, Hooks())
    yield "# Each page is a function. `at` is the label of the block of statements to run next,"
    yield "# which a jump sets and a page returns. t1, t2 and so on hold partial results."
    for unit in program.units:
        owner = f" of {unit.name}" if len(program.units) > 1 else ""
        for symbol in unit.stored_symbols():
            yield f"# {symbol.name}{owner} is at address {code.areas[symbol].start}"
        linkage = code.linkages[unit]
        for dummy, register in zip(unit.dummies, linkage.dummies, strict=True):
            yield f"# {dummy.name}{owner} is at the address that {register} holds"
        yield f"# {unit.name} begins where at is {linkage.entry}"
    for address, constant in code.initial.items():
        yield f"# address {address} starts with {constant}"
    for name, value in code.data.items():
        if not isinstance(value, Format):
            yield f"# {name} is {value}"
    for page in code.pages:
        yield ""
        shown = None
        for depth, text, origin in page.lines:
            indent = "    " * depth
            if origin and origin is not shown:
                shown = origin
                yield f"{indent}# {origin.source}"
            yield indent + text
