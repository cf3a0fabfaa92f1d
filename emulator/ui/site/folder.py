"""Writes a site's files into a folder, and changes nothing there that it did not write itself.

A list in the folder gives the checksum of each file written. A file that is not on the list, or has
been edited since, is the user's.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from emulator.diagnostics import rejection
from emulator.ui.shell.files import AnyPath, check_outputs, save

LIST_NAME = "chipline-site.json"
_LIST_VERSION = 1
_ELSEWHERE = "name a new or empty folder"


def check_folder(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier site.

    Hidden entries do not count, so a fresh clone of a repository will do.
    """
    if not os.path.lexists(folder):
        return
    if not folder.is_dir():
        raise rejection(str(folder), "it is not a folder", fix=_ELSEWHERE)
    if os.path.lexists(folder / LIST_NAME):
        _listed(folder)
    elif others := sorted(name for name in os.listdir(folder) if not name.startswith(".")):
        cause = f"it is not a site from this command, and holds other things, such as {others[0]}"
        raise rejection(str(folder), cause, fix=_ELSEWHERE)


def write_site(folder: Path, files: Mapping[str, bytes], inputs: Iterable[AnyPath] = ()) -> None:
    """Write a site's files in the order given, and then remove those of the last build.

    A file that is among `inputs`, or that the user has made or edited, is never overwritten.
    """
    check_folder(folder)
    check_outputs({name: folder / name for name in files}, inputs, make_folders=True)
    ours = {name for name, sums in _listed(folder).items() if _checksum_at(folder, name) in sums}
    for name, content in files.items():
        is_there = os.path.lexists(folder / name) and _checksum_at(folder, name) != _sum(content)
        if (is_there and name not in ours) or not _is_inside(folder, name):
            cause = "it is not as this command wrote it, and will not be overwritten"
            raise rejection(str(folder / name), cause, fix=f"move it away, or {_ELSEWHERE}")
    # Old and new are both listed meanwhile, so that an interrupted build can be run again.
    old = {name: [_checksum_at(folder, name)] for name in ours}
    new = {name: [_sum(content)] for name, content in files.items()}
    _write_list(folder, {name: [*old.get(name, []), *new.get(name, [])] for name in old | new})
    for name, content in files.items():
        save(folder / name, content, make_folders=True)
    for name in ours - files.keys():
        (folder / name).unlink()
        with suppress(OSError):  # This fails until the folder is empty.
            (folder / name).parent.rmdir()
    _write_list(folder, new)


def _listed(folder: Path) -> dict[str, list[str]]:
    """Return the checksums that the folder's list allows for each file, or {} with no list."""
    path = folder / LIST_NAME
    if not os.path.lexists(path):
        return {}
    try:
        record = json.loads(path.read_bytes())
        if record["version"] == _LIST_VERSION:
            return {name: [str(sum) for sum in sums] for name, sums in record["files"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise rejection(str(path), "it is damaged, or of another version", fix=_ELSEWHERE)


def _write_list(folder: Path, files: Mapping[str, object]) -> None:
    record = {"version": _LIST_VERSION, "files": files}
    save(folder / LIST_NAME, json.dumps(record, indent=1, sort_keys=True), make_folders=True)


def _is_inside(folder: Path, name: str) -> bool:
    """Say whether the name stays inside the folder, and leads through no link."""
    path = folder.resolve() / name
    return "\0" not in name and path.resolve() == path and path.is_relative_to(folder.resolve())


def _checksum_at(folder: Path, name: str) -> str | None:
    """Return the checksum of a file in the folder, or None if it is missing or behind a link."""
    is_plain = _is_inside(folder, name) and (folder / name).is_file()
    return _sum((folder / name).read_bytes()) if is_plain else None


def _sum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
