"""Runs `precompiling` under Node, where there is one."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

_HERE = Path(__file__).parent
_ARCHIVES = ("program.zip", "python_stdlib.zip")
_SECONDS = 300


def precompiled(files: Mapping[str, bytes], warn: Callable[[str], None]) -> dict[str, bytes]:
    """Archives that start faster, to stand in place of those in `files`. Or none, and a warning."""
    node = shutil.which("node")
    if node is None:
        warn("warning: without Node.js nothing is compiled ahead, so the page will start slowly")
        return {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        shutil.copy(_HERE / "precompile.mjs", folder)
        shutil.copy(_HERE / "page" / "start-desk.js", folder / "start-desk.mjs")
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
        return {name: (folder / name).read_bytes() for name in _ARCHIVES}
