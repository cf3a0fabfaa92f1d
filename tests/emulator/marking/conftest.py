import pytest

from tests.emulator.marking.marking import save, thirds


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(model=thirds(), three="3.\n", six="6.\n")
