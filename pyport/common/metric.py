"""Converts results from US to metric units. A value's key, like `length_miles`, names its unit."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pyport.common.unit_factors import CUBIC_METRES_A_MCF, KM_A_MILE, METRES_A_FOOT, TONNES_A_TON
from pyport.common.wording import figure_of

_KW_A_HORSEPOWER = 0.745699872
_TONNE_KM = TONNES_A_TON * KM_A_MILE


class _UnitPair(NamedTuple):
    label: str
    metric_ending: str
    metric_label: str
    factor: float


_PAIRS = {
    "_per_ton_mile": _UnitPair("ton-mile", "_per_tonne_km", "tonne-km", 1 / _TONNE_KM),
    "lower_bound": _UnitPair("ton-mile", "lower_bound", "tonne-km", 1 / _TONNE_KM),
    "_per_ton_delivered": _UnitPair("short ton", "_per_tonne_delivered", "tonne", 1 / TONNES_A_TON),
    "_feet_per_mile": _UnitPair("ft/mile", "_m_per_km", "m/km", METRES_A_FOOT / KM_A_MILE),
    "_hp_per_mile": _UnitPair("hp/mile", "_kw_per_km", "kW/km", _KW_A_HORSEPOWER / KM_A_MILE),
    "_hp": _UnitPair("hp", "_kw", "kW", _KW_A_HORSEPOWER),
    "_miles": _UnitPair("miles", "_km", "km", KM_A_MILE),
    "_feet": _UnitPair("feet", "_m", "metres", METRES_A_FOOT),
    "_inches": _UnitPair("inches", "_mm", "mm", 25.4),
    "_tpd": _UnitPair("short tons a day", "_tonnes_per_day", "tonnes a day", TONNES_A_TON),
    "_tons_per_year": _UnitPair(
        "short tons a year", "_tonnes_per_year", "tonnes a year", TONNES_A_TON
    ),
    "_fps": _UnitPair("ft/s", "_m_per_s", "m/s", METRES_A_FOOT),
    "_gpm": _UnitPair("gpm", "_litres_per_s", "L/s", 3.785411784 / 60),
    "_mcf": _UnitPair("M cu ft", "_m3", "m3", CUBIC_METRES_A_MCF),
    "_mcf_per_year": _UnitPair("M cu ft/yr", "_m3_per_year", "m3/yr", CUBIC_METRES_A_MCF),
    "_mbf_per_year": _UnitPair("MBF/yr", "_m3_per_year", "m3/yr", CUBIC_METRES_A_MCF / 12),
}


def _ending(key: str) -> str | None:
    return next((ending for ending in _PAIRS if key.endswith(ending)), None)


def metric_key(key: str) -> str:
    """Return the key that a metric report uses in place of this one, such as `length_km`."""
    ending = _ending(key)
    return key.removesuffix(ending) + _PAIRS[ending].metric_ending if ending else key


@dataclass(frozen=True)
class Units:
    """The system of measurement, US or metric, in which a report gives its values."""

    is_metric: bool = False

    def value(self, key: str, value: Any) -> Any:
        """Convert a number, or a list of them, to this system from the US unit that ends `key`.

        None, or a value whose key names no unit, is returned unchanged.
        """
        ending = _ending(key)
        if not self.is_metric or not ending or value is None:
            return value
        if isinstance(value, list):
            return [self.value(key, one) for one in value]
        # Without this rounding, 80 km would come back as 79.99999999999999.
        return float(f"{value * _PAIRS[ending].factor:.13g}")

    def label(self, key: str) -> str:
        """Return the unit's name in this system for a key: `miles` or `km` for `length_miles`."""
        pair = _PAIRS[_ending(key) or key]
        return pair.metric_label if self.is_metric else pair.label

    def text(self, key: str, value: float, digits: int = 4) -> str:
        """Convert a value from the US unit that ends `key`, and format it as in ``80 km``."""
        return f"{figure_of(self.value(key, value), digits)} {self.label(key)}"

    def converted(self, document: Any) -> Any:
        """Return nested dicts and lists with their values converted and keys renamed, if metric."""
        if isinstance(document, list | tuple):
            return list(map(self.converted, document))
        if not isinstance(document, dict) or not self.is_metric:
            return document
        return {
            metric_key(key): self.value(key, value) if _ending(key) else self.converted(value)
            for key, value in document.items()
        }


US = Units()
METRIC = Units(is_metric=True)
