"""Finds the likeliest readings of a FORMAT statement.

The compilers accept much that nobody wrote, such as 213 for 2I3 on the 7090, and an H count makes
every blank matter. So a FORMAT is read here by a strict grammar, from left to right, with a beam
of the cheapest partial readings at each character.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from emulator.restoring.edits import Edit, look_alikes_at, stray_at
from emulator.restoring.hollerith import fit
from emulator.restoring.readings import LIKELY_MARGIN, Reading

_COUNT = r"(?:[1-9][0-9]{0,2})"
_FIELD = re.compile(
    rf"(?P<repeat>{_COUNT})?(?P<kind>[IAOFE])(?P<width>{_COUNT})(?:\.(?P<decimals>[0-9]{{1,2}}))?"
)
_START_OF_FIELD = re.compile(
    rf"-?[0-9]?|{_COUNT}?(?:[IAO]{_COUNT}?|[FE](?:{_COUNT}(?:\.[0-9]{{0,2}})?)?)?"
)
_HEAD = re.compile(
    r"\s*(?P<number>\S{1,5}?(?: [0-9]{1,4})?)\s*(?P<keyword>[FEP£][^=(]{3,8}?)\s*[({\[]"
)
_AFTER_TEXT = re.compile(r"\s*([,/).;}]|[0-9]*[IFEAO1] ?[0-9]|[0-9]+[XHP(]|$)")
_H_COUNT = re.compile("[0-9]{1,3}H")
_LIKE_FORMAT = 0.7
_MISREAD_KEYWORD = 1.0

_REPEAT_OF_ONE = 1.5
_ONE_BEFORE_I = 1.0  # 21I3 is more often a misread 2I3
_UNUSUAL_WIDTH = 2.0
_NO_DECIMALS = 4.5
_NO_COMMA_AFTER_TEXT = 0.5
_NO_COMMA_AFTER_PADDING = 1.0
_COMMA_TAKEN_AS_TEXT = 2.0
_DOUBLED_DIGIT = 2.5
_LOST_COMMA = 3.5
_LOST_POINT = 3.0
_LOST_PARENTHESIS = 4.0
_WIDEST_USUAL_INTEGER = 20

_LOW_CEILING = 2.3
_BEAM_WIDTH = 24
_BEAM_MARGIN = 7.0
_MOST_IN_ONE_STATE = 3
_MOST_EXTRA_CHARACTERS = 8


class Rules(NamedTuple):
    """What is known before a scanned FORMAT is read.

    `has_octal` says that the machine has O fields. `controls_carriage` says that the FORMAT is used
    for printing, so that the first character of each line moves the paper.
    """

    has_octal: bool
    controls_carriage: bool = False


class _Partial(NamedTuple):
    """A reading of the start of a FORMAT.

    `field` holds the characters of a field that is not yet complete. `last` is the last complete
    thing: one of ( ) , / or else F for a numeric field, H for text or X, and P for a scale factor.
    """

    cost: float
    text: str
    depth: int = 1
    field: str = ""
    last: str = "("
    is_record_start: bool = True
    edits: tuple[Edit, ...] = ()
    guesses: tuple[str, ...] = ()

    def edited(self, edit: Edit) -> "_Partial":
        """Return this partial reading with one more edit, and its cost, recorded."""
        return self._replace(cost=self.cost + edit.cost, edits=(*self.edits, edit))

    def finished(self, text: str, last: str, cost: float = 0.0) -> "_Partial":
        """Return this partial reading with `text` appended and no field left open.

        `last` is the kind of item that `text` ends with, and `cost` is added to the total.
        """
        is_record_start = last == "/" or (self.is_record_start and last in "(,")
        return self._replace(
            cost=self.cost + cost,
            text=self.text + text,
            field="",
            last=last,
            is_record_start=is_record_start,
        )


def is_format(text: str) -> bool:
    """Return whether a statement is a FORMAT, however its number and its keyword were misread."""
    return _head(text) is not None


def _head(text: str) -> re.Match[str] | None:
    """Match a FORMAT's number, keyword and opening parenthesis, or return None for no FORMAT."""
    head = _HEAD.match(text)
    if not head or not _number_edits(head)[0]:
        return None
    keyword = head["keyword"].replace(" ", "").upper().replace("0", "O")
    if keyword == "FORMAT":
        return head
    is_assignment = re.match(r"[^H]*\)\s*=", text[head.end() :])
    is_like = SequenceMatcher(None, keyword, "FORMAT").ratio() >= _LIKE_FORMAT
    return head if is_like and not is_assignment else None


