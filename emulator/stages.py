"""Shows what each stage of the compiler makes of a deck, for a reader who wants to follow it."""

from collections.abc import Iterator

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.compiled import CompiledDeck
from emulator.checker.program_units import Symbol, Unit
from emulator.decks.statements import SourceStatement
from emulator.machines import machine_named
from emulator.syntax import nodes
from emulator.syntax.parser import parse_statement
from emulator.translator.listing import python_listing

STAGES = ("tree", "typed", "python")

_INDENT = "  "
_MODES = {True: "real", False: "integer"}
_FIELDS_THAT_NEED_NO_NAME = ("name", "value", "text", "number", "operator", "keyword", "function")


def stage_lines(deck: CompiledDeck, stage: str) -> Iterator[str]:
    """Yield a listing of a deck at one of `STAGES`. A statement with an error is left out."""
    if stage == "python":
        translator = machine_named(deck.language.name).processor.translator
        for job in deck.jobs:
            for program in job.programs:
                yield from python_listing(program, translator)
        return
    for unit in deck.all_units:
        yield f"{unit.keyword or 'program'} {unit.name}"
        if stage == "typed":
            yield from (_INDENT + _storage(unit, symbol) for symbol in unit.stored_symbols())
        for source, action in unit.statements:
            node = (
                action if stage == "typed" else parse_statement(source, deck.language.dialect).tree
            )
            if node is not None and not isinstance(node, Exception):
                yield ""
                yield _heading(source)
                yield from _Outline().lines(node, _INDENT)
        yield ""


def _heading(source: SourceStatement) -> str:
    return f"card {source.cards[0].line}: {source}"


def _storage(unit: Unit, symbol: Symbol) -> str:
    """Return a line that gives a variable's type, size and place in storage."""
    name = symbol.declaration if symbol.dimensions else symbol.name
    place = f"{symbol.region} {symbol.offset}"
    return f"{name}: {_MODES[symbol.real]}, size {unit.size(symbol)}, at {place}"


class _Outline:
    """Writes a node as a line, with the nodes inside it on indented lines below."""

    def __init__(self) -> None:
        self._steps: dict[int, int] = {}  # the number of each step already shown, by its id

    def lines(self, node: object, indent: str, role: str = "") -> Iterator[str]:
        """Yield the node's lines. `role` is the name of the field that holds it."""
        start = f"{indent}{role}: " if role else indent
        if id(node) in self._steps:
            yield f"{start}the result of step {self._steps[id(node)]}"
            return
        words, parts = _described(node)
        yield start + words
        for name, part in parts:
            yield from self.lines(part, indent + _INDENT, name)
            if isinstance(node, typed.Ordered) and name != "result":
                self._steps[id(part)] = int(name.split()[-1])


def _described(node: object) -> tuple[str, list[tuple[str, object]]]:
    """Return the text of a tree node's own line, and its children with their field names."""
    match node:
        case typed.Reference():
            return f"Reference {node}, {_MODES[node.real]}", []
        case typed.Constant():
            value = node.text or node.value
            return f"Constant {value}, real" if node.real else f"Constant {value}", []
        case typed.Operation(routine, operands):
            mode = f", {_MODES[routine.real]}" if routine.meaning else ""
            return f"Operation {routine.written}{mode}", [("", operand) for operand in operands]
        case typed.Call():
            return f"Call {node.name}", [("", argument) for argument in node.arguments]
        case typed.Ordered(steps, result):
            numbered = [(f"step {n}", step) for n, step in enumerate(steps, 1)]
            return "Ordered", [*numbered, ("result", result)]
        case nodes.Text(text) | nodes.Hollerith(_, text):
            return f"{type(node).__name__} {text!r}", []
    return _described_by_fields(node)


def _described_by_fields(node: object) -> tuple[str, list[tuple[str, object]]]:
    """Return a line of a tree node's plain fields, and its children with their field names."""
    assert isinstance(node, tuple)
    if not _is_node(node):
        return "List", [("", part) for part in node]
    words = [type(node).__name__]
    parts: list[tuple[str, object]] = []
    fields = zip(getattr(node, "_fields", ()), node, strict=True)
    for name, value in (field for field in fields if not isinstance(field[1], Place)):
        is_list = isinstance(value, list | tuple) and not _is_node(value)
        if value is None or value is False or (is_list and not value):
            continue
        if _is_node(value):
            parts.append((name, value))
        elif is_list and not isinstance(value[0], int):
            parts += [(f"{name.removesuffix('s')} {n}", part) for n, part in enumerate(value, 1)]
        elif name in _FIELDS_THAT_NEED_NO_NAME:
            words.append(value.name if isinstance(value, Symbol) else str(value))
        else:
            words.append(f"{name}={value}")
    return " ".join(words), parts


def _is_node(value: object) -> bool:
    return isinstance(value, typed.Call) or hasattr(value, "_fields")
