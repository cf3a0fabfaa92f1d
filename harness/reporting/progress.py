"""Shows progress on standard error, for work that turns out to be long."""

import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from emulator.ui.shell.terminal import write_error

DELAY_SECONDS = 0.5  # Work that ends sooner than this shows no progress.


@contextmanager
def progress_bar(words: str) -> Iterator[Callable[[float, str], None]]:
    """Show a progress bar labelled `words`, if standard error is a terminal and the work is slow.

    Yields a function to call with the fraction of the work done and a remark to show.
    """
    if not sys.stderr.isatty():
        yield lambda share, remark: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn(words), BarColumn(), TimeElapsedColumn(), "{task.description}"
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=1)
    started = time.monotonic()

    def advance(share: float, remark: str) -> None:
        bar.update(task, completed=share, description=remark)
        if time.monotonic() - started >= DELAY_SECONDS:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


class StatusLine:
    """One line of text on a terminal that says how far a job has got, below its output.

    A progress bar would have to be redrawn for each line of that output. Instead, the caller erases
    this text with `clear` before any output, and the next call of `show` writes it again.
    """

    def __init__(self) -> None:
        # A program at the end of a pipe may write to the terminal at any moment.
        self._is_wanted = sys.stderr.isatty() and not output_is_piped()
        self._started = time.monotonic()
        self._width = 0

    def show(self, text: str) -> None:
        """Replace the text shown. Nothing is shown in a job's first `DELAY_SECONDS`."""
        if self._is_wanted and time.monotonic() - self._started >= DELAY_SECONDS:
            write_error(f"\r{text:{self._width}}")
            self._width = max(self._width, len(text))

    def clear(self) -> None:
        """Erase the text, if any is shown."""
        if self._width:
            write_error(f"\r{'':{self._width}}\r")
            self._width = 0


def output_is_piped() -> bool:
    """Say whether standard output is a pipe to another program."""
    return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
