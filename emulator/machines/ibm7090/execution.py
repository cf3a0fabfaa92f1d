"""Takes a 7090 program from page to page, and moves a long job from Python to native code."""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import cast

from emulator.machines.ibm7090 import arithmetic, control, library, memory, numbers
from emulator.machines.ibm7090.memory import FUEL, Memory
from emulator.runtime.processor import Execution, Processor
from emulator.runtime.signals import State
from emulator.translator.code import CHECK_TIME, Line, Page, source_of

# Fuel is counted in lines of the translation. Each of these amounts lasts a few milliseconds.
PYTHON_FUEL = 10_000
NATIVE_FUEL = 4_000_000
# A job changes to native code once it has spent about half as long in Python as the change takes.
# That is so many lines run, and so many more for each line that must be compiled.
LINES_BEFORE_NATIVE = 100_000
LINES_FOR_EACH_COMPILED = 150

_COMPILED_MODULES = (arithmetic, control, library, memory, numbers)


def execute_in_steps(processor: Processor, at: int) -> Execution:
    """Run pages that yield before each statement."""
    functions = {
        label: (processor.namespace[page.name], page.is_generator)
        for page in processor.code.pages
        for label in page.labels
    }
    while True:
        function, is_generator = functions[at]
        at = (yield from function(at)) if is_generator else function(at)
        if at < 0:
            at = -at
            yield State.PAUSED


def execute_freely(processor: Processor, memory: Memory, at: int) -> Execution:
    """Run pages that stop only at a PAUSE, or when their fuel is spent."""
    pages = processor.code.pages
    header = [Line(0, "def run(at):"), Line(1, f"while at > 0 and core[{FUEL}] > 0:")]
    run_source = source_of([*header, *_choose_page(pages, 2), Line(1, "return at")])
    processor.define(run_source)
    run: Callable[[int], int] = processor.namespace["run"]
    fuel = PYTHON_FUEL
    size = sum(len(page.lines) for page in pages)
    lines_left = LINES_BEFORE_NATIVE + LINES_FOR_EACH_COMPILED * size
    while True:
        if lines_left <= 0:
            lines_left = sys.maxsize
            if compiled := _compiled(processor, memory, run_source):
                run = compiled
                fuel = NATIVE_FUEL
        memory.words[FUEL] = fuel
        at = run(at)
        lines_left -= fuel - memory.words[FUEL]
        yield State.PAUSED if at < 0 else CHECK_TIME
        at = abs(at)


def _choose_page(pages: Sequence[Page], depth: int) -> Iterator[Line]:
    """Find the page that holds the label `at` by bisection, and run it."""
    if len(pages) == 1:
        yield Line(depth, f"at = {pages[0].name}(at)")
        return
    middle = len(pages) // 2
    yield Line(depth, f"if at < {pages[middle].labels[0]}:")
    yield from _choose_page(pages[:middle], depth + 1)
    yield Line(depth, "else:")
    yield from _choose_page(pages[middle:], depth + 1)


def _compiled(processor: Processor, memory: Memory, run_source: str) -> Callable[[int], int] | None:
    """Compile the program and move its memory over. Return None if this computer cannot run it."""
    from emulator.native.program import NativeProgram, Unavailable  # a short job does without

    source = "\n".join([*(page.source for page in processor.code.pages), run_source])
    try:
        program = NativeProgram(source, "run", processor.namespace, _COMPILED_MODULES, memory.words)
    except Unavailable:
        return None
    memory.words = cast(list[int], program.array)
    return cast(Callable[[int], int], program)
