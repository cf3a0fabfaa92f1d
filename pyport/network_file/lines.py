"""Builds and checks a network from each pipeline's raw values, for the TOML and sheet readers."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from pyport.common.sheets.numbers import is_none
from pyport.common.wording import figure_of, plain_name
from pyport.errors import InputError
from pyport.network import Line, Network, line_faults

LineValues = dict[str, Any]
"""A pipeline's values by key, as a file gives them. None marks one already reported as faulty."""

_PLANT = re.compile(r"(the )?(pulp ?|paper ?)?(plant|mill)")
_NO_PLACE = re.compile(r"[\W_]*|[#=].*|tb[cd]|unknown|ditto|do|same|true|false")
# A throughput may differ from the sum of its parts by rounding: so many tons, and such a share.
_ROUNDING_TONS = 1.5
_ROUNDING_SHARE = 0.005


@dataclass(frozen=True)
class NetworkFile:
    """A network read from a file, with a function that points a later error at its place there."""

    network: Network
    place: Callable[[InputError], InputError]


def is_plant(word: str) -> bool:
    """Say whether a word, such as `Mill` or `the plant`, is a general term for the pulp plant."""
    return bool(_PLANT.fullmatch(plain_name(word)))


def plant_names(lines: list[LineValues]) -> list[str]:
    """Return the values of `to` that refer to the plant rather than to another pipeline.

    If all the destinations that are not pipelines name one place, that place is the plant.
    Otherwise only words such as `plant` and `mill` count.
    """
    names = {line["name"] for line in lines if isinstance(line["name"], str)}
    outlets = (line.get("to", "") for line in lines)
    ends = dict.fromkeys(to for to in outlets if isinstance(to, str) and to not in names)
    places = {plain_name(end) for end in ends}
    if len(places) == 1 and not _NO_PLACE.fullmatch(places.pop()):
        return [end for end in ends if not is_none(end)]
    return [end for end in ends if is_plant(end)]


def network_of(
    lines: list[LineValues],
    faults: list[InputError],
    place: Callable[[InputError], InputError],
    *,
    is_whole: bool = True,
) -> Network:
    """Build a `Network` from each pipeline's values, or raise one `InputError` with all the faults.

    `faults` are those that the reader has found already, and `place` locates a fault in the file. A
    harmless value stands in for each faulty one, so that the rest can be checked. `is_whole` is
    false if the reader may have missed a column.
    """
    names = {line["name"] for line in lines if isinstance(line["name"], str)}
    plants = plant_names(lines)
    made = [_line(line, index, names, plants) for index, line in enumerate(lines)]
    found = list(line_faults(made))
    if not is_whole or any(line.get("to", "") is None for line in lines):
        # We cannot tell what feeds what, and so cannot tell that nothing feeds a line.
        found = [fault for fault in found if fault.field != "supply_tpd"]
    found = [_in_the_files_words(fault, lines) for fault in found]
    if not found and is_whole:
        found = list(_take_throughputs(made, lines))
    if faults or found:
        raise InputError.of_all([*faults, *found], place)
    # The bare word `Mill` is worth showing only among the names of other places.
    has_places = any(line.from_place for line in made)
    plant = next((name for name in plants if has_places or not is_plant(name)), None)
    return Network(tuple(made), plant=plant)


def _line(line: LineValues, index: int, names: set[str], plants: list[str]) -> Line:
    stand_ins = {"name": f"(unnamed {index + 1})", "to": None}
    values: LineValues = {
        key: stand_ins.get(key, 1.0) if v is None else v for key, v in line.items()
    }
    if "throughput_tpd" in values:
        values.setdefault("supply_tpd", values.pop("throughput_tpd"))
    to = values.get("to")
    if isinstance(to, str) and to not in names and (is_none(to) or to in plants):
        del values["to"]
    return Line(**values)


def _in_the_files_words(fault: InputError, lines: list[LineValues]) -> InputError:
    """Reword an error about `supply_tpd` to say `throughput_tpd`, if that is what the file gave."""
    line = lines[fault.index or 0]
    if fault.field != "supply_tpd" or "supply_tpd" in line or "throughput_tpd" not in line:
        return fault
    cause = fault.cause.replace("supply_tpd", "throughput_tpd")
    return InputError(cause, field="throughput_tpd", index=fault.index)


def _take_throughputs(lines: list[Line], given: list[LineValues]) -> Iterator[InputError]:
    """Derive supplies from stated throughputs, altering `lines`, and yield any inconsistencies.

    A pipeline's supply is its throughput, from `given`, less what its feeders bring.
    """
    if not any("throughput_tpd" in values for values in given):
        return
    if any(None in values.values() for values in given):
        return
    shape = Network(tuple(lines))
    carried = [0.0] * len(lines)
    for index in shape.upstream_first:
        line = lines[index]
        stated = given[index].get("throughput_tpd")
        arriving = sum(carried[feeder] for feeder in shape.feeders[index])
        has_supply = stated is None or "supply_tpd" in given[index]
        carried[index] = arriving + (line.supply_tpd if has_supply else 0)
        if stated is None:
            continue
        if not isinstance(stated, int | float):
            cause = f"throughput_tpd must be a number, not {stated!r}"
        elif abs(stated - carried[index]) <= min(_ROUNDING_TONS, _ROUNDING_SHARE * stated):
            lines[index] = line if has_supply else replace(line, supply_tpd=0.0)
            continue
        elif stated > arriving and not has_supply:
            lines[index] = replace(line, supply_tpd=round(stated - arriving, 9))
            carried[index] = stated
            continue
        else:
            coming = (
                "its supply and the lines that feed it" if has_supply else "the lines that feed it"
            )
            cause = (
                f"line {line.name!r} has a throughput of {figure_of(stated, 6)} short tons a day, "
                f"but {coming} bring {figure_of(carried[index], 6)}"
            )
        yield InputError(cause, field="throughput_tpd", index=index)


def supplies_like_throughputs(network: Network) -> list[InputError]:
    """Return a warning for the first pipeline whose supply equals what its feeders bring, if any.

    The user may have entered throughputs as supplies, which would count the chips twice.
    """
    for index, line in enumerate(network.lines):
        feeders = network.feeders[index]
        supplied = sum(network.lines[feeder].supply_tpd for feeder in feeders)
        carried = sum(network.throughput_tpd[feeder] for feeder in feeders)
        is_equal = (math.isclose(line.supply_tpd, t, rel_tol=1e-3) for t in (supplied, carried))
        if line.supply_tpd and any(is_equal):
            cause = (
                f"the supply of {line.name!r} equals that of the lines that feed it, and is added "
                "to theirs; if these figures are what each line carries, call them throughput_tpd"
            )
            return [InputError(cause, field="supply_tpd", index=index)]
    return []
