"""Tests Chapter II's claims about how the thesis's printed tables were computed."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from harness.verification.claims.claim import Finding, claim
from harness.verification.claims.thesis import Thesis, table_numeral, table_title
from harness.verification.printed_figures import TablePlace, printed_figures
from pyport.common.display import Table
from pyport.costs import Array, Costs
from pyport.design import Design
from pyport.exact import optimize
from pyport.network import Rates

_WHERE = "Chapter II"
_NEAR_ENOUGH = 0.005  # A figure agrees with the printed one if it is within this share of it.
_SAME_EXPENSE = 1e-4  # A closer tolerance for annual expenses, to which our rates were fitted.


class _Totals:
    """Each network's total for one column of dollars, as the thesis prints it and as computed.

    `column` names the printed column, and `figure` picks the same quantity out of a design's
    `Costs`.
    """

    def __init__(
        self, column: str, designs: Mapping[str, Design], figure: Callable[[Costs], Array]
    ) -> None:
        tables = printed_figures()
        self._printed = {
            name: _printed_total(tables[table_numeral(name)], column) for name in designs
        }
        self._computed = {name: float(figure(each.costs).sum()) for name, each in designs.items()}
        self.excesses = [self._computed[name] / self._printed[name] - 1 for name in designs]

    def agree(self, tolerance: float) -> bool:
        """Say whether each computed total matches the printed one, to a relative `tolerance`."""
        return all(abs(excess) <= tolerance for excess in self.excesses)

    def range_text(self) -> str:
        """Return the range of the computed totals' errors, as in ``-6.0% to -3.0%``."""
        ends = (f"{excess:+.1%}" for excess in (min(self.excesses), max(self.excesses)))
        return " to ".join(dict.fromkeys(ends))

    def table(self, title: str, computed_heading: str) -> Table:
        """Tabulate each network's printed total, its computed total and their difference."""
        rows = [
            (table_title(name), f"{printed:,.0f}", f"{self._computed[name]:,.0f}", f"{excess:+.1%}")
            for (name, printed), excess in zip(self._printed.items(), self.excesses, strict=True)
        ]
        return Table(("network", "as printed", computed_heading, "change"), rows, "<>>>", title)


def _printed_total(table: Mapping[TablePlace, str], column: str) -> float:
    """Return the printed total of a column. A table of one pipeline has no row of totals."""
    return float(table.get(("total", "", column)) or table["costs", "1", column])


@claim(_WHERE, "The tables were computed with the rates that Table VIII states.")
def tables_use_the_stated_rates(thesis: Thesis) -> Finding:
    def annual_expenses(designs: Mapping[str, Design]) -> _Totals:
        return _Totals("ANNUAL", designs, lambda costs: costs.annual_expense)

    rates = Rates()
    networks = thesis.networks.items()
    stated = annual_expenses({name: optimize(replace(n, rates=rates)) for name, n in networks})
    evidence = (
        f"At Table VIII's rates, the annual expenses differ from the printed ones by "
        f"{stated.range_text()}."
    )
    if thesis.rates != rates and annual_expenses(thesis.designs).agree(_SAME_EXPENSE):
        evidence += (
            f" They agree to {_SAME_EXPENSE:.2%} if the wages of a pump station over its head, "
            f"R7 / HSA, are {_wages_a_foot(thesis.rates):.3g} and not Table VIII's "
            f"{_wages_a_foot(rates):.3g}."
        )
    table = stated.table("Annual operating expense, dollars", "at Table VIII's rates")
    return Finding(stated.agree(_SAME_EXPENSE), evidence, (table,))


def _wages_a_foot(rates: Rates) -> float:
    """Return R7 / HSA: a pump station's yearly wages for each foot of head that it gives."""
    return rates.station_wages_per_year / rates.station_head_feet


@claim(_WHERE, "The tables give the pumps' power by Equation B-12, and their cost by B-17.")
def pumps_follow_their_equations(thesis: Thesis) -> Finding:
    by_equation = _Totals("PUMP", thesis.designs, lambda costs: costs.pump_first_cost)
    holds = by_equation.agree(_NEAR_ENOUGH)
    evidence = (
        "By those equations, the cost of the pump stations differs from the printed one by "
        f"{by_equation.range_text()}."
    )
    by_program = _Totals("PUMP", thesis.designs, lambda costs: costs.pump_first_cost_1967)
    if not holds and by_program.agree(_NEAR_ENOUGH):
        evidence += (
            f" The equations divide by the pumps' efficiency of "
            f"{thesis.rates.pump_efficiency:.0%}, and the program's report does not. Its search "
            "does, so no size, concentration or cost a ton-mile is affected."
        )
    return Finding(holds, evidence, (by_equation.table("Pump stations, dollars", "by B-17"),))
