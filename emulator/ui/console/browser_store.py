"""Keeps a copy on disk of the work that a browser has stored, so that it is there on any port.

A browser keeps a separate localStorage for each port. It shares cookies between ports, so a random
cookie names the browser here. The cookie also keeps one user of the computer from reading another's
work through the server.

The page (page/store-sync.js) sends what has changed in its localStorage, and gets back what has
changed under other ports. A revision is the page's checksum of a value.

    request  writer    a name for the one localStorage that is sending
             known     {key: revision}, as that localStorage last agreed them with this store
             changes   {key: {value, revision}}, where both are null for a key that was removed
    reply    updates   {key: {value, revision}}, for the page to store
             missing   the known keys that this store lacks, for the page to send again
"""

import hashlib
import sqlite3
from contextlib import closing
from pathlib import Path

from emulator.ui.console import bounds
from emulator.ui.console.requests import Message, Refusal, field, name_field, optional_field

_PAGE_BYTES = 4096  # SQLite's default
# A removed key stays as a row of nulls, or a port that still has the key would bring it back.
_TABLE = """
    CREATE TABLE IF NOT EXISTS entries (
        browser TEXT, key TEXT, value TEXT, revision TEXT, writer TEXT, PRIMARY KEY (browser, key)
    )
"""


class BrowserStore:
    """A SQLite file, which several consoles may use at once. It is made when first needed."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def exchange(self, cookie: str, request: object) -> Message:
        """Store a page's changes, and return those that it has yet to see."""
        if not isinstance(request, dict):
            raise Refusal("a request is a JSON object")
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.touch(mode=0o600)
            with closing(sqlite3.connect(self._path)) as database, database:
                database.execute(f"PRAGMA max_page_count = {bounds.STORE_BYTES // _PAGE_BYTES}")
                database.execute("BEGIN IMMEDIATE")
                database.execute(_TABLE)
                return _exchange(database, hashlib.sha256(cookie.encode()).hexdigest(), request)
        except UnicodeEncodeError:
            raise Refusal("the request holds text that is not Unicode") from None
        except (OSError, sqlite3.Error) as failure:
            cause = getattr(failure, "strerror", None) or str(failure)
            raise Refusal(f"cannot write {self._path}: {cause.lower()}", status=500) from None


def _exchange(database: sqlite3.Connection, browser: str, request: Message) -> Message:
    writer = name_field(request, "writer")
    known = field(request, "known", dict)
    changes = field(request, "changes", dict)
    rows = database.execute(
        "SELECT key, revision, writer FROM entries WHERE browser = ?", [browser]
    )
    stored = {key: (revision, last_writer) for key, revision, last_writer in rows}

    accepted = set()
    for key in changes:
        change = field(changes, key, dict)
        value = optional_field(change, "value", str)
        revision = optional_field(change, "revision", str)
        stored_revision, last_writer = stored.get(key, (None, None))
        # If another port has changed the key meanwhile, the page gets that value as an update, and
        # keeps both versions.
        if last_writer == writer or stored_revision in (None, revision, known.get(key)):
            row = [browser, key, value, revision, writer]
            database.execute("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?)", row)
            accepted.add(key)

    updates = {}
    for key, (revision, _) in stored.items():
        if key not in accepted and revision != known.get(key):
            query = "SELECT value FROM entries WHERE browser = ? AND key = ?"
            (value,) = database.execute(query, [browser, key]).fetchone()
            updates[key] = {"value": value, "revision": revision}
    missing = [key for key in known if key not in stored and key not in accepted]
    return {"updates": updates, "missing": missing}
