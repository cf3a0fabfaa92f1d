"""Holds the manual's table for adding a machine to the code that it describes."""

import importlib
import inspect
import re

from tests.paths import ROOT

ROW = re.compile(r"^\| [^|]+ \| `([a-z_.]+)\.(\w+)` \| `(\w+)\.py` \|$", re.MULTILINE)


def test_the_1620_subclasses_each_class_in_the_file_that_the_manual_names():
    rows = ROW.findall((ROOT / "docs" / "development.md").read_text("utf-8"))
    assert len(rows) > 10
    for module, name, file in rows:
        base = getattr(importlib.import_module(f"emulator.{module}"), name)
        example = importlib.import_module(f"emulator.machines.ibm1620.{file}")
        classes = [kind for _, kind in inspect.getmembers(example, inspect.isclass)]
        own = [kind for kind in classes if kind.__module__ == example.__name__]
        assert any(base in kind.__mro__ for kind in own), name
