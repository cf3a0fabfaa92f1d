"""Units as people write them, and what each is worth in the thesis's."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace

from pyport.common.metric import CUBIC_METRES_A_MCF, KM_A_MILE, METRES_A_FOOT, TONNES_A_TON


@dataclass(frozen=True)
class Unit:
    name: str
    worth: float
    is_metric: bool = False
    period: str | None = None
    is_sure: bool = True  # a ton may be of either kind


_DAYS = {"an hour": 1 / 24, "a day": 1.0, "a week": 7.0, "a month": 365 / 12, "a year": 365.0}
_PERIODS = {
    "an hour": "h|hr|hour|hourly",
    "a day": "d|day|daily",
    "a week": "wk|week|weekly",
    "a month": "mo|month|monthly",
    "a year": "a|y|yr|year|annum|yearly|annual|annually",
}
_FILLER = re.compile(
    r"\b(per|an?(?= \w)|of|in(?= \w)|oven|bone|dry|od|bd(?! f)|chips?|approx|est)\b"
)


def words_of(text: str) -> str:
    """Lower-case words with one space between them. The marks for feet and inches become words."""
    text = unicodedata.normalize("NFKC", text).lower()
    text = re.sub(r"''|\"|\u201d|\u2032\u2032", " inches ", text)
    text = re.sub(r"(?<![a-z])['\u2019\u2032](?![a-z0-9])", " feet ", text)
    return " ".join(re.findall(r"[^\W_]+|[%$]", text.replace("^", "")))


@dataclass(frozen=True)
class Measure:
    """The units of one kind of figure, by the patterns that spell them."""

    units: Mapping[str, Unit]
    plain: str  # what a bare number is in
    plain_if_metric: str  # the same, in a sheet whose lengths are metric
    period: str | None = None  # for a flow

    def unit(self, written: str, in_metric_sheet: bool = False) -> Unit | None:
        words = re.sub(r"\b(\w*t)p([hdya])\b", r"\1 \2", words_of(written))  # tpd, mtpy
        words, period = " ".join(_FILLER.sub(" ", words).split()), None
        for name, pattern in _PERIODS.items() if self.period else ():
            if found := re.fullmatch(rf"(.*?) ?\b(?:{pattern})(?: 1)?", words):
                words, period = found[1], name
                break
        if not words:
            plain = self.unit(self.plain_if_metric if in_metric_sheet else self.plain)
            return plain and replace(plain, period=period, is_sure=False)
        for pattern, unit in self.units.items():
            if re.fullmatch(pattern, words):
                if pattern in _EITHER_TON and in_metric_sheet:
                    unit = _EITHER_TON[pattern]
                return replace(unit, period=period)
        return None

    def convert(self, number: float, unit: Unit) -> float:
        days = _DAYS[self.period] / _DAYS[unit.period] if self.period and unit.period else 1
        return number * unit.worth * days

    def name(self, unit: Unit) -> str:
        return f"{unit.name} {unit.period or self.period}" if self.period else unit.name


def _lengths(metres: float) -> dict[str, Unit]:
    """For a figure whose own unit is so many metres."""
    sizes = (
        ("mi|miles?", "miles", 1000 * KM_A_MILE, False),
        ("ft|feet|foot", "feet", METRES_A_FOOT, False),
        ("in|ins|inch|inches", "inches", METRES_A_FOOT / 12, False),
        ("kms?|kilomet(er|re)s?", "kilometres", 1000, True),
        ("m|met(er|re)s?", "metres", 1, True),
        ("cm|centimet(er|re)s?", "centimetres", 0.01, True),
        ("mm|millimet(er|re)s?", "millimetres", 0.001, True),
    )
    return {pattern: Unit(name, size / metres, metric) for pattern, name, size, metric in sizes}


_T, _KT = "(od|bd|d)?t", "k(od|bd|d)?t|(thousand|1 ?000|000) t"
_EITHER_TON = {
    _T: Unit("tonnes", 1 / TONNES_A_TON, True, is_sure=False),
    _KT: Unit("thousands of tonnes", 1000 / TONNES_A_TON, True, is_sure=False),
}
_THOUSAND = "(m|k|thousands?|1 ?000|000) ?"
_CUBIC_FEET = "(cf|cu ?ft|ft3|cubic f(ee|oo)?t)"
_CUBIC_METRES = "(m3|cu m|cubic met(er|re)s?)"
_BOARD_FEET = "(bf|fbm|bd ft|board f(ee|oo)?t)"

DISTANCE = Measure(_lengths(1000 * KM_A_MILE), "miles", "km")
HEIGHT = Measure(_lengths(METRES_A_FOOT), "feet", "m")
BORE = Measure(_lengths(METRES_A_FOOT / 12), "inches", "mm")
TONNAGE = Measure(
    {
        "st|(short|us) t(ons?)?": Unit("short tons", 1),
        "tons?": Unit("short tons", 1, is_sure=False),
        "tonnes?|(od|bd|d)?mt|metric t(ons?|onnes?)?": Unit("tonnes", 1 / TONNES_A_TON, True),
        _T: Unit("short tons", 1, is_sure=False),
        _KT: Unit("thousands of short tons", 1000, is_sure=False),
        "long tons?": Unit("long tons", 1.12),
        "kg": Unit("kilograms", 0.001 / TONNES_A_TON, True),
        "lbs?|pounds": Unit("pounds", 1 / 2000),
    },
    "short tons",
    "tonnes",
    "a day",
)
TIMBER = Measure(
    {
        _THOUSAND + _CUBIC_FEET: Unit("thousands of cubic feet", 1),
        f"(mm|millions?) ?{_CUBIC_FEET}": Unit("millions of cubic feet", 1000),
        _CUBIC_FEET: Unit("cubic feet", 0.001),
        _CUBIC_METRES: Unit("cubic metres", 1 / CUBIC_METRES_A_MCF, True),
        f"(thousands?|1 ?000|000) {_CUBIC_METRES}": Unit(
            "thousands of cubic metres", 1000 / CUBIC_METRES_A_MCF, True
        ),
    },
    "mcf",
    "m3",
)
LUMBER = Measure(
    {
        _THOUSAND + _BOARD_FEET: Unit("thousands of board feet", 1),
        f"(mm|millions?) ?{_BOARD_FEET}": Unit("millions of board feet", 1000),
        _BOARD_FEET: Unit("board feet", 0.001),
        _CUBIC_METRES: Unit("cubic metres, at nominal sizes,", 12 / CUBIC_METRES_A_MCF, True),
    },
    "mbf",
    "m3",
    "a year",
)
