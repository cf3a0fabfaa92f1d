"""How a front end connects itself to a run. A plain caller of `Session` needs none of this."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from emulator.diagnostics import Report
from emulator.runtime.outputs import Write
from emulator.runtime.signals import Watcher


class RunSettings(NamedTuple):
    """The settings of a run that only the commands, the page and the harness choose."""

    stepping: bool = True
    """Whether the run can stop between statements. A run that cannot is much faster."""

    timed: bool | None = None
    """Whether to keep the real machine's time in `Session.clock`. None keeps it when stepping."""

    outputs: Mapping[str, Write] = MappingProxyType({})
    """A function for each named device, which takes its text in place of `Session.output`."""

    advise: Report | None = None
    """A function that takes each warning and fault, in place of `Session.diagnostics`."""

    every_use: bool = False
    """Whether to warn at each place that uses an unset variable, and not only at the first."""

    watcher: Watcher | None = None
    """An object that is told of each store, each operation and each test of a switch."""

    max_lines: int | None = None
    """The most lines or cards that any one device may put out."""

    echo: bool = True
    """Whether answers to ACCEPT appear on the typewriter. A terminal has shown them already."""
