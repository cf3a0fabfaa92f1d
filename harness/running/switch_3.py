"""SENSE SWITCH 3, which stops the search. An option sets it, or a key flips it during a run."""

import os
import select
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from emulator.ui.shell.terminal import say
from harness.reporting.progress import output_is_piped

_KEY = b"3"


class Switch3:
    """SENSE SWITCH 3 as a callable: each call is one test, and returns whether the switch is on.

    Both engines test it after each combination of sizes. It comes on after `on_after_tests` tests,
    if that is given. Each test waits for `pace_seconds`. `tell` is called with the messages for a
    user at the keyboard.
    """

    def __init__(
        self,
        on_after_tests: int | None = None,
        pace_seconds: float = 0.0,
        tell: Callable[[str], None] = say,
    ) -> None:
        self._on_after_tests = on_after_tests
        self._pace_seconds = pace_seconds
        self._tell = tell
        self._keyboard: int | None = None
        self._tests = 0
        self._on = False

    def __call__(self) -> bool:
        self._on |= self._tests == self._on_after_tests
        self._tests += 1
        if self._pace_seconds:
            sys.stdout.flush()
        deadline = time.monotonic() + self._pace_seconds
        while keys := self._keys_pressed(max(0.0, deadline - time.monotonic())):
            for _ in range(keys.count(_KEY)):
                self._on = not self._on
                effect = "on: each search ends with its best so far" if self._on else "off"
                self._tell(f"SENSE SWITCH 3 is {effect}")
        return self._on

    def _keys_pressed(self, wait_seconds: float) -> bytes:
        """Wait up to `wait_seconds` for keys, and return any that were pressed."""
        if self._keyboard is None or not _in_foreground(self._keyboard):
            time.sleep(wait_seconds)
            return b""
        ready, _, _ = select.select([self._keyboard], [], [], wait_seconds)
        return os.read(self._keyboard, 1024) if ready else b""

    @contextmanager
    def on_the_keyboard(self) -> Iterator[None]:
        """Within the `with` block, let the key 3 flip the switch, if the user is at a terminal."""
        if sys.platform == "win32" or not _operator_is_present():
            yield
            return
        import termios
        import tty

        keyboard = sys.stdin.fileno()
        settings = termios.tcgetattr(keyboard)
        try:
            tty.setcbreak(keyboard, termios.TCSANOW)
            self._keyboard = keyboard
            self._tell("Press 3 to flip SENSE SWITCH 3, which ends a search with its best so far.")
            yield
        finally:
            self._keyboard = None
            if _in_foreground(keyboard):
                termios.tcsetattr(keyboard, termios.TCSANOW, settings)


def _operator_is_present() -> bool:
    """Say whether a user is at a terminal whose keys this process may read."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    # Keys must be left alone if a pager may be reading them, or if the user has already typed the
    # shell's next command.
    typed_ahead, _, _ = select.select([sys.stdin], [], [], 0)
    return _in_foreground(sys.stdin.fileno()) and not output_is_piped() and not typed_ahead


def _in_foreground(terminal: int) -> bool:
    """Say whether this process is the terminal's foreground job.

    A background job that read the terminal or changed its settings would be suspended.
    """
    try:
        return os.tcgetpgrp(terminal) == os.getpgrp()
    except OSError:
        return False
