"""Puts into words how long the real machine would have taken."""

from emulator.diagnostics import printable
from emulator.session import Clock

_STATEMENTS_LISTED = 5
_LONGEST_STATEMENT = 50


def duration(seconds: float) -> str:
    """Return a time as text such as "83 minutes", with few digits since it is an estimate."""
    for unit, length, from_length in (
        ("days", 86_400, 172_800),
        ("hours", 3600, 7200),
        ("minutes", 60, 120),
    ):
        if seconds >= from_length:
            return f"{seconds / length:,.{int(seconds < 10 * length)}f} {unit}"
    return f"{seconds:.{0 if seconds >= 10 else 1 if seconds >= 1 else 3}f} seconds"


def time_report(clock: Clock) -> list[str]:
    """Return the lines of --time: the total, and its split between processor and devices.

    The last lines list the statements that took longest.
    """
    lines = [
        f"About {duration(clock.seconds)} on {clock.model}:",
        f"{duration(clock.processor_seconds)} in the processor, and"
        f" {duration(clock.device_seconds)} waiting for devices.",
        "That leaves out compiling, loading and the operator. The longest statements:",
    ]
    for statement, seconds in clock.slowest(_STATEMENTS_LISTED):
        card = statement.cards[0]
        text = str(statement)
        text = text if len(text) <= _LONGEST_STATEMENT else text[: _LONGEST_STATEMENT - 3] + "..."
        share = f"{seconds / clock.seconds:4.0%}"
        lines.append(printable(f"{share} {duration(seconds):>14}  {card.where}: {text}"))
    return lines
