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
    """A call is one test of the switch, which both engines make after each combination.

    The switch comes on after `on_after_tests` tests, if that is given. Each test waits for
    `pace_seconds`. `tell` takes the messages for an operator at the keyboard.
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
        if self._keyboard is None or not _in_foreground(self._keyboard):
            time.sleep(wait_seconds)
            return b""
        ready, _, _ = select.select([self._keyboard], [], [], wait_seconds)
        return os.read(self._keyboard, 1024) if ready else b""

    @contextmanager
    def on_the_keyboard(self) -> Iterator[None]:
        """Let the key 3 flip the switch, if there is an operator at a terminal."""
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
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    # A pager at the end of a pipe wants the keys, and a whole line typed ahead is the shell's.
    typed_ahead, _, _ = select.select([sys.stdin], [], [], 0)
    return _in_foreground(sys.stdin.fileno()) and not output_is_piped() and not typed_ahead


def _in_foreground(terminal: int) -> bool:
    """Whether this process may touch the terminal. A background job that did would be stopped."""
    try:
        return os.tcgetpgrp(terminal) == os.getpgrp()
    except OSError:
        return False
