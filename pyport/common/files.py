"""The port's one file reader: a file's bytes, its text, and the place of a fault in it."""

from __future__ import annotations

import codecs
import os
import re
import sys
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from pyport.errors import InputError

MAX_FILE_BYTES = 4_000_000
MAX_LINES = 10_000
MAX_NAME_CHARACTERS = 100

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OLD_WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
_EXCERPT_COLUMNS = 200


def read_bytes(path: str | os.PathLike[str], most: int) -> tuple[bytes, str]:
    """A file's bytes, cut one past ``most``, and its name for messages. ``-`` is standard input."""
    name = "<stdin>" if path == "-" else os.fspath(path)
    try:
        if path != "-":
            with open(path, "rb") as file:
                return file.read(most + 1), name
        if sys.stdin is None:
            raise InputError("standard input is closed", path=name)
        return sys.stdin.buffer.read(most + 1), name
    except FileNotFoundError:
        raise InputError("there is no such file", path=name) from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", path=name) from None


def decode(saved: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows' code page."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if saved.startswith(mark):
            return saved.decode(encoding, errors="replace")
    if saved.count(0) > len(saved) // 3:  # UTF-16 with no mark: every other byte is zero
        big_endian = saved[::2].count(0) > saved[1::2].count(0)
        return saved.decode("utf-16-be" if big_endian else "utf-16-le", errors="replace")
    try:
        return saved.decode("utf-8")
    except UnicodeDecodeError:
        return saved.decode("cp1252", errors="replace")


@dataclass(frozen=True)
class Source:
    """A file's text, with every line ending in a line feed."""

    path: str
    text: str
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, content: bytes | str, path: str) -> Source:
        check_size(content, path)
        if isinstance(content, bytes) and content.startswith(_OLD_WORKBOOK_MARK):
            cause = "this is an .xls workbook, or one with a password"
            raise InputError(f"{cause}; save the sheet as CSV or .xlsx", path=path)
        text = content if isinstance(content, str) else decode(content)
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        text = text.rstrip("\x1a\0")  # the end-of-file mark and padding of old editors
        if "\0" in text:
            raise InputError("this is not a text file", path=path)
        if not text.strip():
            raise InputError("the file is empty", path=path)
        return cls(path, text, tuple(_code_page_doubt(content, text, path)))

    @cached_property
    def rows(self) -> list[str]:
        return self.text.split("\n")

    def fault(self, cause: str, line: int | None = None, column: int | None = None) -> InputError:
        """An error at a line and column, both from 1, quoting the line if it is short."""
        text = self.rows[line - 1] if line and line <= len(self.rows) else None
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


def check_size(content: bytes | str, path: str) -> None:
    if len(content) > MAX_FILE_BYTES:
        limit = f"{MAX_FILE_BYTES // 1_000_000} MB"
        raise InputError(f"the file is too large: the limit is {limit}", path=path)


def _code_page_doubt(content: bytes | str, text: str, path: str) -> list[str]:
    """A file does not say which code page it is in, so the reader is shown a word to judge by."""
    if isinstance(content, str) or text.isascii():
        return []
    as_windows = content.decode("cp1252", errors="replace")
    odd = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
    if not odd or decode(content) != as_windows:
        return []
    cause = (
        f"the file is not in UTF-8, so it is read as Windows-1252, which gives {odd[0]!r}; "
        "if that is wrong, save it as UTF-8"
    )
    line = text.count("\n", 0, odd.start()) + 1
    return [InputError(cause, path=path, line=line).remark("warning")]


def clean_name(name: str) -> str:
    """A name without the differences that cannot be seen: spacing, and how accents are stored."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def check_name_length(name: str, key: str, index: int | None = None) -> None:
    if len(name) > MAX_NAME_CHARACTERS:
        cause = f"'{key}' is too long: the limit is {MAX_NAME_CHARACTERS} characters"
        raise InputError(cause, field=key, index=index)
