"""The server's copy of a browser's store, without a browser."""

import os
import stat

import pytest

from emulator.ui.console import bounds
from emulator.ui.console.browser_store import BrowserStore
from emulator.ui.console.requests import Refusal


@pytest.fixture
def path(tmp_path):
    return tmp_path / "settings" / "decks.sqlite"


@pytest.fixture
def send(path):
    """Send one port's changes. A value's revision is the value in lower case."""

    def exchange(writer, known=None, cookie="mine", **values):
        changes = {key: entry(value) for key, value in values.items()}
        request = {"writer": writer, "known": known or {}, "changes": changes}
        return BrowserStore(path).exchange(cookie, request)

    return exchange


def entry(value):
    return {"value": value, "revision": value and value.lower()}


def test_another_port_gets_a_deck_once_and_another_browser_never(send):
    assert send("one", deck="A") == {"updates": {}, "missing": []}
    assert send("two")["updates"] == {"deck": entry("A")}
    assert send("two", {"deck": "a"})["updates"] == {}
    assert send("two", cookie="theirs")["updates"] == {}


@pytest.mark.parametrize("stale", ["C", None])
def test_a_change_or_deletion_from_a_stale_port_overwrites_nothing(send, stale):
    send("one", deck="A")
    send("one", {"deck": "a"}, deck="B")
    assert send("two", {"deck": "a"}, deck=stale)["updates"] == {"deck": entry("B")}


def test_a_port_that_missed_its_own_reply_is_in_conflict_with_nobody(send):
    send("one", deck="A")
    assert send("one", deck="B")["updates"] == {}
    assert send("two")["updates"] == {"deck": entry("B")}


def test_a_deletion_reaches_other_ports_unless_they_have_edited_the_deck(send):
    send("one", deck="A")
    send("one", {"deck": "a"}, deck=None)
    assert send("two", {"deck": "a"}) == {"updates": {"deck": entry(None)}, "missing": []}
    assert send("two", {"deck": "a"}, deck="B")["updates"] == {}
    assert send("one")["updates"] == {"deck": entry("B")}


def test_a_lost_file_deletes_nothing_and_asks_for_the_decks_again(send, path):
    send("one", deck="A")
    path.unlink()
    assert send("one", {"deck": "a"}) == {"updates": {}, "missing": ["deck"]}


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such permissions")
def test_only_its_owner_can_read_the_file(send, path):
    send("one", deck="A")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_a_full_store_refuses_a_change_and_keeps_what_it_had(send, monkeypatch):
    monkeypatch.setattr(bounds, "STORE_BYTES", 50_000)
    send("one", deck="A")
    with pytest.raises(Refusal, match=r"cannot write .*decks\.sqlite: .*full"):
        send("one", deck="B" * 100_000)
    assert send("two")["updates"] == {"deck": entry("A")}


def test_a_damaged_file_is_named_and_left_alone(send, path):
    path.parent.mkdir()
    path.write_bytes(b"no database" * 100)
    with pytest.raises(Refusal, match=r"cannot write .*decks\.sqlite"):
        send("one", deck="A")
    assert path.read_bytes() == b"no database" * 100


@pytest.mark.parametrize(
    "fields",
    [{"writer": 1}, {"known": []}, {"changes": {"k": 1}}, {"changes": {"k": {"value": 1}}}],
)
def test_a_malformed_request_is_refused(path, fields):
    with pytest.raises(Refusal, match="the request needs"):
        BrowserStore(path).exchange("mine", {"writer": "", "known": {}, "changes": {}} | fields)
