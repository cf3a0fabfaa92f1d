"""Gets the files of Pyodide that a site needs: through npm, or from a copy that the user has."""

import base64
import hashlib
import io
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
import zlib
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from emulator.diagnostics import rejection

VERSION = "314.0.8"
# This checksum is what `npm view pyodide@VERSION dist.integrity` prints.
INTEGRITY = (
    "sha512-74Wq1kXOC+CCEzAfxuRAO701nAcCMLjf8NrwvWpu8S41"
    "dVMXwXmLQ05dYB+F4e46AdnGo0oq7YHSVUpHsoarLQ=="
)

_PACKAGE = f"pyodide@{VERSION}"
_NEEDED = (
    "package.json",
    "pyodide.mjs",
    "pyodide-lock.json",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
)
_GLUE = ("pyodide.asm.mjs", "pyodide.asm.js")  # The file had the second name before version 314.
_NPM_SECONDS = 300
_OTHER_WAY = f"give --pyodide the file that `npm pack {_PACKAGE}` makes on another computer"


class Pyodide(NamedTuple):
    """A copy of Pyodide, with the content of each file by its name."""

    version: str
    files: dict[str, bytes]


def from_npm() -> Pyodide:
    """Fetch the tested version of Pyodide with npm, verify its checksum, and return it."""
    npm = shutil.which("npm")
    if npm is None:
        raise rejection("npm", f"not found; install Node.js, or {_OTHER_WAY}")
    with tempfile.TemporaryDirectory() as scratch:
        command = [
            npm,
            "pack",
            _PACKAGE,
            "--prefer-offline",
            "--ignore-scripts",
            "--fetch-retries=1",
        ]
        try:
            done = subprocess.run(
                command,
                cwd=scratch,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_NPM_SECONDS,
            )
        except subprocess.TimeoutExpired:
            cause = f"{_PACKAGE} did not arrive in {_NPM_SECONDS} seconds"
            raise rejection("npm", cause, fix=_OTHER_WAY) from None
        packed = next(Path(scratch).glob("*.tgz"), None)
        if done.returncode or packed is None:
            said = re.search(r"(?im)^npm err\S* +(.+)", done.stderr.decode(errors="replace"))
            cause = f"could not get {_PACKAGE}" + (f" ({said[1].strip()})" if said else "")
            raise rejection("npm", cause, fix=f"check the network, or {_OTHER_WAY}")
        archive = packed.read_bytes()
    if "sha512-" + base64.b64encode(hashlib.sha512(archive).digest()).decode() != INTEGRITY:
        cause = f"the {_PACKAGE} that it gave has the wrong checksum, and was not used"
        raise rejection("npm", cause, fix="see which registry `npm config get registry` names")
    return _checked(_unpacked(archive, _PACKAGE), _PACKAGE)


def from_path(path: Path) -> Pyodide:
    """Read Pyodide from its package's archive, its folder, or a folder where npm installed it."""
    if not path.is_dir():
        return _checked(_unpacked(path.read_bytes(), str(path)), str(path))
    places = [path / inner for inner in ("", "package", "pyodide", "node_modules/pyodide")]
    folder = next((place for place in places if (place / "pyodide.mjs").is_file()), path)
    found = [folder / name for name in _NEEDED + _GLUE]
    return _checked({file.name: file.read_bytes() for file in found if file.is_file()}, str(path))


def _unpacked(archive: bytes, name: str) -> dict[str, bytes]:
    """Unpack the archive into memory, so that no name in it becomes a path."""
    try:
        with tarfile.open(fileobj=io.BytesIO(archive)) as members:
            return {
                file_name: file.read()
                for member in members
                if (file_name := PurePosixPath(member.name).name) in _NEEDED + _GLUE
                and member.isfile()
                and (file := members.extractfile(member))
            }
    except (tarfile.TarError, EOFError, OSError, zlib.error):
        raise rejection(name, "it is not a whole .tgz archive", fix=_OTHER_WAY) from None


def _checked(files: dict[str, bytes], name: str) -> Pyodide:
    """Return the files as a `Pyodide`, or refuse the package `name` if it lacks one of them."""
    lacking = [file for file in _NEEDED if file not in files]
    if not files.keys() & set(_GLUE):
        lacking.append(_GLUE[0])
    if lacking:
        raise rejection(name, f"it is not Pyodide: it has no {lacking[-1]}", fix=_OTHER_WAY)
    try:
        return Pyodide(str(json.loads(files.pop("package.json"))["version"]), files)
    except (ValueError, LookupError, TypeError):
        raise rejection(name, "its package.json gives no version", fix=_OTHER_WAY) from None
