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

# A combination of sizes is taken to be endless after this many statements for each pipeline. The
# limit is lower than `chipline run`'s, since the cross-check runs a deck so many times.
_STATEMENTS_FOR_A_LINE = 10_000


class MachineRun(NamedTuple):
    """The text that a run on the emulator wrote on each device, and snapshots of its variables."""

    printer: str
    punch: str
    console: str
    snapshots: list[Snapshots]  # one for each problem that finished a combination of sizes


def record_run(job: ThesisJob, lines: int, digits: int, tests_off: int | None) -> MachineRun:
    """Run a job on a 1620 with a mantissa of `digits` digits, recording output and variables.

    Every problem in the job must have `lines` pipelines. SENSE SWITCH 3 is turned on after
    `tests_off` tests of it, or never if that is None. Raises `DeckError` if an edited program lacks
    a variable that is to be recorded.
    """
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
        # The program reads the next problem's first card as soon as it has finished a report.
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
