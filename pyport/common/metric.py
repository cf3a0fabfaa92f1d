"""The thesis's units and their metric twins. A figure's unit is told by the end of its key."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pyport.common.wording import figure_of

METRES_A_FOOT = 0.3048
KM_A_MILE = 1.609344
TONNES_A_TON = 0.90718474
CUBIC_METRES_A_MCF = 1000 * METRES_A_FOOT**3
_KW_A_HORSEPOWER = 0.745699872
_TONNE_KM = TONNES_A_TON * KM_A_MILE


class _Twin(NamedTuple):
    label: str
    metric_ending: str
    metric_label: str
    factor: float


_TWINS = {
    "_per_ton_mile": _Twin("ton-mile", "_per_tonne_km", "tonne-km", 1 / _TONNE_KM),
    "lower_bound": _Twin("ton-mile", "lower_bound", "tonne-km", 1 / _TONNE_KM),
    "_per_ton_delivered": _Twin("short ton", "_per_tonne_delivered", "tonne", 1 / TONNES_A_TON),
    "_feet_per_mile": _Twin("ft/mile", "_m_per_km", "m/km", METRES_A_FOOT / KM_A_MILE),
    "_hp_per_mile": _Twin("hp/mile", "_kw_per_km", "kW/km", _KW_A_HORSEPOWER / KM_A_MILE),
    "_hp": _Twin("hp", "_kw", "kW", _KW_A_HORSEPOWER),
    "_miles": _Twin("miles", "_km", "km", KM_A_MILE),
    "_feet": _Twin("feet", "_m", "metres", METRES_A_FOOT),
    "_inches": _Twin("inches", "_mm", "mm", 25.4),
    "_tpd": _Twin("short tons a day", "_tonnes_per_day", "tonnes a day", TONNES_A_TON),
    "_tons_per_year": _Twin("short tons a year", "_tonnes_per_year", "tonnes a year", TONNES_A_TON),
    "_fps": _Twin("ft/s", "_m_per_s", "m/s", METRES_A_FOOT),
    "_gpm": _Twin("gpm", "_litres_per_s", "L/s", 3.785411784 / 60),
    "_mcf": _Twin("M cu ft", "_m3", "m3", CUBIC_METRES_A_MCF),
    "_mcf_per_year": _Twin("M cu ft/yr", "_m3_per_year", "m3/yr", CUBIC_METRES_A_MCF),
    "_mbf_per_year": _Twin("MBF/yr", "_m3_per_year", "m3/yr", CUBIC_METRES_A_MCF / 12),
}


def _ending(key: str) -> str | None:
    return next((ending for ending in _TWINS if key.endswith(ending)), None)


@dataclass(frozen=True)
class Units:
    """The units that a report is in."""

    is_metric: bool = False

    def value(self, key: str, value: Any) -> Any:
        ending = _ending(key)
        if not self.is_metric or not ending or value is None:
            return value
        if isinstance(value, list):
            return [self.value(key, one) for one in value]
        return float(f"{value * _TWINS[ending].factor:.13g}")  # or 80 km comes back as 79.999...

    def label(self, key: str) -> str:
        twin = _TWINS[_ending(key) or key]
        return twin.metric_label if self.is_metric else twin.label

    def text(self, key: str, value: float, digits: int = 4) -> str:
        return f"{figure_of(self.value(key, value), digits)} {self.label(key)}"

    def converted(self, document: Any) -> Any:
        """Rows or a document with each figure in these units, under a key that names its unit."""
        if isinstance(document, list | tuple):
            return list(map(self.converted, document))
        if not isinstance(document, dict) or not self.is_metric:
            return document
        converted = {}
        for key, value in document.items():
            if ending := _ending(key):
                converted[key.removesuffix(ending) + _TWINS[ending].metric_ending] = self.value(
                    key, value
                )
            else:
                converted[key] = self.converted(value)
        return converted


US, METRIC = Units(), Units(is_metric=True)
