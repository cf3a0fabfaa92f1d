"""Steps through a FORMAT, for the input and output statements of either machine."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from emulator.syntax.nodes import Field, Format, FormatElement, Repeat, Scale, Skip, Slash, Text

# An element with its index in the FORMAT. None stands for the FORMAT's closing parenthesis.
FormatStep = tuple[int, FormatElement | None]


def walk(layout: Format) -> Iterator[FormatStep]:
    """Yield a FORMAT's elements in the order of their use, with repeats written out, for ever."""
    elements = layout.elements
    index = 0
    passes: dict[int, int] = {}  # through each group that is being repeated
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
    """A statement of input or output while it runs.

    For output, the translated program calls `put(value)` for each item of the list. For input, it
    calls `begin()` and then `get(real)` for each item; `get` may give None to leave the item as it
    is. Both end with `finish()`.
    """

    def begin_array(self, real: bool, length: int) -> None:
        """Take note that the next `length` items are the whole of one array."""


class FormatCursor(RunningTransfer, ABC):
    """An input or output statement's position in its FORMAT. A subclass handles H and X fields."""

    def __init__(self, layout: Format) -> None:
        self.layout = layout
        self.steps = walk(layout)
        self.scale = 0  # the power of ten that the last P gave

    @abstractmethod
    def obey_text(self, index: int, element: Text) -> None:
        """Write the H field at this index of the FORMAT, or read new text into it."""

    @abstractmethod
    def obey_skip(self, width: int) -> None:
        """Pass over `width` columns of the record, for an X field."""

    def advance(self) -> Field | Slash | None:
        """Obey H, X and P as far as the next field, the next slash, or the FORMAT's end (None).

        The caller obeys a slash, because a new record may have to wait for the operator.
        """
        for index, element in self.steps:
            if element is None or isinstance(element, (Field, Slash)):
                return element
            if isinstance(element, Text):
                self.obey_text(index, element)
            elif isinstance(element, Skip):
                self.obey_skip(element.width)
            elif isinstance(element, Scale):
                self.scale = element.power
        raise AssertionError("a FORMAT is walked for ever")
