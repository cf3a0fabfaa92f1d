"""Marks as lines for a terminal, as rows for a spreadsheet, and as JSON's data."""

from collections.abc import Iterator, Sequence

from emulator.diagnostics import plural, printable
from emulator.marking.marker import Finding, Mark, Marker

_WIDEST_NAME = 40
_WIDEST_LINE = 144  # of any printer


def heading(marker: Marker) -> Iterator[str]:
    """What was taken for granted, since a pass means no more than this."""
    model, leniency = marker.model, marker.leniency
    data = ", ".join(wanted.data.name for wanted in model.expectations if wanted.data)
    kind = "page" if model.page else "model deck"
    on_data = f"on {data}" if data else "each deck with its own data cards"
    yield printable(f"Against the {kind} {model.name}, {on_data}.")
    if leniency.tolerance:
        yield f"A number with a point may be off by {leniency.tolerance}."
    if leniency.ignores_spacing:
        yield "Spacing and blank lines do not count."


def name_width(names: Sequence[str]) -> int:
    return min(max(map(len, names)), _WIDEST_NAME)


def as_lines(mark: Mark, width: int) -> list[str]:
    finding, message = mark.chief_finding, mark.chief_finding.message
    if len(mark.findings) > 1 and not mark.passed:
        message = f"{mark.runs_passed} of {len(mark.findings)} right; on {finding.data}, {message}"
    lines = [f"{finding.result:7}  {mark.file:{width}}  {message}"]
    if difference := finding.difference:
        for label, text in (("expected", difference.expected), ("found", difference.found)):
            if text is not None:
                lines.append(f"{label:>17}|{text[:_WIDEST_LINE]}")
        if difference.column:
            lines.append("^".rjust(18 + min(difference.column, _WIDEST_LINE)))
    return [printable(line).rstrip() for line in lines]


def total(marks: Sequence[Mark]) -> str:
    return f"{sum(mark.passed for mark in marks):,} of {plural(len(marks), 'submission')} passed."


def as_row(mark: Mark, marker: Marker) -> dict[str, object]:
    return {
        "file": mark.file,
        "passed": mark.passed,
        "runs_passed": mark.runs_passed,
        "runs": len(marker.model.expectations),
        **_fields(mark.chief_finding),
    }


def as_data(marks: Sequence[Mark], marker: Marker) -> dict[str, object]:
    tolerance = marker.leniency.tolerance
    return {
        "model": marker.model.name,
        "model_is": "page" if marker.model.page else "deck",
        "tolerance": tolerance and float(tolerance.amount),
        "limits": marker.limits._asdict(),
        "submissions": [
            {**as_row(mark, marker), "findings": list(map(_fields, mark.findings))}
            for mark in marks
        ],
    }


def _fields(finding: Finding) -> dict[str, object]:
    difference = finding.difference
    return {
        "result": finding.result,
        "data": finding.data,
        "message": finding.message,
        "device": finding.device,
        "line": difference and difference.line,
        "expected": difference and difference.expected,
        "found": difference and difference.found,
    }
