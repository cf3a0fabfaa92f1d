"""The walk through a FORMAT, and what every statement of input or output has in common."""

from collections.abc import Iterator

from emulator.syntax.nodes import Field, Format, FormatElement, Repeat


def walk(layout: Format) -> Iterator[tuple[int, FormatElement | None]]:
    """Each element in the order of use, with its index, for ever. None marks the FORMAT's end."""
    elements, index = layout.elements, 0
    passes: dict[int, int] = {}
    while True:
        element = elements[index] if index < len(elements) else None
        if isinstance(element, Repeat):
            passes[index] = (passes.get(index, 0) + 1) % element.times
            index = element.start if passes[index] else index + 1
            continue
        for _ in range(element.repeat if isinstance(element, Field) else 1):
            yield index, element
        index = layout.restart if element is None else index + 1


class RunningTransfer:
    """One statement as it runs.

    Output calls `put(value)` for each item. Input calls `begin()`, and then `get(real)`, which may
    give None to leave its item alone. Both end with `finish()`.
    """

    def begin_array(self, real: bool, length: int) -> None:
        """The next items are the whole of an array."""