def _number_edits(head: re.Match[str]) -> tuple[str, list[Edit]]:
    """Return the digits of a FORMAT's statement number, and the edits that make them digits.

    The digits are empty if some character looks like no digit.
    """
    digits = ""
    edits = []
    for index, character in enumerate(head["number"], head.start("number")):
        if character in "0123456789":
            digits += character
        elif character != " ":
            meanings = look_alikes_at(head.string, index)
            meanings = (
                each for each in meanings if each.shown == character and each.meant.isdigit()
            )
            if not (edit := min(meanings, key=lambda each: each.cost, default=None)):
                return "", []
            digits += edit.meant
            edits.append(edit)
    return digits[:5], edits


def format_readings(scanned: str, rules: Rules) -> list[Reading]:
    """Return the well-formed FORMATs that a scanned one may have been, likeliest first, if any."""
    head = _head(scanned)
    assert head
    number, edits = _number_edits(head)
    if (keyword := head["keyword"].replace(" ", "") + head[0][-1]) != "FORMAT(":
        edits.append(Edit(head.start("keyword"), keyword, "FORMAT(", _MISREAD_KEYWORD))
    first = _Partial(sum(edit.cost for edit in edits), f"{number} FORMAT(", edits=tuple(edits))

    # Most FORMATs need few edits or none, so a quick search with a low ceiling comes first.
    readings = _search(first, scanned, head.end(), rules, _LOW_CEILING)
    if not readings or readings[0].cost > _LOW_CEILING - LIKELY_MARGIN:
        readings = _search(first, scanned, head.end(), rules, math.inf)
    return readings


def _search(
    first: _Partial, scanned: str, start: int, rules: Rules, ceiling: float
) -> list[Reading]:
    """Read a FORMAT from index `start` on, and drop readings that cost over `ceiling`."""
    beams: dict[int, list[_Partial]] = defaultdict(list, {start: [first]})
    for index in range(start, len(scanned)):
        for partial in _cheapest(beams.pop(index, [])):
            for end, longer in _steps(partial, scanned, index, rules, ceiling):
                if longer.cost <= ceiling:
                    beams[end].append(longer)
    whole = (each for partial in beams[len(scanned)] for each in _ended(partial, len(scanned)))
    return [_as_reading(partial) for partial in _cheapest(list(whole), _BEAM_WIDTH)]


def _as_reading(partial: _Partial) -> Reading:
    padding_cost = partial.cost - sum(edit.cost for edit in partial.edits)
    return Reading(partial.text.rstrip(), partial.edits, (), partial.guesses, padding_cost)


def _cheapest(partials: list[_Partial], most_alike: int = _MOST_IN_ONE_STATE) -> list[_Partial]:
    """Return the cheapest few partial readings, with at most `most_alike` in one parser state."""
    partials.sort(key=lambda partial: partial.cost)
    kept: dict[tuple[str, str], _Partial] = {}
    states: Counter[tuple[int, str, str]] = Counter()
    for partial in partials:
        if partial.cost > partials[0].cost + _BEAM_MARGIN or len(kept) == _BEAM_WIDTH:
            break
        key = (partial.text, partial.field)
        state = (partial.depth, partial.field, partial.last)
        if key not in kept and states[state] < most_alike:
            kept[key] = partial
            states[state] += 1
    return list(kept.values())


def _steps(
    partial: _Partial, scanned: str, index: int, rules: Rules, ceiling: float
) -> Iterator[tuple[int, _Partial]]:
    """Yield each way to extend a partial reading from `index`, after the index that it reaches."""
    character = scanned[index]
    if character.isspace():
        keeps_card = character == "\n" and not partial.field
        yield index + 1, partial._replace(text=partial.text + "\n") if keeps_card else partial
        return
    if stray := stray_at(scanned, index):
        yield index + 1, partial.edited(stray)
    if scanned[index + 1 : index + 2] == character and _H_COUNT.match(scanned, index):
        yield index + 1, partial.edited(Edit(index, character, "", _DOUBLED_DIGIT))
    choices = [(index + 1, character, partial)]
    for edit in look_alikes_at(scanned, index):
        if partial.cost + edit.cost > ceiling:
            continue
        # The length of an H field's text bears out its count. Nothing bears out any other number.
        if len(edit.meant) == 1 and (not edit.changes_number or _H_COUNT.match(scanned, index)):
            choices.append((edit.end, edit.meant, partial.edited(edit)))
    for end, meant, start in choices if partial.depth else ():
        for ready in _before_character(start, meant, index):
            if meant == "H":
                yield from _text_fields(ready, scanned, end, rules)
            elif longer := _with_character(ready, meant, rules):
                yield end, longer


