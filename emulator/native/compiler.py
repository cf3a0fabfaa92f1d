"""Compiles a Python function, and all that it calls, into the text of a WebAssembly module.

The module's memory holds the words that `mailbox.py` describes, then the shared array, then the
constant tuples, all as 64-bit words.
"""

import ast
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from emulator.native import operators
from emulator.native.checks import (
    assigned_names,
    check_count,
    comparison,
    is_harmless,
    on_all_paths,
    whole_number,
)
from emulator.native.mailbox import (
    FIRST_ARGUMENT,
    MAILBOX_SIZE,
    Callback,
    FromMailbox,
    calling_back,
)
from emulator.native.names import Definition, Definitions, OutsideSubset
from emulator.native.operators import Operand, pushed

_WORDS_IN_PAGE = 8192
# A call costs as much as a few instructions, so a function up to this long is copied to its caller.
_LONGEST_INLINED = 2000  # characters of WebAssembly text


class _Compiled(NamedTuple):
    """One function, compiled to WebAssembly text."""

    name: str
    parameters: list[str]
    variables: set[str]  # with the parameters, and those of the functions that were copied in
    body: str
    gives_value: bool
    is_inlined: bool  # whether its body is copied into each caller

    @property
    def text(self) -> str:
        parameters = "".join(f"(param {name} i64)" for name in self.parameters)
        others = sorted(self.variables.difference(self.parameters))
        variables = "".join(f"(local {name} i64)" for name in others)
        result = "(result i64)" * self.gives_value
        return f"(func {self.name} {parameters} {result} {variables}\n{self.body})"


class ModuleCompiler:
    """Compiles the function named `entry` on construction, and leaves the module in `text`.

    The module exports that function as "entry". `array` is the list that all functions share.
    """

    def __init__(self, definitions: Definitions, entry: str, array: Sequence[int]) -> None:
        self.definitions = definitions
        self.array = array
        self.callbacks: list[Callback] = []
        self.constants: list[int] = []  # the elements of all the tuples
        self.called: dict[str, _Compiled] = {}  # the functions that were not copied into callers
        self._functions: dict[tuple[int, int], _Compiled | None] = {}
        self._tuple_starts: dict[tuple[int, ...], int] = {}
        definition = definitions.of_program[entry]
        main = self.function(definition, definition.tree)
        self.called[main.name] = main
        words = MAILBOX_SIZE + len(array) + len(self.constants)
        self.text = "\n".join([
            '(module (import "python" "call_back" (func $call_back))',
            f'(memory (export "memory") {words // _WORDS_IN_PAGE + 1})',
            *(function.text for function in self.called.values()),
            f'(export "entry" (func {main.name})))',
        ])  # fmt: skip

    def function(self, definition: Definition, call: ast.expr | ast.stmt) -> _Compiled:
        """Return a function's compiled form, compiling it if this is its first call."""
        key = id(definition.tree), id(definition.instance)
        if key not in self._functions:
            self._functions[key] = None
            name = f"$f{len(self._functions)}"
            self._functions[key] = _FunctionCompiler(self, definition, name).compiled()
        if (compiled := self._functions[key]) is None:
            raise OutsideSubset(call, "a function cannot call itself")
        return compiled

    def start_of_tuple(self, elements: tuple[int, ...]) -> int:
        """Return the word of memory at which a constant tuple is kept."""
        if elements not in self._tuple_starts:
            self._tuple_starts[elements] = MAILBOX_SIZE + len(self.array) + len(self.constants)
            self.constants += elements
        return self._tuple_starts[elements]


