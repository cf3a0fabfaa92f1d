"""Writes a file whole or not at all, so that a full disk leaves the old one as it was."""

import os
import shutil
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    """A link is followed, and an old file's permissions are kept. Raises `OSError`."""
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        path.write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".chipline-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if os.path.lexists(target):
            target.open("ab").close()  # renaming alone would get past a read-only file
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
