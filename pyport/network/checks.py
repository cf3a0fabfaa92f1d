"""Everything that can be wrong with a network's values, found in one pass."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from numbers import Real
from typing import TYPE_CHECKING, Literal

from pyport.errors import MOST_FAULTS, InputError

if TYPE_CHECKING:
    from pyport.network import Line

Sign = Literal["positive", "not negative", "any"]

_IF_AT_THE_PLANT = "leave 'to' out where a line reaches the plant"
# These bounds are far beyond any pipeline, yet no power in the cost model overflows within them.
_SMALLEST = 1e-9
_LARGEST = 1e12


def number_faults(
    value: object, name: str, sign: Sign, owner: str = "", index: int | None = None
) -> Iterator[InputError]:
    """Yield an error if `value` is not a finite number of the right sign and a sensible size.

    `name` is its field, `owner` is text for the message such as ` of line 'a'`, and `index` is the
    pipeline's index.
    """
    if isinstance(value, bool) or not isinstance(value, Real):
        cause = f"must be a number, not {value!r}"
    elif value != value or value in (math.inf, -math.inf):
        cause = f"must be a finite number, not {value}"
    elif not value <= _LARGEST or value < -_LARGEST:
        cause = f"is too large: the limit is {_LARGEST:g}"
    elif sign == "positive" and value <= 0:
        cause = f"must be more than zero, not {float(value):g}"
    elif sign != "any" and value < 0:
        cause = f"cannot be negative, as {float(value):g} is"
    elif sign != "any" and 0 < float(value) < _SMALLEST:
        cause = f"is too small: the limit is {_SMALLEST:g}"
    else:
        return
    yield InputError(f"{name}{owner} {cause}", field=name, index=index)


def line_faults(lines: Sequence[Line]) -> Iterator[InputError]:
    """Yield the errors in each pipeline's values, and then those in how the pipelines join."""
    index_of: dict[str, int] = {}
    for index, line in enumerate(lines):
        yield from _value_faults(line, index)
        if isinstance(line.name, str) and index_of.setdefault(line.name, index) != index:
            yield InputError(f"the name {line.name!r} is used twice", field="name", index=index)

    downstream: list[int | None] = []
    may_be_fed: set[int | None] = set()
    unknown = 0
    for index, line in enumerate(lines):
        downstream.append(index_of.get(line.to) if isinstance(line.to, str) else None)
        if isinstance(line.to, str) and line.to not in index_of:
            import difflib  # Only a faulty network needs it.

            unknown += 1
            others = index_of.keys() - {str(line.name)} if unknown <= MOST_FAULTS else ()
            nearest = difflib.get_close_matches(line.to, others, n=1)
            may_be_fed.update(index_of[name] for name in nearest)
            advice = f"did you mean {nearest[0]!r}?" if nearest else _IF_AT_THE_PLANT
            cause = f"line {line.name!r} goes to {line.to!r}, but no line has that name; {advice}"
            yield InputError(cause, field="to", index=index)
    if len(index_of) == len(lines):  # A name that is used twice might seem to close a loop.
        yield from _loops(lines, downstream)

    may_be_fed.update(downstream)
    for index, line in enumerate(lines):
        is_repeat = isinstance(line.name, str) and index_of[line.name] != index
        if index not in may_be_fed and not is_repeat and line.supply_tpd == 0:
            cause = f"line {line.name!r} carries nothing: it has no supply_tpd and no line feeds it"
            yield InputError(cause, field="supply_tpd", index=index)


def _value_faults(line: Line, index: int) -> Iterator[InputError]:
    if not isinstance(line.name, str) or not line.name.strip():
        yield InputError("a line's name must be text, and not empty", field="name", index=index)
    owner = f" of line {line.name!r}"
    if line.to is not None and not isinstance(line.to, str):
        yield InputError(f"'to'{owner} must be a line's name, as text", field="to", index=index)
    yield from number_faults(line.length_miles, "length_miles", "positive", owner, index)
    yield from number_faults(line.rise_feet, "rise_feet", "any", owner, index)
    for cost in fields(line.stated) if line.stated else ():
        sign: Sign = "positive" if cost.name == "throughput_tpd" else "not negative"
        yield from number_faults(getattr(line.stated, cost.name), cost.name, sign, owner, index)
    yield from number_faults(line.supply_tpd, "supply_tpd", "not negative", owner, index)
    if line.diameter_inches is not None:
        yield from number_faults(line.diameter_inches, "diameter_inches", "positive", owner, index)


def _loops(lines: Sequence[Line], downstream: Sequence[int | None]) -> Iterator[InputError]:
    seen: set[int] = set()
    for start in range(len(lines)):
        path: list[int] = []
        here: int | None = start
        while here is not None and here not in seen:
            seen.add(here)
            path.append(here)
            here = downstream[here]
        if here is not None and here in path:
            loop = path[path.index(here) :]
            names = [repr(lines[index].name) for index in (*loop, loop[0])]
            shown = names if len(names) <= 8 else [*names[:4], "...", *names[-2:]]
            cause = f"there is a loop, with no way to the plant: {' -> '.join(shown)}"
            yield InputError(cause, field="to", index=loop[-1])