def _before_character(partial: _Partial, character: str, index: int) -> Iterator[_Partial]:
    """Yield the states from which `character` may be read next in a FORMAT.

    A comma, slash or parenthesis closes the open field. Before any other character, the scan may
    have lost a point or a comma.
    """
    if character in ",/)":
        if closed := _with_field_closed(partial):
            yield closed
        return
    yield partial
    if character.isdigit() and re.fullmatch(r"[0-9]*[FE][0-9]+", partial.field):
        yield partial.edited(Edit(index, "", ".", _LOST_POINT))._replace(field=partial.field + ".")
    if partial.field and (closed := _with_field_closed(partial)):
        yield closed.edited(Edit(index, "", ",", _LOST_COMMA)).finished(",", ",")


def _with_field_closed(partial: _Partial) -> _Partial | None:
    """Return the reading with its open numeric field ended, or None if that field is malformed."""
    if not partial.field:
        return partial
    field = _FIELD.fullmatch(partial.field)
    if not field:
        return None
    width = int(field["width"])
    cost = _REPEAT_OF_ONE * (field["repeat"] == "1")
    cost += _ONE_BEFORE_I * bool(re.match("[0-9]+1I", partial.field))
    if field["kind"] in "FE" and field["decimals"] is None:
        cost += _NO_DECIMALS + _UNUSUAL_WIDTH * (width > _WIDEST_USUAL_INTEGER)
    elif field["kind"] in "FE":
        cost += _UNUSUAL_WIDTH * (int(field["decimals"]) > width or width > 99)
    elif field["kind"] != "A":
        cost += _UNUSUAL_WIDTH * (width > _WIDEST_USUAL_INTEGER)
    return partial.finished(partial.field, "F", cost)


def _with_character(partial: _Partial, character: str, rules: Rules) -> _Partial | None:
    """Return the reading with one more character, or None if the grammar forbids it."""
    field = partial.field
    last = partial.last
    is_count = re.fullmatch(_COUNT, field) is not None
    if character in ",)" and last in "(,":
        return None
    if character in ",/":
        return partial.finished(character, character)
    if character == ")":
        return partial.finished(")", ")")._replace(depth=partial.depth - 1)
    if character == "(" and (is_count or not field):
        return partial.finished(field + "(", "(")._replace(depth=partial.depth + 1)
    if character == "X" and is_count:
        return partial.finished(field + "X", "H")
    if character == "P" and re.fullmatch("-?[0-9]", field):
        return partial.finished(field + "P", "P")
    if character == "O" and not rules.has_octal:
        return None
    if not _START_OF_FIELD.fullmatch(field + character):
        return None
    cost = _NO_COMMA_AFTER_TEXT if last in "H)" and not field else 0.0
    return partial._replace(cost=partial.cost + cost, field=field + character)


def _text_fields(
    partial: _Partial, scanned: str, start: int, rules: Rules
) -> Iterator[tuple[int, _Partial]]:
    """Yield a reading for each place at which an H field that begins at `start` might end."""
    if not re.fullmatch(_COUNT, partial.field):
        return
    count = int(partial.field)
    controls_carriage = rules.controls_carriage and partial.is_record_start
    furthest = min(start + count + _MOST_EXTRA_CHARACTERS, len(scanned))
    for end in range(start, furthest + 1):
        text = scanned[start:end]
        following = scanned[end:].lstrip()[:1]
        if text.endswith("\n"):
            continue  # The line end is read next, so that the card still ends there.
        is_exact = len(text) - text.count("\n") == count
        if not is_exact and (scanned[end : end + 1] == " " or not _AFTER_TEXT.match(scanned, end)):
            continue
        fitted = fit(text, count, controls_carriage)
        if not fitted:
            continue
        cost = fitted.cost + sum(edit.cost for edit in fitted.edits)
        if following not in ",/)":
            cost += _NO_COMMA_AFTER_PADDING * bool(fitted.blanks_placed)
            cost += _COMMA_TAKEN_AS_TEXT * bool(re.search(r"[,/]\s*[0-9]*$", text))
        field = f"{count}H{fitted.text}"
        longer = partial.finished(field, "H", cost)._replace(edits=partial.edits + fitted.edits)
        if fitted.blanks_placed and fitted.text.strip():
            longer = longer._replace(guesses=(*longer.guesses, field))
        yield end, longer


def _ended(partial: _Partial, index: int) -> Iterator[_Partial]:
    """Yield a partial reading as a whole FORMAT, if it lacks at most its last parenthesis."""
    if partial.depth == 0:
        yield partial
    elif partial.depth == 1 and (closed := _with_field_closed(partial)) and closed.last not in "(,":
        closed = closed._replace(text=closed.text.rstrip("\n"), depth=0)
        yield closed.edited(Edit(index, "", ")", _LOST_PARENTHESIS)).finished(")", ")")
