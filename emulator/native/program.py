"""Runs a compiled function under wasmtime, and serves its calls back into Python."""

import signal
import threading
import weakref
from array import array as packed_array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from types import FrameType, ModuleType

from emulator.native.compiler import ModuleCompiler
from emulator.native.mailbox import CALLBACK_NUMBER, HAS_FAILED, MAILBOX_SIZE, RESULT, FromMailbox
from emulator.native.names import Definitions

_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGBREAK")
    if hasattr(signal, name)
]

_Handler = Callable[[int, FrameType | None], object]


class Unavailable(Exception):
    """This computer has no wasmtime, or will not let it run."""


class NativeProgram:
    """The function `entry` of `source`, compiled with all that it calls.

    `namespace` holds the source's global names. Functions and methods of the modules in `libraries`
    are compiled, and other functions are called back. `array` is the list that those functions
    share. It is copied into the program's memory, and the attribute `array` is that copy, which
    callbacks must use from then on.
    """

    def __init__(
        self,
        source: str,
        entry: str,
        namespace: Mapping[str, object],
        libraries: Iterable[ModuleType],
        array: Sequence[int],
    ) -> None:
        try:
            import wasmtime  # it takes longer to import than a short job takes to run
        except (ImportError, OSError, RuntimeError) as failure:
            raise Unavailable(str(failure)) from failure

        try:
            compiled = ModuleCompiler(Definitions(source, namespace, libraries), entry, array)
        except OSError as failure:  # a library was installed without its source
            raise Unavailable(str(failure)) from failure
        config = wasmtime.Config()
        config.parallel_compilation = False  # its threads would not survive a fork
        engine = wasmtime.Engine(config)
        self._store = wasmtime.Store(engine)
        self._trap = wasmtime.Trap
        self._callbacks = compiled.callbacks
        self._signals = _SignalGate()
        self._failure: BaseException | None = None
        # wasmtime keeps its callback until the store is freed, so that must not keep the store.
        this = weakref.proxy(self)
        call_back = wasmtime.Func(self._store, wasmtime.FuncType([], []), lambda: this._call_back())
        binary = bytes(wasmtime.wat2wasm(compiled.text))
        try:  # a limit on address space, or on executable memory, shows here
            instance = wasmtime.Instance(self._store, wasmtime.Module(engine, binary), [call_back])
        except wasmtime.WasmtimeError as failure:
            raise Unavailable(str(failure)) from failure
        exports = instance.exports(self._store)
        function = exports["entry"]
        memory = exports["memory"]
        assert isinstance(function, wasmtime.Func) and isinstance(memory, wasmtime.Memory)
        self._function = function
        buffer = memory.get_buffer_ptr(self._store)
        buffer.owner = self._store  # type: ignore[attr-defined]  # a view keeps the memory alive
        words = memoryview(buffer).cast("B").cast("q")
        contents = packed_array("q", [*array, *compiled.constants])
        words[MAILBOX_SIZE : MAILBOX_SIZE + len(contents)] = contents
        self._mailbox = words[:MAILBOX_SIZE]
        self.array = words[MAILBOX_SIZE : MAILBOX_SIZE + len(array)]

    def __call__(self, *arguments: int) -> int | None:
        """Run the function. An exception in a callback ends it, and is raised from here."""
        self._mailbox[HAS_FAILED] = 0
        with self._signals.installed():
            try:
                result: int | None = self._function(self._store, *arguments)
            except self._trap as trap:
                failure = self._failure
                self._failure = None
                raise failure or ArithmeticError(trap.message) from None
        return result

    def _call_back(self) -> None:
        """Make the call that the compiled code has asked for, and store its result or exception."""
        mailbox = self._mailbox
        signals = self._signals
        try:
            signals.open()
            function, arguments, is_result_used = self._callbacks[mailbox[CALLBACK_NUMBER]]
            result = function(
                *[mailbox[each.word] if type(each) is FromMailbox else each for each in arguments]
            )
            if is_result_used:
                mailbox[RESULT] = result  # type: ignore[call-overload]  # anything else raises
            signals.is_open = False
        except BaseException as failure:
            signals.is_open = False
            self._failure = failure
            mailbox[HAS_FAILED] = 1


class _SignalGate:
    """Holds back Python's signal handlers, except while a callback is running.

    The first Python code to run after a signal would be wasmtime's own entry to a callback, where
    ctypes prints an exception and drops it. Ctrl-C would then be lost.
    """

    def __init__(self) -> None:
        self.is_open = False
        self._held: list[Callable[[], object]] = []

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Route Python's signal handlers through this gate for the length of a `with` block."""
        is_signalled = threading.current_thread() is threading.main_thread()
        handlers = {number: signal.getsignal(number) for number in _SIGNALS if is_signalled}
        in_python = {number: handler for number, handler in handlers.items() if callable(handler)}
        self.is_open = False
        try:
            for number, handler in in_python.items():
                signal.signal(number, partial(self._receive, handler))
            yield
        finally:
            try:
                self.open()
            finally:
                for number, handler in in_python.items():
                    signal.signal(number, handler)

    def open(self) -> None:
        """Run the handlers that were held back, and let later ones run at once."""
        self.is_open = True
        while self._held:
            self._held.pop(0)()

    def _receive(self, handler: _Handler, number: int, frame: FrameType | None) -> None:
        if self.is_open:
            handler(number, frame)
        else:
            self._held.append(partial(handler, number, frame))
