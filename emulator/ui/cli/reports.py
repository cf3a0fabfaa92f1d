"""Where a run's devices and diagnostics go: out as they come, or into one JSON object."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import Session, Write
from emulator.ui.cli.operator import advice, show_diagnostics
from emulator.ui.shell.terminal import say, show_json, write_error
from emulator.ui.timing import time_report


def diagnostic_as_json(diagnostic: Diagnostic) -> dict[str, object]:
    fields = ("severity", "path", "line", "column", "message", "ibm", "fix")
    return {field: getattr(diagnostic, field) for field in fields}


class LiveReport:
    def __init__(self, no_warnings: bool) -> None:
        self._no_warnings = no_warnings

    def compiled(self, diagnostics: list[Diagnostic]) -> None:
        show_diagnostics(diagnostics, self._no_warnings)

    def advise(self, diagnostic: Diagnostic) -> None:
        advice(self._no_warnings)(diagnostic)

    def device(self, name: str, to_file: Write | None) -> Write:
        return to_file or (write_error if name == "console" else lambda text: None)

    def ended(self, session: Session) -> None:
        if session.clock:
            say("\n".join(time_report(session.clock)))

    def interrupted(self, diagnostic: Diagnostic) -> NoReturn:
        raise KeyboardInterrupt(f"\n{diagnostic}") from None

    @contextmanager
    def finished(self) -> Iterator[None]:
        yield


class JsonReport(LiveReport):
    def __init__(self, no_warnings: bool) -> None:
        super().__init__(no_warnings)
        self._devices: dict[str, list[str]] = {"printer": [], "punch": [], "console": []}
        self._diagnostics: list[Diagnostic] = []
        self._more: dict[str, object] = {}

    def compiled(self, diagnostics: list[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.advise(diagnostic)

    def advise(self, diagnostic: Diagnostic) -> None:
        if diagnostic.severity == "error" or not self._no_warnings:
            self._diagnostics.append(diagnostic)

    def device(self, name: str, to_file: Write | None) -> Write:
        def write(text: str) -> None:
            self._devices.setdefault(name, []).append(text)
            if to_file:
                to_file(text)

        return write

    def ended(self, session: Session) -> None:
        if "plotter" in session.machine.outputs and (strokes := session.pending("plotter")):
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
        """A deck or file that is refused gives an object too."""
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
