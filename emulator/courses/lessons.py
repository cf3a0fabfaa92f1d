"""Turns a lesson's Markdown into HTML in which no script can run.

The teacher's own HTML is shown as text, but for a few tags that take no attributes. Comments are
dropped, so a teacher's private remarks never reach the site.
"""

import base64
import re
from collections.abc import Container
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

from emulator.cards import Card, Place
from emulator.courses.folder import LESSON_SUFFIXES
from emulator.courses.steps import Step, read_step
from emulator.decks.reading import LINE_END
from emulator.diagnostics import Diagnostic, rejection, warning
from emulator.marking.files import text_at

_COMMENT = r"<!--.*?(?:-->|\Z)"
_HARMLESS_TAG = r"</?(?:details|summary|kbd|sub|sup)>|<br ?/?>"
_MARKUP = re.compile(f"({_COMMENT}|{_HARMLESS_TAG})", re.DOTALL | re.IGNORECASE)
_STEP = re.compile(r"<!--\s*step\b(.*?)(-->|\Z)", re.DOTALL | re.IGNORECASE)
_FILE_NAME = re.compile(r"\bfile=(\S+)")
_WEB_ADDRESS = re.compile(r"https?://|mailto:", re.IGNORECASE)
_PICTURE_TYPES = {
    ".png": "png",
    ".jpg": "jpeg",
    ".jpeg": "jpeg",
    ".gif": "gif",
    ".webp": "webp",
    ".svg": "svg+xml",  # A browser runs no script in a picture that <img> shows.
}
_LARGEST_PICTURE = 1_000_000


class Lesson(NamedTuple):
    """A lesson or an exercise's task, as HTML.

    `files` has the text of each code block that is marked file=NAME, by that name.
    """

    path: Path
    title: str
    html: str
    steps: list[Step]
    files: dict[str, str]
    warnings: list[Diagnostic]

    @property
    def name(self) -> str:
        return self.path.stem


def read_lesson(path: Path, course: Path, lesson_names: Container[str] = ()) -> Lesson:
    """Read a Markdown file of the course whose folder is `course`, and make safe HTML of it.

    A link to another lesson is kept only if that lesson is among `lesson_names`.
    """
    return _Reader(path, course, lesson_names).lesson()


