"""Runs a 7090 deck in each of the ways that the emulator can, and checks that they agree."""

from contextlib import contextmanager
from unittest import mock

import emulator
from emulator.machines.ibm7090 import execution
from emulator.native.program import NativeProgram


@contextmanager
def native_after(lines):
    """Compile a job's busy pages after about so many lines or, after 0, all its pages at once.

    The context gives a spy on the calls of native code.
    """
    settings = {"LINES_BEFORE_NATIVE": lines, "LINES_FOR_EACH_COMPILED": 0, "PYTHON_FUEL": 50}
    spy = mock.patch.object(
        NativeProgram, "__call__", autospec=True, side_effect=NativeProgram.__call__
    )
    usual = execution.UnwatchedExecution._pages_to_compile

    def all_at_once(self):
        return set(range(len(self._pages))) - self._native_pages

    choice = mock.patch.object(
        execution.UnwatchedExecution, "_pages_to_compile", usual if lines else all_at_once
    )
    with mock.patch.multiple(execution, **settings), choice, spy as calls:
        yield calls


def run_on_every_path(deck, data=None, **options):
    """Return the result that stepping, plain Python and native code all give."""

    def run(**more):
        return emulator.run(deck, data, machine="7090", **options, **more)

    with native_after(10**12) as calls:
        in_python = run()
        assert run(max_statements=10**9) == in_python
        assert not calls.called
    with native_after(0) as calls:
        assert run() == in_python
        assert calls.called
    return in_python
