"""Words a mark as a note for the student, which gives away nothing of the hidden data."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from emulator.cards import Place
from emulator.diagnostics import Diagnostic, abridged, plural, printable
from emulator.marking.marker import Finding, Mark
from emulator.marking.report import difference_lines

_OPENING = "Feedback on "
_SUFFIX = "-feedback.txt"
_LONGEST_STEM = 60  # A file's name may have 255 bytes, and a character may take four.
# A message or a fix from a run may quote the data, or a value worked out from it. This matches all
# such text, and also, as the group `kept`, the numbers that cannot have come from the data.
_VALUE = re.compile(
    r"""(?P<kept> (?:limit\ of|on\ line)\ [\d,]+ | the\ (?:1620|7090)\ (?=would|had)
                | on\ the\ 7090\b | outside\ [A-Z]\w*\([\d,]+\) )
    | (?<=FORMAT\ ended\ the\ job:\ ).*  # A FORMAT in an array may be the data itself.
    | (?<!\w)'.*' | ".*"
    | (?<![\w.,]) -?\.?\d (?:[.,]?\d)* (?:E[-+\ ]?\d+)?
    """,
    re.VERBOSE,
)


def note(mark: Mark, exercise: str | None) -> str:
    """Return the text of the feedback for one student. `exercise` is its name, if there is one."""
    lines = [_OPENING + os.path.basename(mark.file)]
    if mark.student:
        lines.append(f"Student: {mark.student}")
    if exercise:
        lines.append(f"Exercise: {exercise}")
    lines += ["", _verdict(mark)]
    for paragraph in _paragraphs(mark):
        lines += ["", *paragraph]
    return "".join(printable(line).rstrip() + "\n" for line in lines)


def note_names(submissions: Sequence[str]) -> list[str]:
    """Return a different file name for each submission's note, even where case does not count."""
    paths = [Path(os.path.abspath(name)) for name in submissions]
    levels = zip(*(path.parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
    names: dict[str, str] = {}
    for path in paths:
        stem = "-".join([*path.parent.parts[shared:], path.name if path.is_dir() else path.stem])
        stem = re.sub(r"[\\/:]", "", stem)[-_LONGEST_STEM:]
        name = stem + _SUFFIX
        copy = 1
        while name.casefold() in names:
            copy += 1
            name = f"{stem}-{copy}{_SUFFIX}"
        names[name.casefold()] = name
    return list(names.values())


def is_note(path: Path) -> bool:
    """Say whether an earlier `mark --feedback` wrote this file."""
    try:
        return path.name.endswith(_SUFFIX) and path.read_bytes().startswith(_OPENING.encode())
    except OSError:
        return False


def _verdict(mark: Mark) -> str:
    runs = len(mark.findings)
    if mark.passed:
        return "Passed." if runs == 1 else f"Passed, on all {runs} sets of data."
    if runs == 1:
        return "Not passed."
    return f"Not passed. The output was right for {mark.runs_passed} of {runs} sets of data."


def _paragraphs(mark: Mark) -> Iterator[list[str]]:
    """Yield the first failure on open data, then the failures on hidden data, then the warnings."""
    shown = [finding for finding in mark.findings if not finding.is_hidden]
    hidden = [finding for finding in mark.findings if finding.is_hidden]
    if failure := next((finding for finding in shown if finding.result != "pass"), None):
        yield _open_failure(failure)
    warnings = [*mark.deck_warnings, *(each for finding in shown for each in finding.warnings)]
    told = {(each.place, each.topic) for each in (*warnings, *(failure.errors if failure else ()))}

    def untold(diagnostics: Sequence[Diagnostic], finding: Finding) -> list[Diagnostic]:
        """Return those of a hidden run's diagnostics that are new to the note, without values."""
        return [_masked(it, finding) for it in diagnostics if (it.place, it.topic) not in told]

    if failures := [finding for finding in hidden if finding.result != "pass"]:
        errors = [each for finding in failures for each in untold(finding.errors, finding)]
        yield _hidden_failure(failures, len(hidden)) + _worded(errors)
    warnings += [each for finding in hidden for each in untold(finding.warnings, finding)]
    if warnings:
        yield ["Warnings:", *_worded(warnings)]


def _open_failure(finding: Finding) -> list[str]:
    on_data = f" on {os.path.basename(finding.data.name)}" if finding.data else ""
    if finding.difference:
        lines = [f"The output{on_data} is not as expected: {finding.message}"]
        return lines + difference_lines(finding.difference)
    return [f"The program has an error{on_data}:", *_worded(finding.errors)]


def _hidden_failure(failures: Sequence[Finding], runs: int) -> list[str]:
    lines = [f"It fails on {len(failures)} of {plural(runs, 'hidden set')} of data."]
    first = failures[0]
    if first.difference:
        lines.append(
            f"There, the {first.device}'s line {first.difference.line} is not as expected."
        )
        lines.append("Think what other data the task allows, and try some of your own.")
    return lines


def _masked(diagnostic: Diagnostic, finding: Finding) -> Diagnostic:
    """Reword a diagnostic from a run on hidden data, so that it quotes no card and no value."""
    is_on_a_device = diagnostic.path.startswith("<")  # A record on a tape may hold the data too.
    if is_on_a_device or (finding.data and diagnostic.path == finding.data.name):
        message = "a READ does not take a card as it is laid out"
        fix = "check the columns of your FORMAT against the task"
        return Diagnostic(diagnostic.severity, "hidden data", message, diagnostic.ibm, fix)
    return diagnostic._replace(
        message=f"on hidden data, {_without_values(diagnostic.message)}",
        fix=diagnostic.fix and _without_values(diagnostic.fix),
        option_fix=None,
    )


def _without_values(text: str) -> str:
    return _VALUE.sub(lambda match: match["kept"] or "...", text)


def _worded(diagnostics: Sequence[Diagnostic]) -> list[str]:
    """Return the lines that show the diagnostics, naming each file without its folders."""
    return "\n".join(abridged(dict.fromkeys(map(_without_folders, diagnostics)))).splitlines()


def _without_folders(diagnostic: Diagnostic) -> Diagnostic:
    name = os.path.basename(diagnostic.path)
    if not isinstance(diagnostic.place, Place):
        return diagnostic._replace(place=name)
    card, column = diagnostic.place
    return diagnostic._replace(place=Place(card._replace(path=name), column))
