"""Times `fortran1620 mark`, as a whole process, on a class of sixty and three data files.

python -m bench.marking [--rounds N]
"""

import compileall
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

from bench.emulator import ROOT, cards

CLASS_SIZE = 60
TARGET_SECONDS = 5
DATA = ("   3.   4.   5.", "  13.  14.  15.", "  2.5  3.5  4.5")


def heron(root: str = "SQRTF(P)", then: str = "GO TO 1") -> str:
    """Return a deck that prints triangles' areas. Its arguments can make it wrong or endless."""
    return cards(
        "1 READ 2,A,B,C",
        "2 FORMAT(3F5.1)",
        "3 S=(A+B+C)/2.",
        "P=S*(S-A)*(S-B)*(S-C)",
        f"AREA={root}",
        "PRINT 4,A,B,C,AREA",
        "4 FORMAT(1X,3F8.2,F12.4)",
        "5 CONTINUE",
        then,
        "END",
    )


def submissions() -> tuple[list[str], int]:
    """Return the class's decks, and how many of them are right."""
    wrong = [heron("P")] * 8 + [heron("P**(1/2)+1")] * 5 + ["\0\1\2\3"]
    endless = [heron(then="GO TO 3"), heron(then="GO TO 5")]  # Only the first one prints.
    right = [heron()] * (CLASS_SIZE - len(wrong) - len(endless))
    return right + wrong + endless, len(right)


@click.command(help=__doc__)
@click.option("--rounds", default=5, show_default=True, type=click.IntRange(min=1))
def main(rounds: int) -> None:
    compileall.compile_dir(ROOT / "emulator", quiet=1)  # pip does this as it installs.
    decks, right = submissions()
    files = {"model.f": heron(), **{f"class/{n}.f": deck for n, deck in enumerate(decks)}}
    command = [str(Path(sys.executable).with_name("fortran1620")), "mark", "model.f", "class"]
    for n, card in enumerate(DATA):
        files[f"{n}.txt"] = f"{card}\n" * 10
        command.append(f"--data={n}.txt")
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "class").mkdir()
        for name, text in files.items():
            Path(folder, name).write_text(text)
        for _ in range(rounds):
            start = time.perf_counter()
            answer = subprocess.run([*command, "--json"], cwd=folder, stdout=subprocess.PIPE)
            seconds.append(time.perf_counter() - start)
    passed = sum(row["passed"] for row in json.loads(answer.stdout)["submissions"])
    median = statistics.median(seconds)
    click.echo(f"{len(decks)} submissions, two of them endless, {passed} right: {median:.2f} s")
    if passed != right or median > TARGET_SECONDS:
        raise click.ClickException(f"{right} should pass, within {TARGET_SECONDS} s")


if __name__ == "__main__":
    main()
