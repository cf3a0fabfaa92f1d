"""Units of measurement as people write them, and the factors that convert them to the thesis's.

A unit is recognised only if every one of its words is: `green tons` is not taken for `tons`.
"""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from pyport.common.unit_factors import (
    CUBIC_METRES_A_MCF,
    DAYS_A_YEAR,
    KM_A_MILE,
    METRES_A_FOOT,
    TONNES_A_TON,
)


@dataclass(frozen=True)
class Unit:
    """A unit of measurement parsed from a heading or a cell, and how much of it was assumed."""

    name: str
    factor: float  # converts it to the thesis's unit, ignoring any period
    is_metric: bool = False
    period: str | None = None  # None if the words name no period
    is_sure: bool = True  # False where a convention decides, as for `t` or for no unit at all
    is_bare: bool = False  # True if the words name no unit, or only a period


_DAYS = {
    "an hour": 1 / 24,
    "a day": 1.0,
    "a week": 7.0,
    "a month": DAYS_A_YEAR / 12,
    "a year": DAYS_A_YEAR,
}
_PERIODS = {
    "an hour": "h|hr|hour|hourly",
    "a day": "d|day|daily",
    "a week": "wk|week|weekly",
    "a month": "mo|month|monthly",
    "a year": "a|y|yr|year|annum|yearly|annual|annually|pa",
}
_THOUSAND = "thousands?|(x )?x?1 ?000s?|000s?|103"  # `words_of` makes 10^3 into 103
_SCALES = (
    (_THOUSAND, "thousands", 1e3),
    ("millions?|106", "millions", 1e6),
)
_FILLER = re.compile(
    r"\b(per|p(?= a$)|an?(?= \w)|of|in(?= \w)|(?<!air )(oven |bone |oven|bone)?dry|od|bd(?! f)"
    r"|(wood ?)?chips?)\b"
)
_MT = re.compile(r"\bmt\b")
_WET = re.compile(r"\b(green|wet|fresh|as received|air dry|ad[m]?t|gm?t|wm?t)\b")


@lru_cache(maxsize=1024)
def words_of(text: str) -> str:
    """Normalise text to lower-case words with one space between them, and no punctuation.

    The symbols ' and " become `feet` and `inches`. Percent, degree and currency signs are kept,
    since they change a unit's meaning.
    """
    text = unicodedata.normalize("NFKC", text).lower()
    text = re.sub(r"''|\"|\u201d|\u2032\u2032", " inches ", text)
    text = re.sub(r"(?<![a-z])['\u2019\u2032](?![a-z0-9])", " feet ", text)
    text = text.replace("^", "").replace("\u2206", "δ")  # the sign for an increment is a delta
    return " ".join(re.findall(r"[^\W_]+|[%$€£°‰]", text))


def key_spelling(text: str) -> str:
    """Spell a heading as our keys are spelt, so that `Cost Per Day` becomes `cost_per_day`."""
    return words_of(text).replace(" ", "_")


def unit_words(text: str) -> str:
    """Return `words_of` a text, with abbreviations such as ``tpd`` split into unit and period."""
    return re.sub(r"\b(\w*t)p([hdya])\b", r"\1 \2", words_of(text))


@dataclass(frozen=True, eq=False)
class Measure:
    """A physical quantity, such as height or tonnage, with the units in which it may be written."""

    units: Mapping[str, Unit]
    plain: str  # the unit of a bare number
    plain_if_metric: str  # the same, in a sheet whose lengths are metric
    subjects: str  # a pattern for the words by which a title or a footnote refers to such figures
    period: str | None = None  # for a flow, the default period, such as `a day`
    # Outside these bounds, a figure whose unit is assumed was probably meant in another.
    usual: tuple[float, float] = (0, math.inf)

    def unit(self, written: str, is_metric: bool = False, period: str | None = None) -> Unit | None:
        """Parse `written` as a unit of this quantity. Return None if any word of it is unknown.

        Empty text gives the default unit, which is metric if `is_metric`. `period`, such as `a
        year`, is used if the text names no period.
        """
        return _unit(self, written, is_metric, period)

    def convert(self, number: float, unit: Unit) -> float:
        """Convert a number from `unit` to the US unit that the thesis uses for this quantity."""
        days = _DAYS[self.period] / _DAYS[unit.period] if self.period and unit.period else 1
        if unit.factor * days == 1:
            return number
        return float(f"{number * unit.factor * days:.15g}")  # so that 254 mm is exactly 10 inches

    def name(self, unit: Unit) -> str:
        """Return a unit's name for messages, with a flow's period, as in `tonnes a day`."""
        return f"{unit.name} {unit.period or self.period}" if self.period else unit.name

    def usual_names(self) -> tuple[str, str]:
        """Return the usual US unit and the usual metric one, spelt as a heading may spell them."""
        period = f" {self.period}" if self.period else ""
        return f"{self.plain}{period}", f"{self.plain_if_metric}{period}"


@lru_cache(maxsize=4096)
def _unit(measure: Measure, written: str, is_metric: bool, period: str | None) -> Unit | None:
    words = " ".join(_FILLER.sub(" ", unit_words(written)).split())
    for name, pattern in _PERIODS.items() if measure.period else ():
        # A heading may name its period twice, as `Annual supply (t/yr)` does.
        if found := re.fullmatch(rf"(.*?)(?: ?\b(?:{pattern})(?: 1)?)+", words):
            words = found[1]
            period = name
            break
    if not words:
        plain = _whole_unit(measure, measure.plain_if_metric if is_metric else measure.plain, False)
        return plain and replace(plain, period=period, is_sure=False, is_bare=True)
    if _MT.search(words) and period in (None, "a month", "a year"):
        return None  # MT is a metric ton and Mt a million. Over so long, either could be meant.
    unit = _whole_unit(measure, words, is_metric) or _scaled_unit(measure, words, is_metric)
    return unit and replace(unit, period=period)


