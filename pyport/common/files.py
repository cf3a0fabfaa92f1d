"""Reads input files for `pyport`, decodes their text, and makes errors that point into them."""

from __future__ import annotations

import codecs
import os
import re
import sys
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from pyport.common.input_warning import InputWarning
from pyport.errors import InputError

MAX_FILE_BYTES = 4_000_000
MAX_LINES = 10_000
MAX_NAME_CHARACTERS = 100

_CODE_PAGE = "cp1252"
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", _CODE_PAGE)
_OLD_WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
_EXCERPT_COLUMNS = 200


def read_bytes(path: str | os.PathLike[str], most: int) -> tuple[bytes, str]:
    """Return a file's bytes and its name for messages. ``-`` is standard input.

    One byte more than ``most`` is read, so that the caller can tell a file that is too large.
    """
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


def is_workbook(saved: bytes | str) -> bool:
    """Say whether a file is a ZIP archive, as an .xlsx workbook is."""
    return isinstance(saved, bytes) and saved.startswith(b"PK\x03\x04")


def decode(saved: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    return saved.decode(_encoding(saved), errors="replace")


def _encoding(saved: bytes) -> str:
    unpadded = saved.rstrip(b"\0")  # Old editors pad a file, and chardet would call it binary.
    if unpadded.isascii() and b"\0" not in unpadded:
        return "ascii"
    import chardet  # It takes longer to load than most commands take to run.

    # The last character of UTF-16 or UTF-32 ends in up to three NULs, which are no padding.
    text = saved if len(saved) - len(unpadded) < 4 else unpadded
    found = chardet.detect(text, include_encodings=_ENCODINGS, max_bytes=len(saved))
    return codecs.lookup(found["encoding"] or _CODE_PAGE).name


@dataclass(frozen=True)
class Source:
    """A file's text, with every line ending in a line feed."""

    path: str
    text: str
    notes: tuple[InputWarning, ...] = ()

    @classmethod
    def of(cls, content: bytes | str, path: str) -> Source:
        """Decode a file, and refuse one that is too large, is empty or is not text."""
        check_size(content, path)
        if isinstance(content, bytes) and content.startswith(_OLD_WORKBOOK_MARK):
            cause = "this is an .xls workbook, or one with a password"
            raise InputError(f"{cause}; save the sheet as CSV or .xlsx", path=path)
        encoding = _encoding(content) if isinstance(content, bytes) else ""
        text = content.decode(encoding, "replace") if isinstance(content, bytes) else content
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        text = text.rstrip("\x1a\0")  # the end-of-file mark and padding of old editors
        if "\0" in text:
            raise InputError("this is not a text file", path=path)
        if not text.strip():
            raise InputError("the file is empty", path=path)
        return cls(path, text, _code_page_warnings(text, path) if encoding == _CODE_PAGE else ())

    @cached_property
    def rows(self) -> list[str]:
        return self.text.split("\n")

    def fault(self, cause: str, line: int | None = None, column: int | None = None) -> InputError:
        """Make an error at a line and column, both from 1. It quotes the line, if that is short."""
        text = self.rows[line - 1] if line and line <= len(self.rows) else None
        if text is not None and len(text) > _EXCERPT_COLUMNS:
            text = None
        if len(cause) > 3 * _EXCERPT_COLUMNS:  # The cause quotes some enormous value.
            cause = f"{cause[:_EXCERPT_COLUMNS]} ... {cause[-_EXCERPT_COLUMNS:]}"
        return InputError(cause, path=self.path, line=line, column=column, text=text)

    def fault_at(self, cause: str, offset: int | None) -> InputError:
        """Make an error at the character that is `offset` from the start of the text."""
        if offset is None:
            return self.fault(cause)
        line = self.text.count("\n", 0, offset) + 1
        return self.fault(cause, line, offset - self.text.rfind("\n", 0, offset))


def check_size(content: bytes | str, path: str) -> None:
    """Refuse a file that is larger than `MAX_FILE_BYTES`."""
    if len(content) > MAX_FILE_BYTES:
        limit = f"{MAX_FILE_BYTES // 1_000_000} MB"
        raise InputError(f"the file is too large: the limit is {limit}", path=path)


def _code_page_warnings(text: str, path: str) -> tuple[InputWarning, ...]:
    """Return a warning that a file was read as Windows-1252, quoting a word to check it by.

    The result is empty if the text is all ASCII.
    """
    odd = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
    if not odd:
        return ()
    cause = (
        f"the file is not in UTF-8, so it is read as Windows-1252, which gives {odd[0]!r}; "
        "if that is wrong, save it as UTF-8"
    )
    line = text.count("\n", 0, odd.start()) + 1
    return (InputWarning(InputError(cause, path=path, line=line)),)


def clean_name(name: str) -> str:
    """Normalise a name's whitespace and Unicode form, so that names that look alike are equal."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def check_name_length(name: str, key: str, index: int | None = None) -> None:
    """Refuse a name that is longer than `MAX_NAME_CHARACTERS`."""
    if len(name) > MAX_NAME_CHARACTERS:
        cause = f"'{key}' is too long: the limit is {MAX_NAME_CHARACTERS} characters"
        raise InputError(cause, field=key, index=index)
