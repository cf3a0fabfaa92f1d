"""Puts an expression's operations in the order that the 7090's compiler did.

That compiler worked from right to left, shared what was written twice, and rearranged each sum and
product to keep results in the registers. So A*B/C is (A/C)*B, and 5*4/2 is 8.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise

from emulator.checker.typed import (
    GROUPED,
    Call,
    Constant,
    Expression,
    Operation,
    Ordered,
    Reference,
    Wrapped,
)
from emulator.machines.ibm7090.routines import (
    AS_WRITTEN,
    COMPARE_ORDER,
    CUT,
    DIVIDE_FURTHER,
    OPERATIONS,
    WHOLE,
)

SUM = "sum"
PRODUCT = "product"
POWER = "power"
_LONGEST_CHAIN = 6  # a constant power up to this is a chain of products


class Group:
    """A sum, a product, a power, or a call of the function that `kind` names.

    Each operand is paired with the operator in front of it, called its mark. For a call, `build`
    makes the typed node from the arguments, and from whether the first has just come from a
    division. `is_in_line` is false for a call whose arguments are stored before it is made.
    """

    def __init__(
        self,
        kind: str,
        real: bool,
        operands: "Sequence[tuple[str, Part]]",
        build: Callable[[list[Expression], bool], Expression] | None = None,
        is_in_line: bool = True,
    ) -> None:
        self.kind = kind
        self.real = real
        self.operands = list(operands)
        self.build = build
        self.is_in_line = is_in_line

    @property
    def is_quotient(self) -> bool:
        """Whether it is a product that ends with a division."""
        return self.kind == PRODUCT and self.operands[-1][0] == "/"


Part = Group | Expression


def ordered(root: Part, is_stored: bool) -> Expression:
    """Return an expression's operations in the compiler's order.

    `is_stored` says that the value is an integer which goes into a word, and so keeps only 17 bits.
    """
    if not isinstance(root, Group):
        return root
    values: dict[Group, Expression] = {}
    steps: list[Expression] = []
    previous = None
    for group in _without_repeats([*_outermost_first(root)][::-1]):
        written = list(group.operands)
        if group.kind == PRODUCT:
            _alternate(group.operands)
        is_linked = _link(group, previous)
        steps.append(_worked_out(group, values, previous if is_linked else None))
        values[group] = steps[-1]
        previous = group
        if not group.real and group.kind == PRODUCT and _may_differ(written, group.operands):
            steps.append(Operation(COMPARE_ORDER, (values[group], _as_written(written, values))))
    return Ordered(tuple(steps), _cut(values[root]) if is_stored else values[root])


def _outermost_first(group: Group) -> Iterator[Group]:
    yield group
    for _, part in group.operands:
        if isinstance(part, Group):
            yield from _outermost_first(part)


def _without_repeats(groups: list[Group]) -> Iterator[Group]:
    """Drop repeated subexpressions, as IBM's compiler did, and point their users at the first."""
    earliest: dict[Hashable, Group] = {}
    stand_in: dict[object, Group] = {}
    for group in groups:
        group.operands = [(mark, stand_in.get(id(part), part)) for mark, part in group.operands]
        key = group.kind, *((mark, _identity(part)) for mark, part in group.operands)
        is_negation = group.kind == SUM and len(group.operands) == 1
        stand_in[id(group)] = group if is_negation else earliest.setdefault(key, group)
        if stand_in[id(group)] is group:
            yield group


def _identity(part: Part) -> Hashable:
    """Return a key that is equal for operands which the compiler took to be the same."""
    if isinstance(part, Reference):
        forms = ((factor, by and by.symbol, constant) for factor, by, constant in part.subscripts)
        return part.symbol, *forms
    if isinstance(part, Constant):
        return repr(part.value)
    return part.name if isinstance(part, Call) else id(part)


