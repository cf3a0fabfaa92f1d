"""The arithmetic of Tables IV to VI, from an area's timber and lumber to its chips a day."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from pyport.common.hand_arithmetic import as_written, nearest_whole
from pyport.common.unit_factors import DAYS_A_YEAR
from pyport.common.wording import percent_advice
from pyport.errors import InputError

_LARGEST = 1e12


def _check(name: str, value: float, most: float = _LARGEST) -> None:
    if not 0 <= value <= most:
        advice = percent_advice(value, most) if most == 1 else ""
        raise InputError(f"{name} must be from 0 to {most:g}, not {value:g}{advice}", field=name)


@dataclass(frozen=True)
class Area:
    """A forest, with the mills in it, whose chips would enter the network at one point."""

    name: str
    timber_mcf: float = 0.0  # uncut trees, in thousands of cubic feet
    lumber_mbf_per_year: float = 0.0  # sawn today, in thousands of board feet

    def __post_init__(self) -> None:
        _check("timber_mcf", self.timber_mcf)
        _check("lumber_mbf_per_year", self.lumber_mbf_per_year)


@dataclass(frozen=True, kw_only=True)
class Yields:
    """How timber and lumber turn into chips. The defaults are the thesis's."""

    # The thesis does not state its rate of growth, but this one fits all of Table IV.
    growth: float = 0.13  # of the standing timber, a year
    harvest: float = 0.475  # of the growth
    tons_per_mcf: float = 3.12  # of oven-dry chips, from the residue of the timber sawn
    tons_per_mbf: float = 1.68  # of oven-dry chips, from the residue of the lumber produced

    def __post_init__(self) -> None:
        _check("growth", self.growth, 1)
        _check("harvest", self.harvest, 1)
        _check("tons_per_mcf", self.tons_per_mcf)
        _check("tons_per_mbf", self.tons_per_mbf)


@dataclass(frozen=True)
class AreaSupply:
    """One area's row of Table IV (the forest) and of Table V (the mills)."""

    name: str
    timber_mcf: int
    growth_mcf_per_year: int
    harvest_mcf_per_year: int
    chips_tons_per_year: int
    chips_tpd: int
    lumber_mbf_per_year: int
    mill_chips_tons_per_year: int
    mill_chips_tpd: int


@dataclass(frozen=True)
class Supply:
    """The chips that some areas yield, and the yields that were assumed."""

    areas: tuple[AreaSupply, ...]
    yields: Yields

    @property
    def total(self) -> AreaSupply:
        """A row of totals over all the areas. It adds the rounded values, as the thesis does."""
        columns = (column.name for column in fields(AreaSupply)[1:])
        return AreaSupply("total", *(sum(getattr(a, name) for a in self.areas) for name in columns))

    def harvest_for(self, demand_tpd: float) -> float | None:
        """Return the fraction of yearly forest growth that must be cut to supply `demand_tpd`.

        Return None if the forests have no growth.
        """
        from_all_growth = self.total.growth_mcf_per_year * self.yields.tons_per_mcf / DAYS_A_YEAR
        return demand_tpd / from_all_growth if from_all_growth > 1e-9 else None


THESIS_AREAS = (
    Area("Thompson Falls", 1_218_908, 63_875),
    Area("Sandpoint", 1_391_354, 61_300),
    Area("Bonners Ferry", 1_358_855, 53_000),  # Table V has 58,000, but its chips need 53,000
    Area("Libby", 763_409, 16_100),
)
THESIS_DEMAND_TPD = 2500.0


def chip_supply(areas: Sequence[Area] = THESIS_AREAS, yields: Yields | None = None) -> Supply:
    """Work out Tables IV to VI for these areas. Each step is rounded to a whole, as in 1967."""
    yields = yields or Yields()
    return Supply(tuple(_area_supply(area, yields) for area in areas), yields)


def _area_supply(area: Area, yields: Yields) -> AreaSupply:
    timber = as_written(area.timber_mcf)
    lumber = as_written(area.lumber_mbf_per_year)
    growth = nearest_whole(timber * as_written(yields.growth))
    harvest = nearest_whole(growth * as_written(yields.harvest))
    chips = nearest_whole(harvest * as_written(yields.tons_per_mcf))
    mill_chips = nearest_whole(lumber * as_written(yields.tons_per_mbf))
    return AreaSupply(
        name=area.name,
        timber_mcf=nearest_whole(timber),
        growth_mcf_per_year=growth,
        harvest_mcf_per_year=harvest,
        chips_tons_per_year=chips,
        chips_tpd=nearest_whole(as_written(chips) / DAYS_A_YEAR),
        lumber_mbf_per_year=nearest_whole(lumber),
        mill_chips_tons_per_year=mill_chips,
        mill_chips_tpd=nearest_whole(as_written(mill_chips) / DAYS_A_YEAR),
    )
