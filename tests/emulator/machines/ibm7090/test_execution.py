"""The change from Python to native code, and stopping a job that has made it."""

import os
import signal
import subprocess
import sys
from unittest import mock

import pytest

import emulator
from emulator.machines.ibm7090 import execution
from emulator.machines.ibm7090.translator import Translator7090
from emulator.session import RunSettings, Session, State
from tests.emulator.machines.ibm7090.paths_of_execution import native_after, run_on_every_path
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

ORBIT = GOLDEN / "7090/programs/runge-kutta-orbit"
LOOP = deck("DO 1 I=1,30000", "DO 1 J=1,4", "1 X=X+1.", "END")


@pytest.mark.parametrize("lines", [777, 5000])
@pytest.mark.parametrize("page_size", [40, 2000])
def test_a_job_can_change_to_native_code_part_way_and_page_by_page(lines, page_size, monkeypatch):
    monkeypatch.setattr(Translator7090, "page_size", page_size)
    with native_after(lines) as calls:
        result = emulator.run(ORBIT / "job.deck", machine="7090")
    assert calls.called
    assert result.printer == (ORBIT / "printer.txt").read_text()


def test_a_long_job_changes_by_itself_even_under_a_time_limit():
    session = Session(LOOP, machine="7090", max_seconds=60, settings=RunSettings(stepping=False))
    session.run()
    assert isinstance(session._run._processor.memory.words, memoryview)
    assert session.get("X") == 120000


def test_only_the_busy_pages_are_compiled(monkeypatch):
    monkeypatch.setattr(Translator7090, "page_size", 50)
    cards = deck(*["Y=Y+1."] * 50) + LOOP
    with mock.patch.object(execution, "_source", side_effect=execution._source) as source:
        result = emulator.run(cards, machine="7090")
    assert len(source.call_args.args[0]) == 1
    assert (result.variables["X"], result.variables["Y"]) == (120000, 50)


def test_a_job_stays_in_python_where_there_is_no_wasmtime(monkeypatch):
    monkeypatch.setitem(sys.modules, "wasmtime", None)
    assert emulator.run(LOOP, machine="7090").variables["X"] == 120000


def test_a_short_job_does_not_import_wasmtime():
    script = (
        "import sys, emulator, pathlib; emulator.run(pathlib.Path(sys.argv[1]), machine='7090')"
    )
    command = [sys.executable, "-c", f"{script}; sys.exit('wasmtime' in sys.modules)"]
    assert (
        subprocess.run([*command, GOLDEN / "7090/programs/pipe-network/job.deck"]).returncode == 0
    )


def test_lights_and_variables_can_be_seen_and_set_at_a_pause():
    cards = deck("SENSE LIGHT 2", "X=1.5", "PAUSE", "IF (SENSE LIGHT 2) 1,2", "1 X=X*2.", "2 END")
    with native_after(0):
        session = Session(cards, machine="7090", settings=RunSettings(stepping=False))
        assert (session.run(), session.light(2), session.get("X")) == (State.PAUSED, True, 1.5)
        session.set("X", 4)
        assert (session.run(), session.light(2), session.get("X")) == (State.ENDED, False, 8)


@pytest.mark.parametrize(
    ("statements", "topics", "fault"),
    [
        ("DO 1 I=1,3; X=1.E30*1.E30; 1 Y=1./0.", ["overflow", "division by zero"], None),
        ("DO 1 I=1,3; 1 K=400*500+1/0", ["division by zero", "wrap"], None),
        ("I=5; J=I*4/2; K=7**9; L=1.E9", ["order", "wrap", "wrap"], None),
        (
            "X=SQRTF(-1.)+LOGF(0.)+SINF(1.E9)+0.**0",
            ["zero power", "angle", "logarithm", "root"],
            None,
        ),
        ("DO 1 I=1,9; 1 X=A(I)", ["stray", "outside core"], None),
        ("DO 1 I=1,9; 1 A(I)=1.", ["stray"], "outside the program's variables"),
        ("DO 1 I=1,2; 1 A(I)=1.; X=A(I+1)", ["spent"], None),
        ("J=-2; X=1.E-30**J", [], "halted"),
        ("I=0; GO TO I,(1); 1 CONTINUE", [], "no ASSIGN"),
        ("X=1.; PRINT 1,(I,X,I=1,9); 1 FORMAT(9(I20,F20.1))", [], "column 132"),
    ],
)
def test_both_paths_give_the_same_warnings_and_faults(statements, topics, fault):
    result = run_on_every_path(deck("DIMENSION A(2),B(2)", *statements.split("; "), "END"))
    assert [each.topic for each in result.warnings if each.topic != "unset"] == topics
    assert fault in result.fault.message if fault else result.fault is None


