"""Reports a run's output and diagnostics, either as they come or as one JSON object."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import Session, Write
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.shell.terminal import say, show_json, write_error
from emulator.ui.timing import time_report


def diagnostic_as_json(diagnostic: Diagnostic) -> dict[str, object]:
    """Return a diagnostic's documented fields."""
    fields = ("severity", "path", "line", "column", "message", "ibm", "fix")
    return {field: getattr(diagnostic, field) for field in fields}


class LiveReport:
    """Shows a run's diagnostics and its typewriter on standard error, as they come."""

    devices_shown: tuple[str, ...] = ("console",)  # whether or not they have files

    def __init__(self, no_warnings: bool) -> None:
        self._no_warnings = no_warnings

    def compiled(self, diagnostics: list[Diagnostic]) -> None:
        """Report the compiler's errors and warnings."""
        show_diagnostics(diagnostics, self._no_warnings)

    def advise(self, diagnostic: Diagnostic) -> None:
        """Report an error of the run, or a warning if warnings are wanted."""
        if diagnostic.severity == "error" or not self._no_warnings:
            self.tell(diagnostic)

    def tell(self, diagnostic: Diagnostic) -> None:
        """Report a diagnostic, even under --no-warnings."""
        say(str(diagnostic))

    def mention(self, deck_name: str, sentence: str) -> None:
        """Report a remark on the run as a whole."""
        say(sentence)

    def device(self, name: str, to_file: Write | None) -> Write:
        """Return the function that takes a device's text as it is put out.

        `to_file` writes to the device's file, or is None if the device has no file.
        """
        return to_file or (write_error if name == "console" else lambda text: None)

    def ended(self, session: Session) -> None:
        """Report the real machine's running time, if the finished run was timed."""
        if session.clock:
            say("\n".join(time_report(session.clock)))

    def interrupted(self, diagnostic: Diagnostic) -> NoReturn:
        """End the command after Ctrl-C or a signal, with the place that the run had reached."""
        raise KeyboardInterrupt(f"\n{diagnostic}") from None

    @contextmanager
    def finished(self) -> Iterator[None]:
        """Wrap the whole command as a context manager, so that a subclass can print at its end."""
        yield


class JsonReport(LiveReport):
    """Gathers a run's devices and diagnostics, and prints them as one object at the end."""

    devices_shown = ("printer", "punch", "console", "tape", "plotter")

    def __init__(self, no_warnings: bool) -> None:
        super().__init__(no_warnings)
        self._devices: dict[str, list[str]] = {"printer": [], "punch": [], "console": []}
        self._diagnostics: list[Diagnostic] = []
        self._more: dict[str, object] = {}

    def compiled(self, diagnostics: list[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.advise(diagnostic)

    def tell(self, diagnostic: Diagnostic) -> None:
        self._diagnostics.append(diagnostic)

    def mention(self, deck_name: str, sentence: str) -> None:
        self.tell(Diagnostic("note", deck_name, sentence))

    def device(self, name: str, to_file: Write | None) -> Write:
        def write(text: str) -> None:
            self._devices.setdefault(name, []).append(text)
            if to_file:
                to_file(text)

        return write

    def ended(self, session: Session) -> None:
        inspector = session.inspector
        if "plotter" in inspector.machine.outputs and (strokes := inspector.pending("plotter")):
            self._more["plotter"] = strokes
        if clock := session.clock:
            self._more |= {
                "machine_seconds": round(clock.seconds, 3),
                "processor_seconds": round(clock.processor_seconds, 3),
                "device_seconds": round(clock.device_seconds, 3),
                "timed_model": clock.model,
            }

    def interrupted(self, diagnostic: Diagnostic) -> NoReturn:
        self.advise(diagnostic)
        self._show()
        super().interrupted(diagnostic)

    @contextmanager
    def finished(self) -> Iterator[None]:
        """Print the JSON object when the command ends, even if a deck or a file is refused."""
        try:
            yield
        except DeckError as refusal:
            self.compiled(list(refusal.diagnostics))
            self._show()
            raise click.exceptions.Exit(1) from None
        self._show()

    def _show(self) -> None:
        texts = {name: "".join(pieces) for name, pieces in self._devices.items()}
        diagnostics = list(map(diagnostic_as_json, self._diagnostics))
        show_json({**texts, "diagnostics": diagnostics, **self._more})
