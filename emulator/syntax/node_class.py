"""Makes a named tuple fit to be a node of a tree.

Nodes are named tuples because a dataclass takes several times as long to define, and every start
of a command defines some sixty of them.
"""

from typing import Any, TypeVar

_NamedTuple = TypeVar("_NamedTuple", bound=type[tuple[Any, ...]])


def node_class(kind: _NamedTuple) -> _NamedTuple:
    """Make a class's instances always true, and equal only to instances of the same class.

    A plain named tuple equals any tuple with the same fields, and is false if it has no fields.
    """
    for name, method in _METHODS.items():
        setattr(kind, name, method)
    return kind


def _equals(node: tuple[Any, ...], other: object) -> bool:
    return type(other) is type(node) and tuple.__eq__(node, other)


_METHODS = {
    "__eq__": _equals,
    "__ne__": lambda node, other: not _equals(node, other),
    "__bool__": lambda node: True,
}
