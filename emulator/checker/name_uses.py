"""Finds which names a program unit reads, sets, and passes to its subprograms."""

from emulator.cards import Place
from emulator.checker import typed
from emulator.checker.program_units import Kind, Symbol, Unit


class NameUses:
    """Where a program unit first reads each symbol, and which ones it sets or passes in a call."""

    def __init__(self, unit: Unit) -> None:
        self.first_read: dict[Symbol, Place] = {}
        self.set: set[Symbol] = set()
        # Each call that is given a symbol is listed with the symbol's place among its arguments.
        self.passed: dict[Symbol, list[tuple[typed.Call, int]]] = {}
        seen: set[int] = set()  # a shared subexpression is reached many times, and visited once
        waiting: list[tuple[object, bool]] = [(each.action, False) for each in unit.statements]
        waiting.reverse()
        while waiting:
            node, is_target = waiting.pop()
            if is_target or id(node) not in seen:
                seen.add(id(node))
                waiting += reversed(self._visit(node, is_target))

    def may_change(self, dummy: Symbol) -> bool:
        """Return whether the subprogram assigns to this dummy argument, or passes it in a call."""
        return dummy in self.set or dummy in self.passed

    def _visit(self, node: object, is_target: bool) -> list[tuple[object, bool]]:
        """Record the node if it is a read or a store of a symbol, and return its children.

        `is_target` says that the node is stored in. Each child is returned with its own such flag.
        """
        match node:
            case typed.Reference(place, symbol, subscripts):
                if is_target:
                    self.set.add(symbol)
                else:
                    self.first_read.setdefault(symbol, place)
                return [(subscript.variable, False) for subscript in subscripts]
            case typed.Assign(target, value):
                return [(target, True), (value, False)]
            case typed.Loop(variable, start, limit, step):
                return [(variable, True), (start, False), (limit, False), (step, False)]
            case typed.Transfer():
                return [(node.start, False), *((item, node.is_input) for item in node.items)]
            case typed.ImpliedDo(items, loop):
                return [(loop, False), *((item, is_target) for item in items)]
            case typed.Call():
                # A subprogram may store in its arguments, but a statement function cannot.
                if not (node.symbol and node.symbol.kind is Kind.STATEMENT_FUNCTION):
                    self._note_arguments(node)
                return [(argument, False) for argument in node.arguments]
            case typed.Wrapped(_, inner):
                return [(inner, is_target)]
            case typed.Operation(_, operands):
                return [(operand, False) for operand in operands]
            case typed.Constant():
                return []
            case tuple():
                return [(part, False) for part in node]
        return []

    def _note_arguments(self, call: typed.Call) -> None:
        for position, argument in enumerate(call.arguments):
            while isinstance(argument, typed.Wrapped):
                argument = argument.inner
            if isinstance(argument, typed.Reference):
                self.passed.setdefault(argument.symbol, []).append((call, position))
