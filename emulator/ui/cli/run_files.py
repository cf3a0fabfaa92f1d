"""All the files of one run, for `run` and `debug`: checked first, and saved at the end."""

import os
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager

import click

from emulator.diagnostics import DeckError, Diagnostic, Report
from emulator.machines.device_files import FileToSave, InputFile, OptionError
from emulator.session import Session, State, Write
from emulator.ui.cli.machines import description, given_device_options
from emulator.ui.cli.operator import unkept_cards
from emulator.ui.shell.files import (
    check_outputs,
    is_named_file,
    is_printed,
    is_same_output,
    open_outputs,
    read_bytes,
    save,
    shown_name,
)


class RunFiles:
    """The files that a command's options name, its machine's device options included.

    `streams` maps the name of an option, such as "printer" or "trace", to its path.
    """

    def __init__(self, streams: Mapping[str, str | None]) -> None:
        self._streams = {name: path for name, path in streams.items() if path is not None}
        try:
            self._devices = description().device_files()(given_device_options(), self._is_stream)
        except OptionError as refusal:
            raise click.BadParameter(str(refusal), param_hint=f"'{refusal.flag}'") from None
        self._streams |= self._devices.streams
        self._writers: dict[str, Write] = {}

    def _is_stream(self, path: str) -> bool:
        others = self._streams.values()
        return is_printed(path) or any(is_same_output(path, other) for other in others)

    @property
    def inputs(self) -> list[str]:
        """The files that the device options only read."""
        return self._devices.inputs

    @property
    def paths(self) -> list[str]:
        """All the files that the device options name."""
        return [*self._devices.inputs, *self._devices.outputs.values()]

    @property
    def prints(self) -> bool:
        """Whether any of the files is standard output."""
        return any(map(is_printed, (*self._streams.values(), *self._devices.outputs.values())))

    def check(self, inputs: Sequence[str]) -> None:
        """Refuse an output that cannot be written, or that would replace an input or an output."""
        streams = {f"--{name}": path for name, path in self._streams.items()}
        whole: dict[str, str] = {}
        for option, path in self._devices.outputs.items():
            # On standard output, a drawing simply follows whatever the run has printed.
            follows_the_printing = is_printed(path) and not is_named_file(path)
            (streams if follows_the_printing else whole)[option] = path
        check_outputs(whole, inputs, streams=streams)

    def mounted(self) -> dict[str, object]:
        """Read the device options' input files, and return `Session`'s `mounted` argument."""
        return self._devices.mounted(lambda path: InputFile(read_bytes(path), shown_name(path)))

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Hold open the files that are written as the run goes."""
        with open_outputs(self._streams) as files, self._devices.resources:
            self._writers = {name: file.write for name, file in files.items()}
            yield

    def start_run(self) -> dict[str, Write]:
        """Prepare for a run, and return a write function for each output with a file, by name."""
        return self._writers | self._devices.start_run()

    def write_pending(self, session: Session) -> None:
        """Write out the lines that an unfinished run's devices have not yet passed on."""
        for name in session.inspector.machine.outputs:
            if name in self._writers:
                self._writers[name](session.inspector.pending(name))

    def has_finished(self, session: Session, has_used_all_typed: bool = False) -> bool:
        """Return whether a run's files are complete, so that they may replace old ones.

        They are if every job ended normally, or if the only fault was to run out of tape or of
        typed lines. `has_used_all_typed` says that an ACCEPT found no line left.
        """
        inspector = session.inspector
        if inspector.deck.errors:
            return False
        if session.state is State.WAITING:  # the debugger leaves an ACCEPT unanswered
            return has_used_all_typed and not session.faults
        if session.state is not State.ENDED or inspector.ending is None:
            return False
        has_run_out = has_used_all_typed or self._devices.has_run_out(inspector.device)
        return len(session.faults) <= (1 if has_run_out else 0)

    def save(self, session: Session, has_finished: bool, report: Report) -> bool:
        """Save the drawings and tapes, report any errors, and return True if there were none.

        Unless the run `has_finished`, a file that already has content is left as it was.
        """
        errors = []
        for result in self._devices.results(session.inspector.device):
            if isinstance(result, Diagnostic):
                errors.append(result)
            elif not has_finished and _holds_something(result.path):
                message = "the run did not finish, so this file is left as it was"
                fix = "to keep what an unfinished run makes, name a new file"
                report(Diagnostic("note", result.path, message, fix=fix))
            else:
                errors += _saved(result, report)
        for each in errors:
            report(each)
        return not errors

    def unkept(self, session: Session, shown: Container[str]) -> Iterator[str]:
        """Yield a note for each output, such as punched cards, that was neither saved nor shown.

        `shown` names the devices whose output the command has shown in some other way.
        """
        is_lost = "punch" not in shown and "punch" not in self._streams
        if is_lost and (count := session.inspector.lines_written("punch")):
            yield unkept_cards(count)
        for device, sentence in self._devices.unkept(session.inspector.device):
            if device not in shown:
                yield sentence


def _holds_something(path: str) -> bool:
    return is_named_file(path) and os.path.getsize(path) > 0


def _saved(file: FileToSave, report: Report) -> Sequence[Diagnostic]:
    """Save a file, and return any errors, so that one failure does not lose the other files."""
    try:
        save(file.path, file.content)
    except DeckError as refusal:
        return refusal.diagnostics
    if file.remark:
        report(Diagnostic("note", file.path, file.remark))
    return ()
