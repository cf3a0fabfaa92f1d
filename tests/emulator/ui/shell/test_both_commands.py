"""What the shell promises of every command, tried on whole processes."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

FORTRAN, CHIPLINE = (str(Path(sys.executable).with_name(n)) for n in ("fortran1620", "chipline"))
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /dev")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


def paced_run(*before):
    words = [CHIPLINE, "run", "table-xi", "--printer", "out", "--punch", "-", "--pace", "0.05"]
    return subprocess.Popen([*before, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_keeps_the_files_so_far(name):
    with paced_run() as process:
        process.stdout.readline()
        process.send_signal(getattr(signal, name))
        told = process.communicate(timeout=60)[1]
    assert process.returncode == 128 + getattr(signal, name)
    assert b"interrupted" in told
    assert Path("out").read_text().strip()


def test_nohup_is_obeyed():
    with paced_run("nohup") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGHUP)
        process.communicate(timeout=60)
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("command", "words", "expected"),
    [
        (FORTRAN, "run primes --printer /dev/stdout >> log", "PRIME"),
        (FORTRAN, "run primes --printer /dev/stderr 2>> log", "PRIME"),
        (FORTRAN, "run primes --printer /dev/fd/3 3>> log", "PRIME"),
        (FORTRAN, "card primes -o log.svg >> log", "<svg"),
        (CHIPLINE, "deck table-i -o /dev/stdout >> log", "."),
        (CHIPLINE, "optimize table-i --csv /dev/stdout >> log", ","),
    ],
)
def test_a_log_that_the_shell_opened_is_added_to(command, words, expected):
    Path("log").write_text("earlier\n")
    Path("log.svg").symlink_to("/dev/stdout")
    subprocess.run(["sh", "-c", f'"$0" {words}', command], check=True)
    earlier, added = Path("log").read_text().split("\n", 1)
    assert (earlier, expected in added) == ("earlier", True)


@pytest.mark.parametrize("command", [FORTRAN, CHIPLINE])
@pytest.mark.parametrize("words", [["--help"], ["--version"], ["run", "--help"]])
def test_help_on_a_full_disk_is_one_line(command, words):
    with open("/dev/full", "w") as full:
        done = subprocess.run([command, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    told = f"{Path(command).name}: error: No space left on device\n"
    assert (done.returncode, done.stderr) == (1, told)


@pytest.mark.parametrize("command", [FORTRAN, CHIPLINE])
def test_ctrl_c_during_start_up_is_no_traceback(command, monkeypatch):
    Path("click.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    monkeypatch.setenv("PYTHONPATH", os.getcwd())
    done = subprocess.run([command, "--help"], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


def test_ctrl_c_that_a_library_reports_as_a_failed_import_is_no_traceback(monkeypatch):
    Path("matplotlib.py").write_text("raise ImportError('failed') from KeyboardInterrupt()")
    monkeypatch.setenv("PYTHONPATH", os.getcwd())
    done = subprocess.run([CHIPLINE, "plot", "1"], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"chipline: interrupted\n")


def test_a_plot_does_not_depend_on_the_users_matplotlib_settings(monkeypatch):
    words = [CHIPLINE, "plot", "4", "--format", "svg", "-o", "-"]
    plain = subprocess.run(words, capture_output=True, check=True).stdout
    Path("matplotlibrc").write_text("text.usetex: True\nfigure.facecolor: black\n")
    monkeypatch.setenv("MPLBACKEND", "inline-of-a-notebook")
    assert subprocess.run(words, capture_output=True, check=True).stdout == plain


@pytest.mark.parametrize("module", ["emulator.ui.cli", "harness.commands"])
def test_the_shell_imports_no_compiler(module):
    probe = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", probe], text=True).split()
    assert not {"lark", "numpy", "rich", "decimal", "json"} & set(loaded)
