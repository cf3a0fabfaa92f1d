"""The files that stand for the 7090's magnetic tapes."""

import os
import re
from collections.abc import Callable, Iterator

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.decks.rewriting import with_last_cards_replaced
from emulator.diagnostics import DeckError, Diagnostic, OptionFix, error, plural
from emulator.machines.device_files import (
    DeviceFiles,
    FileToSave,
    FindDevice,
    GivenOptions,
    InputFile,
    OptionError,
)
from emulator.machines.ibm7090.devices import SCRATCH, Tape, Tapes

_DEVICES = ("reader", "printer", "punch", SCRATCH)


class DeviceFiles7090(DeviceFiles):
    """Handles --unit, which assigns a tape. A tape's file is text, with one record to a line."""

    def __init__(self, given: GivenOptions, is_stream: Callable[[str], bool]) -> None:
        super().__init__(given, is_stream)
        self._units: dict[int, str] = {}
        for words in given.get("--unit", ()):
            number, unit = _parse_unit(words)
            if number in self._units:
                raise OptionError("--unit", f"tape {number} is given twice")
            self._units[number] = unit
        self._paths = {n: unit for n, unit in self._units.items() if unit not in _DEVICES}
        self._saved: dict[int, bytes] = {}  # each file as it was before the run

        # A program may write on any tape, so each is an output unless its file is protected.
        for number, path in self._paths.items():
            if _is_protected(path):
                self.inputs.append(path)
            else:
                self.outputs[f"--unit {number}"] = path

    def mounted(self, read: Callable[[str], InputFile]) -> dict[str, object]:
        units: dict[int, str | list[Card]] = dict(self._units)
        for number, path in self._paths.items():
            content = self._saved[number] = read(path).content if os.path.exists(path) else b""
            units[number] = read_cards(decode(content, path), path)
        return {Tapes.mount: units}

    def results(self, device: FindDevice) -> Iterator[FileToSave | Diagnostic]:
        tapes: Tapes = device(Tapes.name)
        for number, path in self._paths.items():
            if (tape := tapes.scratch[number]).is_changed:
                try:
                    yield from _tape_results(tape, path, self._saved[number])
                except DeckError as refusal:
                    yield from refusal.diagnostics
            elif tape.has_run_out and not os.path.exists(path):
                yield error(path, f"there is no such file, so tape {number} was empty")

    def has_run_out(self, device: FindDevice) -> bool:
        tapes: Tapes = device(Tapes.name)
        read = [tape for tape in tapes.scratch.values() if tape.has_read_mounted_record]
        # A file that is being updated in place may hold the only copy of its later records.
        is_updating = any(tape.is_changed for tape in read)
        return not is_updating and any(tape.has_run_out for tape in read)

    def unkept(self, device: FindDevice) -> Iterator[tuple[str, str]]:
        tapes: Tapes = device(Tapes.name)
        for number, tape in sorted(tapes.scratch.items()):
            if number not in self._units:  # otherwise the user has said what this tape is
                yield from ((Tapes.name, sentence) for sentence in _unread(tape))


def _unread(tape: Tape) -> Iterator[str]:
    """Yield a note for any text or binary records that were written to a tape and never read."""
    never_read = f"written to tape {tape.number} and never read"
    option = f"--unit {tape.number}"
    if tape.unread_text:
        yield (
            f"{plural(tape.unread_text, 'record')} of text {never_read};"
            f" to keep the text, add {option}=printer or {option}=FILE"
        )
    if tape.has_unread_words:
        yield (
            f"binary records {never_read}; no file can keep them,"
            f" and {option}=scratch says that they are not wanted"
        )


def _parse_unit(words: str) -> tuple[int, str]:
    """Split 9=printer or 3=tape.txt into the tape's number, and a device's name or a path."""
    unit = re.fullmatch(r" *([0-9]{1,5}) *= *(.+)", words)
    if not unit or unit[2] == "-":
        raise OptionError("--unit", f"{words!r} is not like 9=printer, or 3=tape.txt")
    number = int(unit[1])
    what = unit[2]
    if what.lower() in _DEVICES:
        return number, what.lower()
    if what.isalpha() and not os.path.exists(what):
        message = f"{what!r} is none of {', '.join(_DEVICES)}; for a new file, write ./{what}"
        raise OptionError("--unit", message)
    return number, what


def _is_protected(path: str) -> bool:
    """Return whether a file exists and cannot be replaced, for lack of write permission."""
    folder = os.path.dirname(os.path.realpath(path))
    return os.path.isfile(path) and not (os.access(path, os.W_OK) and os.access(folder, os.W_OK))


def _tape_results(tape: Tape, path: str, saved: bytes) -> Iterator[FileToSave | Diagnostic]:
    """Yield the file to save for a changed tape, and an error if text cannot hold all of it.

    `saved` is the file's content before the run.
    """
    written = tape.records[tape.records_untouched :]
    while written and written[-1] is None:
        written.pop()  # the end of the file stands for file marks at the end of the tape
    lines = [record.text.rstrip() for record in written if isinstance(record, Card)]
    is_all_text = len(lines) == len(written)
    if is_all_text or (lines and not saved):
        yield FileToSave(path, with_last_cards_replaced(saved, path, tape.records_untouched, lines))
    if not is_all_text:
        marks = written.count(None)
        counts = {"binary record": len(written) - len(lines) - marks, "file mark": marks}
        others = " and ".join(plural(count, noun) for noun, count in counts.items() if count)
        if saved:
            outcome = "the file is left as it was"
        else:
            outcome = "only its text is saved" if lines else "nothing is saved"
        message = f"tape {tape.number} has {others}, which a text file cannot hold, so {outcome}"
        fix = OptionFix(
            "for a tape that need not be kept, give {}", "--unit", f"{tape.number}=scratch"
        )
        yield error(path, message, fix=fix)
