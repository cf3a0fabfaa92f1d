"""Objects to statement numbers that are missing, used twice or not needed."""

from collections.abc import Iterator

from emulator.restoring.context import Context, Fact
from emulator.restoring.edits import could_be_misread
from emulator.restoring.parsing import Syntax, split_number
from emulator.restoring.readings import Objection

_WRONG_LABEL = 8.0
_LABEL_WANTED_ELSEWHERE = 9.0
_LABEL_RUN_ON = 5.0


def in_labels(syntax: Syntax, context: Context) -> Iterator[Objection]:
    """Yield objections to a statement's own number, and to the numbers that it refers to."""
    yield from _labels_named(syntax, context)
    yield from own_label(syntax.text, syntax.number, syntax.start, context, is_format=False)


def _labels_named(syntax: Syntax, context: Context) -> Iterator[Objection]:
    for labels, fact, what in (
        (syntax.mentions.jumps, Fact.NUMBERS_STATEMENT, "statement"),
        (syntax.mentions.formats, Fact.NUMBERS_FORMAT, "FORMAT"),
    ):
        for label in labels:
            if not context.times(fact, label.number) and label.number != syntax.number:
                start, end = syntax.bounds(label.place, len(str(label.number)))
                words = f"no {what} has the number {label.number}"
                yield Objection(_WRONG_LABEL, words, start, end, is_about_label=True)


def own_label(
    text: str, number: int | None, start: int, context: Context, is_format: bool
) -> Iterator[Objection]:
    """Yield objections to a statement's own `number`, which `text` has before index `start`.

    The number may be used twice, or be unneeded while the program lacks one that looks like it.
    """
    numbering = Fact.NUMBERS_STATEMENT, Fact.NUMBERS_FORMAT
    naming = Fact.NAMED_AS_FORMAT if is_format else Fact.JUMPED_TO

    def is_taken(number: int) -> bool:
        return any(context.times(fact, number) for fact in numbering)

    scanned = split_number(context.syntax_alone.text)[0][:5]
    if scanned and (is_taken(int(scanned)) or not context.times(naming, int(scanned))):
        like = [n for n in context.lacking(naming, *numbering) if could_be_misread(scanned, str(n))]
        if like and number not in like:
            words = f"no statement has the number {like[0]}, and {scanned} is not needed here"
            yield Objection(_LABEL_WANTED_ELSEWHERE, words, 0, start, is_about_label=True)
    elif scanned and number != int(scanned):
        yield Objection(_WRONG_LABEL, f"the program needs a statement {scanned}", 0, 0)
    if number is None:
        return
    if is_taken(number):
        yield Objection(_WRONG_LABEL, f"the number {number} is used twice", 0, start + 1)
    elif text.lstrip().startswith("0") and not context.times(naming, number):
        yield Objection(_WRONG_LABEL, "the statement's number begins with 0", 0, start + 1)
    elif not (context.times(naming, number) or text[start - 1].isspace()):
        words = f"nothing names statement {number}, and no blank follows that number"
        yield Objection(_LABEL_RUN_ON, words, 0, start + 1)
