"""Decides whether the port agrees with the 1620 on one problem, and names the cause if not.

Two kinds of difference are excused. In a tie, the engines choose different designs that cost the
same. In a collapse, Newton's method fails to find a sensible concentration, which magnifies the
1620's truncation.
"""

from __future__ import annotations

import enum
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from harness.crosschecking import variables
from harness.crosschecking.pages import OVERFLOW, Device, FigurePair, LayoutFault, compare_lines
from harness.crosschecking.variables import ValuePair, Variables, pairs
from pyport.common.collapse import COST_CEILING
from pyport.search import Search

LONG_TOLERANCE = 1e-9  # relative, between the port's floats and the 1620 at 28 digits
TIE_TOLERANCE = 1e-5  # relative, within which two costs count as the same
_OTHER_SIZES = "the 1620's 8 digits tip the choice of sizes to try"


class Verdict(enum.IntEnum):
    """How well the port agrees with the 1620, from best to worst. Only DIVERGING is a failure."""

    IDENTICAL = 0
    WITHIN_TOLERANCE = 1
    TIE = 2
    COLLAPSED = 3
    DIVERGING = 4

    def __init__(self, rank: int) -> None:
        self.key = self.name.lower()
        self.words = self.key.replace("_", " ")


@dataclass
class Snapshots:
    """The values of the FORTRAN program's variables at set points in one problem on the 1620."""

    trials: list[Variables] = field(default_factory=list)  # after each combination of sizes
    optimum: Variables | None = None  # after the report; None if the machine never got there


@dataclass
class Findings:
    """What the comparison has found so far, in one deck or in many."""

    verdict: Verdict = Verdict.IDENTICAL
    reason: str | None = None  # the first reason that was found for that verdict
    runs: int = 0
    figures: Counter[tuple[str, Verdict]] = field(default_factory=Counter)  # by kind of figure
    # The largest difference in each kind of figure, leaving out ties and collapses.
    largest: dict[str, Decimal] = field(default_factory=dict)
    values: int = 0  # how many values of variables were compared at 28 digits
    largest_relative: float = 0.0  # the largest relative difference between those values

    def note(self, verdict: Verdict, reason: str | None = None) -> None:
        """Replace the verdict and its reason with these, if this verdict is worse."""
        if verdict > self.verdict:
            self.verdict = verdict
            self.reason = reason

    def add(self, other: Findings, place: str = "") -> None:
        """Merge other findings into these. The text `place` is put in front of their reason."""
        self.note(other.verdict, other.reason and place + other.reason)
        self.runs += other.runs
        self.figures.update(other.figures)
        for kind, difference in other.largest.items():
            self.largest[kind] = max(difference, self.largest.get(kind, difference))
        self.values += other.values
        self.largest_relative = max(self.largest_relative, other.largest_relative)


