"""Time and memory of the exact method, beside enumeration with SciPy: python -m bench.optimiser.

Each solve has a fresh process, so that its peak memory is its own. Times are CPU seconds for the
solve alone. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import itertools
import math
import multiprocessing
import os
import resource
import sys
import time
from dataclasses import dataclass

import click

from bench.trees import KINDS, large_tree

TARGET_GAP = 1e-4
TARGET_SECONDS = {100: 1.0, 1000: 10.0}
TARGET_MEGABYTES = 500

_ENUMERATED_LINES = (1, 2, 3, 4, 5, 7, 10)


@dataclass(frozen=True)
class Measurement:
    """The CPU time and peak memory of one optimisation, and its relative gap to the lower bound."""

    seconds: float
    megabytes: float
    gap: float


def measure(kind: str, line_count: int, seed: int, gap: float) -> Measurement:
    """Optimise one random tree in this process, and return the time and memory that it took."""
    from pyport.exact import optimize

    network = large_tree(kind, line_count, seed)
    started = time.process_time()
    design = optimize(network, gap=gap)
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measurement(
        seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), design.gap
    )


def _exact_table(trees: int, gap: float) -> bool:
    """Print the exact method's measurements, and return whether every target was met."""
    click.echo(f"Exact method at a gap of {gap:g}: the worst of {trees} trees of each kind")
    click.echo("lines  kind     seconds  peak MB      gap")
    met = True
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for line_count, kind in itertools.product(TARGET_SECONDS, KINDS):
            runs = [pool.apply(measure, (kind, line_count, seed, gap)) for seed in range(trees)]
            seconds = max(run.seconds for run in runs)
            megabytes = max(run.megabytes for run in runs)
            reached = max(run.gap for run in runs)
            over = seconds >= TARGET_SECONDS[line_count] or megabytes >= TARGET_MEGABYTES
            missed = reached > gap or (over and gap >= TARGET_GAP)
            met = met and not missed
            row = f"{line_count:5}  {kind:7} {seconds:8.2f} {megabytes:8.0f} {reached:8.1e}"
            click.echo(row + ("  MISSED" if missed else ""))
    return met


def _enumeration_table(patience: float, gap: float) -> None:
    """Print the exact method's time beside brute force's, for trees of growing size.

    Brute force is stopped after `patience` seconds on a tree, and its full time is projected.
    """
    from bench.brute_force import BruteForce
    from pyport.exact import optimize

    click.echo("\nEvery combination of nine sizes, each solved by SciPy, on one scaled tree")
    click.echo("lines   combinations  exact seconds  SciPy seconds  exact cost / SciPy's - 1")
    for line_count in _ENUMERATED_LINES:
        network = large_tree("scaled", line_count, seed=0)
        started = time.process_time()
        cost = optimize(network, gap=gap).cost_per_ton_mile
        exact_seconds = time.process_time() - started

        solver = BruteForce(network)
        total = len(network.sizes_inches) ** line_count
        least = math.inf
        tried = 0
        started = time.process_time()
        for sizes in itertools.product(network.sizes_inches, repeat=line_count):
            least = min(least, solver.least_cost_of(sizes))
            tried += 1
            if time.process_time() - started > patience:
                break
        seconds = (time.process_time() - started) * total / tried
        outcome = f"{cost / least - 1:+.0e}" if tried == total else f"time projected from {tried:,}"
        shown = f"{seconds:,.2f}" if seconds < 100 else f"{seconds:,.0f}"
        click.echo(f"{line_count:5} {total:14,} {exact_seconds:14.2f} {shown:>14}  {outcome}")


@click.command(help=__doc__)
@click.option("--trees", type=click.IntRange(min=1), default=3, show_default=True)
@click.option("--gap", default=TARGET_GAP, show_default=True)
@click.option("--patience", default=20.0, show_default=True, help="Seconds for each enumeration.")
def main(trees: int, gap: float, patience: float) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads spin, and would count as CPU time
    met = _exact_table(trees, gap)
    _enumeration_table(patience, gap)
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
