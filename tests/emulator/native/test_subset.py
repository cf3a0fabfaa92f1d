"""Compiled code against CPython, on random programs in the subset and on programs outside it."""

import ast
import random
import signal
import sys

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from emulator.native.names import OutsideSubset
from emulator.native.program import NativeProgram

LENGTH = 8
CONSTANTS = [0, 1, 2, 3, 7, 63, 64, 65, -1, -2, -7, 2**31, -(2**31), 2**35 - 1, 2**62, -(2**62)]
OPERATORS = ["+", "-", "*", "//", "%", "<<", ">>", "&", "|", "^"]
COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]


class RandomProgram:
    """Functions that use every part of the subset. Each may call those before it."""

    def __init__(self, rng):
        self.rng = rng
        self.functions = []
        self.loops = 0
        lines = []
        for name in ("f0", "f1", "f2", "main"):
            lines += [f"def {name}(x, y):", "  z = 5", *self.block(rng.randint(0, 2), False)]
            lines.append(f"  return {self.expression(2)}")
            self.functions.append(name)
        self.source = "\n".join(lines)

    def block(self, depth, in_loop):
        count = self.rng.randint(1, 3)
        return ["  " + line for _ in range(count) for line in self.statement(depth, in_loop)]

    def statement(self, depth, in_loop):
        rng, value = self.rng, self.expression(2)
        target = rng.choice(["x", "y", "z", f"array[{self.expression(1)} & 7]"])
        kind = rng.randrange(8 if depth else 5)
        if kind < 2:
            return [f"{target} = {value}"]
        if kind == 2:
            return [f"{target} {rng.choice('+-&|^')}= {value}"]
        if kind == 3:
            return [f"note(LABEL, {value}, {self.expression(1)})"]
        if kind == 4:
            ways_out = ["pass", f"return {self.expression(1)}", *["break", "continue"] * in_loop]
            return [f"if {value}: {rng.choice(ways_out)}"]
        if kind == 5:
            self.loops += 1
            count = f"count{self.loops}"
            head = [f"{count} = 3", f"while {count} and ({value} or 1):", f"  {count} -= 1"]
            return head + self.block(depth - 1, True)
        then, otherwise = (self.block(depth - 1, in_loop) for _ in range(2))
        return [f"if {value}:", *then, "else:", *otherwise]

    def expression(self, depth):
        rng = self.rng
        if not depth:
            return rng.choice(["x", "y", "z", "SEVEN", "True", f"({rng.choice(CONSTANTS)})"])

        def part():
            return self.expression(rng.randrange(depth))

        def operation():
            sign, right = rng.choice(OPERATORS), part()
            if rng.random() < 0.95:  # most programs should run to their end
                guards = {
                    "//": "({} or 3)",
                    "%": "({} or -3)",
                    "<<": "({} & 3)",
                    ">>": "({} & 127)",
                }
                right = guards.get(sign, "{}").format(right)
            return f"({part()} {sign} {right})"

        return rng.choice([
            *[operation] * 8,
            lambda: f"({rng.choice(['-', '+', '~', 'not '])}{part()})",
            lambda: f"({part()} {rng.choice(COMPARISONS)} {part()})",
            lambda: f"({part()} {rng.choice(COMPARISONS)} {part()} <= {part()})",
            lambda: f"({part()} {rng.choice(['and', 'or'])} {part()} or {part()})",
            lambda: f"({part()} if {part()} else {part()})",
            lambda: f"{rng.choice(['min', 'max', *self.functions])}({part()}, {part()})",
            lambda: f"{rng.choice(['note', *self.functions])}({part()}, {part()})",
            lambda: f"({rng.choice(['0 <', '1 <=', '7 <'])} {part()} {rng.choice(COMPARISONS)} 5)",
            lambda: f"abs({part()})",
            lambda: f"({part()}).bit_length()",
            lambda: f"array[{part()} & 7]",
            lambda: f"{rng.choice(['TABLE', '(4, -5, 6, 1 << 40)'])}[{part()} & 3]",
        ])()  # fmt: skip


class TooLarge(Exception):
    """A value has passed 64 bits, so the program is outside the subset's promise."""


class SizeChecks(ast.NodeTransformer):
    def visit(self, node):
        node = self.generic_visit(node)
        if isinstance(node, ast.BinOp | ast.UnaryOp | ast.Call):
            return ast.Call(ast.Name("fitting", ast.Load()), [node], [])
        if isinstance(node, ast.AugAssign):
            return [node, ast.parse("[*map(fitting, [x, y, z, *array])]").body[0]]
        return node


def fitting(value):
    if not -(2**63) <= value < 2**63:
        raise TooLarge
    return value


