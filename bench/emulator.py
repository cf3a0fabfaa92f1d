"""Times `run` as whole processes, beside a peer such as IBM's compiler, and shows how it scales.

    python -m bench.emulator [--peer 'COMMAND {}'] [--peer-7090 'COMMAND {}'] [--rounds N]

`{}` in a peer's command stands for a job's file; without it, the file is added last.
A job's switches follow, as --switch=N.
This needs a POSIX system, to learn each child's own peak memory.
"""

import compileall
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from emulator import limits

ROOT = Path(__file__).resolve().parents[1]
GOLDEN = ROOT / "golden"
RECORDED_JOBS = {
    "1620": [GOLDEN / "thesis" / "table-xi", *sorted(GOLDEN.glob("programs/bench-*"))],
    "7090": [*sorted(GOLDEN.glob("7090/programs/*")), *sorted(GOLDEN.glob("7090/long/*"))],
}
GROWTH = 10


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(machine: str, *words: str) -> list[str]:
    command = Path(sys.executable).with_name(f"fortran{machine}")
    return [str(command), "run", "--punch", os.devnull, *words]


def measure(command: Sequence[str]) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise click.ClickException(f"exit {child.returncode} from {shlex.join(command)}")
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def medians(commands: Sequence[Sequence[str]], rounds: int) -> list[Cost]:
    """Run the commands in turn, so that a busy moment falls on all alike. Drop the first round."""
    runs = [[measure(command) for command in commands] for _ in range(rounds + 1)][1:]
    return [
        Cost(*(statistics.median(figures) for figures in zip(*costs, strict=True)))
        for costs in zip(*runs, strict=True)
    ]


def cards(*statements: str) -> str:
    """Punch statements on cards. Digits at the start of one are its number."""
    split = (s.split(" ", 1) if s[0].isdigit() else ("", s) for s in statements)
    return "".join(f"{number:>5} {text}\n" for number, text in split)