class Judge:
    """Compares the port's search on one problem with the 1620's, and records it in `findings`.

    The 1620 is run with mantissas of 28 digits and of 8. At 28, truncation can explain no
    difference, so even a collapsed search must agree. At 8, a tie or a collapse excuses only the
    printed numbers that it affects. The constructor compares the variables, and `check_output` the
    printed or punched text.
    """

    def __init__(self, search: Search, at_28_digits: Snapshots, at_8_digits: Snapshots) -> None:
        self.findings = Findings()
        self._search = search
        self._at_8_digits = at_8_digits
        # If Newton's method falls into a cycle, the port gives up, but the 1620 loops for ever.
        endless = [number for number, trial in enumerate(search.trials) if trial.endless]
        self._port_gave_up = bool(endless)
        comparable = search.trials[: endless[0]] if endless else search.trials
        self._trials = [variables.of_trial(search, trial) for trial in comparable]
        self._optimum = None if endless or not search.costs else variables.of_optimum(search.costs)

        if search.collapsed:
            self.findings.note(Verdict.COLLAPSED, search.notes[0])
        for core, digits in ((at_28_digits, 28), (at_8_digits, 8)):
            self._check_progress(core, digits)
        if self.findings.verdict is not Verdict.DIVERGING:
            self._check_28_digits(at_28_digits)
            self._check_sizes_tried()

    def _diverge(self, reason: str) -> None:
        self.findings.note(Verdict.DIVERGING, reason)

    def _check_progress(self, core: Snapshots, digits: int) -> None:
        """Record a divergence unless the 1620 got as far through the search as the port did."""
        machine = len(core.trials)
        port = len(self._trials)
        if machine < port or (machine > port and not self._port_gave_up):
            counts = f"{machine} combinations and the port {port}"
            self._diverge(f"at {digits} digits the 1620 tried {counts}")
        elif self._port_gave_up:
            if machine > port and digits == 28:
                self._diverge(f"combination {port + 1} settles on the 1620 but not in the port")
        elif core.optimum is None:
            self._diverge(f"at {digits} digits the 1620 never finished its report")
        elif self._optimum is None and core.optimum["XTOP"][0] != COST_CEILING:
            self._diverge(f"at {digits} digits the 1620 kept a combination and the port none")

    def _check_28_digits(self, core: Snapshots) -> None:
        """Compare the variables after each combination and after the report, at 28 digits."""
        for number, (machine, port) in enumerate(zip(core.trials, self._trials, strict=False), 1):
            self._check_values(pairs(machine, port), f"combination {number}")
        if core.optimum is None or self._optimum is None:
            return
        if _tied(core.optimum, self._optimum, ("DOP",), "XTOP", LONG_TOLERANCE):
            self.findings.note(Verdict.TIE, "two combinations cost the same even at 28 digits")
        else:
            self._check_values(pairs(core.optimum, self._optimum), "the optimum")

    def _check_values(self, values: Iterable[ValuePair], place: str) -> None:
        for pair in values:
            self.findings.values += 1
            self.findings.largest_relative = max(self.findings.largest_relative, pair.difference)
            if not pair.difference <= LONG_TOLERANCE:
                self._diverge(f"at 28 digits, {place}: {pair}")

    def _check_sizes_tried(self) -> None:
        """If the 8-digit 1620 tried other pipe sizes than the port, record a tie or a divergence.

        Truncation can change the choice of sizes where the cost's slope dX/dD is nearly zero at a
        size on offer. That is a tie if the final cost is the same.
        """
        if not self._other_sizes_tried:
            return
        machine = self._at_8_digits.optimum
        port = self._optimum
        # A search that was stopped has only a best so far, which depends on the order.
        if self._search.stopped or (machine and port and _agree(machine, port, "XTOP")):
            self.findings.note(Verdict.TIE, _OTHER_SIZES)
        else:
            self._diverge("the 1620 tried other sizes than the port, and found another cost")

    @property
    def _other_sizes_tried(self) -> bool:
        both = zip(self._at_8_digits.trials, self._trials, strict=False)
        return not all(_agree(machine, port, "D") for machine, port in both)

    def check_output(self, device: Device, machine: list[str], port: list[str]) -> None:
        """Compare the text that the 1620 and the port wrote on one device, for `findings`."""
        if self._port_gave_up:
            # The port gave up on a combination that never ends, so only the output before that
            # combination can be compared.
            machine = _without_blank_end(machine)
            if len(self._at_8_digits.trials) > len(self._trials):
                return
            port = port[: len(machine)]
        elif self._optimum is None:
            # No combination was cheap enough to keep, so the 1620 goes on to report variables that
            # it never set. That part of its output is not compared.
            port = _without_blank_end(port)
            machine = machine[: len(port)]
        for found in compare_lines(device, machine, port):
            if isinstance(found, FigurePair):
                self._check_figure(found)
            elif excuse := self._layout_excuse(found):
                self.findings.note(*excuse)
            else:
                self._diverge(str(found))

    def _check_figure(self, figure: FigurePair) -> None:
        """Give one printed number its verdict, and count it in `findings`."""
        verdict = Verdict.DIVERGING
        reason = str(figure)
        if figure.machine == figure.port:
            verdict = Verdict.IDENTICAL
        elif figure.difference <= figure.tolerance:
            verdict = Verdict.WITHIN_TOLERANCE
        elif excuse := self._figure_excuse(figure):
            verdict, reason = excuse
        self.findings.note(verdict, reason if verdict >= Verdict.TIE else None)
        self.findings.figures[figure.kind, verdict] += 1
        if verdict not in (Verdict.TIE, Verdict.COLLAPSED):
            largest = self.findings.largest
            largest[figure.kind] = max(figure.difference, largest.get(figure.kind, Decimal(0)))

    def _figure_excuse(self, figure: FigurePair) -> tuple[Verdict, str] | None:
        """Return the tie or collapse that explains why a printed number differs, or None."""
        if figure.section == "input":
            return None
        if figure.section != "trials":
            return self._optimum_excuse()
        # ER F8 is printed before the row that it is about, which may begin the next combination.
        numbers = (figure.trial, figure.trial + 1) if figure.kind == OVERFLOW else (figure.trial,)
        return next(filter(None, map(self._trial_excuse, numbers)), None)

    def _layout_excuse(self, fault: LayoutFault) -> tuple[Verdict, str] | None:
        """Return the tie or collapse that explains a difference in layout, or None.

        The only such difference is an ER F8 message (a number too wide for its field) in the final
        report, where the engines may be reporting different designs.
        """
        overflows = any((line or "").startswith("ER F8") for line in (fault.machine, fault.port))
        reports_optimum = fault.section not in ("input", "trials")
        return self._optimum_excuse() if overflows and reports_optimum else None

    def _trial_excuse(self, number: int) -> tuple[Verdict, str] | None:
        """Return the tie or collapse that affects the combination with this index, or None."""
        if not 0 <= number < min(len(self._trials), len(self._at_8_digits.trials)):
            return None
        machine = self._at_8_digits.trials[number]
        port = self._trials[number]
        if self._search.trials[number].collapsed:
            return Verdict.COLLAPSED, self._search.notes[0]
        if not _agree(machine, port, "D"):
            return Verdict.TIE, _OTHER_SIZES
        if _tied(machine, port, ("C",), "XTOL", TIE_TOLERANCE):
            words = "the engines stop at different concentrations, which cost the same"
            return Verdict.TIE, f"combination {number + 1}: {words}"
        return None

    def _optimum_excuse(self) -> tuple[Verdict, str] | None:
        """Return the tie or collapse that affects the report of the best design, or None."""
        machine = self._at_8_digits.optimum
        port = self._optimum
        best = self._search.best
        if machine is None or port is None or best is None:
            return None
        if best.collapsed:
            return Verdict.COLLAPSED, self._search.notes[0]
        if _tied(machine, port, ("DOP", "COP"), "XTOP", TIE_TOLERANCE):
            what = "concentrations" if _agree(machine, port, "DOP") else "sizes"
            return Verdict.TIE, f"the engines choose different {what}, which cost the same"
        if self._search.stopped and self._other_sizes_tried:
            return Verdict.TIE, _OTHER_SIZES
        return None


def _agree(machine: Variables, port: Variables, *names: str, within: float = TIE_TOLERANCE) -> bool:
    """Say whether the named variables agree on both engines, to the relative error `within`."""
    return all(pair.difference <= within for pair in pairs(machine, port, *names))


def _tied(
    machine: Variables, port: Variables, design: tuple[str, ...], cost: str, within: float
) -> bool:
    """Say whether the engines differ in the variables `design`, yet agree in `cost`."""
    same_design = _agree(machine, port, *design, within=within)
    return not same_design and _agree(machine, port, cost, within=within)


def _without_blank_end(lines: list[str]) -> list[str]:
    return "\n".join(lines).rstrip("\n").split("\n")
