"""The site command, on a stand-in for Pyodide."""

import json
import os
import re
import sys
import tarfile
import zipfile

import grimp
import pytest
from click.testing import CliRunner

from emulator.ui.cli import main
from emulator.ui.site import pyodide
from emulator.ui.site.building import COMMAND_LINE_ONLY

FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")


@pytest.fixture(autouse=True)
def no_node(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    package = tmp_path / "package"
    package.mkdir()
    for name in (*FILES, "python_stdlib.zip"):
        (package / name).write_text(name)
    (package / "package.json").write_text(json.dumps({"version": pyodide.VERSION}))
    with tarfile.open(tmp_path / "packed.tgz", "w:gz") as archive:
        archive.add("package")


def site(*words):
    return CliRunner().invoke(main, ["site", *words], catch_exceptions=False)


def fake_npm(folder, program):
    (folder / "bin").mkdir()
    (folder / "bin" / "npm").write_text(f"#!{sys.executable}\nimport shutil, sys\n{program}\n")
    (folder / "bin" / "npm").chmod(0o755)


@pytest.mark.parametrize("path", ["package", "packed.tgz", "."])
def test_pyodide_comes_from_a_folder_or_an_archive(tmp_path, path):
    result = site("out", "--pyodide", path)
    assert result.exit_code == 0
    assert "without Node.js" in result.stderr
    assert next(tmp_path.glob("out/*/pyodide.js")).read_text() == "pyodide.mjs"


def test_each_deck_is_listed_ahead_of_the_examples(tmp_path):
    for name in ("one.f", "two.f"):
        (tmp_path / name).write_text("      CALL EXIT\n      END\n")
    site("out", "one.f", "two.f", "--pyodide", "package")
    with zipfile.ZipFile(next(tmp_path.glob("out/*/program.zip"))) as archive:
        decks = json.loads(archive.read("plan.json"))["decks"]
    assert [deck["name"] for deck in decks[:3]] == ["one.f", "two.f", "truncation"]


def test_with_neither_npm_nor_a_path_one_line_says_what_to_do(tmp_path):
    result = site("out")
    assert result.exit_code == 1
    (line,) = result.stderr.splitlines()
    assert "Node.js" in line and "--pyodide" in line
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for npm is a script")
@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("shutil.copy({packed!r}, '.')", "wrong checksum"),
        ("sys.exit('npm error code ENOTFOUND')", "ENOTFOUND"),
    ],
)
def test_what_npm_gives_is_checked(tmp_path, program, words):
    fake_npm(tmp_path, program.format(packed=str(tmp_path / "packed.tgz")))
    result = site("out")
    assert result.exit_code == 1
    assert words in result.stderr


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("absent", "no such file"),
        ("package/pyodide.mjs", "not a whole .tgz"),
        ("..", "not Pyodide"),
    ],
)
def test_a_path_that_is_not_pyodide_is_refused(path, words):
    result = site("out", "--pyodide", path)
    assert result.exit_code == 1
    assert words in result.stderr


def test_a_site_is_rebuilt_in_place_but_nothing_of_the_users_is_overwritten(tmp_path):
    assert "holds other things" in site(".", "--pyodide", "package").stderr
    site("out", "--pyodide", "package")
    (tmp_path / "out" / "notes.txt").write_text("mine")
    assert site("out", "primes", "--pyodide", "package").exit_code == 0
    (tmp_path / "out" / "index.html").write_text("mine too")
    assert "will not be overwritten" in site("out", "--pyodide", "package").stderr
    assert (tmp_path / "out" / "notes.txt").read_text() == "mine"
    assert (tmp_path / "out" / "index.html").read_text() == "mine too"


def test_each_build_has_addresses_of_its_own_and_the_last_ones_go(tmp_path):
    def addresses(*names):
        site("out", *names, "--pyodide", "package")
        index = (tmp_path / "out" / "index.html").read_text("utf-8")
        linked = re.findall(r'(?:href|src)="([^"]+)"', index)
        assert all((tmp_path / "out" / address).is_file() for address in linked)
        assert len(list(tmp_path.glob("out/v-*"))) == 1
        return set(linked)

    first = addresses()
    assert first == addresses()
    assert first.isdisjoint(addresses("pi"))


def test_a_course_is_never_left_inside_the_site(tmp_path):
    site("out", "--pyodide", "package")
    CliRunner().invoke(main, ["course", "out/mine"])
    assert "would be published" in site("out", "out/mine", "--pyodide", "package").stderr


def test_the_site_leaves_out_no_module_that_the_page_can_import():
    graph = grimp.build_graph(
        "emulator", "harness", "pyport", exclude_type_checking_imports=True, cache_dir=None
    )
    roots = {"emulator.ui.site.in_browser", "harness.running.deck_preparer"}
    roots |= graph.find_descendants("emulator.machines")
    needed = {module for root in roots for module in graph.find_upstream_modules(root)}
    paths = (module.replace(".", "/") + "/" for module in needed)
    assert [path for path in paths if path.startswith(COMMAND_LINE_ONLY)] == []
