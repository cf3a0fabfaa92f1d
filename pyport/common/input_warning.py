"""A warning about an input file. It is a string that also keeps its place and cause as fields."""

from typing import Literal, Self

from pyport.errors import InputError

Severity = Literal["warning", "note"]


class InputWarning(str):
    """The text of a warning. ``fault`` holds its parts, for a caller that lays them out itself.

    With ``quotes_line``, the text goes on to show the line of the file, with a caret.
    """

    fault: InputError
    severity: Severity

    def __new__(
        cls, fault: InputError, severity: Severity = "warning", quotes_line: bool = False
    ) -> Self:
        text = fault.diagnostic(severity) if quotes_line else fault.remark(severity)
        warning = super().__new__(cls, text)
        warning.fault = fault
        warning.severity = severity
        return warning

    def __reduce__(self) -> tuple[type[Self], tuple[InputError, Severity, bool]]:
        """Let pickle and copy rebuild the warning from its parts, and not from its text."""
        return type(self), (self.fault, self.severity, "\n" in self)
