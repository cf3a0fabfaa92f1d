from pathlib import Path

from tests.paths import ROOT
from tests.surface import surface


def test_all_that_was_released_is_still_there(monkeypatch):
    monkeypatch.chdir(ROOT)
    released = Path("tests/released-surface.txt").read_text("utf-8").splitlines()
    assert "emulator.Result unpacks to printer punch console variables warnings fault" in released
    assert sorted(set(released) - surface()) == []
