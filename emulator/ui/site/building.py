"""Gathers a site's files: the console's page, Pyodide, and our Python in one archive.

All but index.html go in a folder whose name is made from their content. A browser therefore never
mixes the cached files of one build with the fresh files of another.
"""

import base64
import hashlib
import importlib.metadata
import importlib.util
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from emulator.ui.console.catalogue import DeckPreparer
from emulator.ui.console.content import PageContent
from emulator.ui.console.page_files import CONTENT_POLICY, page_files
from emulator.ui.site.in_browser import CHARDET_ARCHIVE, PLAN_FILE
from emulator.ui.site.node import precompiled
from emulator.ui.site.pyodide import Pyodide

_OURS = ("emulator", "harness", "pyport")
_LIBRARIES = ("emulator", "lark")
# These folders serve only the command line, and would make every visitor wait for them.
COMMAND_LINE_ONLY = (
    "emulator/printouts/", "emulator/restoring/", "emulator/ui/cli/", "emulator/ui/debugger/",
    "harness/commands/", "harness/comparing/", "harness/crosschecking/", "harness/optimizing/",
    "harness/reporting/", "harness/verification/", "lark/tools/",
    "pyport/comparison/", "pyport/design/", "pyport/drawing/", "pyport/exact/",
)  # fmt: skip
_LIBRARY_SUFFIXES = (".py", ".lark", ".bin")  # chardet keeps its models in .bin files.
_OWN_PAGE = Path(__file__).with_name("page")
_WATCHDOG = "watchdog.js"
_FETCHED = ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json", "program.zip")
_NOTICE = """\
This site holds Pyodide {}, under the Mozilla Public License 2.0. Its source is at
https://github.com/pyodide/pyodide. It includes Python, under the PSF License.
The licences of the other libraries are in {}/program.zip, under licences/.
"""


def site_files(
    content: PageContent, preparer: DeckPreparer, pyodide: Pyodide, warn: Callable[[str], None]
) -> dict[str, bytes]:
    """Return the content of each of the site's files, by its path.

    index.html comes last, so that it is written only after the files that it links to.
    """
    files = pyodide.files | {"program.zip": _program(content, preparer)}
    files |= precompiled(files, warn)
    # Some hosts do not know that .mjs is JavaScript.
    files = {name.replace(".mjs", ".js"): data for name, data in files.items()}
    files["sizes.json"] = json.dumps({name: len(files[name]) for name in _FETCHED}).encode()
    files |= page_files() | {path.name: path.read_bytes() for path in _OWN_PAGE.glob("*.js")}
    version = _version(files)
    index = files.pop("index.html").decode()
    watchdog = files.pop(_WATCHDOG).decode().replace("\r", "")
    return {f"{version}/{name}": data for name, data in files.items()} | {
        "NOTICE.txt": _NOTICE.format(pyodide.version, version).encode(),
        "index.html": _index(index, watchdog, version, files).encode(),
    }


def _version(files: Mapping[str, bytes]) -> str:
    """Return the name of the folder for these files, which changes whenever their content does."""
    digest = hashlib.sha256()
    for name, data in sorted(files.items()):
        digest.update(name.encode() + hashlib.sha256(data).digest())
    return f"v-{digest.hexdigest()[:12]}"


def _index(html: str, watchdog: str, version: str, files: Mapping[str, bytes]) -> str:
    """Return index.html with its links pointed into the folder `version`, and a content policy.

    The script `watchdog`, which names a missing file, goes into the page itself. It then runs even
    if the host can serve no script, and the policy admits it by its hash.
    """
    html = re.sub(
        r'\b(href|src)="([^"]+)"',
        lambda link: f'{link[1]}="{version}/{link[2]}"' if link[2] in files else link[0],
        html,
    )
    checksum = base64.b64encode(hashlib.sha256(watchdog.encode()).digest()).decode()
    policy = f"{CONTENT_POLICY}; script-src 'self' 'sha256-{checksum}'"
    head = (
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        f'  <script data-version="{version}" data-files="{" ".join(sorted(files))}">'
        f"{watchdog}</script>\n"
        f'  <script type="module" src="{version}/delivery.js"></script>\n  <title>'
    )
    return html.replace("<title>", head, 1)


def _program(content: PageContent, preparer: DeckPreparer) -> bytes:
    """Return program.zip: the Python packages that the page runs, and its decks and course."""
    plan = {
        "decks": [deck._asdict() for deck in content.decks],
        "course": content.course,
        "preparer": f"{type(preparer).__module__}:{type(preparer).__name__}",
        "arguments": preparer.arguments,
    }
    files = {PLAN_FILE: json.dumps(plan).encode()} | preparer.files
    for library in dict.fromkeys((*_LIBRARIES, *preparer.libraries)):
        files.update(_library(library))
    chardet = dict(_library("chardet"))
    files |= {name: data for name, data in chardet.items() if name.startswith("licences/")}
    return _zipped(files | {CHARDET_ARCHIVE: _zipped(chardet)})


def _zipped(files: Mapping[str, bytes]) -> bytes:
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return zipped.getvalue()


def _library(name: str) -> Iterator[tuple[str, bytes]]:
    """Yield the path and content of each file that the site needs of an installed package."""
    spec = importlib.util.find_spec(name)
    assert spec and spec.origin
    folder = Path(spec.origin).parent
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder.parent).as_posix()
        if path.suffix in _LIBRARY_SUFFIXES and not inner.startswith(COMMAND_LINE_ONLY):
            yield inner, path.read_bytes()
    for file in [] if name in _OURS else importlib.metadata.files(name) or []:
        if file.name.startswith("LICEN"):
            yield f"licences/{name}.txt", file.read_binary()
