"""Words marks for the teacher: as lines for a terminal, as rows for a spreadsheet, and as JSON."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from emulator.diagnostics import Diagnostic, plural, printable
from emulator.marking.comparison import Difference
from emulator.marking.marker import Finding, Mark, Marker, in_one_line

_WIDEST_NAME = 40
_WARNINGS_SHOWN = 10
_INDENT = " " * 9
# This matches the headings of a sheet of marks, even after a spreadsheet has saved it again.
_HEADINGS = re.compile(rb'(\xef\xbb\xbf)?"?file"?[,;\t]"?passed"?[,;\t]"?runs_passed')


def heading(marker: Marker) -> Iterator[str]:
    """Yield the report's opening lines, which say what was compared and how strictly."""
    model = marker.model
    data = ", ".join(wanted.data.name for wanted in model.expectations if wanted.data)
    kind = "page" if model.page else "model deck"
    on_data = f"on {data}" if data else "each deck with its own data cards"
    against = f"{kind} {model.name}"
    if marker.exercise:
        against = f"exercise {marker.exercise}"
        hidden = sum(wanted.is_hidden for wanted in model.expectations)
        counts = f"{len(model.expectations) - hidden} open and {hidden} hidden"
        on_data = f"on its data files, {counts}" if data else on_data
    yield printable(f"Against the {against}, {on_data}.")
    if marker.leniency.tolerance:
        yield f"A number with a point may be off by {marker.leniency.tolerance}."
    if marker.leniency.ignores_spacing:
        yield "Spacing and blank lines do not count."


def name_width(names: Sequence[str]) -> int:
    """Return how many characters wide the report's column of submissions' names should be."""
    return min(max(map(len, names)), _WIDEST_NAME)


def as_lines(mark: Mark, width: int) -> list[str]:
    """Return the terminal's lines for one submission. Its name is padded to `width`.

    The result comes first, then the difference or the fix, and then the warnings.
    """
    finding = mark.chief_finding
    message = finding.message
    if len(mark.findings) > 1 and not mark.passed and finding.data:
        counts = f"{mark.runs_passed} of {len(mark.findings)} right"
        message = f"{counts}; on {finding.data.name}, {message}"
    lines = [f"{finding.result:7}  {mark.file:{width}}  {message}"]
    details = difference_lines(finding.difference) if finding.difference else []
    if fix := _fix(finding):
        details.append(f"fix: {fix}")
    warnings = mark.warnings
    for warning in warnings[:_WARNINGS_SHOWN]:
        details.append(f"{warning.severity}: {in_one_line(warning, mark.file)}")
        if warning.fix:
            details.append(f"  fix: {warning.fix}")
    if unshown := warnings[_WARNINGS_SHOWN:]:
        details.append(f"and {plural(len(unshown), 'more warning')}, which --json lists")
    lines += [_INDENT + detail for detail in details]
    return [printable(line).rstrip() for line in lines]


def difference_lines(difference: Difference) -> list[str]:
    """Return the expected line above the one that was found, with a caret where they differ."""
    lines = [
        f"{label:>8}|{text}"
        for label, text in (("expected", difference.expected), ("found", difference.found))
        if text is not None
    ]
    if difference.column:
        lines.append("^".rjust(len("expected|") + difference.column))
    return lines


def total(marks: Sequence[Mark]) -> str:
    """Return the report's last line, which says how many submissions passed."""
    return f"{sum(mark.passed for mark in marks):,} of {plural(len(marks), 'submission')} passed."


def as_row(mark: Mark, marker: Marker) -> dict[str, object]:
    """Return a submission's row of the spreadsheet, by column heading."""
    warnings = (
        in_one_line(each, mark.file) + (f" (fix: {each.fix})" if each.fix else "")
        for each in mark.warnings
    )
    return {
        "file": mark.file,
        "passed": mark.passed,
        "runs_passed": mark.runs_passed,
        "runs": len(marker.model.expectations),
        **_finding_fields(mark.chief_finding),
        "warnings": " | ".join(warnings),
        "student": mark.student,
    }


def is_sheet_of_marks(path: Path) -> bool:
    """Say whether an earlier `mark --csv` wrote this file."""
    try:
        with path.open("rb") as file:
            return _HEADINGS.match(file.read(100)) is not None
    except OSError:
        return False


def as_data(marks: Sequence[Mark], marker: Marker) -> dict[str, object]:
    """Return the whole report, ready for JSON."""
    tolerance = marker.leniency.tolerance
    return {
        "model": marker.model.name,
        "model_is": "page" if marker.model.page else "deck",
        "tolerance": tolerance and float(tolerance.amount),
        "limits": marker.limits._asdict(),
        "submissions": [
            {
                **as_row(mark, marker),
                "warnings": list(map(_warning_fields, mark.warnings)),
                "findings": list(map(_finding_fields, mark.findings)),
            }
            for mark in marks
        ],
    }


def _fix(finding: Finding) -> str | None:
    return finding.errors[0].fix if finding.errors else None


def _finding_fields(finding: Finding) -> dict[str, object]:
    difference = finding.difference
    return {
        "result": finding.result,
        "data": finding.data and finding.data.name,
        "message": finding.message,
        "device": finding.device,
        "line": difference and difference.line,
        "expected": difference and difference.expected,
        "found": difference and difference.found,
        "fix": _fix(finding),
    }


def _warning_fields(warning: Diagnostic) -> dict[str, object]:
    return {
        "file": warning.path,
        "line": warning.line,
        "message": warning.message,
        "ibm": warning.ibm,
        "fix": warning.fix,
    }
