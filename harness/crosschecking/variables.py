"""Gives the port's results the FORTRAN names, so that they can be compared with the 1620's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from pyport.costs import COST_GROUPS, Costs, Duty, price
from pyport.objective import Polynomial
from pyport.search import Search, Trial

Variables = Mapping[str, Sequence[float]]
"""Values by FORTRAN name: one for each pipeline, or just one for a name in `SCALARS`."""

SCALARS = frozenset({"XTOL", "XTOP", "SUM1", "SUM2", "SUM3", "SUM4", "SUM5"})

_GROUPS = {f"X{number}": group for number, group in enumerate(COST_GROUPS, start=1)}
_COEFFICIENTS = {f"Q{number}": f"k{number}" for number in range(1, 7)}
_AFTER_TRIAL = {"HF": "friction_head", "HT": "total_head", **_GROUPS}
_OF_OPTIMUM = {
    "DOP": "diameter_inches",
    "COP": "concentration",
    "XTOPT": "cost_per_ton_mile",
    "HFOP": "friction_head",
    "HTOP": "total_head",
    **{f"{name}OP": group for name, group in _GROUPS.items()},
    "V": "velocity_fps",
    "QW": "water_gpm",
    "HPPM": "hydraulic_hp_per_mile",
    "CPI": "pipe_first_cost",
    "CPST": "pump_first_cost_1967",
    "CTINV": "first_cost_1967",
    "ANOP": "annual_expense",
}
_SUMS = {"SUM1": "CPI", "SUM2": "CPST", "SUM3": "CISS", "SUM4": "CTINV", "SUM5": "ANOP"}

TRIAL_NAMES = ("D", "C", "XT", "XTOL", *_AFTER_TRIAL)
OPTIMUM_NAMES = ("XTOP", *_OF_OPTIMUM, "CISS", *_SUMS, *_COEFFICIENTS)


@dataclass(frozen=True)
class ValuePair:
    """The value of one FORTRAN variable or array element on the 1620, and in the port."""

    name: str
    machine: float
    port: float

    @property
    def difference(self) -> float:
        """The difference between the two values, relative to the larger of them."""
        gap = abs(self.machine - self.port)
        return gap and gap / max(abs(self.machine), abs(self.port))

    def __str__(self) -> str:
        return f"{self.name} is {self.machine:.12g} on the 1620 and {self.port:.12g} in the port"


def pairs(machine: Variables, port: Variables, *names: str) -> Iterator[ValuePair]:
    """Yield the 1620's and the port's values of the named variables, or of all if none is named."""
    for name in names or port:
        for line, values in enumerate(zip(machine[name], port[name], strict=True), start=1):
            yield ValuePair(name if name in SCALARS else f"{name}({line})", *values)


def of_trial(search: Search, trial: Trial) -> Variables:
    """Return the port's values for the FORTRAN variables after one combination of pipe sizes."""
    network = search.network
    costs = price(network.rates, Duty.of(network), trial.diameter_inches, trial.concentration)
    return {
        "D": trial.diameter_inches,
        "C": trial.concentration,
        **_columns(costs, _AFTER_TRIAL),
        "XT": trial.line_costs,
        "XTOL": [trial.cost_per_ton_mile],
    }


def of_optimum(costs: Costs) -> Variables:
    """Return the port's values for the FORTRAN variables once the best design is reported."""
    values = {
        **_columns(Polynomial.of(costs.rates, costs.duty), _COEFFICIENTS),
        **_columns(costs, _OF_OPTIMUM),
        "CISS": costs.duty.terminal_first_cost.tolist(),
        "XTOP": [costs.network_cost_per_ton_mile],
    }
    return values | {total: [sum(values[column])] for total, column in _SUMS.items()}


def _columns(source: object, attributes: Mapping[str, str]) -> dict[str, list[float]]:
    """Return arrays of `source` as lists. `attributes` maps each FORTRAN name to an attribute."""
    return {name: getattr(source, attribute).tolist() for name, attribute in attributes.items()}
