"""A deck in the console's editor gets the warnings of `chipline run`, on its own cards."""

import subprocess
import sys

import pytest

from emulator.decks.reading import read_cards
from emulator.session import RunSettings, Session, State, Watcher
from harness.running.appendix_f import hoffmans_program
from harness.running.assembled_decks import check_assembled_deck
from harness.running.jobs import thesis_job
from harness.running.shipped_files import deck_bytes
from tests.harness.chipline_command import chipline
from tests.paths import GOLDEN, ROOT

TABLE_IX = deck_bytes("table-ix").decode()


def program(insert):
    return "".join(f"{card.typed}\n" for card in hoffmans_program().cards(insert))


def data_of(case):
    return (GOLDEN / case / "job.deck").read_text().partition("      END\n")[2]


def check(text):
    return check_assembled_deck(read_cards(text, "deck"), hoffmans_program())


def all_diagnostics(text):
    """Run a deck as the console does, and collect what is said before and during the run."""
    checked = check(text)
    found = list(checked.diagnostics)

    class Operator(Watcher):
        def testing_switch(self, number):
            monitor.switch_tested(False)

    session = Session(text, settings=RunSettings(watcher=Operator()))
    monitor = checked.monitor(session, found.append)
    while session.run(1000) is not State.ENDED and not monitor.has_failed:
        monitor.check_progress()
    return found


@pytest.mark.parametrize(
    ("insert", "data", "line"),
    [
        ("insert-1-line.f", TABLE_IX.replace("403.", "  2."), 1),
        ("insert-1-line.f", TABLE_IX + TABLE_IX.replace("403.", "  2."), 11),
        ("insert-3-line.f", data_of("port/sizes-out-of-order"), 2),
        ("insert-3-line-depth-3.f", data_of("port/third-size-left-over"), 11),
        (
            "insert-3-line-depth-3.f",
            (GOLDEN / "unset-variables/no-third-size-for-line-3/data.deck").read_text(),
            1,
        ),
        ("insert-any-tree.f", data_of("trees/collapsed"), 1),
    ],
    ids=range(6),
)
def test_the_warning_is_the_commands_and_stands_on_the_decks_own_card(insert, data, line):
    (found,) = all_diagnostics(program(insert) + data)
    assert (found.path, found.line) == ("deck", program(insert).count("\n") + line)
    said = chipline("run", "-", "--depth", 3 if "depth" in insert else 2, stdin=data).stderr
    assert f"<stdin>:{line}:{found.column}: {found.severity}: {found.message}\n" in said


def test_a_search_that_never_ends_is_warned_of_once(monkeypatch):
    monkeypatch.setattr("harness.running.search_monitor.STATEMENTS_FOR_A_LINE", 700)
    found = all_diagnostics(thesis_job("table-ii").text.replace("    .005", "      0."))
    assert len(found) == 2
    assert found[1].message.endswith("this problem never gets past combination 1")


def test_a_sound_deck_has_nothing_to_be_said_of_it():
    assert all_diagnostics(thesis_job("table-x").text) == []


def test_an_error_keeps_its_place_and_its_fix():
    head = program("insert-1-line.f")
    (found,) = check(head + TABLE_IX.replace("      1.", "     12.")).diagnostics
    assert (found.severity, found.line, found.column) == ("error", head.count("\n") + 1, 6)
    assert "chipline optimize" in found.fix


def test_data_that_needs_another_insert_names_it():
    checked = check(program("insert-5-line.f") + data_of("trees/four-lines"))
    assert (checked.insert_held, checked.insert_wanted) == ("insert-5-line.f", "insert-any-tree.f")
    assert checked.monitor(None, print) is None


def test_another_program_is_not_checked():
    assert check("      READ 2,X\n    2 FORMAT (F8.0)\n      END\n      1.\n") is None


def test_the_checks_need_no_numpy_which_the_static_site_lacks():
    script = """
import sys
sys.modules["numpy"] = None
from emulator.decks.reading import read_cards
from harness.running.appendix_f import hoffmans_program
from harness.running.assembled_decks import check_assembled_deck
print(check_assembled_deck(read_cards(sys.stdin.read(), "deck"), hoffmans_program()).diagnostics)
"""
    deck = thesis_job("table-ix").text.replace("     18.     20.", "")
    done = subprocess.run(
        [sys.executable, "-c", script], input=deck, cwd=ROOT, capture_output=True, text=True
    )
    assert "the sizes end after 7" in done.stdout, done.stderr
