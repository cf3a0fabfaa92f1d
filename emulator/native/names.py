"""Finds the definition of each function that is to be compiled, and what its names stand for."""

import ast
import builtins
from collections.abc import Iterable, Mapping
from types import FunctionType, MethodType, ModuleType
from typing import NamedTuple


class OutsideSubset(Exception):
    """The source uses a part of Python that cannot be compiled."""

    def __init__(self, node: ast.stmt | ast.expr, reason: str) -> None:
        super().__init__(f"line {node.lineno}: {reason}: {ast.unparse(node).splitlines()[0]}")


class Definition(NamedTuple):
    """A function's syntax tree, its global names and, for a method, the object it is bound to."""

    tree: ast.FunctionDef
    namespace: Mapping[str, object]
    instance: object = None

    @property
    def parameters(self) -> list[str]:
        """The names that a call gives values to, which leaves out a method's `self`."""
        names = [parameter.arg for parameter in self.tree.args.args]
        return names if self.instance is None else names[1:]


class Definitions:
    """The syntax trees of a Python source's functions, and of those in its library modules."""

    def __init__(
        self, source: str, namespace: Mapping[str, object], libraries: Iterable[ModuleType]
    ) -> None:
        self._namespace = namespace
        self._libraries = {library.__name__: library for library in libraries}
        self._parsed: dict[str, dict[int, ast.FunctionDef]] = {}
        self.of_program: dict[str, Definition] = {}
        for statement in ast.parse(source).body:
            if not isinstance(statement, ast.FunctionDef):
                raise OutsideSubset(statement, "a program holds only functions")
            self.of_program[statement.name] = Definition(statement, namespace)

    def look_up(self, node: ast.expr, user: Definition) -> object:
        """Return the object that a global name, `self` or an attribute means in function `user`."""
        if isinstance(node, ast.Attribute):
            try:
                return getattr(self.look_up(node.value, user), node.attr)
            except AttributeError:
                raise OutsideSubset(node, "there is no such attribute") from None
        if not isinstance(node, ast.Name):
            raise OutsideSubset(node, "only a name or an attribute can stand here")
        if user.instance is not None and node.id == user.tree.args.args[0].arg:
            return user.instance
        own = self.of_program if user.namespace is self._namespace else {}
        for names in (own, user.namespace, vars(builtins)):
            if node.id in names:
                return names[node.id]
        raise OutsideSubset(node, "there is no such name")

    def definition_of(self, callee: object) -> Definition | None:
        """Return the definition to compile for a callee, or None if it stays in Python."""
        if isinstance(callee, Definition):
            return callee
        instance = None
        if isinstance(callee, MethodType):
            instance = callee.__self__
            callee = callee.__func__
        if not isinstance(callee, FunctionType) or callee.__module__ not in self._libraries:
            return None
        tree = self._functions_by_line(callee.__module__).get(callee.__code__.co_firstlineno)
        if tree is None or tree.name != callee.__code__.co_name:
            return None
        return Definition(tree, callee.__globals__, instance)

    def _functions_by_line(self, module_name: str) -> dict[int, ast.FunctionDef]:
        """Index a library's functions and methods. One that is nested or decorated is left out."""
        if module_name not in self._parsed:
            with open(self._libraries[module_name].__file__ or "", "rb") as file:
                statements = ast.parse(file.read()).body
            classes = [each for each in statements if isinstance(each, ast.ClassDef)]
            statements += [member for each in classes for member in each.body]
            self._parsed[module_name] = {
                each.lineno: each for each in statements if isinstance(each, ast.FunctionDef)
            }
        return self._parsed[module_name]
