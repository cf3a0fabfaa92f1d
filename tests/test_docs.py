"""Runs the examples in the README and the manual, and follows their links.

Each page runs from top to bottom in a scratch folder that holds copies of cards/ and fortran_src/.

- A `python` block is executed, in one namespace for the page; one with >>> prompts, as a doctest.
- In a `console` block, bash runs each line that starts with "$ ", along with its continuation
  lines and here-documents. The lines after it are its output, with standard error merged in. A
  line "..." stands for any run of lines. Form feeds and blanks at a line's end are not compared.
- A block with `file=NAME` after its language is saved under that name first.
"""

import difflib
import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

import pytest

from tests.paths import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())

FENCED = re.compile(r"^( *)(```+)([^`\n]*)\n(.*?)^ *\2 *$", re.MULTILINE | re.DOTALL)
HERE_DOCUMENT = re.compile(r"""(?<!<)<<-? *['"]?([A-Za-z_]\w*)""")
LINK = re.compile(r"""\]\(<?([^)\s>]+)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)\"""", re.M)
END_OF_OUTPUT = "\x1e"
SECONDS_FOR_A_BLOCK = 300


class Block(NamedTuple):
    line: int
    language: str
    file: str | None
    text: str


class Command(NamedTuple):
    text: str
    output: list[str]


def blocks(markdown):
    for fence in FENCED.finditer(markdown):
        indent, _, info, text = fence.groups()
        file = re.search(r"\bfile=(\S+)", info)
        yield Block(
            markdown.count("\n", 0, fence.start()) + 1,
            (info.split() or [""])[0],
            file and file[1],
            re.sub(rf"(?m)^{indent}", "", text),
        )


def commands(session):
    found, lines = [], iter(session.removesuffix("\n").split("\n"))
    for line in lines:
        if not line.startswith("$ "):
            assert found, f"a console block starts with '$ ', not {line!r}"
            found[-1].output.append(line)
            continue
        text = line[2:]
        while text.endswith("\\"):
            text += "\n" + next(lines)
        for last_line in HERE_DOCUMENT.findall(text):
            for line in lines:
                text += "\n" + line
                if line.strip() == last_line:
                    break
        found.append(Command(text, []))
    return found


def visible(text):
    return [line.rstrip() for line in text.replace("\f", "").rstrip().split("\n") if text.strip()]


def matches(shown, real):
    reached = {0}  # how many real lines the shown ones so far can account for
    for line in shown:
        if line.strip() == "...":
            reached = set(range(min(reached, default=len(real) + 1), len(real) + 1))
        else:
            reached = {n + 1 for n in reached if real[n : n + 1] == [line]}
    return len(real) in reached


def run_console(block, place):
    session = commands(block.text)
    mark = f"status_=$?; printf '{END_OF_OUTPUT}'; (exit $status_)"  # so that `echo $?` works
    finished = subprocess.run(
        ["bash", "-c", "".join(f"{command.text}\n{mark}\n" for command in session)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=SECONDS_FOR_A_BLOCK,
    )
    *outputs, rest = finished.stdout.decode().split(END_OF_OUTPUT)
    assert len(outputs) == len(session), f"{place}: bash stopped early: {rest}"
    for command, output in zip(session, outputs, strict=True):
        shown, real = visible("\n".join(command.output)), visible(output)
        if not matches(shown, real):
            changes = difflib.unified_diff(shown, real, "the page", "the command", lineterm="")
            raise AssertionError("\n".join([f"{place}: $ {command.text}", *changes]))


def run_python(block, place, namespace):
    if not block.text.lstrip().startswith(">>>"):
        exec(compile(block.text, place, "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(block.text, namespace, place, place, 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    failed, _ = runner.run(test, out=report.append, clear_globs=False)
    namespace.update(test.globs)
    assert not failed, "".join(report)


def save(block):
    Path(block.file).parent.mkdir(parents=True, exist_ok=True)
    Path(block.file).write_text(block.text, encoding="utf-8")


def run_page(markdown, name):
    namespace, found = {"__name__": "__main__"}, list(blocks(markdown))
    for block in reversed(found):  # a command may come before the file that it reads
        if block.file:
            save(block)
    for block in found:
        if block.file:
            save(block)
        if block.language == "console":
            run_console(block, f"{name}:{block.line}")
        elif block.language in ("python", "pycon"):
            run_python(block, f"{name}:{block.line}", namespace)


def anchors(page):
    """The names that GitHub gives to a page's headings."""
    headings = re.findall(r"(?m)^#+ +(.*?) *$", FENCED.sub("", page.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text(encoding="utf-8")))
    for link in map("".join, LINK.findall(prose)):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (
            anchor and target.suffix == ".md" and anchor not in anchors(target)
        ):
            yield link


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("cards", "fortran_src"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    for setting in ("COLUMNS", "FORCE_COLOR", "PYTHONUNBUFFERED"):
        monkeypatch.delenv(setting, raising=False)
    return tmp_path


@every_page
def test_the_examples_give_the_output_shown(page, scratch):
    run_page(page.read_text(encoding="utf-8"), page.relative_to(ROOT).as_posix())


@every_page
def test_links_and_pictures_exist(page):
    assert list(broken_links(page)) == []


def test_every_form_of_example_is_run(scratch):
    run_page(
        "```console\n$ cat a.txt - <<'EOF' \\\n  | tr a-z A-Z\n$ two\nEOF\nONE\n...\n```\n"
        "```text file=a.txt\none\n```\n"
        "```console\n$ cat; echo no >&2; false\nno\n$ echo $?\n1\n```\n"
        "```sh\nexit 1\n```\n"
        "```python\nname = 'ran'\n```\n"
        "```python\n>>> open(name, 'w').close()\n```\n",
        "page",
    )
    assert (scratch / "ran").exists()


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ seq 2\n1",
        "console\n$ seq 2\n1\n2\n3",
        "console\n$ seq 3\n...\n2",
        "console\n$ seq 3\n4\n...",
        "console\n$ echo unshown >&2",
        "console\n$ exit\n$ true",
        "console\nno command",
        "python\nassert 1 == 2",
        "python\n>>> 1 + 1\n3",
    ],
)
def test_a_wrong_example_fails(block, scratch):
    with pytest.raises(AssertionError):
        run_page(f"```{block}\n```\n", "page")


def test_a_broken_link_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `title`\n[good](page.md#a-title) [far](https://example.org) `[code](x)`\n"
        '[gone](gone.md) ![gone](gone.png) [gone](#other) <img src="gone.svg">\n'
    )
    assert list(broken_links(page)) == ["gone.md", "gone.png", "#other", "gone.svg"]
