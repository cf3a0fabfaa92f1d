import os
import select
import subprocess
import sys

import pytest

from harness.running.switch_3 import Switch3

termios = pytest.importorskip("termios")

# Opening its terminal by name makes it the new session's own, as a login does.
CHIPLINE = "import os; os.close(os.open(os.ttyname(0), os.O_RDWR))"
CHIPLINE += "; from harness.commands import main; main()"


@pytest.fixture
def terminal():
    ends = os.openpty()
    yield ends
    for end in ends:
        os.close(end)


def start(terminal, *words):
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal[1])
    command = [sys.executable, "-c", CHIPLINE, "run", *words]
    return subprocess.Popen(command, start_new_session=True, **streams)


def read_until(terminal, mark):
    shown = ""
    while mark not in shown:
        assert select.select([terminal[0]], [], [], 60)[0], shown
        shown += os.read(terminal[0], 4096).decode()
    return shown


def test_a_scripted_switch_comes_on_after_so_many_tests():
    switch = Switch3(on_after_tests=2)
    assert [switch() for _ in range(4)] == [False, False, True, True]


@pytest.mark.parametrize("engine", ["1620", "python"])
def test_the_operator_flips_the_switch_during_the_run(terminal, engine):
    settings = termios.tcgetattr(terminal[1])
    with start(terminal, "table-xi", "--engine", engine, "--pace", "0.25") as process:
        shown = read_until(terminal, "XTOL")
        os.write(terminal[0], b"3")
        shown += read_until(terminal, "--punch FILE")
    assert process.returncode == 0
    searched, _, reported = shown.partition("SENSE SWITCH 3 is on")
    assert 1 <= searched.count("      5     1") < 32
    assert reported.split("\n", 1)[1].lstrip().startswith("OPTIMUM CONDITIONS")
    assert termios.tcgetattr(terminal[1]) == settings


def test_a_command_typed_ahead_is_left_for_the_shell(terminal):
    os.write(terminal[0], b"chipline plot 3\n")
    with start(terminal, "table-ix"):
        assert "SENSE SWITCH" not in read_until(terminal, "--punch FILE")
    assert os.read(terminal[1], 99) == b"chipline plot 3\n"


def test_a_terminal_is_shown_how_far_the_run_has_got_and_is_left_clean(terminal):
    with start(terminal, "table-ii", "--pace", "0.1"):
        shown = read_until(terminal, "--punch FILE")
    assert "\rcombination 8 of 8" in shown
    on_screen = [line.rpartition("\r")[2] for line in shown.split("\r\n")]
    assert not [line for line in on_screen if "combination 8" in line]
