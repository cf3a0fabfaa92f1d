"""What each rate means, what the thesis calls it, and how people write its value."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from pyport.common.wording import unknown_key
from pyport.errors import InputError


@dataclass(frozen=True)
class RateTerm:
    """One rate's symbol in the 1967 program, its unit, and the other units it may be written in."""

    symbol: str  # in the 1967 program
    unit: str
    written: Mapping[str, str]  # units that may follow the number, with factors to `unit`


CDEV = "CDEV"
"""The step at which the 1967 search stops. It is on the data cards, and is no field of `Rates`."""

_SHARE = {"%": "0.01", "percent": "0.01", "pct": "0.01", "fraction": "1", "number": "1"}
_YEARLY = {"year": "1", "yr": "1", "annum": "1", "month": "12"}
_EACH = {"each": "1", "unit": "1"}
RATE_TERMS = {
    "max_concentration": RateTerm("CMAX", "fraction", _SHARE),
    "capital_recovery_factor": RateTerm("CRF", "fraction", _SHARE),
    "pump_efficiency": RateTerm("E", "fraction", _SHARE),
    "friction_factor": RateTerm("F", "number", _SHARE),
    "gravity_ft_per_s2": RateTerm("G", "ft/s2", {"fts2": "1", "ms2": "3.28083989501"}),
    "station_head_feet": RateTerm("HSA", "ft", {"ft": "1", "feet": "1", "m": "3.28083989501"}),
    "moisture_content": RateTerm("CM", "fraction", _SHARE),
    "unit_capacity_tpd": RateTerm(
        "STPU", "short tons/day", dict.fromkeys(("tpd", "tonsday", "shorttonsday"), "1")
    ),
    "energy_per_kwh": RateTerm("R1", "$/kWh", {"kwh": "1", "mwh": "0.001"}),
    "pipe_per_inch_mile": RateTerm("R2", "$/inch-mile", {"inchmile": "1", "inmi": "1"}),
    "pumps_per_hp": RateTerm("R3", "$/hp", {"hp": "1", "kw": "0.745699872"}),
    "fixed_wages_per_year": RateTerm("R6", "$/year", _YEARLY),
    "station_wages_per_year": RateTerm("R7", "$/year", _YEARLY),
    "upkeep_per_mile_year": RateTerm(
        "R8", "$/mile-year", {"mile": "1", "mileyear": "1", "miyr": "1", "km": "1.609344"}
    ),
    "water_per_million_gallons": RateTerm(
        "R9", "$/million gallons", {"milliongallons": "1", "mgal": "1", "m3": "3785.411784"}
    ),
    "chip_specific_gravity": RateTerm("SODC", "number", _SHARE),
    "injector_cost": RateTerm("U1", "$", _EACH),
    "separator_cost": RateTerm("U2", "$", _EACH),
}
RATE_KEYS = tuple(RATE_TERMS)

_KEYS = {term.symbol.lower(): key for key, term in RATE_TERMS.items()}
_KEYS |= {key: key for key in RATE_KEYS} | {"mtpu": "unit_capacity_tpd"}
_WRITTEN = re.compile(
    r"""(?P<dollar> (?:us)?\$\s* )?
    (?: (?P<grouped> [1-9]\d{0,2} (?:[, ]\d{3})+ (?:\.\d*)? )
      | (?P<plain> -? (?:\d+(?:[.,]\d+|\.)?|\.\d+) (?:e[-+]?\d{1,3})? ) )
    \s* (?P<scale> (?:k|cents?|c)\b | ¢ )? \s* (?P<unit> (?![\d.,]).* )?""",
    re.VERBOSE,
)
_FILLER = re.compile(r"\b(per|an?|dollars?|usd)\b|[\s/^$-]")


def rate_key(name: str) -> str | None:
    """Return the field of `Rates` that a name such as ``R7`` or ``Energy per kWh`` stands for."""
    return _KEYS.get(re.sub(r"[\s-]+", "_", name.strip().lower()))


def read_rate(name: str, written: str) -> tuple[str, float]:
    """Return a rate's key and value, from a name such as ``E`` and a value such as ``65%``."""
    key = _known_key(name)
    try:
        return key, float(written)
    except ValueError:
        return key, _value(key, written)


def read_step(written: object) -> float:
    """Parse and check `CDEV`, the 1967 search's tolerance, from a number or from text."""
    with suppress(InputError):
        step = read_rate("CMAX", str(written))[1]  # Both are concentrations.
        if 0 <= step < 1:
            return step
    cause = f"CDEV is a step in concentration, such as 0.005, and cannot be {written!r}"
    raise InputError(cause, field=CDEV)


def keyed_rates(rates: Mapping[str, float | str]) -> dict[str, float]:
    """Key each rate by its field of `Rates`, and read each value that is written as text."""
    keyed: dict[str, float] = {}
    for name, value in rates.items():
        key = _known_key(name)
        if key in keyed:
            raise InputError(f"{key} is given twice", field=key)
        keyed[key] = read_rate(key, value)[1] if isinstance(value, str) else value
    return keyed


def _known_key(name: str) -> str:
    if key := name if name in RATE_TERMS else rate_key(name):
        return key
    raise InputError(unknown_key(name, RATE_KEYS, "rate"))


def _value(key: str, written: str) -> float:
    term = RATE_TERMS[key]
    found = _WRITTEN.fullmatch(written.strip().lower().replace("²", "2").replace("³", "3"))
    if not found:
        # A shell takes $7 or $0.09 for a variable, and leaves these in its place.
        is_expanded = re.fullmatch(r"|,\d+|\S*sh\.\d+", written)
        advice = "; a value with a $ needs single quotes in a shell" if is_expanded else ""
        raise InputError(f"{key} must be a number, not {written!r}{advice}", field=key)
    unit = _FILLER.sub("", found["unit"] or "")
    money = found["dollar"] or "$" in written or found["scale"] not in (None, "k")
    if (unit and unit not in term.written) or (money and not term.unit.startswith("$")):
        wanted = f"a {term.unit}" if term.written is _SHARE else f"in {term.unit}"
        raise InputError(f"{key} is {wanted}, so it cannot be {written!r}", field=key)
    number = re.sub("[, ]", "", found["grouped"] or "") or found["plain"].replace(",", ".")
    scale = {None: "1", "k": "1000"}.get(found["scale"], "0.01")
    return float(Decimal(number) * Decimal(scale) * Decimal(term.written.get(unit, "1")))
