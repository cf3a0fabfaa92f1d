"""Chooses the likeliest text for each scanned statement, without the help of a printout."""

from collections.abc import Iterator, Sequence

from emulator.restoring.context import Context, Program
from emulator.restoring.formats import is_format
from emulator.restoring.parsing import Compiler
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Reading, Statement
from emulator.syntax import nodes

_MOST_PASSES = 5
_BAD_FIELD = "as scanned, the FORMAT has a field that is malformed or most unusual"


def mend(statements: Sequence[Statement], reader: Reader) -> None:
    """Set each statement's `reading`, first by itself and then in the light of the others.

    The second step is repeated a few times, until nothing changes or time runs out. Where a name
    has two spellings, either could be made to agree with the other. So the changes that gain most
    are made first, and each is weighed again before it is made.
    """
    for statement in statements:
        statement.reading = reader.readings(statement.scanned, statement.column_one)[0]
        statement.text_alone = statement.reading.text
    for _ in range(_MOST_PASSES):
        gains = [(_gain(each, reader), each) for each in contexts(statements, reader.compiler)]
        waiting = [(gain, context) for gain, context in gains if gain is not None]
        for _, context in sorted(waiting, key=lambda pair: -pair[0]):
            if reader.clock.is_out():
                return
            statement = context.statement
            statement.reading = reader.readings(statement.scanned, statement.column_one, context)[0]
            context.program.update(statement)
        if not waiting:
            break


def _gain(context: Context, reader: Reader) -> float | None:
    """Return the cost saved by a statement's best reading, or None if that is its reading now."""
    statement = context.statement
    best = reader.readings(statement.scanned, statement.column_one, context)[0]
    if best.text == statement.reading.text:
        return None
    return 0.0 if best.is_refused else judged(statement.reading, context, reader).cost - best.cost


def judged(reading: Reading, context: Context, reader: Reader) -> Reading:
    """Return a reading with its objections worked out afresh against the rest of its program."""
    if is_format(reading.text) and reading.is_refused:
        return reading
    objections = reader.objections(reading.text, context.statement.column_one, context)
    return reading._replace(objections=objections)


def review(statements: Sequence[Statement], reader: Reader) -> None:
    """Store in each statement its other possible readings, and the evidence for any change made."""
    for context in contexts(statements, reader.compiler):
        statement = context.statement
        readings = reader.readings(statement.scanned, statement.column_one, context)
        same = (each for each in readings if each.text == statement.reading.text)
        statement.reading = next(same, None) or judged(statement.reading, context, reader)
        statement.others = [each for each in readings if each.key != statement.reading.key]
        if statement.reading.edits:
            remaining = {objection.words for objection in statement.reading.objections}
            before = reader.objections(statement.scanned, statement.column_one, context)
            answered = [each.words for each in before if each.words not in remaining]
            statement.evidence = list(dict.fromkeys(answered)) or statement.evidence
            is_unexplained = not all(edit.why for edit in statement.reading.edits)
            if is_format(statement.scanned) and is_unexplained and not answered:
                statement.evidence = [_BAD_FIELD]


def contexts(statements: Sequence[Statement], compiler: Compiler) -> Iterator[Context]:
    """Yield a `Context` for each statement, built from its own main program or subprogram."""
    trees = [compiler.parse(each.reading.text, each.column_one).tree for each in statements]
    subprograms = {tree.name.name for tree in trees if isinstance(tree, nodes.Subprogram)}
    units: list[list[Statement]] = [[]]
    for statement, tree in zip(statements, trees, strict=True):
        units[-1].append(statement)
        if nodes.is_command(tree, "END"):
            units.append([])
    for unit in units:
        program = Program(unit, compiler, subprograms)
        yield from (Context(program, statement) for statement in unit)
