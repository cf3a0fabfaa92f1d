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

# The flags of a .pyc that is never checked against its source, and an unused hash (PEP 552).
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)
# The larger parts of Python's library that no deck could call for.
_UNWANTED = ("_pyrepl/", "email/", "http/", "multiprocessing/", "pydoc", "unittest/", "xml")


def archives(answer: Callable[[str], str]) -> dict[str, bytes]:
    _load_a_deck_on_each_machine(answer)
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    home = Path.cwd()  # which holds the cache of the parser's tables too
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


def _load_a_deck_on_each_machine(answer: Callable[[str], str]) -> None:
    decks = json.loads(answer('{"request": "hello"}'))["decks"]
    for machine, deck in {deck["machine"]: deck for deck in decks}.items():
        order = {"request": "load", "session": "", "watch": "", "opened": {}}
        reply = json.loads(answer(json.dumps(order | {"text": deck["text"], "machine": machine})))
        if "refusal" in reply:
            raise RuntimeError(reply["refusal"])


def _compiled(files: Iterable[tuple[Path, bytes]], root: Path, imported: set[str | None]) -> bytes:
    """An archive of the files, with each imported module's code in place of its source."""
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for path, content in files:
            name = path.relative_to(root).as_posix()
            if name.endswith(".py") and str(path) in imported:
                code = compile(content, name, "exec", dont_inherit=True)
                name += "c"
                content = importlib.util.MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
    return zipped.getvalue()
