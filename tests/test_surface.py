from tests.paths import ROOT
from tests.surface import surface


def test_all_that_the_released_docs_show_is_still_there(monkeypatch):
    monkeypatch.chdir(ROOT)
    released = (ROOT / "tests/released-surface.txt").read_text("utf-8").splitlines()
    assert "emulator.Result.printer" in released
    assert sorted(set(released) - surface()) == []
