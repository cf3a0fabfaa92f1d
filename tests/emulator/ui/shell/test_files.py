import errno
import os
from pathlib import Path

import click
import pytest

from emulator import DeckError
from emulator.ui.shell.files import check_outputs, declare_input, read_bytes, save


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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


@pytest.fixture(params=["new", "old"])
def other_names(request):
    """Other names for the file `a`, which may or may not exist."""
    os.mkdir("sub")
    os.symlink("a", "link")
    os.symlink(".", "here")
    names = ["a", "./a", "sub/../a", "link", "here/a", Path("a").absolute()]
    if request.param == "old":
        Path("a").write_text("old")
        os.link("a", "hard")
        names.append("hard")
    return names


def test_an_output_may_not_be_an_input_under_any_name(other_names):
    for name in other_names:
        with pytest.raises(DeckError, match="an input too"):
            check_outputs({"--csv": name}, [None, "b", "a"])
        with pytest.raises(DeckError, match="an input too"):
            check_outputs({}, ["a"], streams={"--printer": name})


def test_a_whole_file_may_not_be_another_output_under_any_name(other_names):
    for name in other_names:
        with pytest.raises(click.UsageError, match="--csv and --plot name the same file"):
            check_outputs({"--csv": "a", "--xlsx": None, "--plot": name})
        with pytest.raises(click.UsageError, match="--printer and --plot name the same file"):
            check_outputs({"--plot": name}, streams={"--printer": "a"})


def test_streams_may_share_a_file_and_anything_may_share_a_device():
    check_outputs({"--csv": "b"}, ["-"], streams={"--printer": "a", "--punch": "a", "--trace": "-"})
    check_outputs({"--csv": os.devnull, "--plot": os.devnull}, [os.devnull])
    assert os.listdir() == []


def test_only_one_whole_document_is_printed():
    with pytest.raises(click.UsageError, match="--json and --csv would both print"):
        check_outputs({"--json": "-", "--csv": "-"})


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        (".", "it is a folder"),
        ("new/", "it is a folder"),
        ("missing/a", "no such folder"),
        ("x" * 300, "too long"),
    ],
)
def test_an_output_that_cannot_be_written_is_refused_beforehand(path, cause):
    with pytest.raises(DeckError, match=cause):
        check_outputs({"--csv": path})


def test_folders_are_made_on_request_but_not_over_another_output():
    with pytest.raises(click.UsageError, match="--csv names the folder that a page goes in"):
        check_outputs({"--csv": "new", "a page": "new/deep/a"}, make_folders=True)
    save("new/deep/a", "text", make_folders=True)
    assert Path("new/deep/a").read_text() == "text"


def test_an_interrupted_save_leaves_the_old_file_and_no_other():
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    Path("a").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        save("a", pieces())
    assert (os.listdir(), Path("a").read_text()) == (["a"], "old")


def test_save_follows_a_link_and_keeps_permissions():
    Path("a").write_text("old")
    os.chmod("a", 0o600)
    os.symlink("a", "link")
    save("link", iter(["n", "ew"]))
    assert (Path("a").read_text(), os.stat("a").st_mode & 0o777) == ("new", 0o600)


def test_a_declared_input_is_protected_until_its_command_ends():
    with click.Context(click.Command("any")):
        declare_input("rates")
        with pytest.raises(DeckError, match="an input too"):
            save("rates", "new")
    save("rates", "new")
    assert Path("rates").read_text() == "new"