def _whole_unit(measure: Measure, words: str, is_metric: bool) -> Unit | None:
    for pattern, unit in measure.units.items():
        if re.fullmatch(pattern, words):
            return _TONNES_IF_METRIC.get(pattern, unit) if is_metric else unit
    return None


def _scaled_unit(measure: Measure, words: str, is_metric: bool) -> Unit | None:
    for pattern, name, scale in _SCALES:
        found = re.fullmatch(f"(?:{pattern}) (?P<after>.+)|(?P<before>.+?) (?:{pattern})", words)
        if found and (unit := _whole_unit(measure, found["after"] or found["before"], is_metric)):
            return replace(unit, name=f"{name} of {unit.name}", factor=unit.factor * scale)
    return None


def is_wet(written: str) -> bool:
    """Say whether a unit's text, such as `green tons`, means chips that are not oven-dry."""
    return bool(_WET.search(unit_words(written)))


def is_mt(written: str) -> bool:
    """Say whether a unit's text includes ``Mt``, which may mean metric tons or millions of them."""
    return bool(_MT.search(unit_words(written)))


def _lengths(metres: float) -> dict[str, Unit]:
    """Return every unit of length, keyed by a pattern for its spellings.

    Their factors convert to a base unit that is `metres` metres long.
    """
    sizes = (
        ("mi|miles?", "miles", 1000 * KM_A_MILE, False),
        ("yds?|yards?", "yards", 3 * METRES_A_FOOT, False),
        ("ft|feet|foot", "feet", METRES_A_FOOT, False),
        ("in|ins|inch|inches", "inches", METRES_A_FOOT / 12, False),
        ("kms?|kilomet(er|re)s?", "kilometres", 1000, True),
        ("m|met(er|re)s?|masl", "metres", 1, True),
        ("cm|centimet(er|re)s?", "centimetres", 0.01, True),
        ("mm|millimet(er|re)s?", "millimetres", 0.001, True),
    )
    return {pattern: Unit(name, size / metres, metric) for pattern, name, size, metric in sizes}


_T = "(od|bd|d)?t"
_KT = "k ?(od|bd|d)?t"
_TONNES_IF_METRIC = {
    _T: Unit("tonnes", 1 / TONNES_A_TON, True, is_sure=False),
    _KT: Unit("thousands of tonnes", 1000 / TONNES_A_TON, True, is_sure=False),
}
_CUBIC_FEET = "(cf|cu ?ft|ft3|cubic f(ee|oo)?t)"
_CUBIC_METRES = "(m3|cu m|cubic met(er|re)s?)"
_BOARD_FEET = "(bf|fbm|bd ft|board f(ee|oo)?t)"

DISTANCE = Measure(
    _lengths(1000 * KM_A_MILE), "miles", "km", "lengths?|distances?", usual=(0, 1500)
)
HEIGHT = Measure(
    _lengths(METRES_A_FOOT),
    "feet",
    "m",
    "rises?|falls?|drops?|elevations?|elev|heights?|altitudes?|levels?|lifts?|climbs?|heads?",
)
BORE = Measure(
    _lengths(METRES_A_FOOT / 12), "inches", "mm", "diameters?|sizes?|bores?", usual=(2, 96)
)
TONNAGE = Measure(
    {
        "st|(short|us) t(ons?)?": Unit("short tons", 1),
        "tons?": Unit("short tons", 1, is_sure=False),
        "tonnes?|mg|(od|bd|d)?mt|metric t(ons?|onnes?)?": Unit("tonnes", 1 / TONNES_A_TON, True),
        _T: Unit("short tons", 1, is_sure=False),
        _KT: Unit("thousands of short tons", 1000, is_sure=False),
        "kilotonnes?": Unit("thousands of tonnes", 1000 / TONNES_A_TON, True),
        "(long|imperial) tons?": Unit("long tons", 1.12),
        "kg|kilograms?": Unit("kilograms", 0.001 / TONNES_A_TON, True),
        "lbs?|pounds": Unit("pounds", 1 / 2000),
    },
    "short tons",
    "tonnes",
    "suppl(y|ies)|tonnages?|throughputs?|flows?|quantit(y|ies)|weights?|volumes?|production",
    "a day",
    usual=(1, 20_000),
)
# To a forester, M is a thousand and MM a million.
TIMBER = Measure(
    {
        f"[mk] ?{_CUBIC_FEET}": Unit("thousands of cubic feet", 1),
        f"mm ?{_CUBIC_FEET}": Unit("millions of cubic feet", 1000),
        "ccf|cunits?": Unit("hundreds of cubic feet", 0.1),
        _CUBIC_FEET: Unit("cubic feet", 0.001),
        _CUBIC_METRES: Unit("cubic metres", 1 / CUBIC_METRES_A_MCF, True),
    },
    "mcf",
    "m3",
    "timber|stock|inventory|volumes?",
)
LUMBER = Measure(
    {
        f"[mk] ?{_BOARD_FEET}": Unit("thousands of board feet", 1),
        f"mm ?{_BOARD_FEET}": Unit("millions of board feet", 1000),
        _BOARD_FEET: Unit("board feet", 0.001),
        f"(nominal )?{_CUBIC_METRES}": Unit("nominal cubic metres", 12 / CUBIC_METRES_A_MCF, True),
    },
    "mbf",
    "m3",
    "lumber|output|production|volumes?",
    "a year",
)
PERCENT = Measure({"%|percent|pct": Unit("percent", 1)}, "percent", "percent", "grades?|slopes?")
