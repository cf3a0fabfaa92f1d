"""A run on the emulator, with the variables as they stood after each combination and report."""

from collections.abc import Iterable
from typing import NamedTuple

from emulator.diagnostics import rejection
from harness.crosscheck.judge import Snapshots
from harness.crosscheck.variables import OPTIMUM_NAMES, SCALARS, TRIAL_NAMES, Variables
from harness.running.engines import Outputs
from harness.running.jobs import ThesisJob
from harness.running.loaded_program import LoadedProgram
from harness.running.switch_3 import Switch3

_PATIENCE = 20_000  # statements; less than a run allows, since a deck is run so many times


class MachineRun(NamedTuple):
    printer: str
    punch: str
    console: str
    cores: list[Snapshots]  # for each problem that came to a test of the switch


def record_run(job: ThesisJob, lines: int, digits: int, tests_off: int | None) -> MachineRun:
    """Run problems that all take the same insert."""
    switch_3 = Switch3(tests_off)
    cores: list[Snapshots] = []

    def look(names: Iterable[str]) -> Variables:
        return {
            name: [loaded.value(name, index) for index in range(1 if name in SCALARS else lines)]
            for name in names
        }

    def after_combination() -> bool:
        if not cores or cores[-1].optimum is not None:
            cores.append(Snapshots())
        cores[-1].trials.append(look(TRIAL_NAMES))
        return switch_3()

    def before_card() -> None:
        # The program goes back for the next problem as soon as it has reported the last.
        if cores and cores[-1].optimum is None:
            cores[-1].optimum = look(OPTIMUM_NAMES)

    printer, punch, console = (list[str]() for _ in range(3))
    outputs = Outputs(printer.append, punch.append, console.append, lambda _: None)
    loaded = LoadedProgram(job, job.data, outputs, after_combination, before_card, digits)
    if lacking := sorted({*TRIAL_NAMES, *OPTIMUM_NAMES} - loaded.variables.keys()):
        cause = f"the port is set beside Hoffman's variables, and this lacks {', '.join(lacking)}"
        raise rejection(job.program[0].path, cause)
    loaded.run(_PATIENCE)
    return MachineRun("".join(printer), "".join(punch), "".join(console), cores)
