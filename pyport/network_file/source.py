"""What the two readers share: the file's text, the keys, the limits and placing a fault."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from pyport.cardtext import decode
from pyport.errors import InputError
from pyport.network import Network

MAX_FILE_BYTES = 4_000_000
MAX_LINES = 10_000
MAX_SIZES = 100
MAX_NAME_CHARACTERS = 100

TEXT_KEYS = ("name", "to")
LINE_KEYS = (*TEXT_KEYS, "length_miles", "rise_feet", "supply_tpd", "diameter_inches")
REQUIRED_KEYS = ("name", "length_miles")

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_EXCERPT_COLUMNS = 200


@dataclass(frozen=True)
class Source:
    """A file's text, with every line ending in a line feed."""

    path: str
    text: str

    @classmethod
    def read(cls, path: str) -> Source:
        """The text of a file, or of standard input for ``-``."""
        if path == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed", path="<stdin>")
            return cls.of(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "<stdin>")
        try:
            with open(path, "rb") as file:
                return cls.of(file.read(MAX_FILE_BYTES + 1), path)
        except FileNotFoundError:
            raise InputError("there is no such file", path=path) from None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}", path=path) from None

    @classmethod
    def of(cls, content: bytes | str, path: str) -> Source:
        if len(content) > MAX_FILE_BYTES:
            limit = f"{MAX_FILE_BYTES // 1_000_000} MB"
            raise InputError(f"the file is too large: the limit is {limit}", path=path)
        if isinstance(content, bytes) and content.startswith(_WORKBOOK_MARKS):
            raise InputError("this is a workbook or an archive; save the sheet as CSV", path=path)
        text = content if isinstance(content, str) else decode(content)
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        text = text.rstrip("\x1a\0")  # the end-of-file mark and padding of old editors
        if "\0" in text:
            raise InputError("this is not a text file", path=path)
        if not text.strip():
            raise InputError("the file is empty", path=path)
        return cls(path, text)

    def fault(self, cause: str, line: int | None = None, column: int | None = None) -> InputError:
        """An error at a line and column, both from 1, quoting the line if it is short."""
        rows = self.text.split("\n")
        text = rows[line - 1] if line and line <= len(rows) else None
        if text is not None and len(text) > _EXCERPT_COLUMNS:
            text = None
        if len(cause) > 3 * _EXCERPT_COLUMNS:  # it quotes some enormous value
            cause = f"{cause[:_EXCERPT_COLUMNS]} ... {cause[-_EXCERPT_COLUMNS:]}"
        return InputError(cause, path=self.path, line=line, column=column, text=text)

    def fault_at(self, cause: str, offset: int | None) -> InputError:
        """An error at so many characters into the text."""
        if offset is None:
            return self.fault(cause)
        line = self.text.count("\n", 0, offset) + 1
        return self.fault(cause, line, offset - self.text.rfind("\n", 0, offset))


@dataclass(frozen=True)
class NetworkFile:
    """A network, and a way to place in its file a fault that is found later."""

    network: Network
    place: Callable[[InputError], InputError]


def clean_name(name: str) -> str:
    """A name without the differences that cannot be seen: spacing, and how accents are stored."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def check_name_length(name: str, key: str, index: int | None = None) -> None:
    if len(name) > MAX_NAME_CHARACTERS:
        cause = f"'{key}' is too long: the limit is {MAX_NAME_CHARACTERS} characters"
        raise InputError(cause, field=key, index=index)
