"""The code that every command shares, for starting, ending, files and the terminal.

Start-up is most of a short job, so nothing here imports the compiler.
"""

import gc
import importlib
import sys

INTERRUPTED = 130  # as a shell reports a program that Ctrl-C ended


def launch(module: str, command: str = "main") -> None:
    """Import a command and run it. Ctrl-C during the import ends it without a traceback."""
    gc.set_threshold(100_000)  # importing and compiling make many objects and little garbage
    try:
        getattr(importlib.import_module(module), command)()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # otherwise Python searches all those objects for garbage as it exits
