"""The ways in which Windows differs, each imitated so that it can be tried anywhere."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from emulator import DeckError
from emulator.ui.cli import main
from emulator.ui.shell import files
from tests.emulator.sample_decks import deck


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def status_of(*words):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ending:
        patch.setattr("sys.argv", ["fortran1620", *words])
        patch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
        main()
    return ending.value.code


def test_accept_reads_a_pipe_that_select_cannot_poll():
    Path("a").write_text(deck("ACCEPT 1,I", "PRINT 1,I", "1 FORMAT(I4)", "END"))
    script = "import select; del select.select; from emulator.ui.cli import main; main()"
    words = [sys.executable, "-c", script, "run", "a"]
    assert subprocess.run(words, input=b"  21\r\n", capture_output=True).stdout == b" 21\n"


def test_a_new_file_is_closed_before_it_is_removed(monkeypatch):
    streams, remove = [], os.remove

    def watched_open(*args, **settings):
        if streams:
            raise PermissionError(errno.EACCES, "The file is in use")
        streams.append(open(*args, **settings))  # noqa: SIM115
        return streams[-1]

    def remove_unless_open(path):
        if any(stream.name == path and not stream.closed for stream in streams):
            raise PermissionError(errno.EACCES, "The file is in use")
        remove(path)

    monkeypatch.setattr(files, "open", watched_open, raising=False)
    monkeypatch.setattr(os, "remove", remove_unless_open)
    paths = {"printer": "new", "punch": "locked"}
    with pytest.raises(DeckError, match="in use"), files.open_outputs(paths):
        pass
    assert (len(streams), os.listdir()) == (1, [])


def test_wildcards_are_expanded_in_names_and_not_in_an_expression(capsys):
    Path("A.F").write_text(deck("END"))
    assert status_of("check", "A*F") == 0
    assert status_of("explain", "A*F", "A=6.", "F=7.") == 0
    assert "42" in capsys.readouterr().out


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 1)])
@pytest.mark.parametrize("words", [["run", "primes"], ["examples"]])
def test_a_closed_pipe_is_an_invalid_argument(words, platform, status, monkeypatch, capsys):
    class ClosedPipe(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("sys.stdout", ClosedPipe())
    monkeypatch.setattr(files, "sys", SimpleNamespace(**vars(sys) | {"platform": platform}))
    assert status_of(*words) == status
    assert bool(capsys.readouterr().err) == (status == 1)
