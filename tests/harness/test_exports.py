import subprocess
import sys

import pytest

import harness


@pytest.mark.parametrize("name", harness.__all__)
def test_each_documented_name_is_the_thing_of_that_name(name):
    assert getattr(harness, name).__name__ == name


def test_importing_the_package_loads_nothing_else_of_ours():
    ours = "('harness.', 'pyport', 'emulator')"
    script = f"import harness, sys; print([m for m in sys.modules if m.startswith({ours})])"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True).stdout.strip() == b"[]"
    )
