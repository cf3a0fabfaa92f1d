"""Random valid decks, against what IBM's compilers recorded for them."""

import json
import lzma

import pytest

import emulator
from tests.emulator.random_programs import random_7090_deck, random_deck
from tests.paths import GOLDEN

RECORDED = GOLDEN / "random"
BATCHES = 10
# The words of each warning about something that the machine left undefined.
UNDEFINED = (
    "before it is set",
    "lands ",
    "reads as zero",
    "another mode",
    "meant nothing",
    "rubbish",
)


@pytest.mark.parametrize("batch", range(BATCHES))
@pytest.mark.parametrize("machine", ["1620", "7090"])
def test_every_device_equals_ibms(machine, batch):
    lines = lzma.decompress((RECORDED / f"{machine}.jsonl.xz").read_bytes()).splitlines()
    assert len(lines) == 300
    for line in range(batch, len(lines), BATCHES):
        case = json.loads(lines[line])
        result = emulator.run(
            case["cards"],
            machine=machine,
            switches={int(number): tests for number, tests in case["switches"].items()},
            typed=case["typed"],
            max_statements=1_000_000 if line % 3 == 0 else None,  # which makes it step
        )
        assert result[:3] == (case["printer"], case["punch"], case["console"]), f"line {line + 1}"


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("machine", "make"), [("1620", random_deck), ("7090", random_7090_deck)])
def test_a_seed_fixes_a_deck_that_does_nothing_undefined(machine, make, seed):
    deck = make(seed)
    assert deck == make(seed) != make(seed + 1)
    result = emulator.run(deck.cards, machine=machine, switches=deck.switches, typed=deck.typed)
    assert result.fault is None
    assert not [w for w in result.warnings if any(words in w.message for words in UNDEFINED)]
