"""Monitor I's store of programs on disk, which lasts from one job to the next."""

from emulator.cards import Place
from emulator.checker.linker import Program
from emulator.checker.loader import Loader
from emulator.checker.program_units import Unit
from emulator.diagnostics import error, warning
from emulator.machines.ibm1620.monitor import Deletion, Execution
from emulator.machines.ibm1620.program_units import Unit1620


class Loader1620(Loader):
    """Adds the ||XEQS and *DELET cards, and the programs that CALL LINK brings from the disk."""

    def begin_job(self) -> None:
        """1620: what an earlier job stored stays on the disk."""

    def obey(self, step: object) -> Unit | None:
        if isinstance(step, Deletion):
            self.stored.pop(step.name, None)
            return None
        assert isinstance(step, Execution)
        main = self.stored.get(step.name) if step.name else None
        if main is None:
            message = f"no program is stored under the name {step.name or '(blank)'}"
            fix = "compile it earlier in the deck, with *LDISK and its name in columns 7-12"
            self.report(error(Place(step.card, 7), message, fix=fix))
        return main

    def may_run(self, main: Unit) -> bool:
        if main.keyword:
            message = f"{main.name} is a subprogram, and cannot be run by itself"
            self.report(error(main.place, message, fix="compile it with ||FOR and *LDISK"))
        return not main.keyword

    def store_again(self, name: str, unit: Unit) -> str:
        return "stays"  # 1620: the disk refuses a second program with a name that it holds.

    def overlays(self, program: Program) -> dict[str, Program]:
        overlays: dict[str, Program] = {}
        programs = [program]
        for caller in programs:  # The list grows as CALL LINK reaches more programs.
            units = (unit for unit in caller.units if isinstance(unit, Unit1620))
            for place, name in (link for unit in units for link in unit.links):
                target = self.stored.get(name)
                if target is None or target.keyword:
                    self.report(warning(place, f"no main program is stored as {name}"))
                elif name not in overlays:
                    overlays[name] = self.linker.link(target)
                    programs.append(overlays[name])
        return overlays
