"""Gathers the subprograms that a main program needs, as the loader did, and checks each call."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from emulator import limits
from emulator.checker.program_units import COMMON, MODE_NAMES, Unit
from emulator.checker.typed import Call, Routine
from emulator.diagnostics import Diagnostic, Report, error, plural, warning

MISSING_SUBPROGRAM = "missing subprogram"  # the `Diagnostic.topic` of the error for one

_Fact = TypeVar("_Fact")


class Program:
    """A main program, followed by all the subprograms that it needs."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self.units = tuple(units)
        self.main = units[0]
        self.callees: dict[str, Unit | Routine] = {}
        self.wild_calls: dict[Call, str] = {}  # each call that cannot work, with the reason
        self._facts: dict[object, Any] = {}

    def fact(self, find: "Callable[[Program], _Fact]") -> _Fact:
        """Return `find(self)`, calling `find` only the first time and caching its result."""
        if find not in self._facts:
            self._facts[find] = find(self)
        return cast(_Fact, self._facts[find])


class Linker(ABC):
    """Links main programs to the subprograms in `stored`. Each machine has a subclass."""

    library: Mapping[str, Routine]  # used for a name that no subprogram of the job has
    address: str  # the word for what one address holds, such as "digit"
    capacity: int  # the addresses that the system and the library left for arrays and variables

    def __init__(self, stored: Mapping[str, Unit], report: Report) -> None:
        self.stored = stored
        self.report = report

    @abstractmethod
    def not_found(self, call: Call) -> Diagnostic:
        """Return the error for a call of a subprogram that does not exist."""

    @abstractmethod
    def why_wild(self, call: Call, callee: Unit | Routine, main: Unit) -> str | None:
        """Say why this call would have sent the real machine out of control.

        Return None if the call works. A wrong number of arguments is a typical reason.
        """

    def missing(self, units: list[Unit]) -> list[Call]:
        """Return the first call of each subprogram that is neither stored nor in the library."""
        calls = (call for unit in reversed(units) for call in reversed(unit.calls))
        return [*{call.name: call for call in calls if not self.callee(call)}.values()]

    def reachable(self, main: Unit) -> list[Unit]:
        """Return a main program and every subprogram that it can reach."""
        units = [main]
        known = {main}
        for unit in units:  # the list grows as subprograms are found
            for call in unit.calls:
                if isinstance(callee := self.callee(call), Unit) and callee not in known:
                    known.add(callee)
                    units.append(callee)
        return units

    def link(self, main: Unit) -> Program:
        """Link a main program, and report what is wrong with its calls or its size."""
        units = self.reachable(main)
        program = Program(units)
        for call in self.missing(units):
            self.report(self.not_found(call)._replace(topic=MISSING_SUBPROGRAM))
        for call in (call for unit in units for call in unit.calls):
            if callee := self.callee(call):
                program.callees[call.name] = callee
                if reason := self.why_wild(call, callee, main):
                    program.wild_calls[call] = reason
                if problem := reason or (isinstance(callee, Unit) and self.mismatch(call, callee)):
                    self.report(warning(call.place, problem))
        self._check_size(units)
        return program

    def mismatch(self, call: Call, callee: Unit) -> str | None:
        """Describe the first argument that is real where its dummy is an integer, or the reverse.

        Return None if all agree.
        """
        for n, (argument, dummy) in enumerate(zip(call.arguments, callee.dummies, strict=False), 1):
            if argument.real != dummy.real and self.has_mode(argument):
                given, wanted = MODE_NAMES[argument.real], MODE_NAMES[dummy.real]
                return f"argument {n} is {given}, but {callee.name} takes {wanted}, {dummy.name}"
        return None

    def has_mode(self, argument: object) -> bool:
        """Say whether an argument is a real or an integer, and so should agree with its dummy."""
        return True

    def callee(self, call: Call) -> Unit | Routine | None:
        """Return the subprogram or library routine that a call names, or None if there is none."""
        unit = self.stored.get(call.name)
        return unit if unit and unit.keyword else self.library.get(call.name)

    def _check_size(self, units: list[Unit]) -> None:
        """Warn if the data would not fit the real machine, or report an error past our limit."""
        own = sum(size for unit in units for region, size in unit.sizes.items() if region != COMMON)
        size = own + max(unit.sizes[COMMON] for unit in units)
        if size < self.capacity:
            return
        _, place = max((u.size(s), s.place) for u in units for s in u.stored_symbols())
        needs = f"the program's arrays and variables take {plural(size, self.address)}"
        if size > limits.STORAGE_ADDRESSES:
            self.report(error(place, f"{needs}, past the limit of {limits.STORAGE_ADDRESSES:,}"))
        else:
            fit = f"beside IBM's library the real machine had room for about {self.capacity:,}"
            self.report(warning(place, f"{needs}; {fit}"))


def wrong_count(call: Call, callee: Unit) -> str | None:
    """Describe a call that has the wrong number of arguments, or return None."""
    if call.is_passed or len(call.arguments) == len(callee.dummies):
        return None
    wanted = plural(len(callee.dummies), "argument")
    return f"{callee.name} takes {wanted}, but is given {len(call.arguments)}"