class _FunctionCompiler:
    """Compiles one function. Each method returns WebAssembly instructions as text."""

    def __init__(self, module: ModuleCompiler, definition: Definition, name: str) -> None:
        self._module = module
        self._definition = definition
        self._name = name
        self._variables = set(operators.SCRATCH_VARIABLES)
        self._locals = {*definition.parameters, *assigned_names(definition.tree.body)}
        # The locals that are sure to have a value here. None means that control cannot get here.
        self._assigned: frozenset[str] | None = frozenset(definition.parameters)
        self._assigned_at_breaks: list[list[frozenset[str] | None]] = []  # for each open loop
        self._labels = 0
        self._calls_back = False
        self._returns: set[bool] = set()  # whether each gives a value

    def compiled(self) -> _Compiled:
        tree = self._definition.tree
        given = tree.args
        extras = given.posonlyargs, given.vararg, given.kwonlyargs, given.kwarg, given.defaults
        if any(extras) or tree.decorator_list:
            raise OutsideSubset(tree, "a function has plain parameters and no decorator")
        if self._definition.instance is not None and given.args[0].arg in self._locals:
            raise OutsideSubset(tree, "a method cannot assign to its first parameter")
        body = self._statements(tree.body)
        if self._assigned is not None:
            self._returns.add(False)
        if len(self._returns) > 1:
            raise OutsideSubset(tree, "a function returns a value on every path or on none")
        gives_value = True in self._returns
        result, ending = ("(result i64)", "unreachable") if gives_value else ("", "")
        parameters = [self._variable(name) for name in self._definition.parameters]
        body = f"block {self._name} {result}\n{body} {ending} end"
        # A function that calls Python is too slow for the cost of calling it to matter.
        is_inlined = len(body) <= _LONGEST_INLINED and not self._calls_back
        return _Compiled(self._name, parameters, self._variables, body, gives_value, is_inlined)

    def _variable(self, name: str) -> str:
        """Declare a local variable, and return its WebAssembly name.

        The name includes the function's, so that the function can be inlined without a clash.
        """
        variable = f"{self._name}.{name if name.isascii() else name.encode().hex()}"
        self._variables.add(variable)
        return variable

    def _scratch(self) -> str:
        """Return a new variable, for a value that must last while other operands are worked out."""
        return self._variable(f"#{len(self._variables)}")

    def _statements(self, statements: list[ast.stmt]) -> str:
        return "\n".join([self._statement(statement) for statement in statements])

    def _statement(self, node: ast.stmt) -> str:
        match node:
            case ast.Assign([target], value):
                return self._assignment(target, self._value(value))
            case ast.If(test, body, otherwise):
                skip = self._branch(test, False, "$else")
                before = self._assigned
                then = self._statements(body)
                after_then = self._assigned
                self._assigned = before
                other = self._statements(otherwise)
                self._assigned = on_all_paths([after_then, self._assigned])
                return f"block $end block $else {skip}\n{then}\nbr $end end {other} end"
            case ast.Return(value):
                self._returns.add(value is not None)
                return self._leave(f"{pushed(self._value(value)) if value else ''} br {self._name}")
            case ast.AugAssign(ast.Name() as target, sign, value):
                return self._assignment(target, self._binary(node, sign, target, value))
            case ast.AugAssign(ast.Subscript() as target, sign, value):
                return self._update_element(node, target)
            case ast.Expr(ast.Call() as call):
                return self._call(call, is_result_used=False)
            case ast.While(test, body, []):
                return self._loop(test, body)
            case ast.Break() if self._assigned_at_breaks:
                self._assigned_at_breaks[-1].append(self._assigned)
                return self._leave("br $break")
            case ast.Continue() if self._assigned_at_breaks:
                return self._leave("br $continue")
            case ast.Pass() | ast.Expr(ast.Constant(str())):
                return ""
        raise OutsideSubset(node, "this kind of statement is outside the subset")

    def _leave(self, branch: str) -> str:
        """Return a jump's instructions unchanged, and mark the code after it as unreachable."""
        self._assigned = None
        return branch

    def _loop(self, test: ast.expr, body: list[ast.stmt]) -> str:
        is_endless = isinstance(test, ast.Constant) and bool(test.value)
        leave = self._branch(test, False, "$break")
        self._assigned_at_breaks.append([None if is_endless else self._assigned])
        inside = self._statements(body)
        self._assigned = on_all_paths(self._assigned_at_breaks.pop())
        return f"block $break loop $continue {leave}\n{inside}\nbr $continue end end"

    def _assignment(self, target: ast.expr, value: Operand) -> str:
        if isinstance(target, ast.Name):
            if self._assigned is not None and target.id not in self._assigned:
                self._assigned |= {target.id}
            return f"{pushed(value)} local.set {self._variable(target.id)}"
        if not isinstance(target, ast.Subscript):
            raise OutsideSubset(target, "only a local variable or an element can be assigned")
        # Python works out the value before the index, and WebAssembly wants the index first.
        held = self._variable("#stored")
        store = f"local.get {held} i64.store offset={8 * MAILBOX_SIZE}"
        return f"{pushed(value)} local.set {held} {self._array_offset(target)} {store}"

    def _update_element(self, node: ast.AugAssign, target: ast.Subscript) -> str:
        held = self._variable("#offset")
        start = f"offset={8 * MAILBOX_SIZE}"
        offset = f"{self._array_offset(target)} i64.extend_i32_u local.tee {held} i32.wrap_i64"
        old = f"local.get {held} i32.wrap_i64 i64.load {start}"
        new = operators.binary(node.op, old, self._value(node.value))
        if new is None:
            raise OutsideSubset(node, "this operator is outside the subset")
        return f"{offset} {new} i64.store {start}"

    def _array_offset(self, element: ast.Subscript) -> str:
        if self._global(element.value) is not self._module.array:
            raise OutsideSubset(element, "only the shared array can be changed")
        return operators.checked_offset(self._value(element.slice), len(self._module.array))

    def _global(self, node: ast.expr) -> object:
        """Return the object that a global name or an attribute stands for now, at compile time."""
        root = node
        while isinstance(root, ast.Attribute):
            root = root.value
        if isinstance(root, ast.Name) and root.id in self._locals:
            raise OutsideSubset(node, "a local variable holds only a whole number")
        return self._module.definitions.look_up(node, self._definition)

    def _value(self, node: ast.expr) -> Operand:
        match node:
            case ast.Name(name) if name in self._locals:
                if self._assigned is not None and name not in self._assigned:
                    raise OutsideSubset(node, "this variable may not have been assigned")
                return f"local.get {self._variable(name)}"
            case ast.Constant(value):
                return whole_number(node, value)
            case ast.BinOp(left, sign, right):
                return self._binary(node, sign, left, right)
            case ast.Subscript():
                return self._element(node)
            case ast.Name() | ast.Attribute():
                return whole_number(node, self._global(node))
            case ast.Call():
                return self._call(node, is_result_used=True)
            case ast.IfExp(test, body, otherwise):
                return self._either(test, body, otherwise)
            case ast.Compare() | ast.UnaryOp(ast.Not()):
                return self._either(node, ast.Constant(1), ast.Constant(0))
            case ast.UnaryOp(ast.UAdd(), operand):
                return self._value(operand)
            case ast.UnaryOp(sign, operand):
                minuend = ast.Constant(0 if isinstance(sign, ast.USub) else -1)
                return self._binary(node, ast.Sub(), minuend, operand)
            case ast.BoolOp(sign, [*earlier, last]):
                text = pushed(self._value(last))
                for operand in reversed(earlier):
                    ways = (text, "local.get $a")
                    if_zero, if_not = ways if isinstance(sign, ast.Or) else ways[::-1]
                    is_zero = f"{pushed(self._value(operand))} local.tee $a i64.eqz"
                    text = f"{is_zero} if (result i64) {if_zero} else {if_not} end"
                return text
        raise OutsideSubset(node, "this kind of expression is outside the subset")

    def _binary(
        self, node: ast.expr | ast.stmt, sign: ast.operator, left: ast.expr, right: ast.expr
    ) -> Operand:
        result = operators.binary(sign, self._value(left), self._value(right))
        if result is None:
            raise OutsideSubset(node, "this operator is outside the subset")
        return result

    def _element(self, node: ast.Subscript) -> str:
        table: object
        if isinstance(node.value, ast.Tuple):
            table = tuple(map(self._value, node.value.elts))
        else:
            table = self._global(node.value)
        if table is self._module.array:
            start = MAILBOX_SIZE
            length = len(self._module.array)
        elif isinstance(table, tuple):
            elements = tuple(whole_number(node, element) for element in table)
            start = self._module.start_of_tuple(elements)
            length = len(elements)
        else:
            raise OutsideSubset(node, "only the shared array or a constant tuple has elements")
        offset = operators.checked_offset(self._value(node.slice), length)
        return f"{offset} i64.load offset={8 * start}"

    def _either(self, test: ast.expr, body: ast.expr, otherwise: ast.expr) -> str:
        """Compile a conditional expression, with no jump if both ways can safely be worked out."""
        then = pushed(self._value(body))
        other = pushed(self._value(otherwise))
        if is_harmless(body) and is_harmless(otherwise) and (truth := self._truth(test)):
            return f"{then} {other} {truth} select"
        skip = self._branch(test, False, "$else")
        return f"block $end (result i64) block $else {skip} {then} br $end end {other} end"

    def _truth(self, node: ast.expr) -> str | None:
        """Return instructions that leave a test's truth as an i32, or None if it needs jumps."""
        match node:
            case ast.Compare(left, [sign], [right]):
                operands = f"{pushed(self._value(left))} {pushed(self._value(right))}"
                return f"{operands} {comparison(node, sign)}"
            case ast.Compare(ast.Constant(low), [first, second], [middle, ast.Constant(high)]):
                bounds = whole_number(node, low), whole_number(node, high)
                is_within = operators.within(bounds[0], first, second, bounds[1])
                return is_within and f"{pushed(self._value(middle))} {is_within}"
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()):
                return None
        return f"{pushed(self._value(node))} i64.const 0 i64.ne"

    def _branch(self, node: ast.expr, when: bool, label: str) -> str:
        """Return instructions that jump to `label` if a test's truth is `when`."""
        if truth := self._truth(node):
            return f"{truth} {'' if when else 'i32.eqz'} br_if {label}"
        if isinstance(node, ast.UnaryOp):
            return self._branch(node.operand, not when, label)
        # A true operand settles `or`. A false one settles `and`, or a chain of comparisons.
        settling = isinstance(node, ast.BoolOp) and isinstance(node.op, ast.Or)
        self._labels += 1
        own_end = f"$settled{self._labels}"
        early = label if when == settling else own_end
        if isinstance(node, ast.BoolOp):
            jumps = [self._branch(operand, settling, early) for operand in node.values[:-1]]
            jumps.append(self._branch(node.values[-1], when, label))
        else:
            assert isinstance(node, ast.Compare)
            *truths, last = self._links_of_chain(node)
            jumps = [f"{truth} i32.eqz br_if {early}" for truth in truths]
            jumps.append(f"{last} {'' if when else 'i32.eqz'} br_if {label}")
        return f"block {own_end} {' '.join(jumps)} end"

    def _links_of_chain(self, node: ast.Compare) -> Iterator[str]:
        """Yield the truth of each comparison in a chain, which works out each operand once."""
        first = pushed(self._value(node.left))
        kept = self._scratch()
        for sign, right in zip(node.ops, node.comparators, strict=True):
            yield f"{first} {pushed(self._value(right))} local.tee {kept} {comparison(node, sign)}"
            first = f"local.get {kept}"

    def _call(self, node: ast.Call, is_result_used: bool) -> str:
        if node.keywords:
            raise OutsideSubset(node, "arguments are passed by position")
        discard = "" if is_result_used else " drop"
        if isinstance(node.func, ast.Attribute) and node.func.attr == "bit_length":
            check_count(node, 0)
            return f"{pushed(self._value(node.func.value))} {operators.BIT_LENGTH}{discard}"
        callee = self._global(node.func)
        if definition := self._module.definitions.definition_of(callee):
            function = self._module.function(definition, node)
            check_count(node, len(function.parameters))
            if is_result_used and not function.gives_value:
                raise OutsideSubset(node, "this function returns no value")
            return (
                f"{self._arguments(node)} {self._enter(function)}{discard * function.gives_value}"
            )
        if not callable(callee):
            raise OutsideSubset(node, "this is not a function")
        if callee in operators.BUILT_IN:
            count, instructions = operators.BUILT_IN[callee]
            check_count(node, count)
            return f"{self._arguments(node)} {instructions}{discard}"
        if isinstance(callee, type) or getattr(callee, "__module__", "") == "builtins":
            raise OutsideSubset(node, "this class or built-in function is outside the subset")
        return self._call_back(node, callee, is_result_used)

    def _arguments(self, call: ast.Call) -> str:
        return " ".join([pushed(self._value(argument)) for argument in call.args])

    def _enter(self, function: _Compiled) -> str:
        """Return the instructions that run a function whose arguments are on the stack."""
        if not function.is_inlined:
            self._module.called[function.name] = function
            return f"call {function.name}"
        self._variables |= function.variables
        taken = "".join(f"local.set {name} " for name in reversed(function.parameters))
        return taken + function.body

    def _call_back(
        self, node: ast.Call, function: Callable[..., object], is_result_used: bool
    ) -> str:
        """Return the instructions that call a function left in Python, and record the call."""
        self._calls_back = True
        arguments: list[object] = []
        values: list[str] = []
        for argument in node.args:
            is_global = isinstance(argument, ast.Name) and argument.id not in self._locals
            if isinstance(argument, ast.Constant):
                arguments.append(argument.value)
            elif is_global and self._global(argument) is not self._module.array:
                arguments.append(self._global(argument))
            else:
                arguments.append(FromMailbox(FIRST_ARGUMENT + len(values)))
                values.append(pushed(self._value(argument)))
        if FIRST_ARGUMENT + len(values) > MAILBOX_SIZE:
            raise OutsideSubset(node, "this callback has too many arguments")
        callbacks = self._module.callbacks
        callbacks.append(Callback(function, tuple(arguments), is_result_used))
        return calling_back(len(callbacks) - 1, values, is_result_used)
