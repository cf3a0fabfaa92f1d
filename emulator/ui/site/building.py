"""Gathers a site's files: the console's page, Pyodide, and our Python in one archive."""

import importlib.metadata
import importlib.util
import io
import json
import zipfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer
from emulator.ui.console.page_files import CONTENT_POLICY, page_files
from emulator.ui.site.in_browser import DESK_FILE
from emulator.ui.site.node import precompiled
from emulator.ui.site.pyodide import Pyodide

_OURS = ("emulator", "harness", "pyport")
_OWN_PAGE = Path(__file__).with_name("page")
_FETCHED = ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json", "program.zip")
_HEAD = f"""\
  <meta http-equiv="Content-Security-Policy" content="{CONTENT_POLICY}">
  <script defer src="from-a-file.js"></script>
  <title>"""
_NOTICE = """\
This site holds Pyodide {}, under the Mozilla Public License 2.0. Its source is at
https://github.com/pyodide/pyodide. It includes Python, under the PSF License.
The licences of the other libraries are in program.zip, under licences/.
"""


def site_files(
    decks: Sequence[CatalogueDeck],
    preparer: DeckPreparer,
    pyodide: Pyodide,
    warn: Callable[[str], None],
) -> dict[str, bytes]:
    """By name, and in an order to write them in: the page that asks for the others is last."""
    files = pyodide.files | {"program.zip": _program(decks, preparer)}
    files |= precompiled(files, warn)
    # Some hosts do not know that .mjs is JavaScript.
    files = {name.replace(".mjs", ".js"): content for name, content in files.items()}
    files["sizes.json"] = json.dumps({name: len(files[name]) for name in _FETCHED}).encode()
    files["NOTICE.txt"] = _NOTICE.format(pyodide.version).encode()
    files |= page_files() | {path.name: path.read_bytes() for path in _OWN_PAGE.glob("*.js")}
    index = files.pop("index.html").replace(b"  <title>", _HEAD.encode(), 1)
    return files | {"index.html": index}


def _program(decks: Sequence[CatalogueDeck], preparer: DeckPreparer) -> bytes:
    plan = {
        "decks": [deck._asdict() for deck in decks],
        "preparer": f"{type(preparer).__module__}:{type(preparer).__name__}",
        "arguments": preparer.arguments,
    }
    files = {DESK_FILE: json.dumps(plan).encode()} | preparer.files
    for library in ("emulator", "lark", *preparer.libraries):
        files.update(_library(library))
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return zipped.getvalue()


def _library(name: str) -> Iterator[tuple[str, bytes]]:
    """The package as it is installed here, so that the site runs the same code."""
    spec = importlib.util.find_spec(name)
    assert spec and spec.origin
    folder = Path(spec.origin).parent
    for path in sorted(folder.rglob("*")):
        if path.suffix in (".py", ".lark"):
            yield path.relative_to(folder.parent).as_posix(), path.read_bytes()
    for file in [] if name in _OURS else importlib.metadata.files(name) or []:
        if file.name.startswith("LICENSE"):
            yield f"licences/{name}.txt", file.read_binary()
