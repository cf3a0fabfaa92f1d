"""Pairs the numbers in one line of a printout with those in one line of a run's output."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emulator.printouts.figures import Figure, bare, number_in, value_of

# What a pair adds to the evidence that two rows are the same row.
_EQUAL = 1.0
_NEAR = 0.5
_SAME_WORD = 1.6  # above an equal value, so that SLOPE is compared with SLOPE, right or wrong
# A figure keeps its own column, unless leaving it out brings at least two others into line.
_ANY_PAIR = 1.5

_NEAR_FRACTION = 0.01
_MOST_PIECES = 3  # into which stray blanks may break one figure


class Pair(NamedTuple):
    """A number of the printout, and the run's number in the same place, or None if it has none.

    `column` is the index of the computed number among those of its line.
    """

    printed: Figure
    computed: Figure | None = None
    column: int | None = None

    @property
    def matches(self) -> bool:
        """Return whether the printed number and the computed one have the same value."""
        return self.computed is not None and self.printed.value == self.computed.value

    @property
    def is_label(self) -> bool:
        """Return whether the printed number is unpaired and part of a name, so is not counted."""
        return self.computed is None and self.printed.may_be_label

    @property
    def likeness(self) -> float:
        """Return 1 if the two numbers are equal, a half if they are nearly so, and otherwise 0."""
        return _likeness(self.printed, self.computed) if self.computed else 0.0

    @property
    def has_same_word(self) -> bool:
        """Return whether the same word, such as MEAN, stands before both numbers."""
        return self.computed is not None and _have_same_word(self.printed, self.computed)

    @property
    def evidence(self) -> float:
        """Return how strongly this pair suggests that the printed line is a copy of the run's."""
        return self.likeness + _SAME_WORD * self.has_same_word


def pair_figures(printed: Sequence[Figure], computed: Sequence[Figure]) -> list[Pair]:
    """Pair each number of a printed line with one of the run's line, or with none, in order.

    The printed line may lack columns. Numbers that lost or gained blanks are first split or joined,
    so there may be more or fewer pairs than `printed` has.
    """
    if len(printed) != len(computed):
        printed = list(_regrouped(printed, computed))
    if len(printed) == len(computed):
        in_order = list(map(Pair, printed, computed, range(len(computed))))
        if all(pair.matches for pair in in_order):
            return in_order
        aligned = _aligned(printed, computed)
        # If the other figures are all in their own columns, then so is one that looks like a label.
        columns = [(index, pair.column) for index, pair in enumerate(aligned) if not pair.is_label]
        is_in_order = columns != [] and all(index == column for index, column in columns)
        has_plain_figure = not all(figure.may_be_label for figure in printed)
        return in_order if is_in_order and has_plain_figure else aligned
    return _aligned(printed, computed)


def with_loose_sign(pair: Pair) -> Pair:
    """Read a dash beside the printed figure as a minus sign, unless the run prints a dash too."""
    printed, computed, _ = pair
    if not (printed.has_loose_dash and computed) or computed.has_loose_dash:
        return pair
    negative = printed._replace(text=f"-{printed.text}", value=f"-{printed.value}")
    return pair._replace(printed=negative)


def _aligned(printed: Sequence[Figure], computed: Sequence[Figure]) -> list[Pair]:
    """Choose the pairs with the most evidence, as in finding a longest common subsequence."""
    best = [[0.0] * (len(computed) + 1) for _ in range(len(printed) + 1)]
    for p in reversed(range(len(printed))):
        for c in reversed(range(len(computed))):
            paired = _worth(printed[p], computed[c]) + best[p + 1][c + 1]
            best[p][c] = max(paired, best[p + 1][c], best[p][c + 1])
    pairs = []
    c = 0
    for p, figure in enumerate(printed):
        for column in range(c, len(computed)):
            if _worth(figure, computed[column]) + best[p + 1][column + 1] == best[p][c]:
                pairs.append(Pair(figure, computed[column], column))
                c = column + 1
                break
        else:
            pairs.append(Pair(figure))
    return pairs


def _worth(printed: Figure, computed: Figure) -> float:
    """Return the score for pairing two numbers, which is negative for a label that is unlike."""
    has_same_word = _have_same_word(printed, computed)
    evidence = _likeness(printed, computed) + _SAME_WORD * has_same_word
    if not printed.may_be_label:
        return evidence + _ANY_PAIR
    is_in_its_place = has_same_word or evidence >= _NEAR
    return evidence if is_in_its_place else -1.0


def _have_same_word(printed: Figure, computed: Figure) -> bool:
    return printed.word != "" and printed.word == computed.word


def _likeness(printed: Figure, computed: Figure) -> float:
    if printed.value == computed.value:
        return _EQUAL
    if _differs_little(printed.text, computed.text):
        return _NEAR
    one = number_in(printed)
    other = number_in(computed)
    is_near = one and other and abs(one - other) <= _NEAR_FRACTION * abs(other)
    return _NEAR if is_near else 0.0


def _differs_little(one: str, other: str) -> bool:
    """Return whether two spellings differ in one character, or in two of eight or more."""
    if len(one) != len(other) or len(one) < 3:
        return False
    return sum(map(str.__ne__, one, other)) <= (1 if len(one) < 8 else 2)


def _regrouped(printed: Sequence[Figure], computed: Sequence[Figure]) -> Iterator[Figure]:
    """Yield the printed numbers, split where blanks were lost and joined where one crept in."""
    values = {figure.value for figure in computed}
    spellings = [bare(figure.text) for figure in computed]
    surplus = len(printed) - len(computed)
    index = 0
    while index < len(printed):
        figure = printed[index]
        pieces = _pieces_of_one_figure(printed[index : index + _MOST_PIECES], spellings)
        if surplus > 0 and pieces:
            text = "".join(piece.text for piece in pieces)
            yield Figure(text, value_of(text), figure.word)
            surplus -= len(pieces) - 1
            index += len(pieces)
            continue
        is_run_together = surplus < 0 and figure.value not in values
        yield from _parted(figure, spellings) if is_run_together else [figure]
        index += 1


def _pieces_of_one_figure(pieces: Sequence[Figure], spellings: list[str]) -> Sequence[Figure]:
    """Return the first few pieces if together they spell a number of the run; else nothing."""
    for count in range(2, len(pieces) + 1):
        if bare("".join(piece.text for piece in pieces[:count])) in spellings:
            return pieces[:count]
    return ()


def _parted(figure: Figure, spellings: list[str]) -> list[Figure]:
    """Split a printed number such as 1.52.5 into the neighbouring numbers of the run it spells.

    `spellings` are the texts of the run's numbers. If none fit, the number is returned whole.
    """
    text = bare(figure.text)
    is_garbled = number_in(figure) is None
    widths: list[int] = []
    for first in range(len(spellings)):
        joined = spellings[first]
        last = first + 1
        while len(joined) < len(text) and last < len(spellings):
            joined += spellings[last]
            last += 1
        is_near = (is_garbled or last - first == len(spellings)) and _differs_little(text, joined)
        if last - first > 1 and (joined == text or (is_near and not widths)):
            widths = [len(spelling) for spelling in spellings[first:last]]
    parts: list[Figure] = []
    for width in widths:
        part = text[:width]
        text = text[width:]
        parts.append(Figure(part, value_of(part), "" if parts else figure.word))
    return parts or [figure]
