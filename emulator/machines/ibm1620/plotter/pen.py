"""The plotter's pen, which moves by steps of .01 inch in eight directions."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import islice

from emulator import limits
from emulator.diagnostics import Fault

STEPS_PER_INCH = 100
_PAPER_WIDTH_INCHES = 11
_MARGIN_STEPS = 25
_CORNERS_IN_PIECE = 10_000  # one stroke may have millions, which are never all held as text

Point = tuple[int, int]


def direction(dx: int, dy: int) -> Point:
    """Return the signs of dx and dy, each as -1, 0 or 1."""
    return (dx > 0) - (dx < 0), (dy > 0) - (dy < 0)


def _listed(corners: Iterator[Point]) -> Iterator[str]:
    """Yield the corners as "x,y x,y", in pieces."""
    separator = ""
    while piece := " ".join([f"{x},{y}" for x, y in islice(corners, _CORNERS_IN_PIECE)]):
        yield separator + piece
        separator = " "


class Pen:
    """Where the pen is, and all that it has drawn. x runs along the paper and y across it."""

    def __init__(self) -> None:
        self.x = self.y = 0
        self.is_down = False
        self.moves = 0  # counts each step, lift and lowering
        self.lowest = self.highest = 0  # the range of y, whether the pen was up or down
        # This is called with each line's straight and diagonal steps, or (0, 0) for a lift or
        # a lowering.
        self.moved: Callable[[int, int], None] = lambda straight, diagonal: None
        self._xs = array("i")
        self._ys = array("i")
        self._starts = array("i")  # the index of each stroke's first point

    def lift(self) -> None:
        """Lift the pen."""
        self._count(0, 0)
        self.is_down = False

    def lower(self) -> None:
        """Lower the pen, which begins a stroke if the pen was up."""
        self._count(0, 0)
        if not self.is_down:
            self.is_down = True
            self._starts.append(len(self._xs))
            self._reach(self.x, self.y)

    def line(self, dx: int, dy: int) -> None:
        """Move by so many steps, drawing if the pen is down."""
        shorter, longer = sorted((abs(dx), abs(dy)))
        if not longer:
            return
        self._count(longer - shorter, shorter)
        if self.is_down:
            if 0 < shorter < longer:
                self._stairs(dx, dy, shorter, longer)
            self._reach(self.x + dx, self.y + dy)
        self.x, self.y = self.x + dx, self.y + dy
        self.lowest, self.highest = min(self.lowest, self.y), max(self.highest, self.y)

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        """The left, bottom, right and top of the drawing, in steps."""
        xs, ys = self._xs or [0], self._ys or [0]
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def progress(self) -> int:
        """How many points have been drawn. Pass it to `strokes` later to get only the new ones."""
        return len(self._xs)

    @property
    def overrun(self) -> str | None:
        """A sentence for the user, if the pen has gone further across than the real one could."""
        inches = (self.highest - self.lowest) / STEPS_PER_INCH
        if inches <= _PAPER_WIDTH_INCHES:
            return None
        return (
            f"the pen went {inches:g} inches across the paper;"
            f" the real one stopped at {_PAPER_WIDTH_INCHES}"
        )

    def strokes(self, since: int = 0) -> Iterator[list[Point]]:
        """Yield each stroke as its points: where the pen came down, turned and stopped.

        If `since` is an earlier value of `progress`, yield only what was drawn after it, starting
        from the last point before.
        """
        return (list(self._corners(start, end)) for start, end in self._spans(since))

    def as_text(self) -> Iterator[str]:
        """Yield, in pieces, a line of corners for each stroke and a line for where the pen is."""
        for start, end in self._spans():
            yield from _listed(self._corners(start, end))
            yield "\n"
        if self.moves:
            yield f"end {self.x},{self.y} {'down' if self.is_down else 'up'}\n"

    def as_svg(self) -> Iterator[str]:
        """Yield, in pieces, a picture at true size. The paper runs from left to right."""
        left, bottom, right, top = self.bounds
        width = right - left + 2 * _MARGIN_STEPS
        height = top - bottom + 2 * _MARGIN_STEPS
        x, y = left - _MARGIN_STEPS, -top - _MARGIN_STEPS
        yield (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width / STEPS_PER_INCH}in"'
            f' height="{height / STEPS_PER_INCH}in" viewBox="{x} {y} {width} {height}">\n'
            "<title>Drawn on an IBM 1627 plotter</title>\n"
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>\n'
            '<g transform="scale(1 -1)" fill="none" stroke="black" stroke-width="1.2"'
            ' stroke-linecap="round" stroke-linejoin="round">\n'
        )
        for start, end in self._spans():
            corners = self._corners(start, end)
            yield '<polyline points="'
            # A line of one point is not drawn, but a line of no length shows as a dot.
            yield from _listed(corners if end - start > 1 else iter([next(corners)] * 2))
            yield '"/>\n'
        yield "</g>\n</svg>\n"

    def _spans(self, since: int = 0) -> Iterator[tuple[int, int]]:
        """Yield the start and end index of each stroke's points, from point number `since` on."""
        starts = self._starts
        for n in range(max(bisect_right(starts, since) - 1, 0), len(starts)):
            end = starts[n + 1] if n + 1 < len(starts) else self.progress
            if end > since:
                yield max(starts[n], since - 1), end

    def _corners(self, start: int, end: int) -> Iterator[Point]:
        """Yield the first and last point in a range of indexes, and each where the pen turns."""
        last_x, last_y = self._xs[start], self._ys[start]
        last_heading = None
        for x, y in zip(self._xs[start + 1 : end], self._ys[start + 1 : end], strict=True):
            heading = (x > last_x) - (x < last_x), (y > last_y) - (y < last_y)
            if heading != last_heading:
                yield last_x, last_y
                last_heading = heading
            last_x, last_y = x, y
        yield last_x, last_y

    def _stairs(self, dx: int, dy: int, shorter: int, longer: int) -> None:
        """Record each turn in a slanting line, which the pen makes of straight and diagonal steps.

        1620: a tie goes to the diagonal, so the way back may differ from the way out.
        """
        x_sign, y_sign = direction(dx, dy)
        across = 0
        was_diagonal = None
        for along in range(longer):
            is_diagonal = (2 * (along + 1) * shorter + longer) // (2 * longer) > across
            if along and is_diagonal != was_diagonal:
                x, y = (along, across) if abs(dx) == longer else (across, along)
                self._reach(self.x + x * x_sign, self.y + y * y_sign)
            across = across + is_diagonal
            was_diagonal = is_diagonal

    def _reach(self, x: int, y: int) -> None:
        self._xs.append(x)
        self._ys.append(y)

    def _count(self, straight: int, diagonal: int) -> None:
        """Count a move against the limit of pen steps, and pass it to the `moved` callback."""
        moves = self.moves + (straight + diagonal or 1)
        if moves > limits.PEN_STEPS:
            raise Fault(f"the pen has reached its limit of {limits.PEN_STEPS:,} steps")
        self.moves = moves
        self.moved(straight, diagonal)
