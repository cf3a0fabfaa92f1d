"""Lays a run's result out as HTML, for Jupyter and its like."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

_LINES_SHOWN = 20
_ELEMENTS_SHOWN = 6


def result_table(result: Mapping[str, Any]) -> str:
    """Return a table with a row for each field of a `Result` that holds anything."""
    rows = "".join(
        f'<tr><th style="vertical-align:top">{name}</th>'
        f'<td style="text-align:left"><pre>{escape(_shortened(lines))}</pre></td></tr>'
        for name, lines in _rows(result)
        if lines
    )
    if not rows:
        return "<p>The run had no output and no variables.</p>"
    # These classes keep Jupyter from typesetting the text between two $ signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore"><table>{rows}</table></div>'


def _rows(result: Mapping[str, Any]) -> Iterator[tuple[str, Sequence[str]]]:
    for device in ("printer", "punch", "console"):
        yield device, result[device].replace("\f", "").splitlines()
    yield "variables", [f"{name} = {_value(value)}" for name, value in result["variables"].items()]
    yield "warnings", [line for warning in result["warnings"] for line in str(warning).split("\n")]
    yield "fault", str(result["fault"]).split("\n") if result["fault"] else []


def _value(value: object) -> str:
    if not isinstance(value, list):
        return "never set" if value is None else str(value)
    shown = ", ".join(map(_value, value[:_ELEMENTS_SHOWN]))
    return shown if len(value) <= _ELEMENTS_SHOWN else f"{shown}, … ({len(value):,} in all)"


def _shortened(lines: Sequence[str]) -> str:
    if len(lines) > _LINES_SHOWN:
        lines = [*lines[:_LINES_SHOWN], f"… ({len(lines):,} lines in all)"]
    return "\n".join(lines)
