"""Runs the module `precompiling` on Pyodide under Node.js, if Node.js is installed."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

_HERE = Path(__file__).parent
_REWRITTEN = ("program.zip", "python_stdlib.zip", "pyodide-lock.json")
_SECONDS = 300


def precompiled(files: Mapping[str, bytes], warn: Callable[[str], None]) -> dict[str, bytes]:
    """Return replacements for the site's Python archives, with their modules compiled.

    If Node.js is missing or fails, call `warn` and return {}.
    """
    node = shutil.which("node")
    if node is None:
        warn("warning: without Node.js nothing is compiled ahead, so the page will start slowly")
        return {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        shutil.copy(_HERE / "precompile.mjs", folder)
        shutil.copy(_HERE / "page" / "start-dispatcher.js", folder / "start-dispatcher.mjs")
        try:
            subprocess.run(
                [node, "precompile.mjs"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_SECONDS,
                check=True,
            )
        except (subprocess.SubprocessError, OSError):
            warn(
                "warning: Node.js could not run this Pyodide, so nothing is compiled ahead. "
                "The page will start slowly, or not at all: try it before the class does"
            )
            return {}
        return {name: (folder / name).read_bytes() for name in _REWRITTEN}
