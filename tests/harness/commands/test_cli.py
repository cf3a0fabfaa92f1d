import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.harness.chipline_command import chipline

CHIPLINE = [sys.executable, "-c", "from harness.commands import main; main()"]
needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="no /dev/full")


def test_version():
    assert chipline("--version").stdout == f"chipline, version {version('chipline')}\n"


def test_help_does_not_wait_for_the_heavy_libraries():
    script = (
        "import sys; from harness.commands import main; main(['--help'], standalone_mode=False); "
        "print(sorted({'numpy', 'matplotlib', 'rich'} & set(sys.modules)))"
    )
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "Table XII" in shown
    assert shown.endswith("[]\n")


def test_a_command_that_needs_no_1620_does_not_wait_for_its_compiler():
    script = (
        "import sys; from harness.commands import main; main(['supply'], standalone_mode=False); "
        "print('lark' in sys.modules)"
    )
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert shown.endswith("today.\nFalse\n")


def test_an_unknown_command_is_a_usage_error():
    assert chipline("errors").exit_code == 2


@pytest.mark.parametrize("words", [["supply"], ["--help"], ["run", "table-ix"]])
def test_a_closed_pipe_ends_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    ended = subprocess.run([*CHIPLINE, *words], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert ended.returncode == 141
    assert "error" not in ended.stderr.lower()


@pytest.mark.parametrize("closing", [">&-", "2>&-"])
def test_a_closed_standard_stream_does_not_stop_the_job(closing, tmp_path):
    words = [*CHIPLINE, "run", "table-i", "--punch", tmp_path / "cards"]
    ended = subprocess.run(["sh", "-c", f'"$@" {closing}', "sh", *words], capture_output=True)
    assert ended.returncode == 0
    assert (tmp_path / "cards").read_text().endswith(".05356\n")


@needs_full_disk
@pytest.mark.parametrize("words", [["supply"], ["run", "table-ix"]])
def test_a_full_disk_is_one_clear_line(words):
    with open("/dev/full", "w") as full:
        ended = subprocess.run([*CHIPLINE, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert ended.returncode == 1
    assert ended.stderr.lower().count("no space left on device") == 1
    assert "Traceback" not in ended.stderr


def test_ctrl_c_is_no_traceback(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("harness.commands.supply.chip_supply", interrupt)
    result = chipline("supply")
    assert (result.exit_code, result.stderr) == (130, "chipline: interrupted\n")