def test_a_stray_that_comes_back_among_the_variables_reads_them_again():
    cards = deck(
        "DIMENSION A(2),B(2)", "B(1)=5.", "I=9", "1 X=A(I)", "I=I-6", "IF(I)2,2,1", "2 END"
    )
    assert run_on_every_path(cards).variables["X"] == 5


def test_a_dummy_array_has_the_bounds_of_the_one_that_was_passed():
    cards = deck(
        "DIMENSION A(2),B(3)", "CALL S(B,3)", "CALL S(A,2)", "CALL S(A,N)", "CALL S(A,3)", "END",
        "SUBROUTINE S(X,I)", "DIMENSION X(1)", "IF(I)2,2,1", "1 X(I)=1.", "2 RETURN", "END",
    )  # fmt: skip
    (warning,) = [each for each in run_on_every_path(cards).warnings if each.topic == "stray"]
    assert warning.message == "X(3) is outside the array that was passed, and lands on B(1)"


def test_a_light_that_the_console_lacks_stays_off():
    cards = deck("SENSE LIGHT 5", "IF (SENSE LIGHT 5) 1,2", "1 K=1", "2 END")
    assert run_on_every_path(cards).variables["K"] == 0


def test_a_switch_counts_down_its_tests_and_can_be_flipped_at_a_pause():
    cards = deck(
        "1 N=N+1", "IF (SENSE SWITCH 3) 2,1", "2 IF (SENSE SWITCH 3) 3,4", "3 PAUSE",
        "IF (SENSE SWITCH 3) 4,5", "4 N=-N", "5 END",
    )  # fmt: skip
    assert run_on_every_path(cards, switches={3: 4}).variables["N"] == -5
    with native_after(0):
        session = Session(
            cards, machine="7090", switches={3: 0}, settings=RunSettings(stepping=False)
        )
        session.run()
        session.set_switch(3, False)
        assert (session.run(), session.get("N")) == (State.ENDED, 1)


def test_a_binary_record_longer_than_the_buffer_comes_back_whole():
    cards = deck(
        "DIMENSION A(600),B(600)", "DO 1 I=1,600", "1 A(I)=-I", "WRITE TAPE 2,A", "WRITE TAPE 2,I",
        "REWIND 2", "READ TAPE 2,B", "READ TAPE 2,K,L", "END",
    )  # fmt: skip
    result = run_on_every_path(cards)
    assert (result.variables["B"], result.variables["K"]) == ([*range(-1, -601, -1)], 601)
    assert "record's 1 word" in result.fault.message


@pytest.mark.parametrize(
    "endless", ["1 X=X+1.; GO TO 1", "1 REWIND 2; GO TO 1", "1 PUNCH 2,(X,I=1,2,J); 2 FORMAT(F5.1)"]
)
def test_max_seconds_stops_native_code(endless):
    with native_after(0):
        cards = deck("J=0", *endless.split("; "), "END")
        result = emulator.run(cards, machine="7090", max_seconds=0.2)
    assert "limit of 0.2 s" in result.fault.message


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_native_code_and_the_output_is_kept(number, tmp_path):
    """The warning comes after a million rounds, by which time the job is native."""
    path = tmp_path / "endless.f"
    statements = ("DO 1 I=1,1000", "DO 1 J=1,1000", "1 X=X+1.", "PRINT 2,X", "2 FORMAT(F10.0)")
    path.write_text(deck(*statements, "X=1./0.", "3 REWIND 2", "GO TO 3", "END"))
    with subprocess.Popen(
        [os.path.join(os.path.dirname(sys.executable), "fortran7090"), "run", path],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert "divided by zero" in child.stderr.readline()
            child.send_signal(number)
            assert child.wait(60) == 128 + number
        finally:
            child.kill()
        assert child.stdout.read() == " 1000000.\n"
        assert "interrupted at this statement" in child.stderr.read()
