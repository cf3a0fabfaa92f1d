"""Decks and shorthand that the tests of marking share."""

import json
from pathlib import Path

from click.testing import CliRunner

from emulator.ui.cli import main
from tests.emulator.sample_decks import deck

ENDLESS = deck("1 X=1.", "GO TO 1", "END")


def thirds(value="X/3.", form="1X,F10.6", verb="PRINT", last="CALL EXIT"):
    read = ("READ 1,X", "1 FORMAT(F5.0)")
    return deck(*read, f"Y={value}", f"{verb} 2,Y", f"2 FORMAT({form})", last, "END")


def writes(form, verb="PRINT"):
    return deck(f"{verb} 1", f"1 FORMAT({form})", "END")


def save(**files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def invoke(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def rows(*words, **files):
    save(**files)
    result = invoke("mark", *words, "--json")
    submissions = json.loads(result.stdout)["submissions"]
    assert result.exit_code == (not all(row["passed"] for row in submissions))
    return submissions


def verdict(model, submission, *words):
    [row] = rows("model", "a", *words, model=model, a=submission)
    return f"{row['result']} {row['message']}".strip()
