import sys

import pytest

from pyport.common.files import decode


def test_plain_ascii_is_read_without_loading_the_detector(monkeypatch):
    monkeypatch.setitem(sys.modules, "chardet", None)  # which makes its import fail
    assert decode(b"name,length\r\n\x1a\0\0") == "name,length\r\n\x1a\0\0"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("lead", [1, 30_000])
def test_an_accent_is_read_however_far_into_the_file(encoding, lead):
    text = "name,length\n" * lead + "Café,12\n"
    assert decode(text.encode(encoding)) == text
