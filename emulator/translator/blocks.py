"""Labels the statements of a program unit, and groups them into blocks and pages.

A program unit is a main program or a subprogram. `code.py` explains labels, blocks and pages.
"""

from emulator.checker import typed
from emulator.checker.program_units import Statement, Unit

# Each statement has this many labels. Its own is the first, and each of its calls returns to one of
# the others. No statement is long enough to hold so many calls.
LABELS_IN_STATEMENT = 1000

# A loop of up to so many statements stays in one page, since going to another takes time.
_SHORT_LOOP = 12


class Layout:
    """The labels of one program unit, and where its blocks and pages begin.

    Its statement functions are labelled first, then its entry point, then its other statements.
    `first` is the lowest label that the unit may use, and `end` is the lowest for the next unit. A
    page ends once it has more than `page_size` characters of FORTRAN.
    """

    def __init__(self, unit: Unit, first: int, page_size: int) -> None:
        definitions = [each for each in unit.statements if isinstance(each.action, typed.Define)]
        others = [each for each in unit.statements if not isinstance(each.action, typed.Define)]
        in_order: list[Statement | None] = [*definitions, None, *others]
        self.end = first + len(in_order) * LABELS_IN_STATEMENT
        self.entry = first + len(definitions) * LABELS_IN_STATEMENT
        labels = range(first, self.end, LABELS_IN_STATEMENT)
        self.statements = dict(zip(labels, in_order, strict=True))  # None stands for the entry
        self.by_number = {
            statement.source.number: label
            for label, statement in self.statements.items()
            if statement and statement.source.number is not None
        }
        self.pages = self._pages(first, page_size)
        self.block_starts = {*range(first, self.entry + 1, LABELS_IN_STATEMENT)}
        self.block_starts.update(page.start for page in self.pages)
        for label, statement in self.statements.items():
            match statement and statement.action:
                case typed.Jump(targets) | typed.If(targets):
                    self.block_starts.update(self.by_number[number] for number in targets)
                case typed.Do():
                    self.block_starts.add(label + LABELS_IN_STATEMENT)

    def range_of(self, label: int, do: typed.Do) -> range:
        """Return the labels of the statements in the range of the DO at `label`."""
        last = self.by_number[do.last]
        return range(label + LABELS_IN_STATEMENT, last + LABELS_IN_STATEMENT, LABELS_IN_STATEMENT)

    def _pages(self, first: int, page_size: int) -> list[range]:
        """Divide the labels from `first` into pages, keeping each short DO loop in one page."""
        starts = [first]
        characters = 0
        earliest = first  # the lowest label at which the next page may start
        for label, statement in self.statements.items():
            if characters > page_size and label >= earliest:
                starts.append(label)
                characters = 0
            if statement and statement.action is not None:
                characters += len(statement.source.text)
                if isinstance(statement.action, typed.Do):
                    inside = self.range_of(label, statement.action)
                    earliest = max(earliest, inside.stop if len(inside) <= _SHORT_LOOP else 0)
        ends = [*starts[1:], self.end]
        return [range(*bounds, LABELS_IN_STATEMENT) for bounds in zip(starts, ends, strict=True)]
