"""The options that only one machine has: its tapes, its plotter and its clock."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import click

from emulator.diagnostics import plural
from emulator.session import Session
from emulator.ui.cli.files import machine_name, read_file
from emulator.ui.shell.files import (
    STANDARD_STREAM,
    OutputFile,
    check_output,
    read_bytes,
    save,
    shown_name,
)
from emulator.ui.shell.terminal import say

_Command = TypeVar("_Command", bound=Callable[..., Any])
_UNIT_DEVICES = ("reader", "printer", "punch", "scratch")


def only_on(machine: str) -> type[click.Option]:
    """The class of an option that the other machine's command neither lists nor takes."""

    class MachineOption(click.Option):
        def add_to_parser(self, parser: Any, ctx: click.Context) -> None:
            if machine_name() == machine:
                super().add_to_parser(parser, ctx)

        def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
            return super().get_help_record(ctx) if machine_name() == machine else None

    return MachineOption


def _parse_units(_: click.Context, __: click.Parameter, words: Sequence[str]) -> dict[int, str]:
    units: dict[int, str] = {}
    for word in words:
        unit = re.fullmatch(r" *([0-9]{1,5}) *= *(.+)", word)
        if not unit or unit[2] == STANDARD_STREAM:
            raise click.BadParameter(f"{word!r} is not like 9=printer, or 3=tape.txt")
        number, what = int(unit[1]), unit[2]
        if number in units:
            raise click.BadParameter(f"tape {number} is given twice")
        units[number] = what.lower() if what.lower() in _UNIT_DEVICES else what
        if units[number] not in _UNIT_DEVICES and what.isalpha() and not os.path.exists(what):
            devices = ", ".join(_UNIT_DEVICES)
            message = f"{what!r} is none of {devices}; for a new file, write ./{what}"
            raise click.BadParameter(message)
    return units


def _drawing(path: str) -> str:
    if os.path.splitext(path)[1].lower() not in (".svg", ".txt", ""):
        raise click.BadParameter("the drawing is F.svg, or F.txt for the pen's strokes")
    return path


def _option(machine: str, *names: str, **settings: Any) -> Callable[[_Command], _Command]:
    return click.option(*names, cls=only_on(machine), **settings)


def mounting(command: _Command) -> _Command:
    """Gives a command `tape_in`, `carriage` and `units`."""
    for option in (
        _option(
            "7090",
            "--unit",
            "units",
            metavar="N=WHAT",
            multiple=True,
            callback=_parse_units,
            help="Make tape N the reader, printer, punch, scratch, or a file of its records.",
        ),
        _option(
            "1620",
            "--carriage",
            metavar="TAPE",
            help="Mount a carriage tape: '66 1@4 12@63' or a file. With none, column 1 prints.",
        ),
        _option("1620", "--tape-in", metavar="F", help="The paper tape for ACCEPT TAPE."),
    ):
        command = option(command)
    return command


tape_out = _option(
    "1620", "--tape-out", metavar="F", help="Keep the punched paper tape; F.pt is binary."
)
plotter = _option(
    "1620",
    "--plotter",
    metavar="F.svg|F.txt",
    type=_drawing,
    help="Keep the drawing at true size, or as the pen's strokes.",
)
timed = _option("1620", "--time", "timed", is_flag=True, help="Say how long the real machine took.")


class Mounts(NamedTuple):
    """What the options put on the devices."""

    tape_in: str | None = None
    carriage: str | None = None
    units: Mapping[int, str] = {}

    @property
    def inputs(self) -> list[str]:
        tape = self.carriage
        is_file = tape and tape.lower() != "none" and os.path.exists(tape)
        return [*filter(None, [self.tape_in, tape if is_file else None])]

    @property
    def tape_files(self) -> dict[int, str]:
        return {number: path for number, path in self.units.items() if path not in _UNIT_DEVICES}

    def mounted(self) -> dict[str, object]:
        mounted: dict[str, object] = {}
        if self.tape_in is not None:
            from emulator.machines.ibm1620.paper_tape import read_tape

            mounted["tape-in"] = read_tape(read_bytes(self.tape_in), shown_name(self.tape_in))
        if self.carriage is not None:
            mounted["carriage"] = self._carriage_tape(self.carriage)
        if self.units:
            files = {
                n: read_file(f) if os.path.exists(f) else [] for n, f in self.tape_files.items()
            }
            mounted["units"] = {**self.units, **files}
        return mounted

    def _carriage_tape(self, words: str) -> object:
        from emulator.machines.ibm1620.carriage import read_carriage_tape

        if words.lower() == "none":
            return "none"
        if words in self.inputs or not re.fullmatch(r"['\"]?[0-9@ ,]*['\"]?|.*@.*", words):
            return read_carriage_tape(read_bytes(words), words)
        return read_carriage_tape(words, "--carriage")

    def check_tape_files(self, others: Sequence[str]) -> None:
        """A program may write on any tape, so none may be another of the command's files."""
        paths = [*self.tape_files.values()]
        for index, path in enumerate(paths):
            if not os.path.exists(path) or os.access(path, os.W_OK):
                check_output(path, *others, *paths[:index])

    def save_tapes(self, session: Session) -> None:
        for number, path in self.tape_files.items():
            tape = session.device("tapes").scratch[number]
            if tape.is_changed:
                save(path, tape.text())
                if left_out := tape.count_other_than_text():
                    lost = plural(left_out, "binary record or file mark")
                    say(f"{path} keeps only text, so lacks {lost}")


def tape_writer(path: str, file: OutputFile) -> Callable[[str], None]:
    from emulator.machines.ibm1620.paper_tape import as_frames

    is_binary = path.lower().endswith(".pt")
    return (lambda text: file.write_bytes(as_frames(text))) if is_binary else file.write


def save_drawing(session: Session, path: str, file: OutputFile) -> None:
    from emulator.ui.drawings import strokes_svg

    device = session.device("plotter")
    for text in strokes_svg(device.pen) if path.lower().endswith(".svg") else device.lines():
        file.write(text)
    if not device.pen.progress:
        say(f"the program drew nothing, so {path} is blank")
    elif (width := (device.pen.highest - device.pen.lowest) / 100) > 11:
        say(f"the pen went {width:g} inches across the paper; the real one stopped at 11")
