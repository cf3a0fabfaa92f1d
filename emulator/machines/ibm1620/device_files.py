"""The files of the 1620's paper tape, carriage tape and plotter."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from emulator.diagnostics import plural, rejection
from emulator.machines.device_files import (
    DeviceFiles,
    FileToSave,
    FindDevice,
    GivenOptions,
    InputFile,
    OptionError,
)
from emulator.machines.ibm1620.carriage import read_carriage_tape
from emulator.machines.ibm1620.devices import Plotter, TapePunch, TapeReader
from emulator.machines.ibm1620.paper_tape import as_frames, read_tape
from emulator.machines.ibm1620.plotter.pen import Pen

_NO_CARRIAGE_CONTROL = "none"
_CARRIAGE_TAPE_IN_WORDS = r"['\"]?[0-9@ ,]*['\"]?|.*@.*"
_PIECE_BYTES = 65_536


class DeviceFiles1620(DeviceFiles):
    """Handles the options --tape-in, --tape-out, --carriage and --plotter."""

    def __init__(self, given: GivenOptions, is_stream: Callable[[str], bool]) -> None:
        super().__init__(given, is_stream)
        values = {flag: words[-1] for flag, words in given.items()}
        self._tape_in = values.get("--tape-in")
        self._carriage = values.get("--carriage")
        self._punched_tape: _TapeOnDisk | None = None

        if self._tape_in is not None:
            self.inputs.append(self._tape_in)
        if self._carriage is not None and _names_a_file(self._carriage):
            self.inputs.append(self._carriage)
        if (drawing := values.get("--plotter")) is not None:
            if _suffix(drawing) not in (".svg", ".txt", ""):
                message = "the drawing is F.svg, or F.txt for the pen's strokes"
                raise OptionError("--plotter", message)
            self.outputs["--plotter"] = drawing
        if (tape := values.get("--tape-out")) is not None:
            if is_stream(tape) and _suffix(tape) != ".pt":
                self.streams[TapePunch.name] = tape
            else:
                self.outputs["--tape-out"] = tape

    def mounted(self, read: Callable[[str], InputFile]) -> dict[str, object]:
        mounted: dict[str, object] = {}
        if self._tape_in is not None:
            mounted["tape-in"] = read_tape(*read(self._tape_in))
        if (words := self._carriage) is not None:
            if words.lower() == _NO_CARRIAGE_CONTROL:
                mounted["carriage"] = _NO_CARRIAGE_CONTROL
            elif _names_a_file(words):
                mounted["carriage"] = read_carriage_tape(*read(words))
            else:
                mounted["carriage"] = read_carriage_tape(words, "--carriage")
        return mounted

    def start_run(self) -> dict[str, Callable[[str], object]]:
        if "--tape-out" not in self.outputs:
            return {}
        self._punched_tape = _TapeOnDisk(self.outputs["--tape-out"])
        self.resources.callback(self._punched_tape.discard)
        return {TapePunch.name: self._punched_tape.punch}

    def results(self, device: FindDevice) -> Iterator[FileToSave]:
        if (tape := self._punched_tape) and not tape.has_failed:
            yield FileToSave(tape.path, tape.pieces())
        if (path := self.outputs.get("--plotter")) is not None:
            yield _drawing(device(Plotter.name).pen, path)

    def has_run_out(self, device: FindDevice) -> bool:
        reader: TapeReader = device(TapeReader.name)
        return reader.has_run_out

    def unkept(self, device: FindDevice) -> Iterator[tuple[str, str]]:
        keeps_tape = "--tape-out" in self.outputs or TapePunch.name in self.streams
        if not keeps_tape and (count := device(TapePunch.name).output.lines_written):
            records = plural(count, "record")
            yield (
                TapePunch.name,
                f"{records} punched on tape; to keep the tape, add --tape-out FILE",
            )
        if "--plotter" not in self.outputs and device(Plotter.name).pen.progress:
            yield Plotter.name, "the plotter has drawn; to keep the drawing, add --plotter FILE.svg"


class _TapeOnDisk:
    """Holds a punched tape in a temporary file until it is saved, since a tape has no limit."""

    def __init__(self, path: str) -> None:
        import tempfile  # slow to import

        self.path = path
        self.has_failed = False
        self._encode = as_frames if _suffix(path) == ".pt" else str.encode
        with self._failure_named():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115

    def punch(self, text: str) -> None:
        """Add records to the tape."""
        with self._failure_named():
            self._file.write(self._encode(text))

    def pieces(self) -> Iterator[bytes]:
        """Yield the whole tape, a piece at a time."""
        with self._failure_named():
            self._file.seek(0)
        while piece := self._file.read(_PIECE_BYTES):
            yield piece

    def discard(self) -> None:
        """Remove the temporary file."""
        with suppress(OSError):  # a write that has failed fails again as the file closes
            self._file.close()

    @contextmanager
    def _failure_named(self) -> Iterator[None]:
        """Turn an OSError into a `DeckError` that names the tape's file, and set `has_failed`."""
        try:
            yield
        except OSError as failure:
            self.has_failed = True
            cause = (failure.strerror or str(failure)).lower()
            raise rejection(self.path, f"cannot write the tape's temporary file: {cause}") from None


def _drawing(pen: Pen, path: str) -> FileToSave:
    remark = pen.overrun if pen.progress else f"the program drew nothing, so {path} is blank"
    return FileToSave(path, pen.as_svg() if _suffix(path) == ".svg" else pen.as_text(), remark)


def _names_a_file(carriage: str) -> bool:
    """Return whether the value of --carriage is a path, and not a description like '66 1@4'."""
    if carriage.lower() == _NO_CARRIAGE_CONTROL:
        return False
    return os.path.exists(carriage) or not re.fullmatch(_CARRIAGE_TAPE_IN_WORDS, carriage)


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()
