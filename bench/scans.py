"""Scores `restore` on the scans in golden/scans/, against the cards from which each was made.

python -m bench.scans [FOLDER]...
"""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import emulator
from emulator.cards import Card
from emulator.session import load

GOLDEN = Path(__file__).resolve().parents[1] / "golden"
SCANS = GOLDEN / "scans"
MOST_STATEMENTS = 200_000
FIGURE = re.compile(r"-?\d*\.\d+(?:E[-+ ]\d\d)?|-?\d+\.?")


def score(scan: Path, with_printout: bool) -> Counter[str]:
    """Count the statements that come out right, and whether the program prints every figure.

    Statements are compared without their blanks. One is sound if each of its cards is in the scan.
    """
    machine, name = scan.stem.split("-", 1)
    case = GOLDEN / ("7090/programs" if machine == "7090" else "programs") / name
    original = load(case / "job.deck", machine=machine)
    data = list(original.jobs[-1].data)
    page = (case / "printer.txt").read_text()
    settings = case / "switches.txt"
    switches = dict.fromkeys(map(int, settings.read_text().split()), 0) if settings.exists() else {}

    printed = re.sub(" +", " ", page) if with_printout else None
    deck = emulator.restore(scan, data, printed, machine=machine, switches=switches).deck
    # A deck that is restored wrongly may loop for ever. Only the benchmarks' own cases run long.
    most = None if name.startswith("bench") else MOST_STATEMENTS
    try:
        output = emulator.run(
            deck, data, machine=machine, switches=switches, max_statements=most, max_seconds=60
        ).printer
    except emulator.DeckError:
        output = ""

    counts = Counter(programs=1, same=int(FIGURE.findall(output) == FIGURE.findall(page)))
    rules = original.language.dialect.cards
    restored = {
        _bare(statement.cards)
        for cards in load(deck, machine=machine).source_cards
        for statement in rules.statements(cards)
    }
    scanned = set(scan.read_text().replace(" ", "").splitlines())
    for statement in (each for cards in original.source_cards for each in rules.statements(cards)):
        is_sound = all(card.text.replace(" ", "") in scanned for card in statement.cards)
        kind = "sound" if is_sound else "damaged"
        counts[kind] += 1
        counts[f"{kind} right"] += _bare(statement.cards) in restored
    return counts


def _bare(cards: Iterable[Card]) -> str:
    return "".join(card.text[:5] + card.text[6:72] for card in cards).replace(" ", "")


def total(folder: Path, with_printout: bool) -> Counter[str]:
    """Add up the scores of a folder's scans."""
    return sum((score(scan, with_printout) for scan in sorted(folder.glob("*-*.txt"))), Counter())


def main(names: list[str]) -> None:
    """Print two lines for each folder: from the scan alone, and with the printout."""
    folders = [SCANS / name for name in names] or sorted(
        {s.parent for s in SCANS.glob("*/*-*.txt")}
    )
    for folder in folders:
        for with_printout in (False, True):
            start = time.process_time()
            counts = total(folder, with_printout)
            print(
                f"{folder.name}, {'with the printout' if with_printout else 'alone'}:"
                f" {counts['sound right']} of {counts['sound']} sound statements kept,"
                f" {counts['damaged right']} of {counts['damaged']} damaged ones mended,"
                f" {counts['same']} of {counts['programs']} programs print every figure,"
                f" {time.process_time() - start:.1f} s of CPU time"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
