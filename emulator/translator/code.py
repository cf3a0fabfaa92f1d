"""The Python source that is being written, and the data and storage that it refers to.

Python has no GO TO, and FORTRAN II had no stack. So the source is a set of blocks, each with a
number called its label, and every jump, call and return sets the variable `at` to a label. Blocks
are gathered into pages. A page is a function that runs from the label that it is given, and returns
a label when control leaves it. All that must outlast a block is kept in storage or in a register.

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

# Code that is run in steps yields each statement's `Origin.number` before it, and also these two.
ROUND_AGAIN = 0  # an implied DO begins another round; it counts as a step, since it may never end
CHECK_TIME = -1  # a long stretch of work lets its caller look at the time


class Atom(str):
    """The Python text of a temporary or a constant, which is safe and cheap to use many times."""


class Literal(Atom):
    """A whole number, as Python text."""

    value: int

    def __new__(cls, value: int) -> "Literal":
        literal = super().__new__(cls, f"{value:d}")
        literal.value = value
        return literal


class Register(str):
    """The Python text of a storage cell for the translation's own use, such as a loop's count.

    No FORTRAN subscript can reach a register.
    """

    number: int

    def __new__(cls, array: str, number: int) -> "Register":
        register = super().__new__(cls, f"{array}[{number}]")
        register.number = number
        return register


class Hooks(NamedTuple):
    """Which reports the translated code must make as it runs. By default it makes none.

    With `steps` it yields before each statement, with `stores` it reports each assignment, and with
    `operations` each arithmetic operation can be observed.
    """

    steps: bool = False
    stores: bool = False
    operations: bool = False
    # Gives the milliseconds that a statement, a loop's step or an item of a list takes.
    cost: Callable[[Any], float] | None = None


class Linkage(NamedTuple):
    """How to call a program unit or a statement function, and how it returns.

    The main program is never called. If its subprograms may call each other in a circle, its
    `return_label` holds the label after its own latest call, so that the call stack can be shown.
    """

    entry: int  # the label of its first block
    return_label: Register  # holds the label at which its latest caller resumes
    dummies: Sequence[Register] = ()  # hold the addresses of its arguments


class Origin:
    """The FORTRAN statement from which some lines of Python were translated.

    `number` is its index in `Code.origins`. `owner` is the linkage of the program unit or statement
    function that holds the statement.
    """

    def __init__(self, number: int, unit: Unit, source: SourceStatement, owner: Linkage) -> None:
        self.number = number
        self.unit = unit
        self.source = source
        self.owner = owner


class Placement(NamedTuple):
    """The addresses that a variable or array takes."""

    symbol: Symbol
    start: int
    end: int
    size: int  # of one element

    def name_at(self, address: int) -> str:
        """Return the name of the variable or element that covers an address."""
        return self.symbol.element_name((address - self.start) // self.size)


class Line(NamedTuple):
    """A line of the generated Python, with the FORTRAN statement that it comes from."""

    depth: int  # of its indentation
    text: str
    origin: Origin | None = None


class Block(NamedTuple):
    """A run of generated lines, which a jump can enter only at its start, by its label."""

    label: int
    lines: list[Line]


class Page(NamedTuple):
    """A generated Python function that runs a group of blocks, from the label that it is given."""

    name: str
    labels: list[int]
    lines: list[Line]
    is_generator: bool

    @property
    def source(self) -> str:
        return source_of(self.lines)


class Code:
    """A program's translation into Python. Translators add to it, and a processor loads it."""

    first_address = NOWHERE + 1  # of COMMON, which comes before all other storage

    def __init__(self, common_size: int, hooks: Hooks) -> None:
        self.hooks = hooks
        self.pages: list[Page] = []
        self.origins: list[Origin | None] = [None]  # by number, which counts from 1
        self.origin_at: dict[int, Origin] = {}  # the statement that each block begins or resumes
        self.linkages: dict[Unit | Symbol, Linkage] = {}
        self.data: dict[str, object] = {}
        self.operations: dict[str, Operation] = {}  # the processor supplies a routine for each
        self.sites: list[Reference] = []  # mentions of names; the code gives one by its index
        self.areas: dict[Symbol, Placement] = {}
        self.regions = [range(self.first_address, self.first_address + common_size)]
        self.initial: dict[int, Number] = {}  # the constants that storage starts with, by address
        self.register_count = 0
        self.result = self.new_register()  # holds the value of the function that has just returned
        self.origin: Origin | None = None
        self.temporaries: list[Atom] = []  # those that the current statement has used
        self._routine_names: dict[int, str] = {}
        self._blocks: list[Block] = []
        self._page_yields = False
        self._depth = 0

    def new_register(self) -> Register:
        """Set aside a storage cell for the translated code's own use. It starts at zero."""
        self.register_count += 1
        return Register("registers", self.register_count - 1)

    def reserve(self, size: int) -> range:
        """Set aside `size` addresses as a region, which no out-of-range subscript can leave."""
        self.regions.append(range(self.regions[-1].stop, self.regions[-1].stop + size))
        return self.regions[-1]

    def bind(self, value: object, kind: str) -> Atom:
        """Store a value for the generated code, and return its global name, which starts `kind`."""
        name = f"{kind}{len(self.data)}"
        self.data[name] = value
        return Atom(name)

    def routine(self, operation: Operation) -> str:
        """Return the name by which the generated code calls an operation's routine.

        When operations are watched, each has a name of its own, so that they can be told apart.
        """
        key = id(operation.routine)
        if self.hooks.operations or key not in self._routine_names:
            name = operation.routine.name
            if name in self.operations:
                name += f"_{len(self.operations)}"
            self._routine_names[key] = name
            self.operations[name] = operation
        return self._routine_names[key]

    def new_origin(self, unit: Unit, source: SourceStatement, owner: Linkage) -> Origin:
        """Record and number a FORTRAN statement that is about to be translated."""
        origin = Origin(len(self.origins), unit, source, owner)
        self.origins.append(origin)
        return origin

    def attribute_to(self, origin: Origin | None) -> None:
        """Mark the next lines as coming from this statement, and start its temporaries afresh."""
        self.origin = origin
        self.temporaries = []

    def begin_block(self, label: int) -> None:
        """Start a block, which the one before it falls through to. Labels must ascend."""
        self._blocks.append(Block(label, []))

    def emit(self, text: str) -> None:
        """Add a line to the current block."""
        label, lines = self._blocks[-1]
        lines.append(Line(self._depth, text, self.origin))
        if self.origin and label not in self.origin_at:
            self.origin_at[label] = self.origin

    def yielding(self, expression: str) -> str:
        """Return a yield expression unchanged, and note that its page is a generator."""
        self._page_yields = True
        return expression

    @contextmanager
    def under(self, header: str) -> Iterator[None]:
        """Emit an `if` or a loop, and indent the lines of its body."""
        self.emit(header + ":")
        self._depth += 1
        yield
        self._depth -= 1

    def temporary(self) -> Atom:
        """Return the name of a new variable, which lasts to the end of the statement."""
        self.temporaries.append(Atom(f"t{len(self.temporaries) + 1}"))
        return self.temporaries[-1]

    def held(self, expression: str) -> Atom:
        """Emit a line that evaluates an expression into a temporary, and return that name.

        An expression that is already a temporary or a constant is returned as it is.
        """
        if isinstance(expression, Atom):
            return expression
        name = self.temporary()
        self.emit(f"{name} = {expression}")
        return name

    def end_page(self, following: int | None, tests: Sequence[str]) -> None:
        """Turn the blocks emitted since the last page into one Python function.

        The function goes on from block to block while the Python conditions in `tests` hold.
        `following` is the label that its last block falls through to, or None if there is none.
        """
        name = f"page{len(self.pages)}"
        lines = [Line(0, f"def {name}(at):"), Line(1, f"while {' and '.join(tests) or True}:")]
        lines += self._choose_block(self._blocks, 2)
        if following is not None:
            lines.append(Line(2, f"return {following}"))
        if tests:
            lines.append(Line(1, "return at"))
        labels = [block.label for block in self._blocks]
        self.pages.append(Page(name, labels, lines, self._page_yields))
        self._blocks = []
        self._page_yields = False

    def _choose_block(self, blocks: Sequence[Block], depth: int) -> Iterator[Line]:
        """Yield the blocks' lines inside `if` tests that find the label `at` by bisection.

        The tests have no `else`, so each block falls through to the next.
        """
        if len(blocks) == 1:
            lines = self.lines_of(blocks[0]) or [Line(0, "pass")]
            yield from (Line(depth + own, text, origin) for own, text, origin in lines)
            return
        middle = len(blocks) // 2
        yield Line(depth, f"if at < {blocks[middle].label}:")
        yield from self._choose_block(blocks[:middle], depth + 1)
        yield from self._choose_block(blocks[middle:], depth)

    def lines_of(self, block: Block) -> list[Line]:
        """Return a finished block's lines. A machine's subclass may add lines to them."""
        return block.lines


def source_of(lines: Sequence[Line]) -> str:
    """Join lines into Python source. One space of indentation keeps a long program small."""
    return "\n".join([" " * depth + text for depth, text, _ in lines])
