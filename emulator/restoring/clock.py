"""The limit on the time that restoring may take."""

import time


class OutOfTime(Exception):
    """The time for restoring has run out, so the search must stop with what it has found."""


class Clock:
    """Counts down the seconds that are left. `has_run_out` stays true once the limit is met."""

    def __init__(self, seconds: float) -> None:
        self.has_run_out = False
        self._deadline = time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        """Return the time to the limit, which is negative once that has passed."""
        return self._deadline - time.monotonic()

    def is_out(self) -> bool:
        """Return whether the time has run out."""
        self.has_run_out |= self.seconds_left <= 0
        return self.has_run_out

    def check(self) -> None:
        """Raise `OutOfTime` if the time has run out."""
        if self.is_out():
            raise OutOfTime
