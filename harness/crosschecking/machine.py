"""Records a run on the emulator, with its variables after each combination and each report."""

from collections.abc import Iterable
from typing import NamedTuple

from emulator.diagnostics import rejection
from harness.crosschecking.judge import Snapshots
from harness.crosschecking.variables import OPTIMUM_NAMES, SCALARS, TRIAL_NAMES, Variables
from harness.running.engines import Outputs
from harness.running.jobs import ThesisJob
from harness.running.loaded_program import LoadedProgram
from harness.running.switch_3 import Switch3

# A combination is held to be endless sooner than in `run`, since a deck is run so many times.
_STATEMENTS_FOR_A_LINE = 10_000


class MachineRun(NamedTuple):
    """What a run on the emulator left on each device, and in core."""

    printer: str
    punch: str
    console: str
    snapshots: list[Snapshots]  # for each problem that came to a test of the switch


def record_run(job: ThesisJob, lines: int, digits: int, tests_off: int | None) -> MachineRun:
    """Run problems that all have so many lines, on a 1620 with a mantissa of so many digits."""
    switch_3 = Switch3(tests_off)
    snapshots: list[Snapshots] = []

    def read(names: Iterable[str]) -> Variables:
        value = loaded.variables.value
        return {
            name: [value(name, index) for index in range(1 if name in SCALARS else lines)]
            for name in names
        }

    def after_combination() -> bool:
        if not snapshots or snapshots[-1].optimum is not None:
            snapshots.append(Snapshots())
        snapshots[-1].trials.append(read(TRIAL_NAMES))
        return switch_3()

    def before_card() -> None:
        # The program goes back for the next problem as soon as it has reported the last.
        if snapshots and snapshots[-1].optimum is None:
            snapshots[-1].optimum = read(OPTIMUM_NAMES)

    printer, punch, console = (list[str]() for _ in range(3))
    outputs = Outputs(printer.append, punch.append, console.append, lambda _: None)
    loaded = LoadedProgram(job, job.data, outputs, after_combination, before_card, digits)
    lacking = sorted(
        name for name in (*TRIAL_NAMES, *OPTIMUM_NAMES) if name not in loaded.variables
    )
    if lacking:
        cause = f"the cross-check reads Hoffman's variables, and this lacks {', '.join(lacking)}"
        raise rejection(job.program[0].path, cause)
    loaded.run(_STATEMENTS_FOR_A_LINE * max(lines, 2))
    return MachineRun("".join(printer), "".join(punch), "".join(console), snapshots)
