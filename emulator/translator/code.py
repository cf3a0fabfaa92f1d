"""The Python source being written, and the data and storage that it refers to.

Only our own names and whole numbers go into the source. Whatever the user wrote reaches the code
as data, under a name from `bind`.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from emulator.checker.program_units import Number, Symbol, Unit
from emulator.checker.typed import Operation, Reference
from emulator.decks.statements import SourceStatement

NOWHERE = 0  # stands in for any address outside the program's storage

# What stepping code yields, besides the line that begins each statement.
ROUND_AGAIN = 0  # an implied DO goes round, as one can do for ever
BREATH = -1  # a long statement gives its caller a chance to look at the time


class Hooks(NamedTuple):
    """What the code is to tell of itself. A plain run has none, and pays for none."""

    steps: bool = False
    stores: bool = False
    operations: bool = False
    cost: Callable[[Any], float] | None = None  # of a statement, a loop's step or a list's item


class Origin:
    def __init__(self, unit: Unit, source: SourceStatement) -> None:
        self.unit, self.source = unit, source


class Placement(NamedTuple):
    """The addresses that a variable or array takes."""

    symbol: Symbol
    start: int
    end: int
    size: int  # of one element

    def name_at(self, address: int) -> str:
        return self.symbol.element_name((address - self.start) // self.size)


class Code:
    def __init__(self, common_size: int, hooks: Hooks) -> None:
        self.hooks = hooks
        self.functions: list[tuple[str, int, str]] = []  # each one's name, first line and source
        self.origins: list[Origin | None] = [None]  # by line number, which counts from 1
        self.data: dict[str, object] = {}
        self.operations: dict[str, Operation] = {}  # whose routines the loader must supply
        self.sites: list[Reference] = []  # each mention of a name
        self.areas: dict[Symbol, Placement] = {}
        self.regions = [range(NOWHERE + 1, NOWHERE + 1 + common_size)]
        self.initial: dict[int, Number] = {}  # by address
        self.origin: Origin | None = None
        self._routine_names: dict[int, str] = {}
        self._lines: list[str] = []
        self._indent = ""
        self._temporaries = 0

    def begin_statement(self, origin: Origin | None) -> None:
        self.origin, self._temporaries = origin, 0

    def emit(self, line: str) -> None:
        self._lines.append(self._indent + line)
        self.origins.append(self.origin)

    @property
    def next_line(self) -> int:
        return len(self.origins)

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.emit(header + ":")
        self._indent += " "
        yield
        self._indent = self._indent[:-1]

    @contextmanager
    def function(self, name: str, parameters: Sequence[str]) -> Iterator[None]:
        """Each is a generator, and is compiled by itself, since Python's compiler is greedy."""
        self.begin_statement(None)
        first, self._lines = self.next_line, []
        with self.block(f"def {name}({', '.join(parameters)})"):
            self.emit("if 0: yield")
            yield
        self.functions.append((name, first, "\n".join(self._lines)))

    def temporary(self) -> str:
        self._temporaries += 1
        return f"t{self._temporaries}"

    def held(self, expression: str) -> str:
        """Work an expression out now, and give the name that holds its value."""
        if expression.isalnum():
            return expression
        name = self.temporary()
        self.emit(f"{name} = {expression}")
        return name

    def bind(self, value: object) -> str:
        name = f"data{len(self.data)}"
        self.data[name] = value
        return name

    def routine(self, operation: Operation) -> str:
        """The name to call it by. Each operation has its own if a watcher must tell them apart."""
        key = id(operation.routine)
        if self.hooks.operations or key not in self._routine_names:
            name = self._routine_names[key] = f"routine{len(self.operations)}"
            self.operations[name] = operation
        return self._routine_names[key]

    def reserve(self, size: int) -> range:
        """Set aside storage that no stray subscript can reach from outside it."""
        self.regions.append(range(self.regions[-1].stop, self.regions[-1].stop + size))
        return self.regions[-1]


def dummy_name(position: int) -> str:
    """The Python parameter that holds the address of a subprogram's argument."""
    return f"dummy{position}"
