import errno
from pathlib import Path

import pytest

from emulator import DeckError
from emulator.ui.shell.files import read_bytes, save
from emulator.ui.shell.terminal import show_table


def test_save_refuses_an_input_under_another_name(tmp_path):
    source, link = tmp_path / "in.toml", tmp_path / "out.svg"
    source.write_text("mine")
    link.symlink_to(source)
    with pytest.raises(DeckError, match="an input too"):
        save(link, "new", [source])
    assert source.read_text() == "mine"


def test_a_failed_save_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def fill_the_disk(path, mode):
        Path(path).write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    old = tmp_path / "old.svg"
    old.write_text("old")
    monkeypatch.setattr("emulator.ui.shell.files.open", fill_the_disk, raising=False)
    with pytest.raises(DeckError, match="no space left"):
        save(old, "new")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "old")]


def test_a_file_is_read_up_to_its_limit_and_refused_beyond(tmp_path):
    (tmp_path / "a").write_text("12345")
    assert read_bytes(tmp_path / "a", 5) == b"12345"
    with pytest.raises(DeckError, match="limit of 4 bytes"):
        read_bytes(tmp_path / "a", 4)


def test_a_dumb_terminal_loses_no_figure(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    show_table(["figure"] * 12, [["1234567.890"] * 12], ">" * 12)
    assert capsys.readouterr().out.count("1234567.890") == 12
