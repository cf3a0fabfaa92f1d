"""From each line's values to a network: what the readers of TOML and of sheets share."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from pyport.common.sheets.numbers import is_none
from pyport.common.wording import figure_of
from pyport.errors import InputError
from pyport.network import Line, Network, line_faults

MAX_SIZES = 100

_PLANT = re.compile(r"(the )?(pulp |paper )?(plant|mill)", re.IGNORECASE)
_ROUNDING_TONS, _ROUNDING_SHARE = 1.5, 0.005


@dataclass(frozen=True)
class NetworkFile:
    """A network, and a way to place in its file a fault that is found later."""

    network: Network
    place: Callable[[InputError], InputError]


def is_plant(word: str) -> bool:
    return bool(_PLANT.fullmatch(word))


def network_of(
    tables: list[dict[str, Any]],
    faults: list[InputError],
    place: Callable[[InputError], InputError],
) -> Network:
    """Raises every fault at once: the reader's own, which are placed already, and the lines'.

    A value that is None is among the reader's faults. A harmless one stands in for it, so that the
    rest can be checked.
    """
    names = {table["name"] for table in tables if isinstance(table["name"], str)}
    lines = [_line(table, index, names) for index, table in enumerate(tables)]
    found = list(line_faults(lines))
    if any(table.get("to", "") is None for table in tables):  # we cannot tell what feeds what
        found = [fault for fault in found if "carries nothing" not in fault.cause]
    found = [_in_the_files_words(fault, tables) for fault in found]
    if not found:
        found = list(_take_throughputs(lines, tables))
    if faults or found:
        raise InputError.of_all([*faults, *found], place)
    return Network(tuple(lines))


def _line(table: dict[str, Any], index: int, names: set[str]) -> Line:
    stand_ins = {"name": f"(unnamed {index + 1})", "to": None}
    values: dict[str, Any] = {
        key: stand_ins.get(key, 1.0) if v is None else v for key, v in table.items()
    }
    if "throughput_tpd" in values:
        values.setdefault("supply_tpd", values.pop("throughput_tpd"))
    to = values.get("to")
    if isinstance(to, str) and to not in names and (is_none(to) or is_plant(to)):
        del values["to"]
    return Line(**values)


def _in_the_files_words(fault: InputError, tables: list[dict[str, Any]]) -> InputError:
    table = tables[fault.index or 0]
    if fault.field != "supply_tpd" or "supply_tpd" in table or "throughput_tpd" not in table:
        return fault
    cause = fault.cause.replace("supply_tpd", "throughput_tpd")
    return InputError(cause, field="throughput_tpd", index=fault.index)


def _take_throughputs(lines: list[Line], tables: list[dict[str, Any]]) -> Iterator[InputError]:
    """A line's supply is what it carries beyond what reaches it. Alters `lines`."""
    if not any("throughput_tpd" in table for table in tables):
        return
    if any(None in table.values() for table in tables):
        return
    shape = Network(tuple(lines))
    carried = [0.0] * len(lines)
    for index in shape.upstream_first:
        line, stated = lines[index], tables[index].get("throughput_tpd")
        arriving = sum(carried[feeder] for feeder in shape.feeders[index])
        has_supply = stated is None or "supply_tpd" in tables[index]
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
    """The first junction whose supply is just what reaches it, and so may be counted twice."""
    for index, line in enumerate(network.lines):
        feeders = network.feeders[index]
        arriving = sum(network.lines[feeder].supply_tpd for feeder in feeders)
        if (
            len(feeders) > 1
            and line.supply_tpd
            and math.isclose(line.supply_tpd, arriving, rel_tol=1e-3)
        ):
            cause = (
                f"the supply of {line.name!r} equals that of the lines that feed it, and is added "
                "to theirs; if these figures are what each line carries, call them throughput_tpd"
            )
            return [InputError(cause, field="supply_tpd", index=index)]
    return []
