"""The lessons of docs/lessons/, as the page shows them.

There, a comment such as `<!-- step "Load payroll" deck=payroll watch=PAY -->` becomes a button:

    deck     a deck on the shelf, or a block of the lesson marked `file=NAME`
    machine  1620, unless it is 7090
    edit     OLD>NEW: a change to the deck's text, under the name given by `name`
    stop     a breakpoint, on the first card that holds these words
    card     show the first card that holds these words
    watch    the variables to show first
    speed    statements a second, `real`, or the usual `full`
    explain  an expression to explain, with any `givens` and `digits`

Commands and listings are folded away, and pictures left out, since the machine shows the same.
"""

import json
import re
import shlex
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from emulator.ui.examples import shipped_folder

_STEP = re.compile(r"<!-- step (.*?)-->", re.DOTALL)
_LESSON_FILE = re.compile(r"(\d+)-[\w-]+\.md")
_FILE_NAME = re.compile(r"\bfile=(\S+)")
_SINGLE_KEYS = ("deck", "name", "machine", "card", "watch", "speed", "explain", "givens", "digits")


def lessons_json() -> bytes:
    paths = sorted(Path(shipped_folder("docs", "lessons")).glob("*.md"))
    return json.dumps([lesson(path.name, path.read_text("utf-8")) for path in paths]).encode()


def lesson(file_name: str, markdown: str) -> dict[str, Any]:
    reader = MarkdownIt("commonmark").enable("table")
    tokens = reader.parse(markdown)
    files = {name: token.content for token in tokens if (name := _file_name(token))}
    steps: list[dict[str, Any]] = []

    def button(comment: re.Match[str]) -> str:
        label, *fields = shlex.split(comment[1])
        steps.append(_step(fields, files))
        return f'<button data-step="{len(steps) - 1}">{escape(label)}</button>'

    for token in tokens:
        if token.type == "html_block":
            token.content = _STEP.sub(button, token.content)
        elif token.type == "fence":
            token.type, token.content = "html_block", _folded(token)
        elif token.children:
            token.children = _for_the_page(token.children)
    return {
        "number": file_name.partition("-")[0],
        "title": tokens[1].content,
        "html": reader.renderer.render(tokens, reader.options, {}),
        "steps": steps,
    }


def _step(fields: list[str], files: dict[str, str]) -> dict[str, Any]:
    step: dict[str, Any] = {
        "machine": "1620",
        "watch": "",
        "speed": "full",
        "stops": [],
        "edits": [],
    }
    for key, _, value in (field.partition("=") for field in fields):
        if key == "stop":
            step["stops"].append(value)
        elif key == "edit":
            step["edits"].append(value.split(">"))
        elif key in _SINGLE_KEYS:
            step[key] = int(value) if key == "speed" and value.isdigit() else value
        else:
            raise ValueError(f"a lesson's step has no {key}")
    if deck := step.get("deck"):
        step = {"name": deck, "text": files.get(deck), **step}
    return step


def _file_name(token: Token) -> str | None:
    found = _FILE_NAME.search(token.info) if token.type == "fence" else None
    return found[1] if found else None


def _folded(fence: Token) -> str:
    summary = _file_name(fence) or "At a command line"
    listing = f"<pre>{escape(fence.content)}</pre>"
    return f"<details><summary>{escape(summary)}</summary>{listing}</details>\n"


def _for_the_page(inline: list[Token]) -> list[Token]:
    """A link to a lesson opens it. The rest of the manual is not there, so other links are text."""
    kept, is_linked = [], False
    for token in inline:
        if token.type == "link_open":
            target = _LESSON_FILE.fullmatch(str(token.attrs["href"]))
            is_linked = target is not None
            token.attrs["href"] = f"#lesson={target[1]}" if target else ""
        if token.type != "image" and (is_linked or not token.type.startswith("link_")):
            kept.append(token)
    return kept