def _alternate(factors: list[tuple[str, Part]]) -> None:
    """Reorder factors in place so that * and / alternate, as the 7090's compiler did.

    Each of the two left its result in the register that the other needed.
    """
    if len(factors) < 3:
        return
    for place in range(1, len(factors)):
        wanted = "/" if place % 2 else "*"
        found = next((n for n in range(place, len(factors)) if factors[n][0] == wanted), None)
        if found is None:
            break
        factors[place], factors[found] = factors[found], factors[place]
    if factors[-1][0] == factors[-2][0] == "*":
        factors.insert(0, factors.pop())


def _link(group: Group, previous: Group | None) -> bool:
    """Say whether a group starts from the previous group's result, which is still in a register.

    In a sum or a product, that operand is first moved to the front if the compiler moved it.
    """
    operands = group.operands
    if previous is None or not operands:
        return False
    if group.kind not in (SUM, PRODUCT):
        return operands[0][1] is previous and (group.kind == POWER or len(operands) == 1)
    if previous.is_quotient != (group.kind == PRODUCT and operands[1][0] == "*"):
        return False
    places = [n for n, (mark, part) in enumerate(operands) if part is previous and mark != "/"]
    if places:
        operands[0], operands[places[-1]] = operands[places[-1]], operands[0]
    return bool(places)


def _may_differ(written: list[tuple[str, Part]], worked: list[tuple[str, Part]]) -> bool:
    """Say whether a product of integers has been reordered in a way that can change its value."""
    is_moved = any(a[1] is not b[1] for a, b in zip(written, worked, strict=True))
    return is_moved and any(mark == "/" for mark, _ in written)


def _as_written(factors: list[tuple[str, Part]], values: dict[Group, Expression]) -> Expression:
    """Return a product of integers that is worked out from left to right, as a plain number."""
    operands = [values[part] if isinstance(part, Group) else part for _, part in factors]
    product = Operation(WHOLE, (operands[0],))
    for (mark, _), operand in zip(factors[1:], operands[1:], strict=True):
        product = Operation(AS_WRITTEN[mark], (product, operand))
    return product


def _cut(value: Expression) -> Expression:
    """Wrap an integer expression in the operation that keeps 17 bits, if it could have more."""
    is_subprogram = isinstance(value, Call) and value.is_passed
    is_whole_word = isinstance(value, Reference | Constant) or is_subprogram
    is_cut = isinstance(value, Operation) and value.routine is CUT
    return value if value.real or is_whole_word or is_cut else Operation(CUT, (value,))


def _worked_out(group: Group, values: dict[Group, Expression], linked: Group | None) -> Expression:
    """Return one group's operations. `linked` is its first operand, if that is in a register."""
    marks = [mark for mark, _ in group.operands]
    uncut = [values[part] if isinstance(part, Group) else part for _, part in group.operands]
    operands = [*map(_cut, uncut)]
    if linked and group.is_in_line:  # 7090: the accumulator has two bits more than a word
        operands[0] = uncut[0]
    if group.build:
        return group.build(operands, linked is not None and linked.is_quotient)
    if group.kind == POWER:
        return _power(*operands)
    modes = "RR" if group.real else "II"
    value = operands[0]
    if marks[0] == "-":
        value = Operation(OPERATIONS["-", modes[0]], (value,))
    for (mark, following), operand in zip(pairwise([*marks[1:], ""]), operands[1:], strict=True):
        is_further = not group.real and mark == following == "/"
        routine = DIVIDE_FURTHER if is_further else OPERATIONS[mark, modes]
        value = Operation(routine, (_cut(value) if mark == "*" else value, operand))
    return _cut(value) if group.is_quotient else value


def _power(base: Expression, exponent: Expression) -> Expression:
    modes = "".join("R" if operand.real else "I" for operand in (base, exponent))
    count = exponent.value if isinstance(exponent, Constant) and not exponent.real else 0
    if not 0 < count <= _LONGEST_CHAIN:
        return Operation(OPERATIONS["**", modes], (base, exponent))
    if count == 1:
        return Wrapped(GROUPED, base)
    value = base = _cut(base)
    for _ in range(count - 1):
        value = Operation(OPERATIONS["*", modes[0] * 2], (_cut(value), base))
    return value
