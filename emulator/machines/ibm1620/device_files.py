"""The files of the 1620's paper tape, carriage tape and plotter."""

import os
import re
from collections.abc import Callable, Iterator
from typing import IO

from emulator.diagnostics import plural
from emulator.machines.device_files import (
    DeviceFiles,
    FileToSave,
    FindDevice,
    GivenOptions,
    InputFile,
    OptionError,
)
from emulator.machines.ibm1620.carriage import read_carriage_tape
from emulator.machines.ibm1620.devices import Plotter, TapePunch
from emulator.machines.ibm1620.paper_tape import as_frames, read_tape
from emulator.machines.ibm1620.plotter.pen import STEPS_PER_INCH, Pen

_NO_CARRIAGE_CONTROL = "none"
_CARRIAGE_TAPE_IN_WORDS = r"['\"]?[0-9@ ,]*['\"]?|.*@.*"
_PAPER_WIDTH_INCHES = 11


class DeviceFiles1620(DeviceFiles):
    """Obeys --tape-in, --tape-out, --carriage and --plotter."""

    def __init__(self, given: GivenOptions, is_stream: Callable[[str], bool]) -> None:
        super().__init__(given, is_stream)
        values = {flag: words[-1] for flag, words in given.items()}
        self._tape_in = values.get("--tape-in")
        self._carriage = values.get("--carriage")
        self._punched_tape: IO[bytes] | None = None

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
        import tempfile  # slow to import

        # A tape has no limit, so it waits on disk and not in memory until it is saved.
        tape = self._punched_tape = self.resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        encode = as_frames if _suffix(self.outputs["--tape-out"]) == ".pt" else str.encode
        return {TapePunch.name: lambda text: tape.write(encode(text))}

    def results(self, device: FindDevice) -> Iterator[FileToSave]:
        if tape := self._punched_tape:
            tape.seek(0)
            yield FileToSave(self.outputs["--tape-out"], iter(lambda: tape.read(1 << 16), b""))
        if (path := self.outputs.get("--plotter")) is not None:
            yield _drawing(device(Plotter.name).pen, path)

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


def _drawing(pen: Pen, path: str) -> FileToSave:
    remark = None
    if not pen.progress:
        remark = f"the program drew nothing, so {path} is blank"
    elif (inches := (pen.highest - pen.lowest) / STEPS_PER_INCH) > _PAPER_WIDTH_INCHES:
        remark = (
            f"the pen went {inches:g} inches across the paper;"
            f" the real one stopped at {_PAPER_WIDTH_INCHES}"
        )
    return FileToSave(path, pen.as_svg() if _suffix(path) == ".svg" else pen.as_text(), remark)


def _names_a_file(carriage: str) -> bool:
    """Return whether the value of --carriage is a path, and not the tape itself in words."""
    if carriage.lower() == _NO_CARRIAGE_CONTROL:
        return False
    return os.path.exists(carriage) or not re.fullmatch(_CARRIAGE_TAPE_IN_WORDS, carriage)


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()