def outcome(source, x, y, natively):
    """Return a program's result, its array and its callbacks, in the order that it made them."""
    notes, array = [], list(range(LENGTH))

    def note(*values):
        notes.append(values)
        return values[-1] // 2

    names = {"array": array, "note": note, "SEVEN": 7, "TABLE": (9, -8, 0, 2**50), "LABEL": "text"}
    if natively:
        main = NativeProgram(source, "main", names, [], array)
        array = main.array
    else:
        checked = ast.fix_missing_locations(SizeChecks().visit(ast.parse(source)))
        names["fitting"] = fitting
        exec(compile(checked, "<test>", "exec"), names)
        main = names["main"]
    try:
        result = main(x, y)
    except (ArithmeticError, ValueError):
        result = "failed"
    return result, list(array), notes


operands = st.sampled_from(CONSTANTS) | st.integers(-100, 100) | st.integers(-(2**40), 2**40)


@settings(max_examples=250)
@given(st.integers(0, 2**32), operands, operands)
def test_a_random_program_does_what_cpython_does(seed, x, y):
    source = RandomProgram(random.Random(seed)).source
    try:
        expected = outcome(source, x, y, natively=False)
    except (TooLarge, MemoryError):
        reject()
    assert outcome(source, x, y, natively=True) == expected


@pytest.mark.parametrize("sign", OPERATORS)
def test_each_operator_agrees_with_cpython_at_its_edges(sign):
    main = NativeProgram(f"def main(x, y): return x {sign} y", "main", {}, [], [])
    for x in [*CONSTANTS, 2**63 - 1, -(2**63)]:
        for y in CONSTANTS if sign != "<<" else CONSTANTS[:11]:
            try:
                expected = fitting(eval(f"x {sign} y"))
            except TooLarge:
                continue
            except (ZeroDivisionError, ValueError):
                with pytest.raises(ArithmeticError):
                    main(x, y)
            else:
                assert main(x, y) == expected, (x, y)


@pytest.mark.parametrize("index", [-1, LENGTH, 2**29, 2**61])
def test_an_index_outside_the_array_is_an_error(index):
    array = [0] * LENGTH
    for statement in ("array[x] = 1", "array[x] += 1", "return array[x]", f"array[{index}] = 1"):
        main = NativeProgram(f"def main(x): {statement}", "main", {"array": array}, [], array)
        with pytest.raises(ArithmeticError):
            main(index)


@pytest.mark.parametrize(
    "body",
    [
        "return x / 2",
        "return x ** 2",
        "x **= 2",
        "array[0] /= 2",
        "return 1.5",
        "return HALF",
        "return 'text'",
        "return None",
        "return 9223372036854775808",
        "return x is x",
        "return x in (1, 2)",
        "return [x][0]",
        "return (x, 1)[0]",
        "return other[0]",
        "other[0] = 1",
        "return array[0:1]",
        "return array",
        "return x.real",
        "return (y := x)",
        "return missing",
        "return len(array)",
        "return int(x)",
        "return min(x, x, x)",
        "return abs(*x)",
        "return x(1)",
        "return HALF(1)",
        "return main(x)",
        "return nothing(x)",
        "nothing(x, x)",
        "nothing(x=x)",
        "x = y = 1",
        "x, y = 1, 2",
        "y += 1",
        "if x: y = 1\n  return y",
        "while x: y = 1\n  return y",
        "while True:\n    if x: break\n    y = 1\n  return y",
        "if x: return 1",
        "for y in array: pass",
        "while x: pass\n  else: pass",
        "global HALF",
        "yield x",
        "assert x",
        "raise ValueError",
        "def inner(): pass",
    ],
)
def test_anything_outside_the_subset_is_refused_at_compile_time(body):
    array = [0]
    source = f"def nothing(x): pass\ndef main(x):\n  {body}"
    with pytest.raises(OutsideSubset):
        NativeProgram(source, "main", {"array": array, "other": [0], "HALF": 0.5}, [], array)


class Counter:
    STEP = 3

    def __init__(self):
        self.array = [0]

    def count(self, times):
        self.array[0] += times * self.STEP


def test_a_method_of_a_library_is_compiled_and_not_called_back():
    counter = Counter()
    names = {"count": counter.count}
    library = sys.modules[__name__]
    main = NativeProgram("def main(x): count(x)", "main", names, [library], counter.array)
    main(5)
    assert (main.array[0], counter.array[0]) == (15, 0)


def test_an_exception_in_a_callback_stops_the_program_there():
    array = [0]
    source = "def main(x):\n  array[0] = 1\n  check(x)\n  array[0] = 2"
    main = NativeProgram(source, "main", {"array": array, "check": lambda x: [0][x]}, [], array)
    with pytest.raises(IndexError):
        main(1)
    assert main.array[0] == 1
    main(0)
    assert main.array[0] == 2


def test_ctrl_c_stops_a_loop_that_calls_back_and_leaves_the_handler_as_it_was():
    names = {"interrupt": lambda: signal.raise_signal(signal.SIGINT)}
    main = NativeProgram("def main():\n  while True: interrupt()", "main", names, [], [])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            main()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
