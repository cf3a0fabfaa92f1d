"""Finds a FORMAT's H field, such as 5HHELLO, whose count is too large or too small."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Diagnostic, warning

COUNT_AGAIN = "count the characters after the H, blanks included"

_COUNT = re.compile(r"(?<![0-9.])([0-9]{1,3}) *H")
_FIELD = r"(?:[0-9]*[FE][0-9]+\.[0-9]+|[0-9]*[IAO][0-9]+|[0-9]+X)"
# A separator, and then fields up to another H field or to the end of the FORMAT.
_FIELDS_FOLLOW = (
    rf"[,/][,/ ]*(?:(?:[0-9]*\( *)?{_FIELD}[,/) ]+)*(?:[0-9]+H|(?<=\)) *$|\) *$)"
    rf"|[,/][,/ ]*(?:{_FIELD}[,/ ]+)*{_FIELD} *\)[ )]*$"
)
_NAME_LIKE_A_FIELD = r"[IAO][0-9]+ *$"  # a heading may well read A1,A2,A3
_STARTS_A_FIELD = r"[0-9,/()]|[IFEAO] *[0-9]"


class _HField(NamedTuple):
    """An H field, as indexes into `SourceStatement.spaced`: its count, its text, and its end."""

    count_at: int
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start


def _h_fields(spaced: str) -> Iterator[_HField]:
    end = 0
    while count := _COUNT.search(spaced[end:]):
        start = end + count.end()
        yield _HField(end + count.start(), start, start + int(count[1]))
        end = start + int(count[1])


def outside_h_fields(spaced: str) -> str:
    """Return a FORMAT's text with the characters of each H field blanked."""
    for field in _h_fields(spaced):
        text = spaced[field.start : field.end]
        spaced = spaced[: field.start] + " " * len(text) + spaced[field.end :]
    return spaced


def _is_format(source: SourceStatement) -> bool:
    return source.text.startswith("FORMAT(")


def _swallowed_from(spaced: str, field: _HField) -> int | None:
    """Return the index at which an H field's text starts to look like more FORMAT fields.

    The count is then probably too large. Return None if no part of the text looks so.
    """
    for separator in re.finditer("[,/]", spaced[field.start + 1 : field.end]):
        index = field.start + 1 + separator.start()
        if re.match(_FIELDS_FOLLOW, spaced[index:]) and not re.search(
            _NAME_LIKE_A_FIELD, spaced[field.start : index]
        ):
            return index
    return None


def _too_long(source: SourceStatement, field: _HField, index: int) -> tuple[str, str]:
    """Return the message and fix for an H field whose text should have ended at `index`."""
    taken = " ".join(source.spaced[index : field.end].split())
    message = (
        f"the count of {field.length}H takes in {taken!r}, which looks like more of the FORMAT"
    )
    return message, f"{COUNT_AGAIN}; {index - field.start}H would end before it"


def h_count_warnings(source: SourceStatement) -> Iterator[Diagnostic]:
    """Warn of each H field in a legal FORMAT whose count seems to take in the fields after it."""
    if not _is_format(source):
        return
    for field in _h_fields(source.spaced):
        index = _swallowed_from(source.spaced, field)
        if index is None:
            continue
        taken = source.spaced[index : field.end]
        # Text may well end in a comma or a slash, but seldom in a blank and then a slash.
        is_stray_slash = source.spaced[index - 1 : field.end] == " /"
        is_followed = source.spaced[field.end : field.end + 1] not in ",/) "
        if re.search("[0-9A-Z]", taken) or (is_stray_slash and is_followed):
            message, fix = _too_long(source, field, index)
            yield warning(source.spaced_place(field.count_at), message, fix=fix)


def blamed_on_h_count(fault: Diagnostic, source: SourceStatement) -> Diagnostic | None:
    """Reword a FORMAT's error if a wrong H count explains it, or else return None."""
    if not _is_format(source):
        return None
    spaced = source.spaced
    places = (n for n in range(len(spaced)) if source.spaced_place(n) == fault.place)
    fault_at = next(places, len(spaced))
    for field in _h_fields(spaced):
        if field.count_at > fault_at:
            break
        if not spaced[field.end :].strip():
            return None  # the FORMAT's reader has already said that this field takes in the rest
        rest = spaced[field.end :].lstrip()
        index = _swallowed_from(spaced, field)
        # A count that ends on a separator of its own is right, unless whole fields are taken in.
        is_closed = rest[0] in ",/)"
        if index and (not is_closed or re.search(_FIELD, spaced[index : field.end])):
            message, fix = _too_long(source, field, index)
            place = source.spaced_place(field.count_at)
            return fault._replace(place=place, message=message, fix=fix)
        # The FORMAT's reader may take the first letters that are left over for a field.
        between = spaced[field.end : fault_at]
        is_at_fault = fault_at >= field.end and re.fullmatch("[A-Z ]*", between)
        if is_at_fault and not re.match(_STARTS_A_FIELD, rest):
            message = f"{rest[0]!r} is left over after an H field, so the count of {field.length}"
            return fault._replace(message=f"{message} is short", fix=COUNT_AGAIN)
    return None
