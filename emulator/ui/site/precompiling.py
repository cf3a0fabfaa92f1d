"""Does once, as the site is built, what every visitor's browser would otherwise do at start-up.

That is to compile each module that start-up imports, and to build the parser's tables. Both belong
to one version of Python, so this runs on Pyodide, under Node.
"""

import importlib.util
import io
import json
import marshal
import sys
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

# A .pyc with these flags is never checked against its source, so its hash is unused (PEP 552).
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)
# These are the larger parts of Python's library that nothing on a site imports.
_UNWANTED = (
    "_pydatetime", "_pyio", "_pyrepl/", "asyncio/", "bdb", "concurrent/", "configparser", "doctest",
    "email/", "ftplib", "http/", "imaplib", "mailbox", "multiprocessing/", "optparse", "pdb",
    "pickletools", "poplib", "pydoc", "smtplib", "tarfile", "unittest/", "wsgiref/", "xml",
)  # fmt: skip


def archives(answer: Callable[[str], str]) -> dict[str, bytes]:
    """Return program.zip and python_stdlib.zip, with the modules that start-up imports compiled.

    `answer` takes one of the page's requests as JSON, and returns the reply.
    """
    _use_the_page(answer)
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    home = Path.cwd()  # This holds the cache of the parser's tables too.
    program = [(path, path.read_bytes()) for path in sorted(home.rglob("*")) if path.is_file()]
    library_path = next(Path(entry) for entry in sys.path if entry.endswith(".zip"))
    with zipfile.ZipFile(library_path) as archive:
        library = [
            (library_path / name, archive.read(name))
            for name in archive.namelist()
            if not name.endswith("/")
            and (str(library_path / name) in imported or not name.startswith(_UNWANTED))
        ]
    return {
        "program.zip": _compiled(program, home, imported),
        "python_stdlib.zip": _compiled(library, library_path, imported),
    }


def _use_the_page(answer: Callable[[str], str]) -> None:
    """Make the requests that most visitors make, so that the modules they need are imported."""

    def ask(request: str, **fields: object) -> Any:
        common = {"request": request, "session": "", "watch": "", "opened": {}}
        reply = json.loads(answer(json.dumps(common | fields)))
        if "refusal" in reply:
            raise RuntimeError(reply["refusal"])
        return reply

    for machine, deck in {deck["machine"]: deck for deck in ask("hello")["decks"]}.items():
        ask("load", text=deck["text"], machine=machine)
    ask("explain", expression="1.+2.", givens=[])
    for exercise in ask("course")["exercises"][:1]:
        ask("check", exercise=exercise["name"], text="")


def _compiled(files: Iterable[tuple[Path, bytes]], root: Path, imported: set[str | None]) -> bytes:
    """Archive the files, with each imported module's code in place of its source."""
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for path, content in files:
            name = path.relative_to(root).as_posix()
            if name.endswith(".py") and str(path) in imported:
                # Level 2 drops the docstrings, which only Pyodide's own modules read.
                level = 0 if "pyodide" in name else 2
                code = compile(content, name, "exec", dont_inherit=True, optimize=level)
                name += "c"
                content = importlib.util.MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
    return zipped.getvalue()
