"""Times `chipline run` on trees of several sizes, as whole processes: python -m bench.any_tree.

No pipe in these trees has a fixed size, so each pipeline doubles the combinations of sizes. Exits
with 1 if a tree of seven pipelines takes 3 seconds or more on the emulator.
"""

import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import click

from bench.emulator import medians
from bench.trees import large_tree
from pyport.network import Network

TARGET_LINES = 7
TARGET_SECONDS = 3.0
ENGINES = ("1620", "python")


def supplied_series(line_count: int) -> Network:
    """Make the network that is slowest to search: pipelines in series, each with a small supply.

    Every supply flows through all the pipelines below it. Being small, none is simply cheapest at
    the greatest concentration, so each needs Newton's method.
    """
    tree = large_tree("random", line_count, seed=0)
    names = [None, *(line.name for line in tree.lines)]
    lines = (
        replace(line, to=to, supply_tpd=70) for line, to in zip(tree.lines, names, strict=False)
    )
    return Network(tuple(lines))


def as_csv(network: Network) -> str:
    """Return the text of a CSV network file for a network."""
    rows = (
        f"{line.name},{line.to or ''},{line.length_miles:.1f},{line.rise_feet:.0f},"
        f"{line.supply_tpd:.0f}\n"
        for line in network.lines
    )
    return "name,to,length_miles,rise_feet,supply_tpd\n" + "".join(rows)


@click.command()
@click.option("--rounds", default=3, show_default=True, help="Take the median of so many runs.")
def main(rounds: int) -> None:
    """Time a random tree and the slowest shape, on both engines."""
    chipline = str(Path(sys.executable).with_name("chipline"))
    is_met = True
    click.echo("lines  shape    1620 seconds  port seconds")
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "network.csv")
        for line_count in (3, 5, TARGET_LINES, 9):
            shapes = {
                "random": large_tree("random", line_count, seed=1),
                "series": supplied_series(line_count),
            }
            for shape, network in shapes.items():
                sheet.write_text(as_csv(network))
                words = [chipline, "run", str(sheet), "--punch", os.devnull, "--engine"]
                on_1620, in_port = medians([[*words, engine] for engine in ENGINES], rounds)
                is_late = line_count == TARGET_LINES and on_1620.seconds >= TARGET_SECONDS
                is_met = is_met and not is_late
                row = f"{line_count:5}  {shape}  {on_1620.seconds:13.2f}  {in_port.seconds:12.2f}"
                click.echo(row + ("  MISSED" if is_late else ""))
    sys.exit(0 if is_met else 1)


if __name__ == "__main__":
    main()