def source_cards(count: int) -> str:
    body = [
        statement
        for n in range(1, count // 2 + 1)
        for statement in (f"IF (X-{n}.) {n},{n},{n}", f"{n} A(I)=X*{n}.+A(I)/3.")
    ]
    return cards("DIMENSION A(2)", "I=1", "X=.5", "A(1)=0.", *body, "END")


def statements_run(count: int) -> str:
    loops = (f"DO 1 I=1,{count // 1000}", "DO 1 J=1,1000")
    return cards("X=1.", *loops, "1 X=X*.999+1.", "END")


def data_cards(count: int, after_end: str = "") -> str:
    program = ("S=0.", "1 READ 2,X,Y", "S=S+X*Y", "GO TO 1", "2 FORMAT(2F10.3)", "END")
    data = "".join(f"{n / 7:10.3f}{n % 13:10.3f}\n" for n in range(count))
    return cards(*program) + after_end + data


def lines_printed(count: int) -> str:
    loops = (f"DO 1 I=1,{count // 1000}", "DO 1 J=1,1000")
    return cards("X=.5", *loops, "1 PRINT 2,I,J,X", "2 FORMAT(2I6,F10.3)", "END")


def source_at_the_limit() -> str:
    """Return a program that is close to the limits on both statements and characters."""
    body = [f"A(I)=X*{n % 999}.+A(I)" for n in range(limits.STATEMENTS - 5)]
    return cards("DIMENSION A(2)", "I=1", "X=.5", "A(1)=0.", *body, "END")


SCALED_JOBS: tuple[tuple[str, int, Callable[[int], str]], ...] = (
    ("source cards", 1_000, source_cards),
    ("statements run", 200_000, statements_run),
    ("data cards", 10_000, data_cards),
    ("lines printed", 20_000, lines_printed),
)


def show_beside_peer(
    name: str, machine: str, words: list[str], peer: str | None, rounds: int
) -> None:
    """Time one job. `words` are its deck and then its options."""
    deck, *options = words
    commands = [run(machine, *words)]
    if peer:
        theirs = shlex.split(peer if "{}" in peer else peer + " {}")
        commands.append([*(word.replace("{}", deck) for word in theirs), *options])
    ours, *others = (cost.seconds for cost in medians(commands, rounds))
    beside = "".join(f"{seconds:8.3f} s{ours / seconds:8.2f}" for seconds in others)
    click.echo(f"{name:26}{ours:8.3f} s{beside}")


def compare_transfers(peer: str | None, rounds: int) -> None:
    """Time the 7090 on jobs that mostly print or read, which are too large to keep recorded."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (
            ("10,000 lines printed", lines_printed(10_000)),
            ("10,000 data cards", data_cards(10_000, after_end="*      DATA\n")),
        ):
            (deck := Path(folder, "job.deck")).write_text(text)
            show_beside_peer(name, "7090", [str(deck)], peer, rounds)


def compare(machine: str, peer: str | None, rounds: int) -> None:
    """Check each recorded job's output, and then time it."""
    click.echo(f"\n{machine:26}{'chipline':>10}" + (f"{'peer':>10}{'ratio':>8}" if peer else ""))
    for job in RECORDED_JOBS[machine]:
        deck = str(job / "job.deck")
        switches = job / "switches.txt"
        options = (
            [f"--switch={n}" for n in switches.read_text().split()] if switches.exists() else []
        )
        printed = subprocess.run(run(machine, deck, *options), capture_output=True).stdout
        if printed != (job / "printer.txt").read_bytes():
            raise click.ClickException(f"{deck} does not print what IBM's compiler did")
        show_beside_peer(job.name, machine, [deck, *options], peer, rounds)


def extremes(rounds: int) -> None:
    """Show what --time costs, and what the largest source that is allowed costs."""
    click.echo()
    for job in RECORDED_JOBS["1620"]:
        plain = run("1620", str(job / "job.deck"))
        without, timed = medians([plain, [*plain, "--time"]], rounds)
        click.echo(f"{job.name:26}{timed.seconds / without.seconds:5.2f}x with --time")
    with tempfile.TemporaryDirectory() as folder:
        (deck := Path(folder, "largest.f")).write_text(source_at_the_limit())
        for machine in RECORDED_JOBS:
            seconds, megabytes = measure(run(machine, str(deck)))
            click.echo(f"{f'the largest source, {machine}':26}{seconds:5.1f} s{megabytes:5.0f} MB")


def scale(rounds: int) -> bool:
    """Show each job at two sizes, and say whether no cost grew faster than the job."""
    click.echo(f"\n{'job':22}{'once':>19}{'ten times':>19}{'growth':>17}")
    steady = True
    with tempfile.TemporaryDirectory() as folder:
        for name, count, write in SCALED_JOBS:
            decks = [Path(folder, f"{size}.deck") for size in (count, count * GROWTH)]
            for deck in decks:
                deck.write_text(write(int(deck.stem)))
            small, large = medians([run("1620", str(deck)) for deck in decks], rounds)
            growth = [after / before for before, after in zip(small, large, strict=True)]
            steady = steady and max(growth) <= GROWTH
            costs = "".join(
                f"{cost.seconds:10.2f} s{cost.megabytes:4.0f} MB" for cost in (small, large)
            )
            click.echo(f"{f'{count:,} {name}':22}{costs}{growth[0]:10.1f}x{growth[1]:5.1f}x")
    return steady


@click.command(help=__doc__)
@click.option("--peer", metavar="COMMAND", help="Another way to run a job, to time beside ours.")
@click.option("--peer-7090", metavar="COMMAND", help="The same, for the 7090's jobs.")
@click.option("--rounds", default=9, show_default=True, type=click.IntRange(min=1))
def main(peer: str | None, peer_7090: str | None, rounds: int) -> None:
    compileall.compile_dir(ROOT / "emulator", quiet=1)  # as pip does for an installed package
    compare("1620", peer, rounds)
    compare("7090", peer_7090, min(rounds, 3))
    compare_transfers(peer_7090, min(rounds, 3))
    extremes(rounds)
    if not scale(min(rounds, 3)):
        raise click.ClickException("time or memory grew faster than the job")


if __name__ == "__main__":
    main()
