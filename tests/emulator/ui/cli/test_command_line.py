"""fortran1620 run, check and list as whole processes: streams, files, signals and exit codes."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

COMMAND = str(Path(sys.executable).with_name("fortran1620"))
ALL_DEVICES = deck("PRINT 1", "PUNCH 1", "TYPE 1", "1 FORMAT(3H HI)", "END")
ENDLESS = deck("1 PRINT 2", "GO TO 1", "2 FORMAT(6H AGAIN)", "END")
DOUBLE = deck("TYPE 2", "ACCEPT 1,I", "J=2*I", "PRINT 1,J", "1 FORMAT(I4)", "2 FORMAT(1HN)", "END")
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


def fortran1620(*words, stdin="", **files):
    for name, text in files.items():
        Path(name).write_text(text)
    done = subprocess.run(
        [COMMAND, *words], input=stdin, capture_output=True, text=True, timeout=60
    )
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout, done.stderr


def started(text, *words, **streams):
    Path("a").write_text(text)
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
    return subprocess.Popen([COMMAND, "run", "a", *words], text=True, **streams)


def test_where_the_devices_go_by_default():
    told = " HI\n1 card punched; to keep it, add --punch FILE\n"
    assert fortran1620("run", "-", stdin=ALL_DEVICES) == (0, "HI\n", told)


def test_two_devices_may_share_a_file():
    fortran1620("run", "a", "--punch", "out", "--console", "./out", a=ALL_DEVICES, out="OLD\n")
    assert Path("out").read_text() == " HI\n HI\n"


def test_blank_lines_that_end_a_source_file_are_not_the_next_files_data():
    program = DOUBLE.replace("ACCEPT", "READ") + "\n\n"
    assert fortran1620("run", "a", "b", a=program, b="  21\n")[:2] == (0, " 42\n")


def test_an_end_is_supplied_before_a_file_that_opens_a_subprogram():
    main, called = deck("CALL S"), deck(">C", "SUBROUTINE S", "STOP", "RETURN", "END")
    status, printed, told = fortran1620("run", "a", "b", a=main, b=called)
    assert (status, printed, told.startswith("a:1:1: warning")) == (0, "STOP\n", True)


def test_every_place_gets_its_warning_however_many():
    program = deck(*(f"Y{n}=Y{n}" for n in range(30)), "END")
    assert fortran1620("run", "a", a=program)[2].count("before it is set") == 30


def test_the_listing_is_the_source_as_the_compiler_saw_it():
    fortran1620("run", "a", "--listing", "out", a="c note\n10\tx = 1. & 2.\n\tend\nDATA\n")
    assert Path("out").read_text() == "C NOTE\n10    X = 1. + 2.\n      END\n"


def test_a_job_that_fails_does_not_stop_the_next():
    jobs = deck("||JOB", "||FORX5", "X=", "END", "||||", "||JOB", "||FORX5") + ALL_DEVICES
    status, printed, told = fortran1620("run", "a", a=jobs)
    assert (status, printed, "a:3:9: error" in told) == (1, "HI\n", True)


def test_warnings_can_be_turned_off():
    assert "warning" in fortran1620("run", "a", a=deck(">CALL EXIT", "X=Y", "END"))[2]
    assert fortran1620("run", "a", "--no-warnings") == (0, "", "")


def test_check_runs_nothing():
    assert fortran1620("check", "a", a=ENDLESS) == (0, "", "")
    assert fortran1620("check", "a", a=deck("X=", "END"))[0] == 1


@pytest.mark.parametrize(
    "words",
    [
        ["--max-seconds", "nan"],
        ["--json", "--trace", "-"],
        ["--switch", "5"],
        ["--switch", "3@x"],
        ["--digits", "29"],
        ["--digits", "8,3"],
        ["-"],
    ],
)
def test_bad_usage_is_exit_2(words):
    assert fortran1620("run", "-", *words)[0] == 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["bad", "--printer", "kept", "--listing", "new"], "ERROR 38"),
        (["good", "--printer", "kept", "--punch", "new", "--console", "no/such"], "cannot write"),
        (["good", "--data", "kept", "--printer", "./kept"], "an input too"),
        (["missing.f", "--printer", "kept"], "missing.f: error: cannot read it"),
        ([".", "--printer", "kept"], "is a directory"),
    ],
)
def test_a_refusal_leaves_output_files_as_they_were(words, cause):
    files = {"bad": deck("X=", "END"), "good": ALL_DEVICES, "kept": "OLD\n"}
    status, _, told = fortran1620("run", *words, **files)
    assert (status, cause in told) == (1, True)
    assert (Path("kept").read_text(), Path("new").exists()) == ("OLD\n", False)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("text", [ALL_DEVICES, ENDLESS], ids=["short", "long"])
def test_a_full_disk_is_a_clear_error(text):
    status, _, told = fortran1620("run", "a", "--printer", "/dev/full", a=text)
    assert (status, told.count("error"), "/dev/full: error: cannot write" in told) == (1, 1, True)
    with open("/dev/full", "w") as full, started(text, stdout=full) as process:
        told = process.stderr.read()
    assert (process.returncode, told.lower().count("no space left")) == (1, 1)


@posix
def test_a_closed_pipe_ends_quietly():
    with started(ENDLESS) as process:
        assert process.stdout.readline() == "AGAIN\n"
        process.stdout.close()
        assert process.stderr.read() == ""


@posix
def test_a_closed_standard_output_is_no_fault():
    Path("a").write_text(deck("STOP", "END"))
    done = subprocess.run(["sh", "-c", '"$0" run a >&-', COMMAND], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_answers_on_standard_input_are_not_overwritten():
    Path("answers").write_text("  21\n")
    with open("answers") as answers, started(DOUBLE, "--printer", "answers", stdin=answers) as run:
        assert "an input too" in run.stderr.read()
    assert Path("answers").read_text() == "  21\n"


@posix
def test_termination_does_not_wait_for_a_reader_that_has_stopped():
    with started(ENDLESS) as process:
        assert process.stdout.readline() == "AGAIN\n"
        time.sleep(0.5)  # for the pipe to fill
        process.terminate()
        assert process.wait(timeout=60) != 0


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_names_the_card_and_keeps_the_output(number):
    looping = deck("PRINT 2", "TYPE 2", "1 GO TO 1", "2 FORMAT(3H HI)", "END")
    with started(looping, "--printer", "out") as process:
        assert process.stderr.readline() == " HI\n"
        process.send_signal(number)
        told = process.stderr.read()
    assert (process.returncode, Path("out").read_text()) == (128 + number, "HI\n")
    assert "a:3:7: error: interrupted" in told or "a:2:7: error: interrupted" in told


@posix
@pytest.mark.parametrize("answer", ["  21\n", None], ids=["answered", "ctrl-c"])
def test_accept_at_a_terminal(answer):
    keyboard, terminal = os.openpty()
    with started(DOUBLE, stdin=terminal) as process:
        assert process.stderr.readline() == "N\n"
        assert "ACCEPT" in process.stderr.readline()
        os.write(keyboard, answer.encode()) if answer else process.send_signal(signal.SIGINT)
        printed, told = process.communicate(timeout=60)
    os.close(keyboard)
    os.close(terminal)
    assert printed == " 42\n" if answer else "a:2:7: error: interrupted" in told


@posix
def test_pause_at_a_terminal_lets_the_operator_flip_a_switch():
    keyboard, terminal = os.openpty()
    program = deck("PAUSE", "IF (SENSE SWITCH 2) 1,3", "1 PRINT 2", "2 FORMAT(3H ON)", "3 END")
    with started(program, stdin=terminal, stderr=terminal) as process:
        os.write(keyboard, b"2\n")
        assert process.communicate(timeout=60)[0] == "ON\n"
    os.close(keyboard)
    os.close(terminal)


@posix
def test_accept_takes_piped_lines_and_never_waits_for_ever():
    assert fortran1620("run", "a", stdin="  21\n", a=DOUBLE) == (0, " 42\n", "N\n  21\n")
    with started(DOUBLE) as process:
        assert process.wait(timeout=60) == 1
        assert "--typed" in process.stderr.read()


@posix
def test_piped_answers_may_end_in_carriage_returns():
    twice = deck("ACCEPT 1,I,J", "K=I+J", "PRINT 1,K", "1 FORMAT(I4)", "END")
    assert fortran1620("run", "a", stdin="  21\r   4\r\x1a", a=twice)[:2] == (0, " 25\n")


def test_list_overprints_as_appendix_e_does():
    listed = fortran1620("list", str(GOLDEN / "thesis/appendix-e-27/punch.txt"))[1]
    assert "3    12.000      .26474        .04827       .05375\n" in listed
    assert fortran1620("list", "-", stdin="1A\n0B\n+ C\n\n D\n")[1] == "\fA\n\nBC\n\nD\n"


def test_run_imports_no_more_than_it_uses():
    probe = "import sys, emulator.ui.cli.run; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout
    assert "emulator.session" in loaded.split()
    assert not {"chardet", "numpy", "rich", "matplotlib", "pyport", "harness", "http"} & set(
        loaded.split()
    )


def test_json_holds_every_device_and_diagnostic_and_files_are_still_written():
    program = deck("X=Y") + ALL_DEVICES
    status, printed, told = fortran1620("run", "a", "--json", "--punch", "out", a=program)
    found = json.loads(printed)
    (warning,) = found.pop("diagnostics")
    assert found == {"printer": "HI\n", "punch": " HI\n", "console": " HI\n"}
    assert list(warning) == ["severity", "path", "line", "column", "message", "ibm", "fix"]
    assert (warning["severity"], warning["path"], warning["line"]) == ("warning", "a", 1)
    assert (status, told, Path("out").read_text()) == (0, "", " HI\n")


@pytest.mark.parametrize(("name", "ibm"), [("a", "ERROR 38"), ("missing.f", None)])
def test_json_reports_a_refusal_too(name, ibm):
    status, printed, _ = fortran1620("run", name, "--json", a=deck("X=", "END"))
    found = json.loads(printed)
    assert (status, found["printer"], [d["ibm"] for d in found["diagnostics"]]) == (1, "", [ibm])


def test_max_seconds_ends_an_endless_run_and_keeps_its_output():
    status, printed, told = fortran1620("run", "a", "--max-seconds", "0.05", a=ENDLESS)
    assert (status, printed[:6], "limit of 0.05 s" in told) == (1, "AGAIN\n", True)


@pytest.mark.parametrize(
    ("stage", "words"), [("tree", "Assignment"), ("typed", "Assign"), ("python", "def ")]
)
def test_check_shows_a_stage_of_the_compiler(stage, words):
    status, printed, _ = fortran1620("check", "a", "--show", stage, a=deck("X=1.", "END"))
    assert (status, words in printed) == (0, True)


@posix
def test_a_signal_leaves_the_old_drawing_and_no_other_file():
    Path("p.svg").write_text("old")
    draws = deck("CALL PLOT(201,0.,1.,1.,1.,0.,1.,1.,1.)", "CALL PLOT(90,1.,1.)")
    Path("a").write_text(draws + ENDLESS)
    words = [COMMAND, "run", "a", "--plotter", "p.svg"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.terminate()
        process.communicate()
    assert (process.returncode, Path("p.svg").read_text()) == (143, "old")
    assert sorted(os.listdir()) == ["a", "p.svg"]