class _Reader:
    def __init__(self, path: Path, course: Path, lesson_names: Container[str]) -> None:
        self._path = path
        self._course = course
        self._lesson_names = lesson_names
        self._lines = LINE_END.split(text_at(path).removeprefix("\ufeff"))
        self._line = 0  # This counts from 0, and is where the block being read begins.
        self._steps: list[Step] = []
        self._files: dict[str, str] = {}
        self._warnings: list[Diagnostic] = []

    def lesson(self) -> Lesson:
        markdown = MarkdownIt("commonmark").enable("table")
        tokens = markdown.parse("\n".join(self._lines))
        for token in tokens:
            self._line = token.map[0] if token.map else self._line
            if token.type == "html_block":
                token.content = self._safe_html(token.content)
            elif token.type == "fence":
                token.content = self._listing(token)
                token.type = "html_block"
            elif token.children:
                token.children = self._inline(token.children)
            token.attrs.pop("style", None)  # The page's content policy would refuse it.
        html = markdown.renderer.render(tokens, markdown.options, {})
        title = _title(tokens) or self._path.stem
        return Lesson(self._path, title, html, self._steps, self._files, self._warnings)

    def _place(self, lines_below: int = 0) -> Place:
        """Return the place in the lesson's file that is `lines_below` the current block's start."""
        index = min(self._line + lines_below, len(self._lines) - 1)
        return Place(Card(str(self._path), index + 1, self._lines[index], self._lines[index]))

    def _safe_html(self, html: str) -> str:
        """Turn each step into its button, drop other comments, and escape all but harmless tags."""
        pieces = []
        lines_below = 0
        for index, piece in enumerate(_MARKUP.split(html)):
            if index % 2 == 0:
                pieces.append(escape(piece))
            elif step := _STEP.fullmatch(piece):
                pieces.append(self._button(step, self._place(lines_below)))
            elif not piece.startswith("<!--"):
                pieces.append(piece)
            elif not piece.endswith("-->"):
                raise rejection(self._place(lines_below), "this comment is not closed with -->")
            lines_below += piece.count("\n")
        return "".join(pieces)

    def _button(self, comment: re.Match[str], place: Place) -> str:
        if not comment[2] or "<!--" in comment[1]:
            raise rejection(place, "this step is not closed with -->")
        step = read_step(comment[1], place)
        self._steps.append(step)
        return f'<button data-step="{len(self._steps) - 1}">{escape(step.label)}</button>'

    def _listing(self, fence: Token) -> str:
        """Return a code block's HTML, and record its text if it is marked file=NAME.

        Such a block, or one of shell commands, is folded away, since the page shows the same thing.
        """
        listing = f"<pre>{escape(fence.content)}</pre>"
        if named := _FILE_NAME.search(fence.info):
            summary = named[1]
            if self._files.setdefault(summary, fence.content) != fence.content:
                raise rejection(self._place(), f"an earlier block is named {summary} too")
        elif fence.info.split()[:1] == ["console"]:
            summary = "At a command line"
        else:
            return f"{listing}\n"
        return f"<details><summary>{escape(summary)}</summary>{listing}</details>\n"

    def _inline(self, tokens: list[Token]) -> list[Token]:
        """Make a paragraph's HTML, pictures and links safe. A forbidden link becomes text."""
        kept = []
        is_linked = False
        for token in tokens:
            if token.type == "html_inline":
                token.content = self._safe_html(token.content)
            elif token.type == "image":
                token.attrs["src"] = self._picture(unquote(str(token.attrs["src"])))
            elif token.type == "link_open":
                token.attrs = self._link_attributes(str(token.attrs["href"]))
                is_linked = bool(token.attrs)
            if is_linked or not token.type.startswith("link_"):
                kept.append(token)
        return kept

    def _link_attributes(self, address: str) -> dict[str, str | int | float]:
        """Return the attributes of a link to the web or a lesson, or else warn and return {}."""
        if _WEB_ADDRESS.match(address):
            return {"href": address, "target": "_blank", "rel": "noopener noreferrer"}
        target = Path(unquote(address.partition("#")[0]))
        if target.suffix.lower() in LESSON_SUFFIXES and target.stem in self._lesson_names:
            return {"href": f"#lesson={quote(target.stem)}"}
        message = f"{address} is neither a lesson here nor a web address, so it is not linked"
        self._warnings.append(warning(self._place(), message))
        return {}

    def _picture(self, name: str) -> str:
        """Return a data: address that holds the named picture, so that it needs no file."""
        path = (self._path.parent / name.replace("\0", "")).resolve()
        course = self._course.resolve()
        if path.suffix.lower() not in _PICTURE_TYPES:
            cause = f"is none of the kinds {', '.join(_PICTURE_TYPES)}"
        elif not (path.is_relative_to(course) and path.is_file()):
            cause = "is not in the course's folder"
        elif "hidden" in path.relative_to(course).parts:
            cause = "is among the hidden data"
        elif path.stat().st_size > _LARGEST_PICTURE:
            cause = f"is larger than the limit of {_LARGEST_PICTURE:,} bytes"
        else:
            content = base64.b64encode(path.read_bytes()).decode()
            return f"data:image/{_PICTURE_TYPES[path.suffix.lower()]};base64,{content}"
        raise rejection(self._place(), f"the picture {name} {cause}")


def _title(tokens: list[Token]) -> str:
    """Return the text of the first heading without its markup, or "" if there is no heading."""
    heading = next((n for n, token in enumerate(tokens) if token.type == "heading_open"), None)
    words = [] if heading is None else tokens[heading + 1].children or []
    return "".join(word.content for word in words if word.type in ("text", "code_inline")).strip()
