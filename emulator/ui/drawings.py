"""What the plotter drew, as a picture of true size."""

from collections.abc import Iterator

from emulator.machines.ibm1620.plotter.pen import STEPS_PER_INCH, Pen, Point

_MARGIN = 25  # steps


def _places(stroke: list[Point]) -> str:
    return " ".join(f"{x},{y}" for x, y in stroke)


def strokes_svg(pen: Pen) -> Iterator[str]:
    """One unit is one step of the pen, and the paper runs from left to right."""
    left, bottom, right, top = pen.bounds
    width, height = right - left + 2 * _MARGIN, top - bottom + 2 * _MARGIN
    x, y = left - _MARGIN, -top - _MARGIN
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width / STEPS_PER_INCH}in"'
        f' height="{height / STEPS_PER_INCH}in" viewBox="{x} {y} {width} {height}">\n'
        "<title>Drawn on an IBM 1627 plotter</title>\n"
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>\n'
        '<g transform="scale(1 -1)" fill="none" stroke="black" stroke-width="1.2"'
        ' stroke-linecap="round" stroke-linejoin="round">\n'
    )
    for stroke in pen.strokes():
        # A line of one place is not drawn, but one of no length shows as a dot.
        yield f'<polyline points="{_places(stroke if len(stroke) > 1 else stroke * 2)}"/>\n'
    yield "</g>\n</svg>\n"
