"""Runs a translated 7090 program, and compiles the busy parts of a long job to native code.

The program is a set of Python functions called pages, which `translator/code.py` explains.
"""

import importlib.util
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from emulator.machines.ibm7090 import arithmetic, control, library, memory, numbers
from emulator.machines.ibm7090.memory import FUEL, SWITCHES_KNOWN, SWITCHES_ON, Memory
from emulator.runtime.processor import Execution, Processor
from emulator.runtime.signals import State
from emulator.translator.code import CHECK_TIME, Line, Page, source_of

# Fuel is how many lines of the translation may run before the time and Ctrl-C are checked.
PYTHON_FUEL = 10_000
NATIVE_FUEL = 3_000_000  # on the slowest library functions, this lasts a fifth of a second
# Pages are compiled once Python has spent on them about a quarter of what compiling takes. In lines
# run, that is the first number below, plus the second for each line that must be compiled.
LINES_BEFORE_NATIVE = 100_000
LINES_FOR_EACH_COMPILED = 70
# A page that has run more lines than this many times its length is worth compiling.
BUSY_PASSES = 2
_LINES_FOR_A_CROSSING = 500  # from native code to Python and back
_SECONDS_BETWEEN_CHECKS = 0.1  # of the time, while pages are being compiled

_COMPILED_MODULES = (arithmetic, control, library, memory, numbers)


def execute_in_steps(processor: Processor, at: int) -> Execution:
    """Run a program from the label `at`, yielding before each statement and at each PAUSE."""
    functions = processor.page_functions()
    while True:
        function, is_generator = functions[at]
        at = (yield from function(at)) if is_generator else function(at)
        if at < 0:
            at = -at
            yield State.PAUSED


class UnwatchedExecution:
    """Runs a program that nothing watches, at full speed. It yields at intervals and at PAUSE."""

    def __init__(self, processor: Processor, memory: Memory) -> None:
        self._namespace = processor.namespace
        self._memory = memory
        self._pages = processor.code.pages
        self._page_at = {label: n for n, page in enumerate(self._pages) for label in page.labels}
        self._lines_run: Counter[int] = Counter()  # in Python, by the number of the page
        self._native_pages: set[int] = set()
        self._run_natively: Callable[[int], Any] | None = None
        self._may_compile = True

    def execute(self, at: int) -> Execution:
        """Run from a label until the job ends, by an exception."""
        while True:
            if busy := self._pages_to_compile():
                yield from self._compile(busy)
            at = self._run_slice(at)
            yield State.PAUSED if at < 0 else CHECK_TIME
            at = abs(at)

    def _run_slice(self, at: int) -> int:
        """Run briefly from the label `at`. Return the label to go on from, negated at a PAUSE."""
        words = self._memory.words
        page_at = self._page_at
        words[SWITCHES_KNOWN] = words[SWITCHES_ON] = 0  # a switch may have been flipped meanwhile
        fuel = PYTHON_FUEL
        while at > 0 and fuel > 0:
            number = page_at[at]
            if self._run_natively and number in self._native_pages:
                words[FUEL] = NATIVE_FUEL
                at = self._run_natively(at)
                spent = PYTHON_FUEL * (NATIVE_FUEL - words[FUEL]) // NATIVE_FUEL
                spent += _LINES_FOR_A_CROSSING
                if at > 0 and page_at[at] not in self._native_pages:
                    self._lines_run[page_at[at]] += _LINES_FOR_A_CROSSING
            else:
                words[FUEL] = fuel
                at = self._namespace[self._pages[number].name](at)
                spent = fuel - words[FUEL]
                self._lines_run[number] += spent
            fuel -= spent
        return at

    def _pages_to_compile(self) -> set[int]:
        """Return the numbers of the pages to compile now, which are none if it is too soon."""
        if not self._may_compile or self._lines_run.total() < LINES_BEFORE_NATIVE:
            return set()
        pages = self._pages
        lines_run = self._lines_run
        busy = {n for n, lines in lines_run.items() if lines > BUSY_PASSES * len(pages[n].lines)}
        size = sum(len(pages[number].lines) for number in busy | self._native_pages)
        cost = LINES_BEFORE_NATIVE + LINES_FOR_EACH_COMPILED * size
        return busy | self._native_pages if sum(lines_run[n] for n in busy) > cost else set()

    def _compile(self, chosen: set[int]) -> Iterator[int]:
        """Compile these pages, and move the memory to them, if this computer can run them.

        A large program takes seconds. So that work is done in a thread, while this one heeds Ctrl-C
        and the time limit.
        """
        self._may_compile = importlib.util.find_spec("wasmtime") is not None
        if not self._may_compile:
            return
        import threading  # a short job does without these two

        from emulator.native.program import NativeProgram, Unavailable

        source = _source([self._pages[number] for number in sorted(chosen)])
        outcome: list[NativeProgram | Exception] = []

        def build() -> None:
            try:
                words = self._memory.words
                outcome.append(
                    NativeProgram(source, "run", self._namespace, _COMPILED_MODULES, words)
                )
            except Exception as failure:
                outcome.append(failure)

        builder = threading.Thread(target=build, daemon=True)
        builder.start()
        while builder.is_alive():
            builder.join(_SECONDS_BETWEEN_CHECKS)
            yield CHECK_TIME
        if isinstance(program := outcome[0], Unavailable):
            self._may_compile = False
        elif isinstance(program, Exception):
            raise program
        else:
            self._memory.words = self._namespace["core"] = program.array  # type: ignore[assignment]
            self._run_natively = program
            self._native_pages = chosen
            self._lines_run.clear()


def _source(pages: Sequence[Page]) -> str:
    """Return the source of these pages, and of a function `run` that runs whichever holds `at`."""
    run = [Line(0, "def run(at):"), Line(1, f"while core[{FUEL}] > 0:")]
    run += [*_choose_page(pages, 2), Line(1, "return at")]
    return "\n".join([*(page.source for page in pages), source_of(run)])


def _choose_page(pages: Sequence[Page], depth: int) -> Iterator[Line]:
    """Yield the Python lines that find the page for the label `at` by bisection, and call it."""
    if len(pages) == 1:
        labels = pages[0].labels
        yield Line(depth, f"if not {labels[0]} <= at <= {labels[-1]}: break")
        yield Line(depth, f"at = {pages[0].name}(at)")
        return
    middle = len(pages) // 2
    yield Line(depth, f"if at < {pages[middle].labels[0]}:")
    yield from _choose_page(pages[:middle], depth + 1)
    yield Line(depth, "else:")
    yield from _choose_page(pages[middle:], depth + 1)
