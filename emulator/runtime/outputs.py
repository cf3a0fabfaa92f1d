"""Where a device's text goes, and the limit on how much of it there may be."""

import math
from collections.abc import Callable

from emulator.diagnostics import LimitReached

Write = Callable[[str], object]


class DeviceOutput:
    """Passes a device's text to `destination`, or keeps it if there is none."""

    def __init__(self, device: str, destination: Write | None, max_lines: int | None) -> None:
        self.lines_written = 0
        self._device = device
        self._max_lines = max_lines or math.inf
        self._is_full = False
        self._joined = ""
        self._pieces: list[str] = []  # written since `text` last joined them
        self._destination = destination or self._pieces.append

    def write(self, text: str) -> None:
        """Pass on whole lines. The first write that would pass the limit ends the run."""
        lines = text.count("\n")
        self.check_limit(lines)
        if not self._is_full:
            self.lines_written += lines
            self._destination(text)

    def check_limit(self, more_lines: int) -> None:
        """Raise `LimitReached` if `more_lines` further lines would pass the device's limit.

        It raises only once, since the system still writes its own messages as a job ends.
        """
        if self.lines_written + more_lines > self._max_lines and not self._is_full:
            self._is_full = True
            limit = f"{self._max_lines:,} lines"
            raise LimitReached(f"the {self._device} has reached its limit of {limit}")

    @property
    def text(self) -> str:
        """All the text that has been kept. Each piece is joined once, however often it is read."""
        if self._pieces:
            # With no other reference to the string, CPython can lengthen it where it lies.
            joined = self._joined
            self._joined = ""
            joined += "".join(self._pieces)
            self._joined = joined
            self._pieces.clear()
        return self._joined
